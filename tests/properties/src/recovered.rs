//! What `parse_recovering` answers, and what it has to.

use crate::actions::Show;
use crate::coverage::{Coverage, Event};
use crate::faults::Fault;
use crate::random::Grammar;
use crate::reference::{Interpreter, PlainFailure, Recovery};
use pegsmith::{Error, ErrorKind, Parser, Yields};

/// A recovery can make a grammar left-recursive. This is deeper than the interpreter goes.
const MAX_DEPTH: usize = 256;
/// How many combinations of guesses are tried before the answer is left open.
const MOST_RUNS: usize = 16;

#[derive(Debug, PartialEq)]
pub struct Recovered {
    value: Option<String>,
    errors: Vec<Error>,
    /// What `parse` gives.
    plain: Result<String, Error>,
}

impl Recovered {
    pub fn of<'i, R: Yields<'i, Output: Show>>(parser: Parser<R>, input: &'i R::Input) -> Recovered {
        let plain = parser.parse(input).map(|value| value.show());
        let (value, errors) = parser.max_depth(MAX_DEPTH).parse_recovering(input);
        Recovered { value: value.map(|value| value.show()), errors, plain }
    }

    /// What its run exercised, or how it is wrong.
    pub fn check(&self, grammar: &Grammar, input: &str) -> Result<Coverage, String> {
        let checked = if grammar.recovers() {
            self.check_promises().and_then(|()| self.check_mending(grammar, input))
        } else {
            self.check_labels(grammar, input)
        };
        let found = Vec::from_iter(self.errors.iter().map(Fault::of));
        checked.map_err(|wanted| format!("parse_recovering gives {:?} and {found:?}, but should {wanted}", self.value))
    }

    /// What holds in any grammar with a `#[recover]`, even where the interpreter leaves the answer open.
    fn check_promises(&self) -> Result<(), String> {
        let in_order = match &self.errors[..] {
            [others @ .., last] if last.kind() == ErrorKind::TooDeep && self.value.is_none() => others,
            all => all,
        };
        match &self.plain {
            Ok(value) if self.value.as_ref() != Some(value) || !self.errors.is_empty() => Err(format!("give {value}")),
            Err(error) if self.errors.first() != Some(error) => {
                Err(format!("begin with {error:?}, and not with {:?}", self.errors.first()))
            }
            _ if !in_order.is_sorted_by(|a, b| a.offset() < b.offset()) => Err("give its errors in order".into()),
            _ => Ok(()),
        }
    }

    /// With labels alone, only the last error of a failure is predicted.
    fn check_labels(&self, grammar: &Grammar, input: &str) -> Result<Coverage, String> {
        let (mut run, mut coverage) = (Interpreter::new(grammar, input, true), Coverage::default());
        let outcome = run.run(0, true).map_err(|failure| run.fault(failure, 0, 0));
        if run.recovery.passed_in_blanks.is_some() && !matches!(outcome, Err(None)) {
            return self.check_promises().and_then(|()| self.check_mending(grammar, input));
        }
        let (value, errors) = match outcome {
            Ok(found) => (Some(run.value(&found).show()), run.trail.recovered),
            Err(Some(fault)) => (None, vec![fault]),
            Err(None) => return Ok(coverage),
        };
        let skipped = if self.value.is_some() { 0 } else { self.errors.len() - 1 };
        coverage.note(Event::Recovered, value.is_some() && !errors.is_empty());
        let is_right = value == self.value && errors.iter().cloned().eq(self.errors[skipped..].iter().map(Fault::of));
        if is_right { Ok(coverage) } else { Err(format!("give {value:?} and {errors:?}")) }
    }

    /// The interpreter has to give this answer under some guesses at which terminals may follow a call.
    fn check_mending(&self, grammar: &Grammar, input: &str) -> Result<Coverage, String> {
        let mut run = Interpreter::new(grammar, input, false);
        let fault = run.run(0, true).err().and_then(|failure| run.fault(failure, 0, 0));
        let plain = fault.map(|fault| PlainFailure { reach: run.reach(&fault), fault });
        let found = (self.value.clone(), Vec::from_iter(self.errors.iter().map(Fault::of)));
        let (mut guesses, mut predictions) = (Vec::new(), Vec::new());
        for _ in 0..MOST_RUNS {
            let mut run = Interpreter::new(grammar, input, true);
            run.recovery = Recovery::new(plain.clone(), guesses);
            let prediction = match run.run(0, true).map_err(|failure| run.fault(failure, 0, 0)) {
                Ok(found) => (Some(run.value(&found).show()), run.errors(None)),
                Err(None) => break,
                Err(last) => (None, run.errors(last)),
            };
            if prediction == found {
                let mut coverage = run.coverage.of_recovery();
                coverage.note(Event::SeveralErrors, self.value.is_some() && self.errors.len() > 2);
                coverage.note(Event::FailedAfterErrors, self.value.is_none() && self.errors.len() > 1);
                return Ok(coverage);
            }
            predictions.push(prediction);
            guesses = run.recovery.guesses;
            match guesses.iter().rposition(|&guess| !guess) {
                Some(last) => guesses = [&guesses[..last], &[true]].concat(),
                None => return Err(format!("give one of {predictions:?}")),
            }
        }
        let mut coverage = Coverage::default();
        coverage.note(Event::RecoveryLeftOpen, true);
        Ok(coverage)
    }
}
