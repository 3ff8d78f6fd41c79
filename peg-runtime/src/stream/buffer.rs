//! The bytes that a decoder holds, and how many of them are input for its grammar.

use crate::compat::LONGEST_CHARACTER;
use crate::input::Encoding;
use crate::report::excerpt::is_continuation;
use alloc::vec::Vec;
use core::{marker::PhantomData, ops::Range};

/// A buffer that a long record has grown past this is shrunk again.
const LARGEST_KEPT: usize = 1 << 20;

/// Why no more input can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    /// The stream is at its end.
    End,
    /// The next bytes are not UTF-8.
    NotText,
}

pub(super) struct Buffer<I: ?Sized> {
    bytes: Vec<u8>,
    /// Bytes that are valid input, but that may begin with the tail of a character. No byte is checked twice.
    checked: Range<usize>,
    /// Whether these bytes end the stream.
    pub(super) is_finished: bool,
    input: PhantomData<fn(&I)>,
}

impl<I: Encoding + ?Sized> Buffer<I> {
    pub(super) fn new() -> Self {
        Buffer { bytes: Vec::new(), checked: 0..0, is_finished: false, input: PhantomData }
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(super) fn push(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
        self.check();
    }

    /// Forgets the first `count` bytes, before so many more are `coming`.
    pub(super) fn drop_front(&mut self, count: usize, coming: usize) {
        self.bytes.drain(..count);
        self.checked = self.checked.start.saturating_sub(count)..self.checked.end.saturating_sub(count);
        let needed = self.bytes.len() + coming;
        if self.bytes.capacity() > LARGEST_KEPT.max(needed.saturating_mul(4)) {
            self.bytes.shrink_to(needed);
        }
    }

    /// Lets the input go on at `at`, whatever stands before that.
    pub(super) fn skip_to(&mut self, at: usize) {
        if at > self.checked.end {
            self.checked = at..at;
            self.check();
        }
    }

    fn check(&mut self) {
        self.checked.end += I::valid_length(&self.bytes[self.checked.end..]);
    }

    /// The input from `at` on, as far as it is valid, but no more than `limit` bytes.
    #[inline]
    #[allow(unsafe_code)]
    pub(super) fn input(&self, at: usize, limit: usize) -> &I {
        let checked = &self.bytes[self.checked.clone()][at - self.checked.start..];
        let is_inside = |at: usize| I::IS_TEXT && checked.get(at).is_some_and(|&byte| is_continuation(byte));
        let mut end = if is_inside(0) { 0 } else { checked.len().min(limit) };
        while end > 0 && is_inside(end) {
            end -= 1;
        }
        // SAFETY: these are checked bytes, and unless there are none, neither end lies inside a character.
        unsafe { I::from_valid(&checked[..end]) }
    }

    /// What keeps the input that reaches up to `end` from going on, if anything does.
    pub(super) fn ending(&self, end: usize) -> Option<Ending> {
        let rest = &self.bytes[end..];
        let next = &rest[..rest.len().min(LONGEST_CHARACTER)];
        match str::from_utf8(next) {
            Ok("") => self.is_finished.then_some(Ending::End),
            Err(error) if I::IS_TEXT && error.valid_up_to() == 0 => {
                (self.is_finished || error.error_len().is_some()).then_some(Ending::NotText)
            }
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_input_is_the_text_that_a_fresh_check_finds() {
        let bytes = ["aé日".as_bytes(), b"\xff\x80", "😎b".as_bytes(), b"\xe6\x97c\xf0\x9f"].concat();
        for (size, dropped) in (1..6).flat_map(|size| (0..bytes.len()).map(move |dropped| (size, dropped))) {
            let mut buffer = Buffer::<str>::new();
            buffer.push(&bytes[..dropped]);
            buffer.skip_to(dropped);
            buffer.drop_front(dropped / 2, 0);
            bytes[dropped..].chunks(size).for_each(|piece| buffer.push(piece));
            for at in dropped..=bytes.len() {
                buffer.skip_to(at - dropped / 2);
                for limit in 0..9 {
                    let window = &bytes[at..bytes.len().min(at + limit)];
                    let text = window.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                    assert_eq!(buffer.input(at - dropped / 2, limit).as_bytes(), text.as_bytes());
                }
            }
        }
    }
}
