//! The latest run of one kind of blanks, so that the next pattern to be tried need not read them again.

use super::context::Context;
use crate::input::Encoding;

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
