//! What a failed parse returns.

use super::excerpt::{Excerpt, write_harmless};
use super::farthest::Farthest;
use super::found::{Found, Subject, quoted};
use super::place::Place;
use super::thrown::{Cause, Thrown};
use alloc::{boxed::Box, format, string::String, string::ToString, vec::Vec};
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

const NOT_ALLOWED: &str = "the input is not allowed here";

/// Why a parse failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not what the grammar expects. The error is at the farthest failure outside predicates.
    Mismatch,
    /// A `->?` function failed, or the farthest failure was a `=>` function saying no. The error is at the start of
    /// the refused text.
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
#[derive(Clone)]
pub struct Error(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    place: Place,
    /// Of its span.
    end: usize,
    message: String,
    expected: Vec<Box<str>>,
    is_incomplete: bool,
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

    /// The bytes to underline, from [`offset`](Self::offset): the refused text, or else the word or character found.
    /// It is empty at the end of the input.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.offset()..self.0.end
    }

    /// What it displays after `line:column: `.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Whether the parse looked for input past the end, so that more input could change its outcome.
    ///
    /// ```
    /// pegsmith::grammar! { struct Greetings; pub hello <- "HELLO" }
    ///
    /// assert!(Greetings.hello().validate("HEL").unwrap_err().is_incomplete());
    /// assert!(!Greetings.hello().validate("HEX").unwrap_err().is_incomplete());
    /// ```
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.0.is_incomplete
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

    fn new(kind: ErrorKind, place: Place, end: usize, message: &str) -> Error {
        // A function's reason may quote the input.
        let message = fmt::from_fn(|f| write_harmless(f, message.as_bytes())).to_string();
        Error(Box::new(Details { kind, place, end, message, expected: Vec::new(), is_incomplete: false }))
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Error {
        self.0.is_incomplete = is_incomplete;
        self
    }

    /// `near` is a place from which to count lines, ideally a little before the error.
    pub(crate) fn thrown(input: Subject, thrown: Thrown, near: Option<&Error>) -> Error {
        let (kind, message) = match thrown.cause {
            Cause::Label(message) => (ErrorKind::Labelled, message),
            Cause::Refusal => (ErrorKind::Rejected, NOT_ALLOWED),
            Cause::Depth => (ErrorKind::TooDeep, "nested too deeply: past the parser's max_depth"),
            Cause::Stack => (ErrorKind::TooDeep, "nested too deeply: past the parser's max_stack"),
        };
        let place = near.map_or(Place::START, |error| error.0.place).move_to(input.bytes, thrown.at);
        Error::new(kind, place, thrown.at + input.found(thrown.at, &[]).length, message)
    }

    pub(crate) fn refused(input: Subject, text: Range<usize>, reason: Option<&str>) -> Error {
        let message = match reason {
            Some(reason) => reason.into(),
            None if text.is_empty() => NOT_ALLOWED.into(),
            None => format!("{} is not allowed here", quoted(&input.bytes[text.clone()])),
        };
        Error::new(ErrorKind::Rejected, Place::START.move_to(input.bytes, text.start), text.end, &message)
    }

    pub(crate) fn farthest(input: Subject, farthest: &Farthest) -> Error {
        let at = farthest.at;
        if let Some((start, reason)) = &farthest.rejection {
            return Error::refused(input, *start..at, reason.as_deref());
        }
        let expected = farthest.expected();
        let Found { shown: found, length } = input.found(at, &expected);
        let message = match expected.as_slice() {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [others @ .., last] => format!("expected {} or {last}, found {found}", others.join(", ")),
        };
        let mut error = Error::new(ErrorKind::Mismatch, Place::START.move_to(input.bytes, at), at + length, &message);
        error.0.expected = expected;
        error
    }
}

/// An [`ErrorKind::Encoding`] just after `valid_prefix`.
pub fn encoding_error(valid_prefix: &str, message: &str) -> Error {
    let at = valid_prefix.len();
    Error::new(ErrorKind::Encoding, Place::START.move_to(valid_prefix.as_bytes(), at), at, message)
}

/// Errors are equal if they say the same of the same place.
impl PartialEq for Error {
    fn eq(&self, other: &Error) -> bool {
        let (Error(a), Error(b)) = (self, other);
        (a.kind, a.place, &a.message, &a.expected) == (b.kind, b.place, &b.message, &b.expected)
    }
}

impl Eq for Error {}

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message())
    }
}

impl Debug for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({self})", self.kind())
    }
}

impl core::error::Error for Error {}
