//! From a failed run to its errors.

use super::context::Context;
use super::parser::Parser;
use super::rule::{Start, Yields};
use crate::input::Encoding;
use crate::report::error::Error;
use crate::report::failures::{Failures, Refusal};
use crate::report::found::Subject;
use crate::report::thrown::{Cause, Thrown};
use alloc::{boxed::Box, vec::Vec};
use core::mem;

/// Lends `input` to `word`, as errors see it.
fn as_subject<'i, R: Yields<'i>, T>(input: &'i R::Input, word: impl FnOnce(Subject) -> T) -> T {
    let bytes = input.as_ref();
    word(Subject { bytes, is_text: R::Input::IS_TEXT, word_end: &|at| R::Start::word_end(input, bytes, at) })
}

impl<R> Parser<R> {
    /// Words the failure of the run that `cx` served, by running again from `at` unless that run passed a limit.
    #[cold]
    #[inline(never)]
    pub(super) fn error<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Error
    where
        R: Yields<'i>,
    {
        let halt = cx.halt.take();
        if let Some(limit @ Thrown { cause: Cause::Depth | Cause::Stack, .. }) = halt {
            return as_subject::<R, _>(input, |input| Error::thrown(input, limit, None));
        }
        let recovered = mem::take(&mut cx.recovered);
        let failures = cx.failures.get_or_insert_with(|| Box::new(Failures::new()));
        failures.input_length = input.as_ref().len();
        failures.farthest().restart(at);
        self.explain(cx, input, at);
        if halt.is_some() {
            cx.recovered = recovered;
        }
        let mut failures = cx.failures.take().expect("they were put there above");
        let error = as_subject::<R, _>(input, |input| word(input, halt.or(cx.halt), &mut failures));
        error.incomplete_if(failures.looked_past_end)
    }

    fn explain<'i>(&self, cx: &mut Context<R::Input>, input: &'i R::Input, at: usize) -> Option<()>
    where
        R: Yields<'i>,
    {
        // The first run kept within the depth; this one may step past it where that one took a shortcut.
        let (grammar, depth) = (self.rule.grammar(), usize::MAX);
        let start = R::Start::explain_blanks(grammar, cx, input, at, depth)?;
        let end = R::Start::explain(grammar, cx, input, start, depth)?;
        let end = R::Start::explain_blanks(grammar, cx, input, end, depth)?;
        if end < input.as_ref().len() {
            cx.expect(end, "end of input");
        }
        Some(())
    }
}

fn word(input: Subject, halt: Option<Thrown>, failures: &mut Failures) -> Error {
    match (halt, &failures.refusal) {
        (Some(Thrown { cause: Cause::Refusal, .. }), Some(Refusal { text, reason, .. })) => {
            Error::refused(input, text.clone(), Some(reason))
        }
        (Some(thrown), _) => Error::thrown(input, thrown, None),
        (None, _) => Error::farthest(input, failures.farthest()),
    }
}

/// The errors that the run which `cx` served has recovered from.
pub(super) fn recovered<'i, R: Yields<'i>>(cx: &Context<R::Input>, input: &'i R::Input) -> Vec<Error> {
    as_subject::<R, _>(input, |input| {
        let mut errors: Vec<Error> = Vec::new();
        for &thrown in &cx.recovered {
            errors.push(Error::thrown(input, thrown, errors.last()).incomplete_if(thrown.at == input.bytes.len()));
        }
        errors
    })
}
