//! What a failed parse returns.

use super::excerpt::{Excerpt, character_around, is_harmful, last_character, write_harmless};
use super::farthest::Expected;
use super::fault::{Fault, Limits};
use super::found::Subject;
use super::hex::{HexExcerpt, is_binary};
use super::place::{Place, printable_length};
use super::refusal::Reason;
use super::wording::Wording;
use crate::compat::displayed;
use crate::stored::Stored;
use alloc::{boxed::Box, string::String, string::ToString, vec::Vec};
use core::fmt::{self, Debug, Display, Formatter};
use core::ops::Range;

/// miette panics where it would pad a line to more than 65,535 cells, and it gives a tab four.
pub(super) const LAST_COLUMN: usize = 16_000;

/// Why a parse failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not what the grammar expects. The error is at the farthest failure outside predicates.
    Mismatch,
    /// A `->?` function failed, or the farthest failure was a `=>` function saying no. The error is at the start of
    /// the refused text. It is also the kind of [`Error::new`].
    Rejected,
    /// The `p` of a `p^label` failed. The error is where `p` began.
    Labelled,
    /// Nesting passed the parser's `max_depth` or `max_stack`.
    TooDeep,
    /// The bytes of a stream of text are not UTF-8, or those given to `json::parse_bytes` neither that nor UTF-16.
    Encoding,
    /// A record of a stream is longer than its `max_record`, or the input of a tree has 4 GiB or more. The error is
    /// where that begins.
    TooLong,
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
    /// The end of the span.
    end: usize,
    /// The last character of the input, if the error lies at the end.
    last: Option<LastCharacter>,
    message: String,
    expected: Vec<Expected>,
    is_incomplete: bool,
    /// Whether the input is known to be text, whatever characters it holds.
    is_in_text: bool,
    label: Option<Stored<str>>,
    reason: Option<Reason>,
}

/// What a diagnostic points at in place of the end of the input, where nothing could be underlined.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "miette"), expect(dead_code))]
struct LastCharacter {
    length: u8,
    /// If the character is a line break, the bytes of the line that it ends, counted until they pass [`LAST_COLUMN`].
    /// Any other character lies just before the error.
    line_length: Option<u16>,
}

impl LastCharacter {
    fn of(input: &[u8]) -> LastCharacter {
        let length = last_character(input).len();
        let before = input[..input.len() - length].iter().rev().take(LAST_COLUMN).take_while(|&&byte| byte != b'\n');
        LastCharacter {
            length: length as u8,
            line_length: input.ends_with(b"\n").then(|| (before.count() + length) as u16),
        }
    }
}

impl Error {
    /// An error of your own over a `span` of `input`, to show as those of a parse are shown. Its kind is
    /// [`Rejected`](ErrorKind::Rejected).
    ///
    /// Any span will do. It is cut off at the end of the input, one that is reversed is empty at its start, and in text
    /// it is widened to whole characters.
    ///
    /// ```
    /// let input = "a\nlet b";
    /// let error = pegsmith::Error::new(input, 6..7, "`b` is never used");
    /// assert_eq!(error.report(input).to_string(), "2:5: `b` is never used\nlet b\n    ^");
    /// ```
    #[must_use]
    pub fn new(input: &(impl AsRef<[u8]> + ?Sized), span: Range<usize>, message: impl Display) -> Error {
        Error::own(input.as_ref(), span, &message.to_string())
    }

    fn own(input: &[u8], span: Range<usize>, message: &str) -> Error {
        let start = span.start.min(input.len());
        let mut span = start..span.end.clamp(start, input.len());
        let whole = character_around(input, span.start).start..character_around(input, span.end).end;
        if whole != span && str::from_utf8(input).is_ok() && !is_binary(input) {
            span = whole;
        }
        let mut error = Error::at(ErrorKind::Rejected, Place::START.move_to(input, span.start), span.end, message);
        error.0.last = (span.start == input.len()).then(|| LastCharacter::of(input));
        error
    }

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

    /// For the error of a `p^name`, the name.
    #[must_use]
    pub fn label(&self) -> Option<&str> {
        self.0.label.as_deref()
    }

