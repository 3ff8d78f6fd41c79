//! `parse_recovering`.

use super::Findings;
use crate::compiled::Compiled;
use crate::coverage::Event;
use crate::errors::ErrorParts;
use crate::gaps::Gap;
use crate::random::Grammar;
use crate::reference::{Analysis, Answer, Recovered, parse_recovering};
use pegsmith::{Error, ErrorKind};

/// The limit on depth where there is no prediction, since a recovery can make a grammar left-recursive.
const MAX_DEPTH: usize = 256;

/// `None` if the reference interpreter gives up. `parsed` is what `parse` gives.
pub fn predict(analysis: &Analysis, input: &str, parsed: &Answer, findings: &mut Findings) -> Option<Recovered> {
    let recovered = parse_recovering(analysis, input, parsed).map_err(|gap: Gap| findings.gaps.insert(gap)).ok()?;
    let Recovered { value, errors, coverage, .. } = &recovered;
    findings.coverage.join(coverage);
    findings.coverage.note(Event::SeveralErrors, value.is_some() && errors.len() > 2);
    findings.coverage.note(Event::FailedAfterErrors, value.is_none() && errors.len() > 1);
    Some(recovered)
}

pub fn check(
    parser: &dyn Compiled,
    grammar: &Grammar,
    input: &str,
    predicted: Option<&Recovered>,
) -> Result<(), String> {
    parser.state().take_calls();
    let (value, errors) = parser.parse_recovering(input, MAX_DEPTH + predicted.map_or(0, |own| own.depth));
    let calls = parser.state().take_calls();
    let parts = Vec::from_iter(errors.iter().map(ErrorParts::of));
    let wanted = match predicted {
        Some(own) if own.value != value || own.errors != parts => {
            Some(format!("give\n    {:?} and {:?}", own.value, own.errors))
        }
        Some(own) if has_needless_call(own, &calls) => {
            Some(format!("make no more of the calls {:?}. It makes {calls:?}", own.fallible_calls))
        }
        _ if grammar.recovers() => broken_promise(grammar, &parser.parse(input, usize::MAX), &value, &errors),
        _ => None,
    };
    wanted.map_or(Ok(()), |wanted| {
        Err(format!("parse_recovering gives\n    {value:?} and {parts:?}, but should {wanted}"))
    })
}

/// Whether one of the `calls` of functions with state is made more often than the course of the parse asks.
fn has_needless_call(predicted: &Recovered, calls: &[String]) -> bool {
    let count = |among: &[String], call| among.iter().filter(|&own| own == call).count();
    let mut limited = calls.iter().filter(|call| !predicted.repeatable_calls.contains(call));
    limited.any(|call| count(calls, call) > count(&predicted.fallible_calls, call))
}

/// What the manual promises of any grammar with a `#[recover]`, if this `value` and these `errors` do not keep to it.
fn broken_promise(
    grammar: &Grammar,
    parsed: &Result<String, Error>,
    value: &Option<String>,
    errors: &[Error],
) -> Option<String> {
    let in_order = match errors {
        [others @ .., last] if last.kind() == ErrorKind::TooDeep && value.is_none() => others,
        all => all,
    };
    match parsed {
        Ok(own) if value.as_ref() != Some(own) || !errors.is_empty() => Some(format!("give {own}")),
        // If a `->?` mentions `self`, a refusal on the way out from the first error may be missed.
        Err(error) if grammar.has_state && error.kind() == ErrorKind::Rejected && !errors.is_empty() => None,
        Err(error) if errors.first() != Some(error) => Some(format!("begin with {error:?}")),
        _ => None,
    }
    .or_else(|| (!in_order.is_sorted_by(|a, b| a.offset() < b.offset())).then(|| "give its errors in order".into()))
}
