//! Reading an integer four digits at a time, so that no branch depends on how long a short one is.

use super::window::{WIDTH, window};
use crate::compat::cold_path;
use core::str::FromStr;

/// So many digits always fit an `i64`.
const MOST_DIGITS: usize = 18;

/// A type that [`integer`] reads.
pub trait Integer: TryFrom<i64> + FromStr {
    /// Whether `str::parse` takes a `-` for it.
    const IS_SIGNED: bool;
}

macro_rules! integers {
    ($($ty:ty)*) => { $(impl Integer for $ty { const IS_SIGNED: bool = <$ty>::MIN != 0; })* };
}
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

/// What `str::parse` makes of `text[start..end]`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn integer<T: Integer>(text: &str, start: usize, end: usize) -> Option<T> {
    let is_negative = T::IS_SIGNED && text.as_bytes().get(start) == Some(&b'-');
    let first = start + usize::from(is_negative);
    let count = end.wrapping_sub(first);
    let values = few_values(text.as_bytes(), first, count);
    if !(1..=WIDTH).contains(&count) || !are_digits(values) {
        cold_path();
        return any_integer(text, start, end);
    }
    signed(is_negative, number(values))
}

#[cold]
#[inline(never)]
fn any_integer<T: Integer>(text: &str, start: usize, end: usize) -> Option<T> {
    let text = text.get(start..end)?;
    let unsigned = text.as_bytes().strip_prefix(b"-").filter(|_| T::IS_SIGNED);
    match many_digits(unsigned.unwrap_or(text.as_bytes())) {
        Some(magnitude) => signed(unsigned.is_some(), magnitude),
        None => text.parse().ok(),
    }
}

#[inline]
fn signed<T: Integer>(is_negative: bool, magnitude: i64) -> Option<T> {
    T::try_from(if is_negative { -magnitude } else { magnitude }).ok()
}

#[inline]
fn many_digits(digits: &[u8]) -> Option<i64> {
    let odd = (WIDTH..=MOST_DIGITS).contains(&digits.len()).then(|| (digits.len() - 1) % WIDTH + 1)?;
    let rest = digits.get(odd..)?.as_chunks().0.iter().map(|&word| values(u32::from_le_bytes(word)));
    let append = |so_far: i64, values| are_digits(values).then(|| so_far * 10_000 + number(values));
    [few_values(digits, 0, odd)].into_iter().chain(rest).try_fold(0, append)
}

/// The [`values`] of one to four bytes, with zeros before them.
#[cfg_attr(not(debug_assertions), inline(always))]
fn few_values(bytes: &[u8], start: usize, count: usize) -> u32 {
    values(window(bytes, start)).wrapping_shl((count as u32).wrapping_neg().wrapping_mul(8))
}

/// Each digit of `word` as its value. Any other byte gives a value above nine.
#[inline]
fn values(word: u32) -> u32 {
    word ^ u32::from_ne_bytes([b'0'; WIDTH])
}

#[inline]
fn are_digits(values: u32) -> bool {
    (values | values.wrapping_add(0x0606_0606)) & 0xf0f0_f0f0 == 0
}

/// The number that four digits spell, the first in the lowest byte.
#[inline]
fn number(values: u32) -> i64 {
    let pairs = (values.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff;
    i64::from(pairs.wrapping_mul(100 << 16 | 1) >> 16)
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{format, string::ToString};
    use core::fmt::Debug;

    fn agrees<T: Integer + PartialEq + Debug>(number: &str) {
        for (before, after) in [("", ""), ("7", ""), ("", "7"), ("-", "-"), ("77777", "7"), ("7", "77777")] {
            let text = format!("{before}{number}{after}");
            let read = integer::<T>(&text, before.len(), before.len() + number.len());
            assert_eq!(read, number.parse().ok(), "{number:?} in {text:?}");
        }
    }

    #[test]
    fn integers_agree_with_the_standard_library() {
        let limits = [0, 127, 255, 32_767, 65_535, i32::MAX.into(), u32::MAX.into(), i64::MAX.into(), u64::MAX.into()];
        let near_limits =
            limits.into_iter().flat_map(|limit: i128| (limit..limit + 3).map(|number| number.to_string()));
        let lengths = (0..=20).map(|length| "09876543219876543210"[..length].to_string());
        for plain in near_limits.chain(lengths) {
            let spoilt =
                (0..plain.len()).flat_map(|at| ["/", ":", " ", "\0", "-", "+", "é", "p"].map(|sign| (at, sign)));
            let spoilt = spoilt.map(|(at, sign)| format!("{}{sign}{}", &plain[..at], &plain[at + 1..]));
            for number in spoilt.chain([format!("-{plain}"), plain.clone()]) {
                agrees::<u8>(&number);
                agrees::<i8>(&number);
                agrees::<u16>(&number);
                agrees::<i32>(&number);
                agrees::<u64>(&number);
                agrees::<i128>(&number);
            }
        }
    }
}
