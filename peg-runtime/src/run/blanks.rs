//! Skipping blanks: the latest run of one kind, which the next pattern need not read again, and errors inside them.

use super::context::Context;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use core::ops::Range;

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// The end of the blanks that `skip` finds at the start of the `rest` of the input. Under `parse_recovering` they go on
    /// after an error in them, since no rule could recover from one that stands between its calls. `explain` skips the
    /// same, noting failures.
    #[inline(always)]
    pub fn skip_past_errors(
        &mut self,
        mut rest: Range<usize>,
        mut explain: impl FnMut(&mut Self, usize) -> Option<usize>,
        mut skip: impl FnMut(&mut Self, usize) -> Option<usize>,
    ) -> Option<usize> {
        let nesting = self.nesting();
        loop {
            if let Some(end) = skip(self, rest.start) {
                return Some(end);
            }
            let is_label = matches!(self.halt.as_deref(), Some(Fault::Label(..)));
            let past_error = self.lift_halt()?;
            self.close_down_to(nesting);
            if is_label && self.is_cut_short(rest.clone(), &mut explain) {
                return Some(rest.end);
            } else if past_error <= rest.start {
                return Some(rest.start);
            }
            rest.start = past_error;
        }
    }

    /// Whether the blanks wanted more input. A label around the body of a comment lies at its start, and the body is no code.
    #[cold]
    #[inline(never)]
    fn is_cut_short(&self, rest: Range<usize>, explain: &mut dyn FnMut(&mut Self, usize) -> Option<usize>) -> bool {
        let mut cx = Context::new(0);
        (cx.stack, cx.horizon, cx.failures) = (self.stack, rest.end, Some(Failures::new(rest.start, rest.end)));
        explain(&mut cx, rest.start);
        cx.failures.is_some_and(|failures| failures.looked_past_end)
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
