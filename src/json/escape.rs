//! The characters that escapes stand for. The grammar has already checked their form.

/// For the character after a backslash.
#[inline(always)]
pub(super) fn simple(letter: &str) -> char {
    match letter.as_bytes()[0] {
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        itself => itself.into(),
    }
}

/// For four hexadecimal digits that are not a surrogate.
#[inline(always)]
pub(super) fn basic(digits: &str) -> char {
    char::from_u32(code_unit(digits).into()).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// For the digits of a surrogate, and of the escape after it if there is one.
#[inline]
pub(super) fn pair(first: &str, second: Option<&str>) -> Result<char, &'static str> {
    let units = [code_unit(first), second.map_or(0, code_unit)];
    char::decode_utf16(units).next().and_then(Result::ok).ok_or("half a surrogate pair")
}

#[inline(always)]
fn code_unit(digits: &str) -> u16 {
    let word = digits.as_bytes().first_chunk().map_or(0, |&digits| u32::from_be_bytes(digits));
    // Bit 6 marks a letter, whose low four bits fall nine short of its value.
    let nibbles = (word & 0x0f0f_0f0f) + (word >> 6 & 0x0101_0101) * 9;
    let bytes = (nibbles | nibbles >> 4) & 0x00ff_00ff;
    (bytes | bytes >> 8) as u16
}
