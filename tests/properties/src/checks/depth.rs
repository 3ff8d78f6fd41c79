//! `max_depth`: under a limit, a parse gives its usual answer or `TooDeep`, at a call that passes the limit.
//! At run time it may also be at a value that does.

use super::Findings;
use crate::compiled::Compiled;
use crate::coverage::Event;
use crate::reference::{Descent, Interpreter, NestedValue, Use};
use pegsmith::{Error, ErrorKind};
use std::collections::BTreeSet;

/// The calls and the values of one parse that may count as depth.
pub struct Limits {
    descents: Vec<Descent>,
    values: Vec<NestedValue>,
}

/// What a parse may come to under a limit: `TooDeep` at an offset, or with `None` its usual answer.
type Outcome = Option<usize>;

impl Limits {
    pub fn new(run: &Interpreter, findings: &mut Findings) -> Limits {
        let limits = Limits { descents: run.descents().to_vec(), values: run.nested_values() };
        let must_fail = |limit| !limits.outcomes(limit, true).contains(&None);
        findings.coverage.note(Event::TooDeep, must_fail(0));
        findings.coverage.note(Event::TooDeepBelowTheFirstLevel, must_fail(1));
        limits
    }

    /// The smallest limits, and those on either side of the depth that the parse needs.
    fn worth_trying(&self) -> BTreeSet<usize> {
        let deepest = |depth: fn(&Descent) -> usize| self.descents.iter().map(depth).max().unwrap_or(0);
        let consumed = deepest(|call| if call.has_consumed && !call.is_repeated { call.least } else { 0 });
        let (least, most) = (deepest(|call| call.least), deepest(|call| call.most));
        let nesting = self.values.iter().map(|value| value.nesting).max().unwrap_or(0);
        let of_calls = [0, 1.min(most), consumed.saturating_sub(1), least.saturating_sub(1), most];
        of_calls.into_iter().chain([nesting.saturating_sub(1), nesting.max(most)]).collect()
    }

    fn outcomes(&self, limit: usize, is_optimised: bool) -> BTreeSet<Outcome> {
        let mut outcomes = BTreeSet::new();
        for call in self.descents.iter().filter(|call| call.most > limit) {
            outcomes.insert(Some(call.offset));
            if call.least > limit && !call.is_repeated && (call.has_consumed || !is_optimised) {
                return outcomes;
            }
        }
        outcomes.insert(None);
        outcomes
    }

    /// Adds to the `outcomes` of the calls those of the values. One that only a function sees need not be refused.
    fn with_values(&self, mut outcomes: BTreeSet<Outcome>, limit: usize, has_result: bool) -> BTreeSet<Outcome> {
        let makes_result = has_result && outcomes.contains(&None);
        for value in self.values.iter().filter(|value| value.nesting > limit) {
            if makes_result || value.purpose == Use::Decision {
                outcomes.insert(Some(value.offset));
            }
            if makes_result && value.purpose == Use::Result {
                outcomes.remove(&None);
            }
        }
        outcomes
    }

    pub fn check(
        &self,
        parser: &dyn Compiled,
        input: &str,
        is_optimised: bool,
        findings: &mut Findings,
    ) -> Result<(), String> {
        let usual = parser.parse(input, usize::MAX);
        for limit in self.worth_trying() {
            let allowed = self.outcomes(limit, is_optimised);
            let event = if is_optimised { Event::DepthLeftToOptimiser } else { Event::DepthLeftToCompiler };
            findings.coverage.note(event, allowed.len() > 1);
            let (parsed, validated) = (parser.parse(input, limit), parser.validate(input, limit));
            let is_usual = [parsed == usual, validated.as_ref().err() == usual.as_ref().err()];
            for ((error, has_result), is_usual) in
                [(parsed.err(), true), (validated.err(), false)].into_iter().zip(is_usual)
            {
                let allowed = self.with_values(allowed.clone(), limit, has_result);
                let outcome = error.as_ref().filter(|error| error.kind() == ErrorKind::TooDeep).map(Error::offset);
                if !allowed.contains(&outcome) || (outcome.is_none() && !is_usual) {
                    return Err(format!(
                        "with max_depth({limit}) the error is {error:?}, but should be TooDeep at one of {allowed:?}"
                    ));
                }
            }
        }
        Ok(())
    }
}
