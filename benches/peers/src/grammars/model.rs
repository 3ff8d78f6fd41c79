//! The values that every library builds, and the conversions that they share, so that only the parsing differs.

use std::borrow::Cow;

/// A JSON tree as a grammar's author would first write it.
#[derive(Clone, Debug, PartialEq)]
#[expect(missing_docs, reason = "JSON's own names")]
pub enum Json<'i> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'i, str>),
    Array(Vec<Json<'i>>),
    Object(Vec<(Cow<'i, str>, Json<'i>)>),
}

/// The fields of each record of a CSV file.
pub type Rows<'i> = Vec<Vec<Cow<'i, str>>>;

/// A line of an access log.
#[derive(Debug, PartialEq)]
#[expect(missing_docs, reason = "the log format's own names")]
pub struct Request<'i> {
    pub host: &'i str,
    pub user: &'i str,
    pub time: &'i str,
    pub method: &'i str,
    pub path: &'i str,
    pub status: i64,
    pub size: Option<i64>,
    pub referrer: &'i str,
    pub agent: &'i str,
}

/// Spares a library that is given bytes a second UTF-8 check, which those that are given a `str` do not make.
#[inline]
#[allow(unsafe_code)]
pub(super) fn text(bytes: &[u8]) -> &str {
    // SAFETY: every input is a `str`, and every run given here starts and ends beside an ASCII byte or an end.
    unsafe { str::from_utf8_unchecked(bytes) }
}

/// The wrapping value of decimal digits.
#[inline]
pub fn integer(digits: &str) -> i64 {
    digits.bytes().fold(0, |value: i64, digit| value.wrapping_mul(10).wrapping_add((digit & 0xf).into()))
}

/// The value of a JSON number.
#[inline]
pub fn number<'i>(text: &str) -> Json<'i> {
    Json::Number(text.parse().unwrap_or(f64::NAN))
}

/// The character for what follows a backslash in JSON: one letter, `uXXXX`, or `uXXXX\uXXXX`.
#[inline]
pub fn unescape(escape: &str) -> char {
    let unit = |at: usize| escape.get(at..at + 4).map_or(0, |digits| u16::from_str_radix(digits, 16).unwrap_or(0));
    match escape.as_bytes()[0] {
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'u' => char::decode_utf16([unit(1), unit(7)]).next().and_then(Result::ok).unwrap_or('\u{fffd}'),
        itself => itself.into(),
    }
}

/// A first run of plain text, with each later escaped character and the run after it. Borrowed if there are none.
#[inline]
pub(super) fn join<'i>(first: &'i str, rest: impl IntoIterator<Item = (char, &'i str)>) -> Cow<'i, str> {
    rest.into_iter().fold(Cow::Borrowed(first), append)
}

#[inline]
pub(super) fn append<'i>(mut text: Cow<'i, str>, (escaped, run): (char, &str)) -> Cow<'i, str> {
    let owned = text.to_mut();
    owned.push(escaped);
    owned.push_str(run);
    text
}
