//! What a failed parse returns.

use super::excerpt::{Excerpt, write_harmless};
use super::farthest::Farthest;
use super::place::{Place, characters};
use super::thrown::{Cause, Thrown};
use alloc::{boxed::Box, format, string::String, string::ToString, vec::Vec};
use core::fmt::{self, Debug, Display, Formatter};

/// Why a parse failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not what the grammar expects. The error is at the farthest failure outside predicates.
    Mismatch,
    /// The farthest failure was a `=>` function saying no. The error is at the start of the refused text.
    Rejected,
    /// The `p` of a `p^label` failed. The error is where `p` began.
    Labelled,
    /// Nesting passed the parser's `max_depth` or `max_stack`.
    TooDeep,
    /// The bytes given to `json::parse_bytes` are neither UTF-8 nor UTF-16.
    Encoding,
}

/// A failed parse: its cause and its place.
///
/// It displays as one line, `line:column: message`. [`Error::report`] adds the line of input and a caret.
///
/// ```
/// pegsmith::grammar! { struct Sums; pub sum <- %d ('+' %d)* }
///
/// let error = Sums.sum().validate("1+2-3").unwrap_err();
/// assert_eq!(error.expected().collect::<Vec<_>>(), ["'+'", "end of input"]);
/// assert_eq!(error.report("1+2-3").to_string(), "1:4: expected '+' or end of input, found '-'\n1+2-3\n   ^");
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    place: Place,
    message: String,
    expected: Vec<Box<str>>,
}

impl Error {
    /// Why the parse failed.
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The place in bytes, from 0.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.0.place.offset
    }

    /// The line, from 1. A line ends at `\n`.
    #[must_use]
    pub fn line(&self) -> usize {
        self.0.place.line
    }

    /// The column in characters, from 1. A tab is one character, and a leading byte-order mark none.
    #[must_use]
    pub fn column(&self) -> usize {
        self.0.place.column
    }

    /// For a [`ErrorKind::Mismatch`], what would have been accepted at the place, in the order tried.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.expected.iter().map(|what| &**what)
    }

    /// Displays the error, then the line of `input` that it is on, then a caret under the place.
    ///
    /// Only a window of a long line is shown, and control characters are escaped.
    pub fn report<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl Display + 'a {
        let excerpt = Excerpt::new(input.as_ref(), self.offset());
        fmt::from_fn(move |f| write!(f, "{self}\n{excerpt}"))
    }

    fn new(kind: ErrorKind, place: Place, message: String) -> Error {
        Error(Box::new(Details { kind, place, message, expected: Vec::new() }))
    }

    /// `near` is a place from which to count lines, ideally a little before the error.
    pub(crate) fn thrown(input: &[u8], thrown: Thrown, near: Option<&Error>) -> Error {
        let (kind, message) = match thrown.cause {
            Cause::Label(message) => (ErrorKind::Labelled, message),
            Cause::Depth => (ErrorKind::TooDeep, "nested too deeply: past the parser's max_depth"),
            Cause::Stack => (ErrorKind::TooDeep, "nested too deeply: past the parser's max_stack"),
        };
        let place = near.map_or(Place::START, |error| error.0.place).move_to(input, thrown.at);
        Error::new(kind, place, message.into())
    }

    pub(crate) fn farthest(input: &[u8], is_text: bool, farthest: &Farthest) -> Error {
        if let Some((start, reason)) = &farthest.rejection {
            let message = reason.clone().unwrap_or_else(|| refusal(&input[*start..farthest.at]));
            return Error::new(ErrorKind::Rejected, Place::START.move_to(input, *start), message);
        }
        let (expected, rest) = (farthest.expected(), &input[farthest.at..]);
        let found = near_miss(rest, &expected).unwrap_or_else(|| found(rest, is_text));
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [others @ .., last] => format!("expected {} or {last}, found {found}", others.join(", ")),
        };
        let mut error = Error::new(ErrorKind::Mismatch, Place::START.move_to(input, farthest.at), message);
        error.0.expected = expected;
        error
    }
}

fn found(rest: &[u8], is_text: bool) -> String {
    match characters(&rest[..rest.len().min(if is_text { 4 } else { 1 })]).next() {
        None => "end of input".into(),
        Some(Ok(character)) if is_text || character.is_ascii_graphic() => format!("{character:?}"),
        Some(_) => format!("byte 0x{:02x}", rest[0]),
    }
}

/// The word at the start of `rest`, if an expected literal begins as it does: its first letter would look right.
fn near_miss(rest: &[u8], expected: &[Box<str>]) -> Option<String> {
    const SHOWN: usize = 24;
    let start = &rest[..rest.len().min(4 * SHOWN)];
    let word: String = characters(start).map_while(|c| c.ok().filter(|c| c.is_alphanumeric())).take(SHOWN).collect();
    let first = word.chars().next()?;
    let mut literals = expected.iter().filter_map(|what| what.strip_prefix('"'));
    literals.any(|text| text.starts_with(first)).then(|| format!("{word:?}"))
}

/// The message for a `=>` function that gave no reason.
fn refusal(refused: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = String::from_utf8_lossy(&refused[..refused.len().min(4 * SHOWN + 4)]);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}... is not allowed here", &text[..end]),
        None if text.is_empty() => "the input is not allowed here".to_string(),
        None => format!("{text:?} is not allowed here"),
    }
}

/// An [`ErrorKind::Encoding`] just after `valid_prefix`.
pub fn encoding_error(valid_prefix: &str, message: &str) -> Error {
    Error::new(ErrorKind::Encoding, Place::START.move_to(valid_prefix.as_bytes(), valid_prefix.len()), message.into())
}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: ", self.line(), self.column())?;
        // A `=>` function's reason may quote the input.
        write_harmless(f, self.0.message.as_bytes())
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl core::error::Error for Error {}
