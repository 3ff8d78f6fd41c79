//! Decimal digits to numbers. The grammar has already checked their form.

extern crate alloc;

use alloc::{format, string::String};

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

/// So many digits always fit a `u64`.
const MAX_DIGITS: usize = 19;

/// `str::parse` stops reading an exponent once it passes 65,535, which is wrong if as many digits make up for it.
const LONGEST_FOR_STD: usize = 60_000;

const POWERS_OF_TEN: [u64; MAX_DIGITS] = {
    let (mut powers, mut n) = ([1; MAX_DIGITS], 1);
    while n < MAX_DIGITS {
        powers[n] = powers[n - 1] * 10;
        n += 1;
    }
    powers
};

/// The powers of ten that an `f64` holds exactly.
const EXACT_POWERS: [f64; 23] = {
    let (mut powers, mut n) = ([1.0; 23], 1);
    while n < powers.len() {
        powers[n] = powers[n - 1] * 10.0;
        n += 1;
    }
    powers
};

/// For each power of ten above 1, the leading 63 bits of its reciprocal, rounded down, and a scale: the bits are the
/// reciprocal times `2^(64 + scale)`.
const RECIPROCALS: [(u64, u32); MAX_DIGITS] = {
    let (mut reciprocals, mut n) = ([(0, 0); MAX_DIGITS], 1);
    while n < MAX_DIGITS {
        let scale = POWERS_OF_TEN[n].ilog2() - 1;
        reciprocals[n] = (((1u128 << (64 + scale)) / POWERS_OF_TEN[n] as u128) as u64, scale);
        n += 1;
    }
    reciprocals
};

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
    if digits.len() > MAX_DIGITS {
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
    if places >= MAX_DIGITS || whole.len() + places > MAX_DIGITS {
        return None;
    }
    let digits = append_digits(append_digits(0, whole.as_bytes()), fraction.as_bytes());
    let magnitude = if whole.len() + places <= f64::DIGITS as usize || digits == 0 {
        // Both operands are exact, so the division rounds only once (Clinger's method).
        digits.cast_signed() as f64 / EXACT_POWERS[places]
    } else {
        long_quotient(digits, places)?
    };
    Some(Kind::Float(f64::from_bits(magnitude.to_bits() | u64::from(negative) << 63)))
}

#[inline(always)]
fn scientific(text: &str, whole: &str, fraction: &str, exponent: &str) -> f64 {
    let unsigned = &exponent.as_bytes()[usize::from(exponent.starts_with(['+', '-']))..];
    if whole.len() + fraction.len() > MAX_DIGITS || unsigned.len() > 2 {
        return any_float(text);
    }
    let digits = append_digits(append_digits(0, whole.as_bytes()), fraction.as_bytes());
    let written = append_digits(0, unsigned) as isize;
    let power = if exponent.starts_with('-') { -written } else { written } - fraction.len().cast_signed();
    if power.unsigned_abs() >= EXACT_POWERS.len() || digits > 1 << f64::MANTISSA_DIGITS {
        return any_float(text);
    }
    // One of the two is 1, so this too rounds only once, and no branch depends on the exponent's sign.
    let [times, over] = [power, -power].map(|power| EXACT_POWERS[power.max(0).cast_unsigned()]);
    let magnitude = digits.cast_signed() as f64 * times / over;
    f64::from_bits(magnitude.to_bits() | u64::from(text.starts_with('-')) << 63)
}

/// `digits / 10^places` correctly rounded, unless it lies too near the middle of two floats to tell. Neither
/// argument is zero. This is the first step of Eisel and Lemire's method.
#[inline(always)]
fn long_quotient(digits: u64, places: usize) -> Option<f64> {
    let shift = digits.leading_zeros();
    let (reciprocal, scale) = RECIPROCALS[places];
    // The reciprocal and the product are both cut short, so the true quotient is above this by less than 2.
    let quotient = ((u128::from(digits << shift) * u128::from(reciprocal)) >> 64) as u64;
    let [low, high] = [quotient, quotient + 2].map(|bound| (bound.cast_signed() as f64).to_bits());
    // What lies between two bounds that round alike rounds as they do.
    (low == high).then(|| f64::from_bits(low - (u64::from(shift + scale) << 52)))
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

/// The value of eight digits, the first in the lowest byte. A zero byte counts as the digit 0.
#[inline]
fn eight_digits(word: u64) -> u64 {
    let pairs = (word & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}
