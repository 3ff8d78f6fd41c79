//! The two kinds of input: text and bytes.

use alloc::{borrow::ToOwned, string::String, vec::Vec};
use core::fmt::Debug;

/// What a grammar reads: `str`, or `[u8]` under `#[input([u8])]`. The trait is sealed.
pub trait Input: Encoding {}

impl Input for str {}
impl Input for [u8] {}

/// The operations in which text and bytes differ.
pub trait Encoding: ToOwned<Owned: Default> + AsRef<[u8]> + Debug + 'static {
    /// What `.` matches.
    type Unit: Copy;
    /// Whether errors should call a unit a character.
    const IS_TEXT: bool;

    /// The unit at `at` and the offset after it.
    fn unit(&self, at: usize) -> Option<(Self::Unit, usize)>;
    /// The code of the unit that ends at the boundary `at`.
    fn code_before(&self, at: usize) -> Option<u32>;

    /// Whether a unit starts at `at`, or the input ends there.
    fn is_boundary(&self, at: usize) -> bool;
    /// The part between two boundaries.
    fn part(&self, start: usize, end: usize) -> &Self;
    /// Text as this kind of input.
    fn from_text(text: &str) -> &Self;
    /// How many of the first `bytes` are this kind of input.
    fn valid_length(bytes: &[u8]) -> usize;
    /// `bytes` as this kind of input.
    ///
    /// # Safety
    /// Their [`valid_length`](Self::valid_length) is all of them.
    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &Self;
    /// Appends `self` to `buffer`.
    fn append_to(&self, buffer: &mut Self::Owned);
    /// Shortens `buffer` to a length that it had before.
    fn truncate(buffer: &mut Self::Owned, length: usize);
}

impl Encoding for str {
    type Unit = char;
    const IS_TEXT: bool = true;

    #[inline]
    fn unit(&self, at: usize) -> Option<(char, usize)> {
        match *self.as_bytes().get(at)? {
            byte @ ..0x80 => Some((char::from(byte), at + 1)),
            _ => self.get(at..)?.chars().next().map(|unit| (unit, at + unit.len_utf8())),
        }
    }

    #[inline]
    fn code_before(&self, at: usize) -> Option<u32> {
        self.get(..at)?.chars().next_back().map(u32::from)
    }

    #[inline]
    fn is_boundary(&self, at: usize) -> bool {
        self.is_char_boundary(at)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(unsafe_code)]
    fn part(&self, start: usize, end: usize) -> &str {
        // Plain slicing is too long for LLVM to inline into a large rule, so its usual case is written out.
        let is_boundary = |at: usize| self.as_bytes().get(at).is_none_or(|byte| byte.cast_signed() >= -0x40);
        if start <= end && end <= self.len() && is_boundary(start) && is_boundary(end) {
            // SAFETY: the offsets are in order, and each is the start of a character or the end of the text.
            unsafe { self.get_unchecked(start..end) }
        } else {
            not_a_part(start, end)
        }
    }

    #[inline]
    fn from_text(text: &str) -> &str {
        text
    }

    fn valid_length(bytes: &[u8]) -> usize {
        str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
    }

    #[inline]
    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &str {
        // SAFETY: the caller knows that they are UTF-8.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    #[inline]
    fn append_to(&self, buffer: &mut String) {
        buffer.push_str(self);
    }

    #[inline]
    fn truncate(buffer: &mut String, length: usize) {
        buffer.truncate(length);
    }
}

#[cold]
#[inline(never)]
fn not_a_part(start: usize, end: usize) -> ! {
    panic!("{start}..{end} is no part of the text")
}

impl Encoding for [u8] {
    type Unit = u8;
    const IS_TEXT: bool = false;

    #[inline]
    fn unit(&self, at: usize) -> Option<(u8, usize)> {
        self.get(at).map(|&byte| (byte, at + 1))
    }

    #[inline]
    fn code_before(&self, at: usize) -> Option<u32> {
        self.get(..at)?.last().copied().map(u32::from)
    }

    #[inline]
    fn is_boundary(&self, at: usize) -> bool {
        at <= self.len()
    }

    #[inline]
    fn part(&self, start: usize, end: usize) -> &[u8] {
        &self[start..end]
    }

    #[inline]
    fn from_text(text: &str) -> &[u8] {
        text.as_bytes()
    }

    fn valid_length(bytes: &[u8]) -> usize {
        bytes.len()
    }

    #[inline]
    #[allow(unsafe_code)]
    unsafe fn from_valid(bytes: &[u8]) -> &[u8] {
        bytes
    }

    #[inline]
    fn append_to(&self, buffer: &mut Vec<u8>) {
        buffer.extend_from_slice(self);
    }

    #[inline]
    fn truncate(buffer: &mut Vec<u8>, length: usize) {
        buffer.truncate(length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_of_text_is_the_plain_slice_or_a_panic() {
        let text = "aé日😎b";
        for (start, end) in (0..text.len() + 2).flat_map(|start| (0..text.len() + 2).map(move |end| (start, end))) {
            assert_eq!(std::panic::catch_unwind(|| text.part(start, end)).ok(), text.get(start..end), "{start}..{end}");
        }
    }
}
