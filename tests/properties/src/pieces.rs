//! Input that is cut at every place: no answer may change with more of it, and none may come later than it has to.

use crate::actions::Show;
use crate::coverage::{Coverage, Event};
use crate::random::Grammar;
use crate::reference::{Failure, Interpreter};
use pegsmith::{Error, ErrorKind, Parser, Yields};
use std::borrow::Cow;
use std::io::{self, Read};

/// On this many characters even exponential time is short.
const LONGEST_HARMLESS: usize = 12;

/// A value with the offset of its end, or for a record of its input's start; or the kind and the offset of an error.
type Answer = Result<(String, usize), (ErrorKind, usize)>;

/// What a compiled parser makes of an input in pieces.
pub struct Pieces {
    /// What `prefix` gives on all of it.
    whole: Answer,
    /// What `partial` gives on each beginning.
    cuts: Vec<Cut>,
    /// What repeated `prefix` gives, and where in the text it was last tried.
    records: Vec<Answer>,
    last_start: usize,
    /// What a stream gives, for several sizes of piece.
    streams: Vec<Vec<Answer>>,
    /// How many bytes a stream had been given, one by one, when it first answered.
    waited_for: usize,
}

struct Cut {
    /// In the text, and as the parser counts it.
    at: usize,
    offset: usize,
    answer: Option<Answer>,
}

/// Gives `size` bytes at a time, and would block before each piece.
struct Trickle<'a> {
    bytes: &'a [u8],
    size: usize,
    is_ready: bool,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        let size = self.size.min(buffer.len());
        if self.is_ready { self.bytes.read(&mut buffer[..size]) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}

fn answer(found: Result<(impl Show, usize), Error>) -> Answer {
    found.map(|(value, end)| (value.show(), end)).map_err(|error| (error.kind(), error.offset()))
}

/// The records of a stream, and how many pieces it took to get the first.
fn streamed<R: for<'i> Yields<'i, Output: Show>>(parser: Parser<R>, bytes: &[u8], size: usize) -> (Vec<Answer>, usize) {
    let (mut stream, mut records, mut pieces) = (parser.stream(Trickle { bytes, size, is_ready: true }), Vec::new(), 0);
    loop {
        match stream.read().map(|record| record.map(|value| value.show())) {
            Ok(Some(value)) => records.push(Ok((value, stream.offset()))),
            Ok(None) => return (records, pieces),
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => pieces += usize::from(records.is_empty()),
            Err(error) => records.push(answer(Err::<((), _), _>(error.downcast().unwrap()))),
        }
    }
}

impl Pieces {
    pub fn of<R>(parser: Parser<R>, text: &str, encode: fn(&str) -> Cow<'_, R::Input>) -> Pieces
    where
        R: for<'i> Yields<'i, Output: Show>,
    {
        let (parser, input) = (parser.max_depth(usize::MAX).max_stack(crate::STACK / 2), encode(text));
        let cut = |at: usize| {
            let beginning = encode(&text[..at]);
            Cut { at, offset: (*beginning).as_ref().len(), answer: parser.partial(&beginning).transpose().map(answer) }
        };
        let cuts = Vec::from_iter((0..=text.len()).filter(|&at| text.is_char_boundary(at)).map(cut));
        let (mut records, mut start) = (Vec::new(), &cuts[0]);
        let last = loop {
            let rest = encode(&text[start.at..]);
            match answer(parser.prefix(&rest)) {
                Ok((_, 0)) => break answer(parser.parse(&rest).map(|value| (value, 0))).err(),
                Ok((value, length)) => {
                    records.push(Ok((value, start.offset)));
                    start = cuts.iter().find(|cut| cut.offset == start.offset + length).unwrap();
                }
                Err(error) => break Some(error),
            }
        };
        records.extend(last.map(|(kind, offset)| Err((kind, start.offset + offset))));
        let [(bytewise, waited_for), others @ ..] =
            [1, 7, 100, 4096].map(|size| streamed(parser, (*input).as_ref(), size));
        let streams = [bytewise].into_iter().chain(others.map(|(records, _)| records)).collect();
        Pieces { whole: answer(parser.prefix(&input)), records, last_start: start.at, cuts, streams, waited_for }
    }

    /// What it exercised, or what is wrong with it.
    pub fn check(mut self, grammar: &Grammar, text: &str) -> Result<Coverage, String> {
        let (whole, cuts) = (&self.whole, &self.cuts);
        if let Some(Cut { at, answer, .. }) =
            cuts.iter().find(|cut| cut.answer.as_ref().is_some_and(|own| own != whole))
        {
            return Err(format!("partial gives {answer:?} on {at} bytes, but prefix {whole:?} on all"));
        }
        let last_open = cuts.iter().rfind(|cut| cut.answer.is_none());
        if let Some(Cut { at, .. }) =
            last_open.filter(|cut| Interpreter::new(grammar, &text[..cut.at], false).is_settled())
        {
            return Err(format!("partial gives no answer on {at} bytes, though it is certain"));
        }
        if Interpreter::new(grammar, &text[self.last_start..], false).is_blank() {
            self.records.pop_if(|last| last.is_err());
        }
        if let Some(stream) = self.streams.iter().find(|&stream| *stream != self.records) {
            return Err(format!("a stream gives {stream:?}, but repeated prefix {:?}", self.records));
        }
        let settled = cuts.iter().find(|cut| matches!(cut.answer, Some(Ok((_, 1..)))));
        if let Some(Cut { offset, .. }) = settled.filter(|cut| cut.offset < self.waited_for) {
            return Err(format!("a stream waits for {} bytes, though {offset} settle its record", self.waited_for));
        }
        let mut coverage = Coverage::default();
        coverage.note(Event::SettledEarly, settled.is_some());
        coverage.note(Event::SettledLate, settled.is_some_and(|cut| cut.offset > 64));
        coverage.note(Event::SeveralRecords, self.records.iter().flatten().count() > 1);
        Ok(coverage)
    }
}

/// Whether the interpreter gives up on the text cut short, where a build without the optimiser may take exponential time.
pub fn has_costly_cut(grammar: &Grammar, text: &str) -> bool {
    let gives_up = |at| matches!(Interpreter::new(grammar, &text[..at], false).run(0, false), Err(Failure::GaveUp));
    text.char_indices().map(|(at, _)| at).skip(LONGEST_HARMLESS).step_by(4).any(gives_up)
}

impl Interpreter<'_> {
    /// Whether the entry matches or fails without a look past the end.
    fn is_settled(&mut self) -> bool {
        let has_ended = !matches!(self.run(0, false), Err(Failure::GaveUp));
        has_ended && !self.has_looked_past_end && !self.may_have_looked_past_end
    }
}
