//! Input that is cut at every place: no answer may change with more of it, and none may come later than it has to.

use super::Findings;
use crate::compiled::Compiled;
use crate::coverage::Event;
use crate::gaps::{Gap, Predicted};
use crate::reference::{Analysis, Extent, Interpreter};
use pegsmith::{Error, ErrorKind};
use std::io::{self, Read};

/// On this many characters even exponential time is short.
const LONGEST_HARMLESS: usize = 12;

/// A value with the offset of its end, or for a record of its input's start; or an error.
type Answer = Result<(String, usize), SettledError>;

/// The parts of an error that more input cannot change. Its span can, since only a part of a word may have arrived.
#[derive(Debug, PartialEq)]
struct SettledError {
    kind: ErrorKind,
    offset: usize,
    expected: Vec<String>,
    label: Option<String>,
}

impl From<Error> for SettledError {
    fn from(error: Error) -> Self {
        let (expected, label) = (error.expected().map(String::from).collect(), error.label().map(String::from));
        SettledError { kind: error.kind(), offset: error.offset(), expected, label }
    }
}

/// A place where the text is cut.
struct Cut {
    /// In the text, and as the parser counts it.
    at: usize,
    offset: usize,
    /// What `partial` gives on the text before it.
    answer: Option<Answer>,
}

pub fn check(
    parser: &dyn Compiled,
    analysis: &Analysis,
    text: &str,
    is_optimised: bool,
    findings: &mut Findings,
) -> Result<(), String> {
    let on_bytes = analysis.grammar.on_bytes;
    let cut = |(count, at): (usize, usize)| {
        let answer = parser.partial(&text[..at]).map_err(SettledError::from).transpose();
        Cut { at, offset: if on_bytes { count } else { at }, answer }
    };
    let cuts = Vec::from_iter(text.char_indices().map(|(at, _)| at).chain([text.len()]).enumerate().map(cut));
    let whole = parser.prefix(text).map_err(SettledError::from);
    let mut agrees = |found: &Answer, wanted: &Answer, record: &str| {
        let is_excused = found != wanted && is_optimised && is_early_error(analysis, record, found, wanted);
        findings.gaps.extend(is_excused.then_some(Gap::LookOptimisedAway));
        found == wanted || is_excused
    };
    let differs = |cut: &&Cut| cut.answer.as_ref().is_some_and(|own| !agrees(own, &whole, &text[..cut.at]));
    if let Some(Cut { at, answer, .. }) = cuts.iter().find(differs) {
        return Err(format!("partial gives {answer:?} on {at} bytes, but prefix {whole:?} on all"));
    }

    let (records, last_record) = repeated_prefix(parser, analysis, text, &cuts);
    let settled = cuts.iter().find(|cut| matches!(cut.answer, Some(Ok((_, 1..)))));
    let bytes = if on_bytes { text.chars().map(|unit| unit as u8).collect() } else { Vec::from(text) };
    for size in [1, 7, 100, 4096] {
        let (streamed, pieces) = streamed(parser, &bytes, size);
        if streamed.len() != records.len()
            || !streamed.iter().zip(&records).all(|(found, wanted)| agrees(found, wanted, last_record))
        {
            return Err(format!("a stream gives {streamed:?}, but repeated prefix {records:?}"));
        } else if let Some(Cut { offset, .. }) = settled.filter(|cut| size == 1 && cut.offset < pieces) {
            return Err(format!("a stream waits for {pieces} bytes, though {offset} settle its record"));
        }
    }
    check_resync(parser, &bytes, &records)?;
    if let Some(last_open) = cuts.iter().rfind(|cut| cut.answer.is_none()) {
        check_is_uncertain(analysis, &text[..last_open.at], findings)?;
    }
    findings.coverage.note(Event::SettledEarly, settled.is_some());
    findings.coverage.note(Event::SettledLate, settled.is_some_and(|cut| cut.offset > 64));
    findings.coverage.note(Event::SeveralRecords, records.iter().flatten().count() > 1);
    Ok(())
}

/// Checks that a decoder gives the `records` of a stream, and goes on after their error alike however it is fed.
fn check_resync(parser: &dyn Compiled, bytes: &[u8], records: &[Answer]) -> Result<(), String> {
    if records.last().is_none_or(Result::is_ok) {
        return Ok(());
    }
    // The byte in the middle mostly stands elsewhere too. In text it may lie inside a character.
    let delimiter = bytes[bytes.len() / 2];
    let [whole, cut] = [bytes.len(), 5].map(|size| {
        let settled = |error: Error| (error.kind(), error.offset(), error.line(), error.column());
        Vec::from_iter(parser.decode(bytes, size, delimiter).into_iter().map(|record| record.map_err(settled)))
    });
    let agrees = |(index, wanted): (usize, &Answer)| match (whole.get(index), wanted) {
        (Some(Ok((value, _))), Ok((wanted, _))) => value == wanted,
        (Some(&Err((kind, offset, ..))), Err(wanted)) => (kind, offset) == (wanted.kind, wanted.offset),
        _ => false,
    };
    if whole != cut || !records.iter().enumerate().all(agrees) {
        return Err(format!(
            "past {delimiter}, a decoder gives {whole:?}, in pieces {cut:?}, and a stream {records:?}"
        ));
    }
    Ok(())
}

