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
    /// Matches, without the value.
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;
    /// Matches, and notes each failure from the horizon on.
    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize>;

    /// [`Self::explain`] for a caller that needs the value. Only the fast code builds one, so that runs afterwards.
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
        let state = cx.effect();
        state.repeat_from(mark);
        let (mode, horizon) = state.stop_explaining();
        let outcome = self.build(cx, input, at, depth);
        cx.effect().start_explaining(mode, horizon);
        outcome
    }
}

/// Makes `call` with the depth that is left inside the grammar of `parser`. Entering that grammar counts as one level, since
/// it may lead back to the caller's.
#[inline]
fn descend<'i, 'r, R: Yields<'i>, T>(
    parser: &Parser<R>,
    cx: &mut Context<'r, R::Input>,
    at: usize,
    depth: usize,
    call: impl FnOnce(&mut Context<'r, R::Input>, usize) -> Option<T>,
) -> Option<T> {
    let Some(depth) = depth.checked_sub(1) else {
        cx.too_deep(at);
        return None;
    };
    if parser.summary().keeps_state {
        cx.effect().has_met_user_state = true;
    }
    let window = cx.window();
    let outcome = if cx.is_low_on_stack() { cx.with_more_stack(at, |cx| call(cx, depth)) } else { call(cx, depth) };
    // A halt leaves its windows open, and the caller's grammar may know of none.
    cx.return_to_window(window);
    outcome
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
        descend(self, cx, at, depth, |cx, depth| {
            let start = R::Start::blanks(grammar, cx, input, at, depth)?;
            cx.look_ahead.note(start, 0);
            R::Start::build(grammar, cx, input, start, depth).map(|(end, value)| (match_end(at, start, end), value))
        })
    }

    #[inline]
    fn check(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize> {
        let grammar = self.rule.grammar();
        descend(self, cx, at, depth, |cx, depth| {
            let start = R::Start::blanks(grammar, cx, input, at, depth)?;
            cx.look_ahead.note(start, 0);
            let end = if self.summary().has_fallible && cx.is_in_predicate() {
                // A predicate runs no `->?`, so it takes the explaining code, which does not say how far it has looked.
                cx.effect();
                cx.look_ahead.note(start, usize::MAX);
                R::Start::explain(grammar, cx, input, start, depth)
            } else {
                R::Start::check(grammar, cx, input, start, depth)
            };
            Some(match_end(at, start, end?))
        })
    }

    fn explain(&self, cx: &mut Context<I>, input: &'i I, at: usize, depth: usize) -> Option<usize> {
        let grammar = self.rule.grammar();
        if let Some(watch) = cx.watch() {
            watch.lose_step();
        }
        descend(self, cx, at, depth, |cx, depth| {
            let start = R::Start::explain_blanks(grammar, cx, input, at, depth)?;
            R::Start::explain(grammar, cx, input, start, depth).map(|end| match_end(at, start, end))
        })
    }
}
