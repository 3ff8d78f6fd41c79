//! The two kinds of input: text and bytes.

use crate::compat::cold_path;
use alloc::{borrow::ToOwned, string::String, vec::Vec};
use core::{fmt::Debug, iter};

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
    /// Appends the part between two boundaries to `buffer`. A short one takes no call.
    fn append_part(&self, start: usize, end: usize, buffer: &mut Self::Owned);
    /// Appends the UTF-8 of `character` to `buffer`.
    fn append_character(character: char, buffer: &mut Self::Owned);
    /// Shortens `buffer` to a length that it had before.
    fn truncate(buffer: &mut Self::Owned, length: usize);
    /// Frees the room in `buffer` that is beyond twice its length.
    fn trim(buffer: &mut Self::Owned);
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
        let bytes = self.as_bytes();
        let begins_character = |at: usize| bytes[at].cast_signed() >= -0x40;
        let is_part = start <= end
            && if end < bytes.len() {
                begins_character(start) && begins_character(end)
            } else {
                cold_path();
                end == bytes.len() && (start == end || begins_character(start))
            };
        if is_part {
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(unsafe_code)]
    fn append_part(&self, start: usize, end: usize, buffer: &mut String) {
        let length = self.part(start, end).len();
        // SAFETY: the bytes that are appended are that part, which is text.
        append_first(length, &self.as_bytes()[start..], unsafe { buffer.as_mut_vec() });
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    #[allow(unsafe_code)]
    fn append_character(character: char, buffer: &mut String) {
        // SAFETY: the bytes that are appended are a whole character.
        <[u8]>::append_character(character, unsafe { buffer.as_mut_vec() });
    }

    #[inline]
    fn truncate(buffer: &mut String, length: usize) {
        buffer.truncate(length);
    }

    fn trim(buffer: &mut String) {
        buffer.shrink_to(2 * buffer.len());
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

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append_part(&self, start: usize, end: usize, buffer: &mut Vec<u8>) {
        append_first(self.part(start, end).len(), &self[start..], buffer);
    }

    // The standard library's way is a call in the middle of a large rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn append_character(character: char, buffer: &mut Vec<u8>) {
        let code = u32::from(character);
        let tail = |shift: u32| 0x80 | code >> shift & 0x3f;
        let (length, word) = match code {
            ..0x80 => (1, code),
            0x80..0x800 => (2, 0xc0 | code >> 6 | tail(0) << 8),
            0x800..0x10000 => (3, 0xe0 | code >> 12 | tail(6) << 8 | tail(0) << 16),
            _ => (4, 0xf0 | code >> 18 | tail(12) << 8 | tail(6) << 16 | tail(0) << 24),
        };
        append_few(length, &word.to_le_bytes(), buffer);
    }

    #[inline]
    fn truncate(buffer: &mut Vec<u8>, length: usize) {
        buffer.truncate(length);
    }

    fn trim(buffer: &mut Vec<u8>) {
        buffer.shrink_to(2 * buffer.len());
    }
}

/// Appends the first `length` of the `bytes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn append_first(length: usize, bytes: &[u8], buffer: &mut Vec<u8>) {
    match bytes.first_chunk::<32>() {
        Some(few) if length <= few.len() => append_few(length, few, buffer),
        _ => {
            if buffer.capacity() - buffer.len() < length {
                grow(buffer, length, bytes.len());
            }
            buffer.extend_from_slice(&bytes[..length]);
        }
    }
}

/// Makes room for `length` more bytes, of the `rest` that the input has. After so long a part, most of that is likely to
/// follow, and doubling would copy the text several times.
#[cold]
fn grow(buffer: &mut Vec<u8>, length: usize, rest: usize) {
    const LONG: usize = 4096;
    let (needed, whole) = (buffer.len() + length, buffer.len() + rest);
    // The steps are counted down from the whole, so that the last copies only a sixteenth of it.
    let steps = iter::successors(Some(whole), |size| Some(size / 16).filter(|&smaller| smaller >= needed));
    let size = steps.last().filter(|_| length >= LONG).unwrap_or(needed);
    buffer.reserve(size - buffer.len());
}

/// [`append_first`] by copying all of the `bytes`, which takes no call and no branch on the `length`.
#[cfg_attr(not(debug_assertions), inline(always))]
#[allow(unsafe_code)]
fn append_few<const N: usize>(length: usize, bytes: &[u8; N], buffer: &mut Vec<u8>) {
    assert!(length <= N);
    if buffer.capacity() - buffer.len() < N {
        buffer.reserve(N);
    }
    let before = buffer.len();
    // SAFETY: there is room for `N` more bytes, and no more are counted than have been written.
    unsafe {
        buffer.as_mut_ptr().add(before).cast::<[u8; N]>().write(*bytes);
        buffer.set_len(before + length);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::collections::BTreeSet;

    #[test]
    fn appending_agrees_with_the_standard_library() {
        let text = "aé日😎b".repeat(7);
        let boundaries = || (0..=text.len()).filter(|&at| text.is_char_boundary(at));
        for (start, end) in boundaries().flat_map(|end| boundaries().map(move |start| (start.min(end), end))) {
            for room in [0, 32, 33, 34] {
                let mut buffer = String::with_capacity(room);
                buffer.push('x');
                let mut bytes = buffer.clone().into_bytes();
                text.append_part(start, end, &mut buffer);
                text.as_bytes().append_part(start, end, &mut bytes);
                assert!(buffer == ["x", &text[start..end]].concat() && bytes == buffer.as_bytes(), "{start}..{end}");
            }
        }
        let mut buffer = String::new();
        ('\0'..=char::MAX).for_each(|character| str::append_character(character, &mut buffer));
        assert!(buffer == String::from_iter('\0'..=char::MAX));
    }

    #[test]
    fn after_a_long_part_the_room_grows_in_few_steps_and_in_proportion() {
        let (text, mut buffer, mut sizes) = ("abcde".repeat(300_000), String::new(), BTreeSet::new());
        for start in (0..text.len()).step_by(5000) {
            text.append_part(start, start + 5000, &mut buffer);
            assert!(buffer.capacity() < 17 * buffer.len());
            sizes.insert(buffer.capacity());
        }
        assert!(buffer == text);
        assert_eq!(Vec::from_iter(sizes), [text.len() / 256, text.len() / 16, text.len()]);
    }

    #[test]
    fn a_part_of_text_is_the_plain_slice_or_a_panic() {
        let text = "aé日😎b";
        for (start, end) in (0..text.len() + 2).flat_map(|start| (0..text.len() + 2).map(move |end| (start, end))) {
            assert_eq!(std::panic::catch_unwind(|| text.part(start, end)).ok(), text.get(start..end), "{start}..{end}");
        }
    }
}
