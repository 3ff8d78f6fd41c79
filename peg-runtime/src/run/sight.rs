//! How far a run that notes no failures has looked: enough to tell that it has kept clear of the end of its input.

use super::context::Context;
use super::retries::Extent;
use crate::input::Encoding;

/// A run depends only on bytes that lie less than this far past where it ends, or past an offset that it has noted.
pub const SIGHT: usize = 64;

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Notes that a pattern has failed at `at`, which may be far from where it began.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn give_up(&mut self, at: usize) {
        self.horizon = self.horizon.max(at);
    }

    /// Notes a look at the bytes up to so many `ahead` of `at`, which says nothing of where an error lies.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn look(&mut self, at: usize, ahead: usize) {
        self.farthest_look = self.farthest_look.max(at.saturating_add(ahead));
    }

    /// Whether so many bytes are left at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn has_room(&mut self, bytes: &[u8], at: usize, length: usize) -> bool {
        let has_room = bytes.len() - at >= length;
        if !has_room {
            self.look(at, length);
        }
        has_room
    }

    /// The end of `text`, if it stands at `at`.
    #[inline]
    pub(super) fn text_at(&mut self, bytes: &[u8], at: usize, text: &[u8]) -> Option<usize> {
        (self.has_room(bytes, at, text.len()) && bytes[at..].starts_with(text)).then_some(at + text.len())
    }

    /// The end of the repeat at `at` of the text that a named group matched.
    #[inline]
    pub fn repeat_of(&mut self, bytes: &[u8], at: usize, group: Extent) -> Option<usize> {
        let (start, end) = group?;
        self.text_at(bytes, at, &bytes[start..end])
    }

    /// Whether a run that has matched up to `end` is sure not to have looked past an input of this `length`.
    #[inline]
    pub(crate) fn has_kept_clear(&self, end: usize, length: usize) -> bool {
        length.checked_sub(SIGHT).is_some_and(|last| end.max(self.horizon).max(self.farthest_look) <= last)
    }
}
