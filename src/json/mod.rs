//! A complete RFC 8259 parser, whose syntax is one [`grammar!`](crate::grammar).
//!
//! ```
//! use pegsmith::json;
//!
//! let value = json::parse(r#"{"name": "pegsmith", "sizes": [1, 2.5]}"#)?;
//! assert_eq!(value["name"].as_str(), Some("pegsmith"));
//! assert_eq!(value["sizes"][1].as_f64(), Some(2.5));
//! assert_eq!(value["sizes"].to_string(), "[1,2.5]");
//!
//! let error = json::parse("[1,\n 2,]").unwrap_err();
//! assert_eq!((error.line(), error.column()), (2, 4));
//! # Ok::<(), pegsmith::Error>(())
//! ```
//!
//! [`parser`] has limits of your own, and [`lines`] reads JSON Lines. With the feature `serde`, a [`Value`] works with
//! serde's traits.

// Nearly every function here is `#[inline]`, so that a program which does not use JSON generates no code for it.

mod decimal;
mod encoding;
mod escape;
mod number;
mod object;
mod print;
#[cfg(feature = "serde")]
mod serde;
mod slips;
mod syntax;
mod value;

pub use number::Number;
pub use object::Object;
#[cfg(feature = "serde")]
pub use serde::DeserializeError;
pub use value::Value;

use crate::__private::runtime::{encoding_error, with_wording};
use crate::{Error, Parser, Yields};
use alloc::borrow::Cow;
use slips::{LineSlips, Slips};
use syntax::Json;

/// Parses a document. A leading byte-order mark is skipped.
///
/// # Errors
///
/// | Kind | Cause |
/// |---|---|
/// | [`Mismatch`](crate::ErrorKind::Mismatch) | The text is not JSON. The message names a trailing comma, a comment, a string or key without double quotes, `NaN`, a line break in a string, and a Markdown fence. |
/// | [`Rejected`](crate::ErrorKind::Rejected) | A number overflows `f64`, or an escape is half a surrogate pair. |
/// | [`TooDeep`](crate::ErrorKind::TooDeep) | Arrays and objects nest more than about 500 deep. |
#[inline]
pub fn parse(text: &str) -> Result<Value<'_>, Error> {
    with_wording(Json.document(), Slips).parse(text)
}

/// Gives the verdict of [`parse`], building nothing.
///
/// # Errors
///
/// Those of [`parse`].
#[inline]
pub fn validate(text: &str) -> Result<(), Error> {
    with_wording(Json.document(), Slips).validate(text)
}

/// The parser of one value, with JSON's whitespace as its blanks.
///
/// It has what [`parse`] lacks: limits of your own, [`partial`](Parser::partial), a stream of values in any layout,
/// and a place in another grammar. A byte-order mark is no part of a value, so only a stream skips one.
///
/// ```
/// use pegsmith::{ErrorKind, json};
///
/// assert_eq!(json::parser().max_depth(2).parse("[[[[1]]]]").unwrap_err().kind(), ErrorKind::TooDeep);
/// assert_eq!(json::parser().partial("[1, 2")?, None);
///
/// pegsmith::grammar! {
///     struct Settings;
///     pub setting: (&'i str, json::Value<'i>) <- { %a+ } '=' value ';'
///     value: json::Value<'i> = json::parser();
/// }
/// assert_eq!(Settings.setting().parse("sizes= [1, 2];")?.1[1].as_u64(), Some(2));
/// # Ok::<(), pegsmith::Error>(())
/// ```
#[inline]
pub fn parser() -> Parser<impl for<'i> Yields<'i, Input = str, Output = Value<'i>>> {
    with_wording(Json.lone_value(), Slips)
}

/// The parser of JSON Lines: one value that has its line to itself. It is for a [`decoder`](Parser::decoder) or a
/// `stream`.
///
/// Empty lines, CRLF and a byte-order mark at the start of a line are passed over. The match runs from the value to the
/// end of its line, with the `\n`, which the last line may lack.
///
/// ```
/// let mut values = pegsmith::json::lines().decoder().resync(b'\n');
/// values.push(b"[1]\n2024-01-05\n\n{}\n");
/// assert_eq!(values.read()?.unwrap().to_string(), "[1]");
/// assert_eq!(values.read().unwrap_err().line(), 2);
/// assert_eq!(values.read()?.unwrap().to_string(), "{}");
/// # Ok::<(), pegsmith::Error>(())
/// ```
#[inline]
pub fn lines() -> Parser<impl for<'i> Yields<'i, Input = str, Output = Value<'i>>> {
    with_wording(Json.line(), LineSlips)
}

/// Parses a document in UTF-8 or UTF-16: [`decode`], then [`parse`].
///
/// # Errors
///
/// Those of [`decode`] and [`parse`]. An error's place is in the decoded text.
#[inline]
pub fn parse_bytes(bytes: &[u8]) -> Result<Value<'_>, Error> {
    match decode(bytes)? {
        Cow::Borrowed(text) => parse(text),
        Cow::Owned(text) => parse(&text).map(Value::into_owned),
    }
}

/// The text of a document in UTF-8 or UTF-16, with or without a byte-order mark. UTF-8 is borrowed.
///
/// Call this and [`parse`] in place of [`parse_bytes`] if you need the text for [`Error::report`].
///
/// # Errors
///
/// [`Encoding`](crate::ErrorKind::Encoding), at the place where the bytes stop being text.
#[inline]
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    encoding::decode(bytes).map_err(|fault| encoding_error(&fault.before, fault.message))
}
