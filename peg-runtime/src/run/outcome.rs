//! From a failed run to its error.

use super::context::Context;
use super::parser::Parser;
use super::rule::{Start, Yields};
use crate::input::Encoding;
use crate::report::error::Error;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Limits};
use crate::report::found::Subject;

/// The outcome of `run` with a horizon that its `reach` is not short of: the `guess`, or else one nearer to the `start`.
pub(super) fn from_horizon<T>(
    guess: usize,
    start: usize,
    mut run: impl FnMut(usize) -> T,
    reach: impl Fn(&T) -> usize,
) -> T {
    // A guess is mostly wrong by what a predicate has looked at.
    let horizons =
        [0, 64, 4096].into_iter().map(|slack| guess.saturating_sub(slack)).filter(|&horizon| horizon > start);
    let mut outcomes = horizons.map(|horizon| (run(horizon), horizon));
    outcomes.find(|(outcome, horizon)| reach(outcome) >= *horizon).map_or_else(|| run(0), |(outcome, _)| outcome)
}

/// Why a run has failed.
pub(super) struct Explanation {
    pub(super) fault: Fault,
    /// How far it got.
    pub(super) reach: usize,
    looked_past_end: bool,
}

impl Explanation {
    /// Of the run that has noted its failures in `cx`.
    pub(super) fn take<I: Encoding + ?Sized>(cx: &mut Context<I>) -> Explanation {
        let failures = cx.failures.take().expect("the run has noted its failures");
        let (reach, looked_past_end) = (failures.reach(), failures.looked_past_end);
        let fault = cx.halt.take().map_or_else(|| failures.into_fault(), |fault| *fault);
        Explanation { reach: reach.max(fault.extent().end), fault, looked_past_end }
    }

    pub(super) fn error<'i, R: Yields<'i>>(&self, parser: &Parser<R>, input: &'i R::Input) -> Error {
        parser.word(input, &self.fault, None).incomplete_if(self.looked_past_end)
    }
}

impl<R> Parser<R> {
    /// The error for `fault`. `near` is one that lies a little before it.
    pub(super) fn word<'i>(&self, input: &'i R::Input, fault: &Fault, near: Option<&Error>) -> Error
    where
        R: Yields<'i>,
    {
        let (bytes, limits) = (input.as_ref(), Limits { depth: self.max_depth, stack: self.max_stack });
        let word_end = &|at| R::Start::word_end(input, bytes, at);
        R::reword(Error::of(Subject { bytes, is_text: R::Input::IS_TEXT, word_end }, fault, limits, near), input)
    }

    /// Words the failure of the run from `at` that `cx` served.
    #[cold]
    #[inline(never)]
    pub(crate) fn error<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Error
    where
        R: Yields<'i>,
    {
        self.explanation(cx, input, at).error(self, input)
    }

    /// Runs again, unless that run passed a limit.
    pub(super) fn explanation<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Explanation
    where
        R: Yields<'i>,
    {
        let (halt, length) = (cx.halt.take(), input.as_ref().len());
        let refused = match halt.as_deref() {
            Some(limit @ &Fault::Limit(reach, _)) => {
                return Explanation { fault: limit.clone(), reach, looked_past_end: false };
            }
            Some(Fault::Refused(refusal)) => Some(refusal),
            Some(Fault::Label(..) | Fault::Failure { .. }) | None => None,
        };
        let (recovered, guess) = (core::mem::take(&mut cx.recovered), cx.horizon);
        // A wrong guess costs another run, which a function that keeps state would notice.
        let may_guess = !R::Start::KEEPS_STATE && !cx.has_met_state;
        let mut run = |horizon| {
            let mut failures = Failures::new(at, length);
            failures.refused = refused.cloned();
            (cx.horizon, cx.failures) = (horizon, Some(failures));
            cx.recovered.clear();
            cx.close_all();
            // The first run kept within the depth; this one may step past it where that one took a shortcut.
            self.explain(cx, input, at, usize::MAX);
            Explanation::take(cx)
        };
        if let Some(halt) = &halt {
            let explanation = Explanation { fault: (**halt).clone(), ..run(halt.extent().end) };
            cx.recovered = recovered;
            return explanation;
        }
        from_horizon(if may_guess { guess } else { 0 }, at, run, |explanation| explanation.reach)
    }

    /// Matches from `at` to the end, noting every failure.
    pub(super) fn explain<'i>(
        &self,
        cx: &mut Context<R::Input>,
        input: &'i R::Input,
        at: usize,
        depth: usize,
    ) -> Option<()>
    where
        R: Yields<'i>,
    {
        let grammar = self.rule.grammar();
        let start = R::Start::explain_blanks(grammar, cx, input, at, depth)?;
        let end = R::Start::explain(grammar, cx, input, start, depth)?;
        let end = R::Start::explain_blanks(grammar, cx, input, end, depth)?;
        if end < input.as_ref().len() {
            cx.expect(end, "end of input");
            return None;
        }
        Some(())
    }
}