    /// The error that a `->?` function returned, if it is an `E`.
    ///
    /// ```
    /// use std::num::{IntErrorKind, ParseIntError};
    ///
    /// pegsmith::grammar! { struct Numbers; pub byte: u8 <- %d+ ->? str::parse }
    ///
    /// let error = Numbers.byte().parse("300").unwrap_err();
    /// assert_eq!(error.downcast_ref().map(ParseIntError::kind), Some(&IntErrorKind::PosOverflow));
    /// ```
    #[must_use]
    pub fn downcast_ref<E: core::error::Error + 'static>(&self) -> Option<&E> {
        self.0.reason.as_ref()?.get().downcast_ref()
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

    /// What would have been accepted at the place, in the order tried, but with "anything but …" last. The message of a
    /// [`ErrorKind::Mismatch`] lists only the first twelve. For a label, it is what its pattern may begin with.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.0.expected.iter().map(|what| &**what)
    }

    /// Displays the error, then the line of `input` that it is on, then a caret under the place.
    ///
    /// Only a window of a long line is shown, and control characters are escaped. Bytes that hold a control byte which
    /// text does not, such as 0, are shown as rows of hexadecimal, under the offset and the message.
    pub fn report<'a>(&'a self, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl Display + 'a {
        let (input, offset) = (input.as_ref(), self.offset());
        displayed(move |f| {
            if self.0.is_in_text || !is_binary(input) {
                write!(f, "{self}\n{}", Excerpt::new(input, offset))
            } else {
                write!(f, "offset {offset} ({offset:#x}): {}{}", self.message(), HexExcerpt::new(input, offset))
            }
        })
    }

    pub(crate) fn at(kind: ErrorKind, place: Place, end: usize, message: &str) -> Error {
        let (message, expected) = (harmless(message), Vec::new());
        Error(Box::new(Details {
            kind,
            place,
            end,
            last: None,
            message,
            expected,
            is_incomplete: false,
            is_in_text: false,
            label: None,
            reason: None,
        }))
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Error {
        self.0.is_incomplete = is_incomplete;
        self
    }

    pub(crate) fn in_text_if(mut self, is_text: bool) -> Error {
        self.0.is_in_text = is_text;
        self
    }

    /// The same error at `place`, in an input of which its own is a part.
    pub(crate) fn moved_to(mut self, place: Place) -> Error {
        (self.0.end, self.0.place) = (place.offset.saturating_add(self.span().len()), place);
        self
    }

    /// Lines are counted on from `near`, ideally a little before this error, so that many errors cost one pass.
    pub(crate) fn of(input: Subject, fault: Fault, limits: Limits, near: Option<&Error>) -> Error {
        let Wording { kind, span, message, expected, label, reason } = Wording::of(input, fault, limits);
        let place = near.map_or(Place::START, |error| error.0.place).move_to(input.bytes, span.start);
        Error(Box::new(Details {
            kind,
            place,
            end: span.end,
            last: (place.offset == input.bytes.len()).then(|| LastCharacter::of(input.bytes)),
            message: harmless(message),
            expected,
            is_incomplete: false,
            is_in_text: input.is_text,
            label,
            reason,
        }))
    }

    /// The span, or at the end of the input its last character; and an upper bound on the column where that begins.
    #[cfg(feature = "miette")]
    pub(super) fn visible_span(&self) -> (Range<usize>, usize) {
        let Some(last) = self.0.last else { return (self.span(), self.column()) };
        (self.offset() - usize::from(last.length)..self.0.end, last.line_length.map_or(self.column(), usize::from))
    }
}

/// `message`, which may quote the input, with nothing in it that a terminal would act on.
#[must_use]
pub fn harmless(message: impl Into<String>) -> String {
    let message = message.into();
    if !message[printable_length(message.as_bytes())..].contains(is_harmful) {
        return message;
    }
    displayed(|f| write_harmless(f, message.as_bytes())).to_string()
}

/// `error`, saying `message` in place of its own.
#[must_use]
pub fn reworded(mut error: Error, message: &str) -> Error {
    error.0.message = harmless(message);
    error
}

/// An [`ErrorKind::Encoding`] just after `valid_prefix`.
pub fn encoding_error(valid_prefix: &str, message: &str) -> Error {
    let at = valid_prefix.len();
    let mut error = Error::at(ErrorKind::Encoding, Place::START.move_to(valid_prefix.as_bytes(), at), at, message);
    error.0.last = Some(LastCharacter::of(valid_prefix.as_bytes()));
    error.in_text_if(true)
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

impl core::error::Error for Error {
    /// The message already says what a `->?` function's error does, so this is that error's own source.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.reason.as_ref()?.get().source()
    }
}