/// Checks that `partial` was right to give no answer on `text`.
fn check_is_uncertain(analysis: &Analysis, text: &str, findings: &mut Findings) -> Result<(), String> {
    let mut run = Interpreter::new(analysis, text);
    match run.run(Extent::Prefix) {
        // To find that the comment is not closed is to look past the end.
        Err(Gap::LabelBeforeEmptyMatch) => {}
        Err(gap) => _ = findings.gaps.insert(gap),
        Ok(_) if run.may_wait().known() == Some(&false) => {
            return Err(format!("partial gives no answer on {} bytes, though it is certain", text.len()));
        }
        Ok(_) => findings.gaps.extend(run.may_wait().gap()),
    }
    Ok(())
}

/// Whether `found` is the error `wanted`, but with what a beginning of the `record` expects on which only a predicate
/// looks past the end. The optimiser may see that the error is certain before that predicate is.
fn is_early_error(analysis: &Analysis, record: &str, found: &Answer, wanted: &Answer) -> bool {
    let (Err(found), Err(wanted)) = (found, wanted) else { return false };
    let expects_so = |end: usize| {
        // A record of no length has the error of a whole parse.
        let error = |extent| Interpreter::new(analysis, &record[..end]).run(extent).ok().and_then(Result::err);
        error(Extent::Prefix).or_else(|| error(Extent::Whole)).is_some_and(|error| {
            matches!(error.is_incomplete, Predicted::UnlessOptimised(..))
                && error.expected.known() == Some(&found.expected)
        })
    };
    (found.kind, found.offset, &found.label) == (wanted.kind, wanted.offset, &wanted.label)
        && (0..=record.len()).filter(|&end| record.is_char_boundary(end)).any(expects_so)
}

/// Whether plain backtracking takes too long on the `text` cut short, as a parser without the optimiser then would.
pub fn has_costly_cut(analysis: &Analysis, text: &str) -> bool {
    let is_costly = |at| Interpreter::new(analysis, &text[..at]).takes_too_long();
    text.char_indices().map(|(at, _)| at).skip(LONGEST_HARMLESS).step_by(8).any(is_costly)
}

/// The records that a stream has to give, and the text from which the last was tried.
fn repeated_prefix<'t>(
    parser: &dyn Compiled,
    analysis: &Analysis,
    text: &'t str,
    cuts: &[Cut],
) -> (Vec<Answer>, &'t str) {
    let (mut records, mut start) = (Vec::new(), &cuts[0]);
    let error = loop {
        let rest = &text[start.at..];
        match parser.prefix(rest) {
            Ok((_, 0)) => break parser.parse(rest, usize::MAX).err(),
            Ok((value, length)) => {
                records.push(Ok((value, start.offset)));
                start = cuts.iter().find(|cut| cut.offset == start.offset + length).unwrap();
            }
            Err(error) => break Some(error),
        }
    };
    if let Some(error) = error.filter(|_| !Interpreter::new(analysis, &text[start.at..]).is_all_blanks()) {
        records.push(Err(SettledError { offset: start.offset + error.offset(), ..error.into() }));
    }
    (records, &text[start.at..])
}

/// The records of a stream that gets `size` bytes at a time, and how many pieces it took to get the first.
fn streamed(parser: &dyn Compiled, bytes: &[u8], size: usize) -> (Vec<Answer>, usize) {
    let (mut records, mut pieces) = (Vec::new(), 0);
    parser.stream(&mut Trickle::new(bytes, size), &mut |record| {
        match record {
            Ok(Some(record)) => records.push(Ok(record)),
            Ok(None) => return false,
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => pieces += usize::from(records.is_empty()),
            Err(error) => records.push(Err(error.downcast::<Error>().unwrap().into())),
        }
        true
    });
    (records, pieces)
}

/// Gives `size` bytes at a time, and would block before each piece.
pub struct Trickle<'a> {
    bytes: &'a [u8],
    size: usize,
    is_ready: bool,
}

impl<'a> Trickle<'a> {
    pub fn new(bytes: &'a [u8], size: usize) -> Self {
        Trickle { bytes, size, is_ready: true }
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_ready = !self.is_ready;
        let size = self.size.min(buffer.len());
        if self.is_ready { self.bytes.read(&mut buffer[..size]) } else { Err(io::ErrorKind::WouldBlock.into()) }
    }
}
