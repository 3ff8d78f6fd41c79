//! Seeded messy input: a decoder in random pieces, a stream, and a naive twin that holds all of it must agree.

use crate::streams::Pieces;
use fastrand::Rng;
use pegsmith::{Error, ErrorKind, Parser, Yields, grammar};
use std::{fmt::Debug, ops::Range};

grammar! {
    struct Text;
    pub line: (&'i str, Option<u8>) <- { [^ ' ' '\n' '[']* } (' ' %d+ ->? str::parse)? '\n'
    #[skip([' ' '\n'])]
    pub list: usize <- {} item ';'^"no end"
    #[skip([' ' '\n'])]
    item <- '[' item* ']' / word
    #[token] word <- [%w 'é']+
    #[skip([' ' '\n'])]
    pub digits: &'i str <- number
    #[token] number <- { %d* }
}

/// A value and its range; or an error's kind, offset, line and column.
type Outcome = Result<(String, Range<u64>), (ErrorKind, usize, usize, usize)>;

#[derive(Clone, Copy, Debug)]
struct Settings {
    max_record: usize,
    delimiter: u8,
    blanks: &'static [u8],
}

fn outcome(read: Result<(impl Debug, Range<u64>), Error>) -> Outcome {
    read.map(|(value, range)| (format!("{value:?}"), range))
        .map_err(|error| (error.kind(), error.offset(), error.line(), error.column()))
}

/// The record at the start of `bytes` with its end, or the kind and the offset of its error. `None` if none is left.
fn first_record<R>(
    parser: Parser<R>,
    bytes: &[u8],
    settings: Settings,
) -> Option<Result<(String, usize), (ErrorKind, usize)>>
where
    R: for<'i> Yields<'i, Input = str, Output: Debug>,
{
    let text = |limit: usize| bytes[..limit.min(bytes.len())].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let blanks = bytes.iter().take_while(|byte| settings.blanks.contains(byte)).count();
    let (whole, mut limit) = (text(usize::MAX), settings.max_record + 8);
    let found = loop {
        let (shown, is_full) = (text(limit), whole.len() >= limit);
        if !is_full && blanks == bytes.len() {
            return None;
        } else if !is_full && whole.len() == bytes.len() {
            break parser.prefix(shown);
        } else if let Some(found) = parser.partial(shown).transpose().filter(|_| !shown.is_empty()) {
            break found;
        } else if !is_full {
            return Some(Err((ErrorKind::Encoding, whole.len())));
        }
        let may_look_on = parser.prefix(shown).is_ok_and(|(_, end)| end.max(blanks) <= settings.max_record);
        if !may_look_on || limit > settings.max_record + 8 {
            return Some(Err((ErrorKind::TooLong, if blanks < shown.len() { blanks } else { 0 })));
        }
        limit *= 2;
    };
    Some(match found {
        Ok((_, 0)) => Err((ErrorKind::Mismatch, blanks)),
        Ok((_, end)) if end > settings.max_record => Err((ErrorKind::TooLong, blanks)),
        Ok((value, end)) => Ok((format!("{value:?}"), end)),
        Err(error) => Err((error.kind(), error.offset())),
    })
}

fn naive<R>(parser: Parser<R>, bytes: &[u8], settings: Settings) -> Vec<Outcome>
where
    R: for<'i> Yields<'i, Input = str, Output: Debug>,
{
    let start = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
    let (mut at, mut outcomes) = (start, Vec::new());
    while let Some(found) = first_record(parser, &bytes[at..], settings) {
        let terminal = at + bytes[at..].iter().take_while(|byte| settings.blanks.contains(byte)).count();
        match found {
            Ok((value, end)) => {
                outcomes.push(Ok((value, terminal as u64..(at + end) as u64)));
                at += end;
            }
            Err((kind, offset)) => {
                let lines = Vec::from_iter(bytes[start..at + offset].split(|&byte| byte == b'\n'));
                let chunks = lines[lines.len() - 1].utf8_chunks();
                let width: usize = chunks.map(|chunk| chunk.valid().chars().count() + chunk.invalid().len()).sum();
                outcomes.push(Err((kind, at + offset, lines.len(), width + 1)));
                let delimiter = bytes[terminal..].iter().position(|&byte| byte == settings.delimiter);
                at = delimiter.map_or(bytes.len(), |distance| terminal + distance + 1);
            }
        }
    }
    outcomes
}

fn decoded<R>(parser: Parser<R>, mut bytes: &[u8], settings: Settings, rng: &mut Rng) -> Vec<Outcome>
where
    R: for<'i> Yields<'i, Output: Debug>,
{
    let mut decoder = parser.decoder().max_record(settings.max_record).resync(settings.delimiter);
    let (mut outcomes, longest) = (Vec::new(), 1 << rng.u32(..9));
    while !bytes.is_empty() {
        decoder.push(bytes.split_off(..rng.usize(..=longest).min(bytes.len())).unwrap());
        // A caller need not read all that there is before it pushes again.
        for _ in 0..rng.usize(..4) {
            outcomes.extend(decoder.read_with_range().transpose().map(outcome));
        }
    }
    decoder.finish();
    outcomes.extend(std::iter::from_fn(|| decoder.read_with_range().transpose().map(outcome)));
    outcomes
}

fn streamed<R>(parser: Parser<R>, bytes: &[u8], settings: Settings, size: usize) -> Vec<Outcome>
where
    R: for<'i> Yields<'i, Output: Debug>,
{
    let mut stream = parser.stream(Pieces(bytes, size)).max_record(settings.max_record).resync(settings.delimiter);
    let read = || stream.read_with_range().map_err(|error| error.downcast().unwrap()).transpose().map(outcome);
    std::iter::from_fn(read).collect()
}

fn messy(rng: &mut Rng) -> Vec<u8> {
    let text = ["a", "é", "日", "\u{feff}", " 7", " 300", "\n", "\n", " ", ";", ";\n", "[", "]", "[a b];", "ab 1\n"];
    let parts = Vec::from_iter(text.map(str::as_bytes).into_iter().chain([&b"\xff"[..], b"\xe6\x97"]));
    let part = |_| {
        let copies = if rng.u8(..12) == 0 { rng.usize(..90) } else { 1 };
        parts[rng.usize(..parts.len())].repeat(copies)
    };
    (0..60).flat_map(part).collect()
}

/// Returns how many records there were, and the kinds of the errors.
fn compare<R>(parser: Parser<R>, blanks: &'static [u8]) -> (usize, Vec<ErrorKind>)
where
    R: for<'i> Yields<'i, Input = str, Output: Debug>,
{
    let (mut records, mut kinds) = (0, Vec::new());
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (max_record, delimiter) = (rng.choice([0, 5, 30, 100, 9999]), rng.choice(*b"\n\n\n;\xa9\xff"));
        let settings = Settings { max_record: max_record.unwrap(), delimiter: delimiter.unwrap(), blanks };
        let bytes = messy(rng);
        let wanted = naive(parser, &bytes, settings);
        assert_eq!(decoded(parser, &bytes, settings, rng), wanted, "seed {seed}, {settings:?}");
        assert_eq!(streamed(parser, &bytes, settings, rng.usize(1..99)), wanted, "seed {seed}, {settings:?}");
        records += wanted.iter().flatten().count();
        kinds.extend(wanted.into_iter().filter_map(Result::err).map(|(kind, ..)| kind));
    }
    (records, kinds)
}

#[test]
fn a_decoder_and_a_stream_go_on_as_the_naive_twin_does() {
    use ErrorKind::*;
    for ((records, kinds), wanted) in [
        (compare(Text.line(), b""), &[Mismatch, Rejected, Encoding, TooLong][..]),
        (compare(Text.list().max_depth(9), b" \n"), &[Mismatch, Labelled, TooDeep, Encoding, TooLong]),
        (compare(Text.digits(), b" \n"), &[Mismatch, Encoding, TooLong]),
    ] {
        assert!(records > 50 && wanted.iter().all(|kind| kinds.contains(kind)), "{records} records");
    }
}
