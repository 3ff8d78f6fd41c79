//! From a failed run to its error.
//!
//! The fast code notes only a guess at where the error lies. So the parser runs again, in explaining code, with that
//! guess as its horizon. If no failure reaches the horizon, the guess was too far, and the horizon moves back.

use super::context::{Context, Mark, Nesting, Window};
use super::expect::expect;
use super::mode::Mode;
use super::parser::Parser;
use super::rule::{Start, Yields};
use crate::input::Encoding;
use crate::report::error::Error;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Limits};
use crate::report::found::Subject;
use alloc::boxed::Box;
use core::mem;

/// The outcome of `run` with a horizon that is not beyond its `farthest` failure: the `guess`, or else an offset nearer
/// to the `start`.
#[inline]
pub(super) fn with_sound_horizon<T>(
    guess: usize,
    start: usize,
    mut run: impl FnMut(usize) -> T,
    farthest: impl Fn(&T) -> usize,
) -> T {
    // A wrong guess is mostly wrong by what a predicate has looked at, which is little.
    let mut horizons = [0, 64, 4096].into_iter().map(|slack| guess.saturating_sub(slack));
    loop {
        let horizon = horizons.next().filter(|&horizon| horizon > start).unwrap_or(0);
        let outcome = run(horizon);
        if farthest(&outcome) >= horizon {
            return outcome;
        }
    }
}

/// Why a run has failed.
#[derive(Clone)]
pub(super) struct Explanation {
    pub(super) fault: Fault,
    /// The farthest offset at which something failed.
    pub(super) farthest: usize,
    pub(super) looked_past_end: bool,
}

impl Explanation {
    /// Of a run that has noted these `failures`, and perhaps ended with a `halt`.
    #[inline]
    pub(super) fn new(failures: Box<Failures>, halt: Option<Box<Fault>>) -> Explanation {
        let (farthest, looked_past_end) = (failures.farthest_offset(), failures.looked_past_end);
        let fault = halt.map_or_else(|| failures.into_fault(), |fault| *fault);
        Explanation { farthest: farthest.max(fault.extent().end), fault, looked_past_end }
    }

    /// Calls `run` with `cx` gathering `failures` from `horizon` on, and then leaves `cx` in the mode that it had.
    #[inline]
    pub(super) fn of<'r, I: Encoding + ?Sized>(
        cx: &mut Context<'r, I>,
        failures: Box<Failures>,
        horizon: usize,
        run: impl FnOnce(&mut Context<'r, I>),
    ) -> Explanation {
        let window = cx.window();
        let state = cx.effect();
        let outer_nesting = mem::replace(&mut state.nesting, Nesting::NONE);
        state.start_explaining(Mode::Explain(failures), horizon);
        run(cx);
        cx.return_to_window(window);
        let state = cx.effect();
        state.nesting = outer_nesting;
        Explanation::new(state.finish_explaining(), state.halt.take())
    }

    pub(super) fn error<'i, R: Yields<'i>>(self, parser: &Parser<R>, input: &'i R::Input) -> Error {
        parser.word(input, self.fault, None).incomplete_if(self.looked_past_end)
    }
}

impl<R> Parser<R> {
    /// The error for `fault`. Lines are counted on from `near`, an error that lies a little before it.
    pub(super) fn word<'i>(&self, input: &'i R::Input, fault: Fault, near: Option<&Error>) -> Error
    where
        R: Yields<'i>,
    {
        let (bytes, limits) = (input.as_ref(), Limits { depth: self.max_depth, stack: self.max_stack });
        let word_end = &|at| R::Start::word_end(self.rule.grammar(), input, bytes, at);
        let subject = Subject { bytes, is_text: R::Input::IS_TEXT, limit: fault.limit(), word_end };
        R::reword(Error::of(subject, fault, limits, near), input)
    }

    /// The error of the run from `at` that has failed in `cx`.
    #[cold]
    #[inline(never)]
    pub(crate) fn error<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Error
    where
        R: Yields<'i>,
    {
        self.explanation(cx, input, at).error(self, input)
    }

    /// Repeats the run from `at` that has failed in `cx`, unless it passed a limit.
    pub(super) fn explanation<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Explanation
    where
        R: Yields<'i>,
    {
        let (halt, length) = (cx.effect().halt.take(), input.as_ref().len());
        let refused = match halt.as_deref() {
            Some(limit @ &Fault::Limit(farthest, _)) => {
                return Explanation { fault: limit.clone(), farthest, looked_past_end: false };
            }
            Some(Fault::Refused(refusal)) => Some(refusal),
            Some(Fault::Label(..) | Fault::Failure(_)) | None => None,
        };
        let (recovered, guess) = (mem::take(&mut cx.effect().recovered), cx.look_ahead.take_error_guess());
        // A wrong guess costs another run, which a function that keeps state would notice.
        let may_guess = !self.summary().keeps_state && !cx.has_met_user_state();
        let mut run = |horizon| {
            let mut failures = Failures::new(at, length);
            if let Some(refusal) = refused {
                failures.refused = Some(refusal.clone());
            }
            cx.effect().repeat_from(Mark::START);
            cx.return_to_window(Window::WHOLE);
            // The first run kept within the depth; this one may step past it where that one took a shortcut.
            Explanation::of(cx, failures, horizon, |cx| _ = self.explain(cx, input, at, usize::MAX))
        };
        if let Some(halt) = &halt {
            // The error is known. The run only shows how far the parse looked.
            let explanation = Explanation { fault: (**halt).clone(), ..run(halt.extent().end) };
            cx.effect().recovered = recovered;
            return explanation;
        }
        with_sound_horizon(if may_guess { guess } else { 0 }, at, run, |explanation| explanation.farthest)
    }

    /// Matches from `at` to the end of the input, in explaining code.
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
            expect(cx, end, "end of input");
            return None;
        }
        Some(())
    }
}
