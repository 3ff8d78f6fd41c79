//! Skipping blanks: the latest run of one kind, which the next pattern need not read again, and errors inside them.

use super::context::Context;
use crate::input::Encoding;

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// The end of the blanks that `skip` finds at `at`. Under `parse_recovering` they go on after an error in them, since
    /// no rule could recover from one that stands between its calls.
    #[inline(always)]
    pub fn skip_past_errors(
        &mut self,
        mut at: usize,
        mut skip: impl FnMut(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let nesting = self.nesting();
        loop {
            if let Some(end) = skip(self, at) {
                return Some(end);
            }
            let past_error = self.lift_halt()?;
            self.close_down_to(nesting);
            if past_error <= at {
                return Some(at);
            }
            at = past_error;
        }
    }
}

/// Where they began and where they ended.
pub struct LatestBlanks {
    start: usize,
    end: usize,
}

impl LatestBlanks {
    /// None have been skipped.
    pub const NONE: LatestBlanks = LatestBlanks { start: usize::MAX, end: 0 };

    /// The end of the blanks at `start`, if they are the latest.
    #[inline]
    pub fn recall(&self, start: usize) -> Option<usize> {
        (self.start == start).then_some(self.end)
    }

    /// Keeps blanks that have no label.
    #[inline]
    pub fn keep(&mut self, start: usize, end: usize) {
        *self = LatestBlanks { start, end };
    }

    /// Keeps blanks in which no label can have failed. `mark` was the context's before them.
    #[inline]
    pub fn keep_if_sound<I: Encoding + ?Sized>(&mut self, cx: &mut Context<I>, mark: usize, start: usize, end: usize) {
        if cx.mark() > mark {
            forget_repeats(cx, mark, start);
        } else if cx.peeking == 0 {
            self.keep(start, end);
        }
    }
}

/// Blanks that were given back have recorded their errors already.
#[cold]
fn forget_repeats<I: Encoding + ?Sized>(cx: &mut Context<I>, mark: usize, start: usize) {
    let mut earlier = cx.recovered[..mark].iter().rev().take_while(|error| error.start() >= start);
    if earlier.any(|error| *error == cx.recovered[mark]) {
        cx.rewind(mark);
    }
}
