//! The run of `parse_recovering`, and its list of errors.

use super::KnownArguments;
use super::history::{FirstError, History};
use super::plain_parse::PlainParse;
use crate::report::error::Error;
use crate::report::fault::Fault;
use crate::report::recovered::Recovered;
use crate::run::context::{Context, State};
use crate::run::explanation::Explanation;
use crate::run::mode::Mode;
use crate::run::parser::Parser;
use crate::run::rule::{Rule, Yields};
use alloc::{boxed::Box, vec::Vec};

impl<R: Rule> Parser<R> {
    pub(in crate::run) fn recovering<'i>(&self, input: &'i R::Input) -> (Option<R::Output>, Vec<Error>)
    where
        R: Yields<'i>,
    {
        let run_plain_parse = |stack, arguments: &KnownArguments| PlainParse::of(self, input, stack, arguments);
        let mut cx = Context::new(self.max_stack);
        cx.effect().mode = Mode::Recover(Box::new(History::new(&run_plain_parse, self.summary().recovers)));
        let value = self.build_all(&mut cx, input);
        let last = value.is_none().then(|| self.explanation(&mut cx, input, 0));
        let State { mode: Mode::Recover(history), recovered, .. } = cx.into_state() else {
            unreachable!("the mode was set above")
        };
        let errors = match history.first_error().filter(|_| history.uses_recover.get()) {
            Some(first) => self.errors_in_order(input, first, &history, recovered, last),
            None => {
                let mut errors = Vec::new();
                for fault in recovered.iter().filter_map(|error| error.label()) {
                    self.add(&mut errors, input, &fault);
                }
                errors.extend(last.map(|last| last.error(self, input)));
                errors
            }
        };
        (value, errors)
    }

    /// The error of the plain parse, and then each that lies after the one before. `last` has ended the parse.
    fn errors_in_order<'i>(
        &self,
        input: &'i R::Input,
        first: FirstError,
        history: &History,
        recovered: Vec<Recovered>,
        last: Option<Explanation>,
    ) -> Vec<Error>
    where
        R: Yields<'i>,
    {
        let mut errors = Vec::from([self.first_error(input, first)]);
        // A parse that has failed has no path left, so it reports all the errors that it met on its way.
        let all = |last: &Explanation| Recovered::Rule { start: 0, farthest: last.farthest, known: usize::MAX };
        let recovered = last.as_ref().map_or(recovered, |last| Vec::from([all(last)]));
        let settled =
            history.for_each_after(errors[0].offset(), &recovered, |fault| self.add(&mut errors, input, fault));
        // A limit says why there is no value, wherever it lies.
        let last = last.filter(|last| last.fault.offset() > settled || matches!(last.fault, Fault::Limit(..)));
        errors.extend(last.map(|last| last.error(self, input)));
        errors
    }

    fn first_error<'i>(&self, input: &'i R::Input, first: FirstError) -> Error
    where
        R: Yields<'i>,
    {
        match first {
            FirstError::Raised(fault) => {
                let mut cx = Context::new(self.max_stack);
                cx.effect().stop(fault.clone());
                self.error(&mut cx, input, 0)
            }
            FirstError::Found(end) => end.clone().error(self, input),
            FirstError::UnlessRefused(end) => {
                self.validate(input).err().unwrap_or_else(|| end.clone().error(self, input))
            }
        }
    }

    pub(in crate::run) fn add<'i>(&self, errors: &mut Vec<Error>, input: &'i R::Input, fault: &Fault)
    where
        R: Yields<'i>,
    {
        let is_incomplete = fault.offset() == input.as_ref().len() && fault.limit().is_none();
        errors.push(self.word(input, fault.clone(), errors.last()).incomplete_if(is_incomplete));
    }
}
