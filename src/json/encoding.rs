//! From a file's bytes to its text.

use alloc::{borrow::Cow, string::String};

/// Bytes that are not text in an encoding that we read.
#[derive(Debug, PartialEq)]
pub(super) struct Undecodable<'i> {
    /// The text up to the fault.
    pub before: Cow<'i, str>,
    pub message: &'static str,
}

/// A document starts with an ASCII character, so even without a byte-order mark its first zeros show the encoding.
#[inline]
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Undecodable<'_>> {
    let even = bytes.len().is_multiple_of(2);
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => {
            Err(Undecodable { before: Cow::Borrowed(""), message: "this looks like UTF-32; save it as UTF-8" })
        }
        [0xff, 0xfe, ..] => from_utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] => from_utf16(bytes, u16::from_be_bytes),
        [1..0x80, 0, ..] if even => from_utf16(bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] if even => from_utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| Undecodable {
            before: String::from_utf8_lossy(&bytes[..error.valid_up_to()]),
            message: "the bytes here are not UTF-8; save the text as UTF-8",
        }),
    }
}

#[inline]
fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Undecodable<'static>> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        match decoded {
            Ok(c) => text.push(c),
            Err(_) => return Err(Undecodable { before: text.into(), message: "half a surrogate pair in UTF-16 text" }),
        }
    }
    if odd.is_empty() {
        Ok(text.into())
    } else {
        Err(Undecodable { before: text.into(), message: "the UTF-16 text ends in half a character" })
    }
}
