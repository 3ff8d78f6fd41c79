//! `stream` and `partial` on input that is cut anywhere, against `prefix` on the whole of it; and a decoder that goes on
//! after errors, in pieces against in one.
#![no_main]

use pegsmith::{Error, ErrorKind, Parser, Yields, grammar, json};
use std::io::{self, Read};

grammar! {
    #[skip(%s / '#' [^ '\n']* / "/*" (!"*/" .)* "*/")]
    #[word([%w '_'])]
    struct Script;

    pub statement: String <- "let" (name { '=' } e) -> joined ';' / "if" (e { '?' } statement) -> joined / e ';'?
    e: String
        <- #[nonassoc] (e { "==" / '<' } e) -> joined
         / #[left] (e { [+-] / "<<" } e) -> joined
         / #[postfix] (e { '(' {| (e (',' e)*)? |} -> 0 ')' } { "" }) -> joined
         / atom -> String::from / '(' e ')'
    atom <- name / number / long
    #[token] name: &'i str <- !%keyword [%a '_' 'é'] [%w '_']*
    #[token] number: &'i str <- %d+ ('.' %d+)? ("e"i %d+)?
    #[token] long: &'i str <- '[' {:level: '='* :} '[' (!(']' =level ']') .)* ']' =level ']'
}

fn joined(first: impl AsRef<str>, second: impl AsRef<str>, third: impl AsRef<str>) -> String {
    format!("({} {} {})", first.as_ref(), second.as_ref(), third.as_ref())
}

grammar! {
    struct Records;

    pub row: Vec<&'i str> <- &. {| field (',' field)* |} ('\r'? '\n' / !.)
    field <- '"' { ([^ '"'] / "\"\"")* } '"' / { [^ ',' '"' '\r' '\n']* }

    pub frame: Vec<&'i str> <- '*' {:n: length :} {| frame_part^(n) |} / {| frame_part |}
    frame_part: &'i str <- {:n: length :} { .^(n) } ','
    length: u8 <- ('0' / [1-9] %d*) ->? str::parse ':'
}

/// Gives `rest` in pieces of these lengths, over and over.
struct Pieces<'a> {
    rest: &'a [u8],
    lengths: [u8; 4],
}

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.lengths.rotate_left(1);
        let length = buffer.len().min(usize::from(self.lengths[0]) + 1);
        self.rest.read(&mut buffer[..length])
    }
}

/// Values are compared as text, since those of a stream borrow from it.
fn shown(value: impl std::fmt::Debug) -> String {
    format!("{value:?}")
}

fn place(error: &Error, from: usize) -> (ErrorKind, usize) {
    (error.kind(), from + error.offset())
}

macro_rules! check {
    ($parser:expr, $text:expr, $lengths:expr) => {{
        let (parser, text): (_, &str) = ($parser, $text);
        let (mut stream, mut at) = (parser.stream(Pieces { rest: text.as_bytes(), lengths: $lengths }), 0);
        loop {
            let whole = parser.prefix(&text[at..]).map(|(value, end)| (shown(value), end));
            let cut = text[at..].get(..usize::from($lengths[0])).unwrap_or("");
            match parser.partial(cut) {
                Ok(None) => {}
                Ok(Some((value, end))) => assert_eq!(whole, Ok((shown(value), end))),
                Err(error) => assert_eq!(whole.as_ref().err().map(|error| place(error, 0)), Some(place(&error, 0))),
            }
            match (stream.read(), whole) {
                (Ok(Some(value)), Ok((expected, end))) => {
                    assert_eq!(shown(value), expected);
                    at += end;
                }
                // Only blanks are left, so the rule fails at the end.
                (Ok(None), Err(error)) => break assert_eq!(at + error.offset(), text.len()),
                (Err(found), Err(error)) => break assert_eq!(place(&found.downcast().unwrap(), 0), place(&error, at)),
                (found, whole) => panic!("{found:?} is not {whole:?}"),
            }
        }
    }};
}

/// Any `bytes` give the same records and errors in pieces of these `lengths` as in one.
fn check_resync<R>(parser: Parser<R>, bytes: &[u8], lengths: [u8; 4])
where
    R: for<'i> Yields<'i, Output: std::fmt::Debug>,
{
    let outcomes = |lengths: [usize; 2], max_record, delimiter| {
        let mut decoder = parser.decoder().max_record(max_record).resync(delimiter);
        let (mut rest, mut outcomes) = (bytes, Vec::new());
        for length in lengths.into_iter().cycle() {
            let piece;
            (piece, rest) = rest.split_at(length.min(rest.len()));
            decoder.push(piece);
            if piece.is_empty() {
                decoder.finish();
            }
            while let Some(outcome) = decoder.read_with_range().transpose() {
                outcomes.push(outcome.map(shown).map_err(|error| (place(&error, 0), error.line(), error.column())));
            }
            if piece.is_empty() {
                break;
            }
        }
        outcomes
    };
    let [first, second, max_record, _] = lengths.map(usize::from);
    assert_eq!(
        outcomes([first + 1, second + 1], max_record, lengths[3]),
        outcomes([usize::MAX; 2], max_record, lengths[3])
    );
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&lengths, text)) = input.split_first_chunk::<4>() else { return };
    check_resync(Script.statement().max_depth(40), text, lengths);
    check_resync(Records.frame(), text, lengths);
    check_resync(json::lines().max_depth(40), text, lengths);
    // A stream skips a byte-order mark, and `prefix` does not.
    let Some(text) = str::from_utf8(text).ok().filter(|text| !text.starts_with('\u{feff}')) else { return };
    check!(Script.statement().max_depth(40), text, lengths);
    check!(Records.row(), text, lengths);
    check!(Records.frame(), text, lengths);
    check!(json::parser().max_depth(40), text, lengths);
});
