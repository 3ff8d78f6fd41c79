//! Reading a float eight digits at a time, so that no branch depends on how long a short one is.

use super::block::{Block, Lanes};
use super::chunk;

/// How many bytes are read from the first digit on, however short the float is.
const WINDOW: usize = 32;
/// The longest float that is read from a window. Digits are read in words, so the last needs eight bytes from it on.
const LONGEST: usize = WINDOW - 8;

/// So many digits always fit a `u64`.
pub const MOST_DIGITS: usize = 19;

/// The powers of ten that fit an `i64`.
pub const POWERS_OF_TEN: [u64; MOST_DIGITS] = {
    let (mut powers, mut n) = ([1; MOST_DIGITS], 1);
    while n < MOST_DIGITS {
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
const RECIPROCALS: [(u64, u32); MOST_DIGITS] = {
    let (mut reciprocals, mut n) = ([(0, 0); MOST_DIGITS], 1);
    while n < MOST_DIGITS {
        let scale = POWERS_OF_TEN[n].ilog2() - 1;
        reciprocals[n] = (((1u128 << (64 + scale)) / POWERS_OF_TEN[n] as u128) as u64, scale);
        n += 1;
    }
    reciprocals
};

/// The x87 rounds to a wider format first, and so twice.
const ROUNDS_ONCE: bool = !cfg!(all(target_arch = "x86", not(target_feature = "sse2")));

/// What `str::parse` makes of `text[start..end]`.
#[inline]
pub fn double(text: &str, start: usize, end: usize) -> Option<f64> {
    usual_float(text.as_bytes(), start, end).or_else(|| any_float(text, start, end))
}

/// The same as an `f32`.
#[inline]
pub fn single(text: &str, start: usize, end: usize) -> Option<f32> {
    const SPARE_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    // Rounding a second time goes wrong only from the very middle of two `f32`s.
    let is_clear = |double: &f64| double.to_bits().trailing_zeros() != SPARE_BITS - 1;
    let double = usual_float(text.as_bytes(), start, end).filter(is_clear);
    double.map(|double| double as f32).or_else(|| any_float(text, start, end))
}

#[inline(never)]
fn any_float<T: core::str::FromStr>(text: &str, start: usize, end: usize) -> Option<T> {
    text.get(start..end)?.parse().ok()
}

/// The float, if it has few enough digits, a small exponent, and a window's worth of input. It is then zero, or too
/// large to be a subnormal `f32`.
#[inline(always)]
fn usual_float(bytes: &[u8], start: usize, end: usize) -> Option<f64> {
    let is_negative = *bytes.get(start)? == b'-';
    let first = start + usize::from(is_negative);
    let (window, length) = (chunk::<WINDOW>(bytes, first)?, end.wrapping_sub(first));
    if length > LONGEST {
        return None;
    }
    let stops = non_digits(window, length) | 1 << length;
    let whole = stops.trailing_zeros() as usize;
    let (mut digits, mut places, mut after) = (append(0, window, 0, whole), 0, whole);
    if whole < length && window[whole] == b'.' {
        places = (stops >> (whole + 1)).trailing_zeros() as usize;
        (digits, after) = (append(digits, window, whole + 1, places), whole + 1 + places);
    }
    let magnitude = if !(1..=MOST_DIGITS).contains(&(whole + places)) {
        return None;
    } else if after == length {
        decimal(digits, whole + places, places)?
    } else {
        scientific(digits, exponent(window.get(after..length)?)? - places.cast_signed())?
    };
    Some(f64::from_bits(magnitude.to_bits() | u64::from(is_negative) << 63))
}

/// A bit for each byte that is no digit, among the first `length` at least.
#[inline(always)]
fn non_digits(window: &[u8; WINDOW], length: usize) -> u32 {
    let digits = |half: usize| Block::load(&window.as_chunks().0[half]).between(b'0', b'9').mask();
    !if length <= 16 { digits(0) } else { digits(0) | digits(1) << 16 }
}

/// `value` with the `count` digits from `at` on written after it. It wraps if they are too many.
#[inline(always)]
fn append(mut value: u64, window: &[u8; WINDOW], mut at: usize, mut count: usize) -> u64 {
    let word = |at: usize| window.get(at..).and_then(<[u8]>::first_chunk).map_or(0, |&word| u64::from_le_bytes(word));
    while count > 8 {
        value = value.wrapping_mul(POWERS_OF_TEN[8]).wrapping_add(eight_digits(word(at)));
        (at, count) = (at + 8, count - 8);
    }
    value.wrapping_mul(POWERS_OF_TEN[count]).wrapping_add(eight_digits(word(at).unbounded_shl(64 - 8 * count as u32)))
}

/// The value of an exponent of one or two digits.
#[inline(always)]
fn exponent(text: &[u8]) -> Option<isize> {
    let [b'e' | b'E', signed @ ..] = text else { return None };
    let is_negative = signed.first() == Some(&b'-');
    let magnitude = match signed[usize::from(is_negative | (signed.first() == Some(&b'+')))..] {
        [ones @ b'0'..=b'9'] => ones - b'0',
        [tens @ b'0'..=b'9', ones @ b'0'..=b'9'] => (tens - b'0') * 10 + (ones - b'0'),
        _ => return None,
    };
    Some(if is_negative { -isize::from(magnitude) } else { magnitude.into() })
}

/// `digits / 10^places` correctly rounded, where that takes only a step or two. There are `count` digits, which is
/// sooner known than their value.
#[inline(always)]
pub fn decimal(digits: u64, count: usize, places: usize) -> Option<f64> {
    if (count <= f64::DIGITS as usize && ROUNDS_ONCE) || digits == 0 {
        // Both operands are exact, so the division rounds only once (Clinger's method).
        Some(digits.cast_signed() as f64 / EXACT_POWERS.get(places)?)
    } else if (1..MOST_DIGITS).contains(&places) {
        long_quotient(digits, places)
    } else {
        None
    }
}

/// The same for `digits × 10^power`.
#[inline(always)]
pub fn scientific(digits: u64, power: isize) -> Option<f64> {
    if power.unsigned_abs() >= EXACT_POWERS.len() || digits > 1 << f64::MANTISSA_DIGITS || !ROUNDS_ONCE {
        return None;
    }
    // One of the two is 1, so this too rounds only once, and no branch depends on the exponent's sign.
    let [times, over] = [power, -power].map(|power| EXACT_POWERS[power.max(0).cast_unsigned()]);
    Some(digits.cast_signed() as f64 * times / over)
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

/// The value of eight digits, the first in the lowest byte. A zero byte counts as the digit 0.
#[inline]
pub fn eight_digits(word: u64) -> u64 {
    let pairs = (word & 0x0f0f_0f0f_0f0f_0f0f).wrapping_mul(10 << 8 | 1) >> 8;
    let fours = (pairs & 0x00ff_00ff_00ff_00ff).wrapping_mul(100 << 16 | 1) >> 16;
    (fours & 0x0000_ffff_0000_ffff).wrapping_mul(10_000 << 32 | 1) >> 32
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{format, string::String};

    fn agrees(number: &str) {
        for (before, after) in [("", ""), ("-", "7"), ("7", ".7"), ("", " "), ("é", "e5"), ("", "-")] {
            let text = format!("{before}{number}{}", after.repeat(WINDOW));
            let (start, end) = (before.len(), before.len() + number.len());
            assert_eq!(double(&text, start, end).map(f64::to_bits), number.parse().ok().map(f64::to_bits), "{text}");
            assert_eq!(single(&text, start, end).map(f32::to_bits), number.parse().ok().map(f32::to_bits), "{text}");
        }
    }

    #[test]
    fn odd_spellings_agree_with_the_standard_library() {
        let odd =
            "- . -. +1 --1 1. .5 -.5 -0 -0.0 1..2 1.2.3 1e 1e+ 1e- e5 .e5 1.e5 1E+05 1e5x 1e100 1e-+5 inf NaN 1é 0e-30";
        odd.split(' ').chain([""]).for_each(agrees);
    }

    #[test]
    fn the_middle_of_two_floats_is_rounded_to_the_even_one() {
        let middles = "9007199254740993 9007199254740993.0 9007199254740995.0 4503599627370496.5 4503599627370497.5 \
                       16777217 16777219 16777217.0000000001 16777218.9999999999 1.000000059604644775";
        middles.split(' ').for_each(agrees);
    }

    #[test]
    fn seeded_floats_agree_with_the_standard_library() {
        let mut seed = 7_u64;
        let mut below = |bound: u64| {
            seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            (seed >> 33) % bound
        };
        for _ in 0..20_000 {
            let [whole, fraction] =
                [12, 20].map(|most| String::from_iter((0..below(most)).map(|_| char::from(b'0' + below(10) as u8))));
            let exponent = if below(3) == 0 { format!("e{}", below(80).cast_signed() - 40) } else { String::new() };
            agrees(&format!("{}{whole}.{fraction}{exponent}", ["", "-"][below(2) as usize]));
            agrees(&(whole + &fraction));
        }
    }

    #[test]
    fn usual_floats_do_not_need_the_standard_library() {
        for number in ["-122.419416", "0.30000000000000004", "6.02214076e23", "1700000000.25", "12345678"] {
            assert_eq!(usual_float(format!("{number:40}").as_bytes(), 0, number.len()), number.parse().ok());
        }
    }
}
