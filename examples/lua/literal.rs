//! The values of numerals and escapes, whose form the grammar has checked.

use super::tree::Expr;

fn digits(text: &[u8], radix: u32) -> impl Iterator<Item = u32> {
    text.iter().filter_map(move |&byte| char::from(byte).to_digit(radix))
}

fn checked_value(text: &[u8], radix: u32) -> Option<u32> {
    digits(text, radix).try_fold(0, |value: u32, digit| value.checked_mul(radix)?.checked_add(digit))
}

/// An integer if it is written as one and fits, and otherwise a float.
pub fn decimal<'i>(text: &[u8]) -> Expr<'i> {
    let text = String::from_utf8_lossy(text);
    text.parse().map(Expr::Integer).or_else(|_| text.parse().map(Expr::Float)).unwrap_or(Expr::Invalid)
}

/// An integer, which wraps around, unless there is a point or an exponent.
pub fn hexadecimal<'i>(whole: &[u8], fraction: Option<&[u8]>, exponent: Option<&[u8]>) -> Expr<'i> {
    if fraction.is_none() && exponent.is_none() {
        return Expr::Integer(digits(whole, 16).fold(0, |value, digit| value << 4 | i64::from(digit)));
    }
    let fraction = fraction.unwrap_or_default();
    let mut scale: f64 = exponent.and_then(|text| String::from_utf8_lossy(text).parse().ok()).unwrap_or(0.0);
    scale -= 4.0 * fraction.len() as f64;
    let mut mantissa = 0_u64;
    for digit in digits(whole, 16).chain(digits(fraction, 16)) {
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | u64::from(digit);
        } else {
            // A digit that does not fit can still break a tie in rounding.
            mantissa |= u64::from(digit != 0);
            scale += 4.0;
        }
    }
    // In two steps, as the power alone may be out of range where the product is not.
    let scale = scale.clamp(-2000.0, 2000.0) as i32;
    Expr::Float(mantissa as f64 * 2_f64.powi(scale / 2) * 2_f64.powi(scale - scale / 2))
}

pub fn control(letter: &[u8]) -> &'static [u8] {
    match letter {
        b"a" => b"\x07",
        b"b" => b"\x08",
        b"f" => b"\x0c",
        b"n" => b"\n",
        b"r" => b"\r",
        b"t" => b"\t",
        _ => b"\x0b",
    }
}

pub fn byte(text: &[u8], radix: u32) -> Option<Vec<u8>> {
    Some(vec![checked_value(text, radix)?.try_into().ok()?])
}

/// UTF-8 as it was first defined, for any code below 2³¹.
pub fn utf8(hexadecimal: &[u8]) -> Option<Vec<u8>> {
    let code = checked_value(hexadecimal, 16)?;
    if code < 0x80 {
        return Some(vec![code as u8]);
    }
    let continuations = (1..=5).find(|count| code >> (6 + 5 * count) == 0)?;
    let first = !(0x7f >> continuations) | (code >> (6 * continuations)) as u8;
    let rest = (0..continuations).rev().map(|index| 0x80 | (code >> (6 * index)) as u8 & 0x3f);
    Some([first].into_iter().chain(rest).collect())
}
