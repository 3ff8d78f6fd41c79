//! `parse_recovering`: one run that builds the value, and what it asks about the plain parse.
//!
//! A failure is the first error only if the plain parse fails, and gets no farther. No `->?` may run twice to find that
//! out, so the first time that it matters, a run that words errors looks ahead from the start.

use super::context::Context;
use super::foresight::Foresight;
use super::history::{First, History};
use super::outcome::{Explanation, from_horizon};
use super::parser::Parser;
use super::recovery::Recovery;
use super::rule::{Rule, Start, Yields};
use super::stack::Stack;
use crate::report::error::Error;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use crate::report::recovered::Recovered;
use alloc::{boxed::Box, vec::Vec};

impl<R: Rule> Parser<R> {
    pub(super) fn recovering<'i>(&self, input: &'i R::Input) -> (Option<R::Output>, Vec<Error>)
    where
        R: Yields<'i>,
    {
        let foresee = |stack| self.foresee(input, stack);
        let mut cx = Context::new(self.max_stack);
        cx.recovery = Some(Recovery::Mending(Box::new(History::new(&foresee, R::Start::RECOVERS))));
        let value = self.build_all(&mut cx, input);
        let last = value.is_none().then(|| self.explanation(&mut cx, input, 0));
        let Some(Recovery::Mending(history)) = cx.recovery else { unreachable!("it was put there") };
        let errors = match history.first().filter(|_| history.has_rules) {
            Some(first) => self.errors_in_order(input, first, &history, cx.recovered, last),
            None => {
                let mut errors = Vec::new();
                cx.recovered
                    .iter()
                    .filter_map(|each| each.label())
                    .for_each(|fault| self.add(&mut errors, input, &fault));
                errors.extend(last.map(|last| last.error(self, input)));
                errors
            }
        };
        (value, errors)
    }

    /// How the plain parse fails, if that is sure.
    fn foresee<'i>(&self, input: &'i R::Input, stack: Stack) -> Option<Foresight>
    where
        R: Yields<'i>,
    {
        let length = input.as_ref().len();
        let run = |horizon| {
            let mut cx = Context::new(0);
            (cx.stack, cx.horizon, cx.failures) = (stack, horizon, Some(Failures::new(0, length)));
            cx.recovery = Some(Recovery::Surveying(Box::default()));
            let has_matched = self.explain(&mut cx, input, 0, self.max_depth).is_some();
            let end = Explanation::take(&mut cx);
            let Recovery::Surveying(survey) = cx.recovery? else { return None };
            (!has_matched && !matches!(end.fault, Fault::Limit(..))).then_some(Foresight { survey: *survey, end })
        };
        // A run that notes next to nothing is quick, and shows where to look.
        let guess = if R::Start::KEEPS_STATE { 0 } else { run(length)?.survey.last_start() };
        from_horizon(guess, 0, run, |foresight| foresight.as_ref().map_or(length, |foresight| foresight.end.reach))
    }

    /// The error of the plain parse, and then each that lies after the one before.
    fn errors_in_order<'i>(
        &self,
        input: &'i R::Input,
        first: First,
        history: &History,
        recovered: Vec<Recovered>,
        last: Option<Explanation>,
    ) -> Vec<Error>
    where
        R: Yields<'i>,
    {
        let mut errors = Vec::from([self.first_error(input, first)]);
        let recovered = last
            .as_ref()
            .map_or(recovered, |last| Vec::from([Recovered::Rule { start: 0, reach: last.reach, known: usize::MAX }]));
        let settled =
            history.for_each_after(errors[0].offset(), &recovered, |fault| self.add(&mut errors, input, fault));
        // A limit says why there is no value, wherever it lies.
        let last = last.filter(|last| last.fault.offset() > settled || matches!(last.fault, Fault::Limit(..)));
        errors.extend(last.map(|last| last.error(self, input)));
        errors
    }

    fn first_error<'i>(&self, input: &'i R::Input, first: First) -> Error
    where
        R: Yields<'i>,
    {
        match first {
            First::Raised(fault) => {
                let mut cx = Context::new(self.max_stack);
                cx.stop(fault.clone());
                self.error(&mut cx, input, 0)
            }
            First::Foreseen(end) => end.error(self, input),
            First::UnlessRefused(end) => self.validate(input).err().unwrap_or_else(|| end.error(self, input)),
        }
    }

    fn add<'i>(&self, errors: &mut Vec<Error>, input: &'i R::Input, fault: &Fault)
    where
        R: Yields<'i>,
    {
        errors.push(self.word(input, fault, errors.last()).incomplete_if(fault.offset() == input.as_ref().len()));
    }
}
