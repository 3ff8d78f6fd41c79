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

// Nearly every function here is `#[inline]`, so that a program which does not use JSON generates no code for it.

mod decimal;
mod encoding;
mod escape;
mod number;
mod object;
mod print;
mod slips;
mod syntax;
mod value;

pub use number::Number;
pub use object::Object;
pub use value::Value;

use crate::{__private::runtime::encoding_error, Error};
use alloc::borrow::Cow;
use syntax::Json;

/// Parses a document. A leading byte-order mark is skipped.
///
/// # Errors
///
/// | Kind | Cause |
/// |---|---|
/// | [`Mismatch`](crate::ErrorKind::Mismatch) | The text is not JSON. The message names a trailing comma, a comment, a string or key without double quotes, `NaN`, and a line break in a string. |
/// | [`Rejected`](crate::ErrorKind::Rejected) | A number overflows `f64`, or an escape is half a surrogate pair. |
/// | [`TooDeep`](crate::ErrorKind::TooDeep) | Arrays and objects nest more than about 500 deep. |
#[inline]
pub fn parse(text: &str) -> Result<Value<'_>, Error> {
    Json.document().parse(text).map_err(|error| slips::explain(error, text))
}

/// Gives the verdict of [`parse`], building nothing.
///
/// # Errors
///
/// Those of [`parse`].
#[inline]
pub fn validate(text: &str) -> Result<(), Error> {
    Json.document().validate(text).map_err(|error| slips::explain(error, text))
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
