//! How far the fast code has looked: enough to guess where an error lies, and to tell that more input changes nothing.

use super::{Group, group_text};

/// A run depends only on bytes that lie less than this far past where it ends, or past an offset that it has noted.
/// So a pattern that looks no farther need note nothing.
pub const UNNOTED_LOOK_AHEAD: usize = 64;

/// The farthest offsets that a run has examined and then gone back from.
pub struct LookAhead {
    /// The farthest at which a pattern has failed.
    failure: usize,
    /// The farthest that was examined in any other way.
    other: usize,
}

impl LookAhead {
    pub(super) const NONE: LookAhead = LookAhead { failure: 0, other: 0 };

    /// Notes that a pattern has failed at `at`, which may be far from where it began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note_failure(&mut self, at: usize) {
        self.failure = self.failure.max(at);
    }

    /// Notes a look at the bytes up to so many `ahead` of `at`, which says nothing of where an error lies.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&mut self, at: usize, ahead: usize) {
        self.other = self.other.max(at.saturating_add(ahead));
    }

    /// Whether `length` bytes are left at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_room(&mut self, bytes: &[u8], at: usize, length: usize) -> bool {
        let has_room = bytes.len() - at >= length;
        if !has_room {
            self.note(at, length);
        }
        has_room
    }

    /// The end of `text`, if it stands at `at`.
    #[inline]
    pub(super) fn text_at(&mut self, bytes: &[u8], at: usize, text: &[u8]) -> Option<usize> {
        (self.has_room(bytes, at, text.len()) && bytes[at..].starts_with(text)).then_some(at + text.len())
    }

    /// The end of a `=name` at `at`, if the text of its `group` stands there.
    #[inline]
    pub fn back_reference(&mut self, bytes: &[u8], at: usize, group: Group) -> Option<usize> {
        self.text_at(bytes, at, group_text(bytes, group)?)
    }

    /// Where the error of a failed run probably lies. The next guess starts afresh.
    pub(super) fn take_error_guess(&mut self) -> usize {
        core::mem::take(&mut self.failure)
    }

    /// Whether a run that has matched up to `end` is sure not to have looked past an input of this `length`.
    #[inline]
    pub(crate) fn has_kept_clear(&self, end: usize, length: usize) -> bool {
        length.checked_sub(UNNOTED_LOOK_AHEAD).is_some_and(|last| end.max(self.failure).max(self.other) <= last)
    }
}
