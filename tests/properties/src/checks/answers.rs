//! The methods of `Parser` that take all their input at once, and do not recover.

use super::Findings;
use crate::compiled::Compiled;
use crate::coverage::Event;
use crate::errors::ErrorParts;
use crate::gaps::{Gap, Predicted};
use crate::reference::{Analysis, Answer, Extent, Found, Interpreter};
use pegsmith::Error;
use std::fmt::Debug;
use std::ops::Range;

type Parts<T> = Result<T, ErrorParts>;
type Match = Parts<(String, Range<usize>)>;

pub struct Answers {
    parse: Parts<String>,
    prefix: Predicted<Parts<(String, usize)>>,
    find_iter: Predicted<Vec<Match>>,
    /// The calls of the functions that mention `self`: under `is_match`, and under `parse`, which also words an error.
    calls_of_is_match: Predicted<Vec<String>>,
    calls_of_parse: Predicted<Vec<String>>,
}

fn parts<T>(answer: Result<T, Error>) -> Parts<T> {
    answer.map_err(|error| ErrorParts::of(&error))
}

fn same<T: PartialEq + Debug>(what: &str, predicted: &T, found: &T) -> Result<(), String> {
    if predicted == found { Ok(()) } else { Err(format!("{what} should be\n    {predicted:?}, but is\n    {found:?}")) }
}

impl Answers {
    /// `whole` has run on all the `input`, and has given `parsed`.
    pub fn predict(
        analysis: &Analysis,
        input: &str,
        whole: &Interpreter,
        parsed: &Answer,
        findings: &mut Findings,
    ) -> Answers {
        let prefix = Interpreter::new(analysis, input).run(Extent::Prefix);
        let answers = Answers {
            parse: parsed.clone().map(|found| found.value),
            prefix: prefix.map(|answer| answer.map(|found| (found.value, found.end))).into(),
            find_iter: matches(analysis, input).into(),
            calls_of_is_match: whole.logged_calls(false),
            calls_of_parse: whole.logged_calls(parsed.is_err()),
        };
        let Answers { parse, prefix, find_iter, calls_of_is_match, calls_of_parse } = &answers;
        findings
            .gaps
            .extend([prefix.gap(), find_iter.gap(), calls_of_is_match.gap(), calls_of_parse.gap()].iter().flatten());
        findings.coverage.note(Event::Matched, parse.is_ok());
        answers
    }

    pub fn errors(&mut self) -> impl Iterator<Item = &mut ErrorParts> {
        let prefix = self.prefix.known_mut().and_then(|answer| answer.as_mut().err());
        let find_iter = self.find_iter.known_mut().and_then(|all| all.last_mut()?.as_mut().err());
        [self.parse.as_mut().err(), prefix, find_iter].into_iter().flatten()
    }

    pub fn check(&self, parser: &dyn Compiled, input: &str) -> Result<(), String> {
        let calls = || Predicted::Known(parser.state().take_calls());
        calls();
        same("parse", &self.parse, &parts(parser.parse(input, usize::MAX)))?;
        same("the log of parse", &self.calls_of_parse, &calls())?;
        same("validate", &self.parse.clone().map(drop), &parts(parser.validate(input, usize::MAX)))?;
        same("the log of validate", &self.calls_of_parse, &calls())?;
        same("parse_opt", &self.parse.clone().ok(), &parser.parse_opt(input))?;
        same("the log of parse_opt", &self.calls_of_is_match, &calls())?;
        same("is_match", &self.parse.is_ok(), &parser.is_match(input))?;
        same("the log of is_match", &self.calls_of_is_match, &calls())?;
        if let Some(prefix) = self.prefix.known() {
            same("prefix", prefix, &parts(parser.prefix(input)))?;
        }
        if let Some(all) = self.find_iter.known() {
            same("find_iter", all, &parser.find_iter(input).into_iter().map(parts).collect())?;
            // The manual does not say what the error is if there is no match at all.
            let first =
                Some(parts(parser.find(input))).filter(|found| found.as_ref().err().is_none_or(ErrorParts::is_raised));
            same("find", &all.first(), &first.as_ref())?;
        }
        Ok(())
    }
}

/// What `find_iter` gives.
fn matches(analysis: &Analysis, input: &str) -> Result<Vec<Match>, Gap> {
    let (mut all, mut last_end) = (Vec::new(), None);
    for (count, at) in input.char_indices().map(|(at, _)| at).chain([input.len()]).enumerate() {
        let offset = if analysis.grammar.on_bytes { count } else { at };
        if last_end > Some(offset) {
            continue;
        }
        let Some(answer) = Interpreter::new(analysis, input).search_at(at)? else { continue };
        match answer {
            Err(error) => return Ok([all, vec![Err(error)]].concat()),
            // An empty match right after another is passed over.
            Ok(Found { span, .. }) if last_end.replace(span.end) == Some(span.end) => {}
            Ok(Found { value, span, .. }) => all.push(Ok((value, span))),
        }
    }
    Ok(all)
}
