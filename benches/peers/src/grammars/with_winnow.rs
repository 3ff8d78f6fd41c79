//! The grammars for winnow, tuned as its manual advises: bytes for input, an error type that holds nothing,
//! dispatch on the first byte, and `take_until`, which with the `simd` feature is memchr, wherever a run ends at one
//! of a few bytes. A JSON string also ends at any control character, so it needs `take_till`, which tests each byte.

use super::model::{Json, Request, Rows, append, integer, number, text, unescape};
use std::borrow::Cow;
use winnow::combinator::{alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, seq, terminated};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::AsChar;
use winnow::token::{any, one_of, take_till, take_until, take_while};

type Parsed<T> = Result<T, EmptyError>;

#[inline]
fn digits<'i>(input: &mut &'i [u8]) -> Parsed<&'i str> {
    take_while(1.., AsChar::is_dec_digit).map(text).parse_next(input)
}

#[inline]
fn until<'i>(end: u8) -> impl Parser<&'i [u8], &'i str, EmptyError> {
    take_until(0.., end).map(text)
}

pub fn json(document: &str) -> Option<Json<'_>> {
    preceded(blanks, value).parse(document.as_bytes()).ok()
}

#[inline]
fn blanks(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., (b' ', b'\t', b'\n', b'\r')).void().parse_next(input)
}

fn value<'i>(input: &mut &'i [u8]) -> Parsed<Json<'i>> {
    let bare = dispatch! { peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => numeral.map(number),
        b'{' => delimited((any, blanks), separated(0.., member, (b',', blanks)), b'}').map(Json::Object),
        b'[' => delimited((any, blanks), separated(0.., value, (b',', blanks)), b']').map(Json::Array),
        b't' => b"true".map(|_| Json::Bool(true)),
        b'f' => b"false".map(|_| Json::Bool(false)),
        b'n' => b"null".map(|_| Json::Null),
        _ => fail,
    };
    terminated(bare, blanks).parse_next(input)
}

#[inline]
fn member<'i>(input: &mut &'i [u8]) -> Parsed<(Cow<'i, str>, Json<'i>)> {
    (terminated(string, (blanks, b':', blanks)), value).parse_next(input)
}

#[inline]
fn numeral<'i>(input: &mut &'i [u8]) -> Parsed<&'i str> {
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits);
    (opt(b'-'), alt((b'0'.void(), digits.void())), opt((b'.', digits)), opt(exponent))
        .take()
        .map(text)
        .parse_next(input)
}

#[inline]
fn string<'i>(input: &mut &'i [u8]) -> Parsed<Cow<'i, str>> {
    let run = || take_till(0.., (b'"', b'\\', 0..0x20)).map(text);
    let mut string = Cow::Borrowed(preceded(b'"', run()).parse_next(input)?);
    while one_of((b'"', b'\\')).parse_next(input)? == b'\\' {
        string = append(string, (escape, run()).parse_next(input)?);
    }
    Ok(string)
}

fn escape(input: &mut &[u8]) -> Parsed<char> {
    let hex = |count: usize| take_while(count, AsChar::is_hex_digit);
    let pair = (one_of(b"dD"), one_of(b"89abAB"), hex(2), b"\\u", hex(4));
    let escape = alt(((b'u', alt((pair.void(), hex(4).void()))).void(), one_of(b"\"\\/bfnrt").void()));
    escape.take().map(text).map(unescape).parse_next(input)
}

pub fn csv(file: &str) -> Option<Rows<'_>> {
    repeat(0.., terminated(separated::<_, _, Vec<_>, _, _, _, _>(1.., field, b','), b'\n')).parse(file.as_bytes()).ok()
}

#[inline]
fn field<'i>(input: &mut &'i [u8]) -> Parsed<Cow<'i, str>> {
    if opt(b'"').parse_next(input)?.is_none() {
        return take_until(0.., (b',', b'"', b'\n')).map(text).map(Cow::Borrowed).parse_next(input);
    }
    let run = || terminated(until(b'"'), any);
    let mut field = Cow::Borrowed(run().parse_next(input)?);
    while let Some(more) = opt(preceded(b'"', run())).parse_next(input)? {
        field = append(field, ('"', more));
    }
    Ok(field)
}

pub fn log(file: &str) -> Option<Vec<Request<'_>>> {
    let word = || terminated(take_until::<_, _, EmptyError>(1.., b' ').map(text), any);
    let quoted = || delimited(b'"', until(b'"'), any);
    let request = seq! { Request {
        host: word(),
        _: word(),
        user: word(),
        time: delimited(b'[', until(b']'), b"] \""),
        method: word(),
        path: word(),
        _: (until(b'"'), b"\" "),
        status: terminated(digits.map(integer), b' '),
        size: terminated(alt((digits.map(integer).map(Some), b'-'.value(None))), b' '),
        referrer: terminated(quoted(), b' '),
        agent: terminated(quoted(), b'\n'),
    }};
    repeat::<_, _, _, EmptyError, _>(0.., request).parse(file.as_bytes()).ok()
}

pub fn arithmetic(file: &str) -> Option<Vec<i64>> {
    repeat(0.., terminated(sum, b'\n')).parse(file.as_bytes()).ok()
}

#[inline]
fn spaces(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., b' ').void().parse_next(input)
}

fn sum(input: &mut &[u8]) -> Parsed<i64> {
    let mut total = product(input)?;
    while let Some((sign, (), operand)) = opt((one_of((b'+', b'-')), spaces, product)).parse_next(input)? {
        total = if sign == b'+' { total.wrapping_add(operand) } else { total.wrapping_sub(operand) };
    }
    Ok(total)
}

#[inline]
fn product(input: &mut &[u8]) -> Parsed<i64> {
    let mut total = atom(input)?;
    while let Some(operand) = opt(preceded((b'*', spaces), atom)).parse_next(input)? {
        total = total.wrapping_mul(operand);
    }
    Ok(total)
}

fn atom(input: &mut &[u8]) -> Parsed<i64> {
    let mut atom = dispatch! { peek(any);
        b'0'..=b'9' => terminated(digits.map(integer), spaces),
        b'(' => delimited((any, spaces), sum, (b')', spaces)),
        b'-' => preceded((any, spaces), atom).map(i64::wrapping_neg),
        _ => fail,
    };
    atom.parse_next(input)
}
