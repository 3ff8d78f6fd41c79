//! What each way of running a rule answers, from a compiled parser and from the reference interpreter.

use crate::actions::Show;
use crate::random::Grammar;
use crate::reference::{Failure, Interpreter, Match};
use pegsmith::{Error, ErrorKind, Parser, Yields};

/// A value and the range that it came from, or an error's kind and offset.
type Answer = Result<(String, [usize; 2]), (ErrorKind, usize)>;

#[derive(Debug, PartialEq)]
pub struct Answers {
    pub parse: Answer,
    validate: Result<(), (ErrorKind, usize)>,
    prefix: Answer,
    /// Without the error for no match at all.
    find: Option<Answer>,
    find_iter: Vec<Answer>,
    /// After a failure, only the last error is kept.
    parse_recovering: (Option<String>, Vec<(ErrorKind, usize)>),
}

fn place(error: Error) -> (ErrorKind, usize) {
    (error.kind(), error.offset())
}

pub fn answers<'i, R: Yields<'i, Output: Show>>(parser: Parser<R>, input: &'i R::Input) -> Answers
where
    R::Input: AsRef<[u8]>,
{
    let (parser, length) = (parser.max_depth(usize::MAX).max_stack(crate::STACK / 2), input.as_ref().len());
    let answer = |found: Result<(R::Output, std::ops::Range<usize>), Error>| {
        found.map(|(value, range)| (value.show(), [range.start, range.end])).map_err(place)
    };
    let (value, mut errors) = parser.parse_recovering(input);
    errors.drain(..if value.is_some() { 0 } else { errors.len() - 1 });
    Answers {
        parse: answer(parser.parse(input).map(|value| (value, 0..length))),
        validate: parser.validate(input).map_err(place),
        prefix: answer(parser.prefix(input).map(|(value, end)| (value, 0..end))),
        find: Some(answer(parser.find(input))).filter(|found| matches!(found, Ok(_) | Err((ErrorKind::Labelled, _)))),
        find_iter: parser.find_iter(input).map(answer).collect(),
        parse_recovering: (value.map(|value| value.show()), errors.into_iter().map(place).collect()),
    }
}

/// `None` if the interpreter gave up.
pub fn expected(grammar: &Grammar, input: &str) -> Option<Answers> {
    let run = |recovers, is_whole| {
        let mut interpreter = Interpreter::new(grammar, input, recovers);
        let outcome = interpreter.run(0);
        let outcome =
            outcome.and_then(
                |found| if is_whole && found.end < input.len() { interpreter.fail(found.end) } else { Ok(found) },
            );
        let recovered = interpreter.trail.recovered.iter().map(|&at| (ErrorKind::Labelled, interpreter.offset(at)));
        Some((interpreter.answer(outcome)?, recovered.collect()))
    };
    let (parse, find_iter) = (run(false, true)?.0, matches(grammar, input)?);
    Some(Answers {
        validate: parse.clone().map(drop),
        parse,
        prefix: run(false, false)?.0,
        find: find_iter.first().cloned(),
        find_iter,
        parse_recovering: match run(true, true)? {
            (Ok((value, _)), recovered) => (Some(value), recovered),
            (Err(error), _) => (None, vec![error]),
        },
    })
}

fn matches(grammar: &Grammar, input: &str) -> Option<Vec<Answer>> {
    let (mut interpreter, mut found, mut last_end) = (Interpreter::new(grammar, input, false), Vec::new(), None);
    for at in (0..=input.len()).filter(|&at| input.is_char_boundary(at)) {
        if last_end > Some(at) {
            continue;
        }
        match interpreter.run(at) {
            Err(Failure::Mismatch) => {}
            Ok(each) if last_end.replace(each.end) == Some(each.end) => {}
            Ok(each) => found.push(interpreter.answer(Ok(each))?),
            halt => return Some([found, vec![interpreter.answer(halt)?]].concat()),
        }
    }
    Some(found)
}

impl Interpreter<'_> {
    fn answer(&self, outcome: Result<Match, Failure>) -> Option<Answer> {
        let (kind, at) = match (outcome, self.farthest) {
            (Ok(found), _) => {
                return Some(Ok((self.value(&found).show(), [found.start, found.end].map(|at| self.offset(at)))));
            }
            (Err(Failure::GaveUp), _) => return None,
            (Err(Failure::Thrown(at)), _) => (ErrorKind::Labelled, at),
            (Err(Failure::Mismatch), (at, None)) => (ErrorKind::Mismatch, at),
            (Err(Failure::Mismatch), (_, Some(start))) => (ErrorKind::Rejected, start),
        };
        Some(Err((kind, self.offset(at))))
    }
}
