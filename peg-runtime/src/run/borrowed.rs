//! One grammar's parser inside another. It matches as `prefix` does, and shares its caller's context.

use super::context::Context;
use super::parser::Parser;
use super::rule::{Start, Yields};
use crate::input::Input;

/// What may follow the `=` of a borrowed rule.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not the `Parser` of a grammar on `{I}`",
    label = "expected a parser, as in `Dates.date()`",
    note = "a rule of this grammar is defined with `<-`"
)]
pub trait Borrowed<'i, I: Input + ?Sized> {
    /// The value of its rule.
    type Output;

    /// Matches at `at`, and builds the value.
    fn build(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<(usize, Self::Output)>;
    /// Only matches.
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;
    /// Matches, and notes every failure.
    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;

    /// The same, for a caller that needs the value.
    fn explain_and_build(
        &self,
        cx: &mut Context<I>,
        input: &'i I,
        at: usize,
        depth: usize,
    ) -> Option<(usize, Self::Output)> {
        let mark = cx.mark();
        self.explain(cx, input, at, depth)?;
        if cx.is_abandoned() {
            return None;
        }
        cx.rewind(mark);
        let noting = (cx.horizon, cx.failures.take(), cx.watch.take());
        let outcome = self.build(cx, input, at, depth);
        (cx.horizon, cx.failures, cx.watch) = noting;
        outcome
    }
}

/// Makes `call` with the turns left inside the grammar of `R`. Entering it counts as one, since it may lead back.
#[inline]
fn descend<'i, 'r, R: Yields<'i>, T>(
    cx: &mut Context<'r, R::Input>,
    at: usize,
    depth: usize,
    call: impl FnOnce(&mut Context<'r, R::Input>, usize) -> Option<T>,
) -> Option<T> {
    let Some(depth) = depth.checked_sub(1) else {
        cx.too_deep(at);
        return None;
    };
    if R::Start::KEEPS_STATE {
        cx.events += 1;
        cx.has_met_state = true;
    }
    if cx.is_low_on_stack() { cx.with_more_stack(at, |cx| call(cx, depth)) } else { call(cx, depth) }
}

/// Where a match that was tried at `at` ends. One that consumed nothing gives back the blanks before its `start`.
#[inline]
pub(super) fn match_end(at: usize, start: usize, end: usize) -> usize {
    if end == start { at } else { end }
}

impl<'i, I: Input + ?Sized, R: Yields<'i, Input = I>> Borrowed<'i, I> for Parser<R> {
    type Output = R::Output;

    #[inline]
    fn build(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<(usize, R::Output)> {
        let grammar = self.rule.grammar();
        descend::<R, _>(cx, at, depth, |cx, depth| {
            let start = R::Start::blanks(grammar, cx, input, at, depth)?;
            cx.look(start, 0);
            R::Start::build(grammar, cx, input, start, depth).map(|(end, value)| (match_end(at, start, end), value))
        })
    }

    #[inline]
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize> {
        let grammar = self.rule.grammar();
        descend::<R, _>(cx, at, depth, |cx, depth| {
            let start = R::Start::blanks(grammar, cx, input, at, depth)?;
            cx.look(start, 0);
            let end = if R::Start::HAS_FALLIBLE && cx.peeking > 0 {
                // That run does not say how far it has looked.
                cx.look(start, usize::MAX);
                R::Start::explain(grammar, cx, input, start, depth)
            } else {
                R::Start::check(grammar, cx, input, start, depth)
            };
            Some(match_end(at, start, end?))
        })
    }

    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize> {
        let grammar = self.rule.grammar();
        cx.lose_step();
        descend::<R, _>(cx, at, depth, |cx, depth| {
            let start = R::Start::explain_blanks(grammar, cx, input, at, depth)?;
            R::Start::explain(grammar, cx, input, start, depth).map(|end| match_end(at, start, end))
        })
    }
}
