//! From a failed run to its error.

use super::context::Context;
use super::parser::Parser;
use super::rule::{Start, Yields};
use crate::input::Encoding;
use crate::report::error::Error;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use crate::report::found::Subject;

/// The error for `fault`. `near` is one that lies a little before it.
pub(super) fn word<'i, R: Yields<'i>>(input: &'i R::Input, fault: &Fault, near: Option<&Error>) -> Error {
    let bytes = input.as_ref();
    let subject = Subject { bytes, is_text: R::Input::IS_TEXT, word_end: &|at| R::Start::word_end(input, bytes, at) };
    Error::of(subject, fault, near)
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

    pub(super) fn error<'i, R: Yields<'i>>(&self, input: &'i R::Input) -> Error {
        word::<R>(input, &self.fault, None).incomplete_if(self.looked_past_end)
    }
}

impl<R> Parser<R> {
    /// Words the failure of the run from `at` that `cx` served.
    #[cold]
    #[inline(never)]
    pub(super) fn error<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Error
    where
        R: Yields<'i>,
    {
        self.explanation(cx, input, at).error::<R>(input)
    }

    /// Runs again, unless that run passed a limit.
    pub(super) fn explanation<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Explanation
    where
        R: Yields<'i>,
    {
        let (halt, mut failures) = (cx.halt.take(), Failures::new(at, input.as_ref().len()));
        match halt.as_deref() {
            Some(limit @ &Fault::Limit(reach, _)) => {
                return Explanation { fault: limit.clone(), reach, looked_past_end: false };
            }
            Some(Fault::Refused(refusal)) => failures.refused = Some(refusal.clone()),
            Some(Fault::Label(..) | Fault::Failure { .. }) | None => {}
        }
        cx.failures = Some(failures);
        let recovered = core::mem::take(&mut cx.recovered);
        // The first run kept within the depth; this one may step past it where that one took a shortcut.
        self.explain(cx, input, at, usize::MAX);
        if halt.is_some() {
            (cx.halt, cx.recovered) = (halt, recovered);
        }
        Explanation::take(cx)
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
