//! What each way of running a rule answers, from a compiled parser and from the reference interpreter.

use crate::actions::Show;
use crate::coverage::{Coverage, Event};
use crate::faults::{Fault, Open};
use crate::random::Grammar;
use crate::recovered::Recovered;
use crate::reference::{Failure, Interpreter, Outcome};
use pegsmith::{Error, ErrorKind, Parser, Yields};
use std::{collections::BTreeSet, ops::Range};

/// A set that equals any on its right that includes it.
#[derive(Debug)]
struct AtLeast(BTreeSet<String>);

impl PartialEq for AtLeast {
    fn eq(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }
}

/// A value and the range that it came from, or an error.
type Answer = Result<(String, Range<usize>), Fault>;

#[derive(Debug, PartialEq)]
pub struct Answers {
    parse: Answer,
    validate: Result<(), Fault>,
    parse_opt: Option<String>,
    is_match: bool,
    prefix: Answer,
    /// Without the error for no match at all.
    find: Option<Answer>,
    find_iter: Vec<Answer>,
    /// Of what `parse` expected, the rules and `an operator`. How terminals are listed is up to the compiler.
    expected_names: Open<BTreeSet<String>>,
    /// The quoted texts that it expected. The interpreter knows only those of `=name`.
    expected_texts: AtLeast,
    is_incomplete: Open<bool>,
}

impl Answers {
    /// The first answer that `found` has wrong.
    pub fn difference(&self, found: &Answers) -> Option<String> {
        macro_rules! compare {
            ($($field:ident)*) => {{
                let Answers { $($field),* } = self;
                $(if *$field != found.$field {
                    return Some(format!("{} should be {:?}, but is {:?}", stringify!($field), $field, found.$field));
                })*
            }};
        }
        compare!(parse validate parse_opt is_match prefix find find_iter expected_names expected_texts is_incomplete);
        None
    }
}

fn expected_names(error: &Error) -> BTreeSet<String> {
    let is_rule = |name: &str| name.strip_prefix('r').is_some_and(|number| number.parse::<usize>().is_ok());
    let names = error.expected().map(String::from);
    names.filter(|name| name == "a rule" || name == "an operator" || is_rule(name)).collect()
}

pub fn answers<'i, R: Yields<'i, Output: Show>>(parser: Parser<R>, input: &'i R::Input) -> (Answers, Recovered)
where
    R::Input: AsRef<[u8]>,
{
    let (parser, length) = (parser.max_depth(usize::MAX).max_stack(crate::STACK / 2), input.as_ref().len());
    let fault = |error| Fault::of(&error);
    let answer = |found: Result<(R::Output, Range<usize>), Error>| {
        found.map(|(value, range)| (value.show(), range)).map_err(fault)
    };
    let ends_search = |fault: &Fault| fault.kind == ErrorKind::Labelled || fault.is_refusal;
    let parse = parser.parse(input);
    let mismatch = parse.as_ref().err().filter(|error| error.kind() == ErrorKind::Mismatch);
    let answers = Answers {
        expected_names: Open(mismatch.map(expected_names)),
        expected_texts: AtLeast(mismatch.into_iter().flat_map(Error::expected).map(String::from).collect()),
        is_incomplete: Open(Some(parse.as_ref().is_err_and(Error::is_incomplete))),
        parse: answer(parse.map(|value| (value, 0..length))),
        validate: parser.validate(input).map_err(fault),
        parse_opt: parser.parse_opt(input).map(|value| value.show()),
        is_match: parser.is_match(input),
        prefix: answer(parser.prefix(input).map(|(value, end)| (value, 0..end))),
        find: Some(answer(parser.find(input))).filter(|found| found.as_ref().err().is_none_or(ends_search)),
        find_iter: parser.find_iter(input).map(answer).collect(),
    };
    (answers, Recovered::of(parser, input))
}

/// The answers, and what `parse` exercised. `None` if the interpreter gave up.
pub fn expected(grammar: &Grammar, input: &str) -> Option<(Answers, Coverage)> {
    let run = |is_whole| {
        let mut interpreter = Interpreter::new(grammar, input, false);
        let outcome = interpreter.run(0, is_whole);
        let end = outcome.as_ref().ok().filter(|_| !is_whole).map_or(input.len(), |found| found.end);
        let answer = interpreter.answer(outcome)?.map(|(value, _)| (value, interpreter.offsets(0..end)));
        Some((answer, interpreter))
    };
    let ((parse, mut whole), find_iter) = (run(true)?, matches(grammar, input)?);
    let is_mismatch = parse.as_ref().is_err_and(|fault| fault.kind == ErrorKind::Mismatch);
    let is_incomplete = parse.is_err() && whole.has_looked_past_end;
    let are_names_open = whole.farthest(0).is_some_and(|miss| whole.open_names.contains(&miss.at));
    let listed = (is_mismatch && !are_names_open).then(|| whole.expected_names());
    let (texts, names) = listed.iter().flatten().cloned().partition(|name| name.starts_with('"'));
    let answers = Answers {
        expected_names: Open(listed.and(Some(names))),
        expected_texts: AtLeast(texts),
        is_incomplete: Open(
            (is_incomplete || parse.is_ok() || !whole.may_have_looked_past_end).then_some(is_incomplete),
        ),
        validate: parse.clone().map(drop),
        parse_opt: parse.clone().ok().map(|(value, _)| value),
        is_match: parse.is_ok(),
        parse,
        prefix: run(false)?.0,
        find: find_iter.first().cloned(),
        find_iter,
    };
    whole.coverage.note(Event::Matched, answers.is_match);
    whole.coverage.note(if is_incomplete { Event::Incomplete } else { Event::Complete }, !answers.is_match);
    whole.coverage.note(Event::NameExpected, answers.expected_names.0.as_ref().is_some_and(|names| !names.is_empty()));
    whole.coverage.note(Event::TextExpected, !answers.expected_texts.0.is_empty());
    Some((answers, whole.coverage))
}

fn matches(grammar: &Grammar, input: &str) -> Option<Vec<Answer>> {
    let (mut interpreter, mut found, mut last_end) = (Interpreter::new(grammar, input, false), Vec::new(), None);
    for at in (0..=input.len()).filter(|&at| input.is_char_boundary(at)) {
        if last_end > Some(at) {
            continue;
        }
        match interpreter.run(at, false) {
            Err(Failure::Mismatch) => {}
            Ok(each) if last_end.replace(each.span().end) == Some(each.span().end) => {}
            Ok(each) => found.push(interpreter.answer(Ok(each))?),
            halt => return Some([found, vec![interpreter.answer(halt)?]].concat()),
        }
    }
    Some(found)
}

impl Interpreter<'_> {
    fn expected_names(&self) -> BTreeSet<String> {
        let farthest = self.farthest(0).map(|miss| miss.at);
        self.misses.iter().filter(|miss| Some(miss.at) == farthest).filter_map(|miss| miss.name.clone()).collect()
    }

    fn answer(&self, outcome: Outcome) -> Option<Answer> {
        Some(match outcome {
            Ok(found) => Ok((self.value(&found).show(), self.offsets(found.span()))),
            Err(failure) => Err(self.fault(failure, 0, 0)?),
        })
    }
}
