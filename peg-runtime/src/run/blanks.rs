//! Skipping blanks: errors inside them, and the latest stretch of each kind, which the next pattern need not read
//! again.

use super::context::{Context, Mark, OpenRules};
use super::explanation::Explanation;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use core::ops::{ControlFlow, Range};

/// The end of the blanks that `skip` finds at the start of the `rest` of the input. `explain` skips the same blanks in
/// explaining code.
///
/// Under `parse_recovering` the blanks go on after an error in them, since they stand between the calls of rules, where
/// no rule could recover.
#[inline(always)]
pub fn skip_past_errors<'r, I: Encoding + ?Sized>(
    cx: &mut Context<'r, I>,
    mut rest: Range<usize>,
    mut explain: impl FnMut(&mut Context<'r, I>, usize) -> Option<usize>,
    mut skip: impl FnMut(&mut Context<'r, I>, usize) -> Option<usize>,
) -> Option<usize> {
    let open_rules = cx.open_rules();
    loop {
        if let Some(end) = skip(cx, rest.start) {
            return Some(end);
        }
        match after_halt_in_blanks(cx, open_rules, rest.clone(), &mut explain) {
            ControlFlow::Continue(past_error) => rest.start = past_error,
            ControlFlow::Break(end) => return end,
        }
    }
}

/// One turn of [`skip_past_errors`]: where to skip more blanks, or else the outcome. `open_rules` is from before them.
#[cold]
#[inline(never)]
pub fn after_halt_in_blanks<'r, I: Encoding + ?Sized>(
    cx: &mut Context<'r, I>,
    open_rules: OpenRules,
    rest: Range<usize>,
    explain: &mut dyn FnMut(&mut Context<'r, I>, usize) -> Option<usize>,
) -> ControlFlow<Option<usize>, usize> {
    let is_label = matches!(cx.halt(), Some(Fault::Label(..)));
    let Some(past_error) = recover_from_halt(cx) else { return ControlFlow::Break(None) };
    cx.close_down_to(open_rules);
    if is_label && is_cut_short(cx, rest.clone(), explain) {
        ControlFlow::Break(Some(rest.end))
    } else if past_error <= rest.start {
        ControlFlow::Break(Some(rest.start))
    } else {
        ControlFlow::Continue(past_error)
    }
}

/// In a run that recovers, makes an error of the label or refusal that has halted it, and returns where that ends.
fn recover_from_halt<I: Encoding + ?Sized>(cx: &mut Context<I>) -> Option<usize> {
    cx.halt().filter(|fault| !matches!(fault, Fault::Limit(..)))?;
    let state = cx.effect();
    state.history()?;
    let fault = *state.halt.take()?;
    let (end, error) = (fault.extent().end, state.history()?.add_in_blanks(fault));
    state.recovered.push(error);
    Some(end)
}

/// Whether the blanks ran into the end of the input. A label around the body of an unclosed comment lies at the start
/// of the body, and the parse must not go on there as if the body were code.
fn is_cut_short<'r, I: Encoding + ?Sized>(
    cx: &Context<'r, I>,
    rest: Range<usize>,
    explain: &mut dyn FnMut(&mut Context<'r, I>, usize) -> Option<usize>,
) -> bool {
    let (own, failures) = (&mut Context::within(cx.stack), Failures::new(rest.start, rest.end));
    Explanation::of(own, failures, rest.end, |own| _ = explain(own, rest.start)).looked_past_end
}

/// Where the latest blanks of one kind began and ended. Only blanks without an error are kept, so no record is needed.
pub struct LatestBlanks {
    start: usize,
    end: usize,
}

impl LatestBlanks {
    /// No blanks have been skipped.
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

    /// Keeps blanks that have a label, unless it failed, or may have failed unseen in a predicate. `mark` is from
    /// before the blanks.
    #[inline]
    pub fn keep_if_sound<I: Encoding + ?Sized>(&mut self, cx: &mut Context<I>, mark: Mark, start: usize, end: usize) {
        if cx.recovered().len() > mark.recovered {
            forget_repeats(cx, mark, start);
        } else if !cx.is_in_predicate() {
            self.keep(start, end);
        }
    }
}

/// Drops the errors since `mark` if the same blanks, which were skipped and given back, have recorded them already.
#[cold]
fn forget_repeats<I: Encoding + ?Sized>(cx: &mut Context<I>, mark: Mark, start: usize) {
    let (earlier, new) = cx.recovered().split_at(mark.recovered);
    if earlier.iter().rev().take_while(|error| error.start() >= start).any(|error| *error == new[0]) {
        cx.rewind(mark);
    }
}
