//! Decimal digits to numbers. The grammar has already checked their form.

extern crate alloc;

use alloc::{format, string::String};
use pegsmith::__private::runtime::floats::{self, MOST_DIGITS, POWERS_OF_TEN, eight_digits};

/// A number in the form that keeps the most of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// An integer from zero up.
    Unsigned(u64),
    /// An integer below zero, never at it, so that each integer has one form.
    Negative(i64),
    /// Any other number.
    Float(f64),
}

/// `str::parse` stops reading an exponent once it passes 65,535, which is wrong if as many digits make up for it.
const LONGEST_FOR_STD: usize = 60_000;

/// A number that is too short to overflow, from its text, its two runs of digits, and its exponent with its sign.
#[inline(always)]
pub(super) fn plain(text: &str, whole: &str, fraction: Option<&str>, exponent: Option<&str>) -> Kind {
    let negative = text.starts_with('-');
    let quick = match (fraction, exponent) {
        (None, None) => integer(negative, whole),
        (Some(fraction), None) => float(negative, whole, fraction),
        (_, Some(exponent)) => Some(Kind::Float(scientific(text, whole, fraction.unwrap_or(""), exponent))),
    };
    quick.unwrap_or_else(|| general(text))
}

/// Any number, or why it is refused.
#[inline]
pub(super) fn checked(text: &str) -> Result<Kind, &'static str> {
    match general(text) {
        Kind::Float(value) if !value.is_finite() => Err("a number too large for an f64"),
        kind => Ok(kind),
    }
}

#[cold]
fn general(text: &str) -> Kind {
    match (text.parse(), text.parse()) {
        (Ok(value), _) => Kind::Unsigned(value),
        (_, Ok(value @ ..0)) => Kind::Negative(value),
        _ => Kind::Float(any_float(text)),
    }
}

#[inline]
fn any_float(text: &str) -> f64 {
    if text.len() > LONGEST_FOR_STD { rescaled(text).parse() } else { text.parse() }.unwrap_or(f64::NAN)
}

/// The same number with its point just before its first significant digit.
fn rescaled(text: &str) -> String {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = [whole, fraction].concat();
    let significant = digits.trim_start_matches('0');
    let exponent = exponent.parse().unwrap_or(if exponent.starts_with('-') { i64::MIN } else { i64::MAX });
    let exponent = i128::from(exponent) + significant.len() as i128 - fraction.len() as i128;
    format!("{sign}0.{significant}0e{exponent}")
}

#[inline(always)]
fn integer(negative: bool, digits: &str) -> Option<Kind> {
    if digits.len() > MOST_DIGITS {
        return None;
    }
    let value = append_digits(0, digits.as_bytes());
    if !negative {
        return Some(Kind::Unsigned(value));
    }
    let negated = value.cast_signed().wrapping_neg();
    (negated < 0).then_some(Kind::Negative(negated))
}

#[inline(always)]
fn float(negative: bool, whole: &str, fraction: &str) -> Option<Kind> {
    let places = fraction.len();
    if whole.len() + places > MOST_DIGITS {
        return None;
    }
    let digits = append_digits(append_digits(0, whole.as_bytes()), fraction.as_bytes());
    let magnitude = floats::decimal(digits, whole.len() + places, places)?;
    Some(Kind::Float(f64::from_bits(magnitude.to_bits() | u64::from(negative) << 63)))
}

#[inline(always)]
fn scientific(text: &str, whole: &str, fraction: &str, exponent: &str) -> f64 {
    let unsigned = &exponent.as_bytes()[usize::from(exponent.starts_with(['+', '-']))..];
    if whole.len() + fraction.len() > MOST_DIGITS || unsigned.len() > 2 {
        return any_float(text);
    }
    let digits = append_digits(append_digits(0, whole.as_bytes()), fraction.as_bytes());
    let written = append_digits(0, unsigned) as isize;
    let power = if exponent.starts_with('-') { -written } else { written } - fraction.len().cast_signed();
    let Some(magnitude) = floats::scientific(digits, power) else { return any_float(text) };
    f64::from_bits(magnitude.to_bits() | u64::from(text.starts_with('-')) << 63)
}

/// `value` with `digits` written after it. The result must fit. It has no loop, which LLVM would unroll for long runs.
#[inline(always)]
fn append_digits(mut value: u64, digits: &[u8]) -> u64 {
    let count = digits.len() % 8;
    let last_word = if let Some(&last) = digits.last_chunk() {
        let words = digits.as_chunks().0;
        value = value * POWERS_OF_TEN[8] + eight_digits(u64::from_le_bytes(words[0]));
        if let Some(&second) = words.get(1) {
            value = value * POWERS_OF_TEN[8] + eight_digits(u64::from_le_bytes(second));
        }
        u64::from_le_bytes(last) & !(u64::MAX >> (8 * count))
    } else if let (Some(&first), Some(&last)) = (digits.first_chunk(), digits.last_chunk()) {
        u64::from(u32::from_le_bytes(first)) << (64 - 8 * count) | u64::from(u32::from_le_bytes(last)) << 32
    } else {
        let append = |value: u64, digit: u8| value * 10 + u64::from(digit & 0xf);
        return match *digits {
            [a] => append(value, a),
            [a, b] => append(append(value, a), b),
            [a, b, c] => append(append(append(value, a), b), c),
            _ => value,
        };
    };
    value * POWERS_OF_TEN[count] + eight_digits(last_word)
}
