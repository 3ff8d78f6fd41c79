//! Numbers, and the bytes that they and loops over `.` lack.

use super::failures::Expected;
use super::values::Value;
use super::{Failure, Interpreter, Match};
use crate::actions::Show;
use crate::coverage::Event;
use crate::random::{Format, Pattern};

const LONGEST_LEB128: usize = 10;

/// The number that has these `digits` of so many `bits` each, the highest first.
fn integer<'d>(digits: impl ExactSizeIterator<Item = &'d u8>, bits: usize, is_signed: bool) -> i128 {
    let range = 1 << (digits.len() * bits);
    let unsigned = digits.fold(0, |higher, &digit| (higher << bits) + i128::from(digit) % (1 << bits));
    if is_signed && unsigned >= range / 2 { unsigned - range } else { unsigned }
}

/// The length of the number that begins the `bytes`, and its value; or else what is expected in its place.
fn read(format: Format, bytes: &[u8]) -> Result<(usize, String), Expected<'static>> {
    let Some(width) = format.width() else { return leb128(bytes, format.0 == "sleb128") };
    let mut digits = bytes.get(..width).ok_or_else(|| Expected::MoreBytes(width - bytes.len()))?.to_vec();
    if format.0.ends_with("le") {
        digits.reverse();
    }
    let number = integer(digits.iter(), 8, format.0.starts_with('i'));
    let shown = match &format.0[..2] {
        "f3" => f32::from_bits(number as u32).show(),
        "f6" => f64::from_bits(number as u64).show(),
        _ => number.to_string(),
    };
    Ok((width, shown))
}

fn leb128(bytes: &[u8], is_signed: bool) -> Result<(usize, String), Expected<'static>> {
    let Some(last) = bytes.iter().take(LONGEST_LEB128).position(|&byte| byte < 0x80) else {
        return Err(if bytes.len() < LONGEST_LEB128 { Expected::RestOfNumber } else { Expected::SmallerNumber });
    };
    let number = integer(bytes[..=last].iter().rev(), 7, is_signed);
    let fits = if is_signed { i64::try_from(number).is_ok() } else { u64::try_from(number).is_ok() };
    if fits { Ok((last + 1, number.to_string())) } else { Err(Expected::SmallerNumber) }
}

impl<'a> Interpreter<'a> {
    fn read_number(&self, format: Format, at: usize) -> Result<(usize, String), Expected<'static>> {
        let (count, shown) = read(format, &Vec::from_iter(self.input[at..].chars().map(|unit| unit as u8)))?;
        Ok((self.input[at..].chars().take(count).map(char::len_utf8).sum(), shown))
    }

    pub(super) fn length_of_number(&self, format: Format, at: usize) -> Option<usize> {
        Some(self.read_number(format, at).ok()?.0)
    }

    pub(super) fn number(&mut self, format: Format, found: &mut Match<'a>) -> Result<(), Failure<'a>> {
        let at = self.skip_blanks(found.start)?;
        match self.read_number(format, at) {
            Ok((length, shown)) => (found.end, found.decided) = (at + length, Some(Value::Primitive(shown))),
            Err(Expected::SmallerNumber) => return self.fail(at, Expected::SmallerNumber),
            Err(lacking) => return self.fail(self.input.len(), lacking),
        }
        self.coverage.note(Event::NumberRead, true);
        Ok(())
    }

    /// Fails if a loop over `body` is one over bytes as they come, and fewer than the `least` are left.
    pub(super) fn need_bytes(&mut self, body: &Pattern, least: usize, start: usize) -> Result<(), Failure<'a>> {
        if least == 0 || !self.grammar.on_bytes || !self.grammar.is_any(body) || self.mode().blanks.is_some() {
            return Ok(());
        }
        let left = self.input[self.skip_blanks(start)?..].chars().count();
        if left < least { self.fail(self.input.len(), Expected::MoreBytes(least - left)) } else { Ok(()) }
    }
}
