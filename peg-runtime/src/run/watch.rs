//! A run that only finds out whether the grammar looks past the end of the input, and can be resumed on more of it.
//!
//! Up to its first look past the end, a run goes the same way on any longer input. So each loop keeps a bookmark at its
//! latest turn, and the next run, which meets the loops in the same order, goes straight there. A turn that is complete
//! drops the bookmarks inside it, so there are few.

use super::context::Context;
use super::retries::Extent;
use crate::input::Encoding;
use crate::report::refusal::Refusal;
use alloc::{borrow::ToOwned, vec::Vec};

/// What one run leaves to the next.
#[derive(Default)]
pub(crate) struct Watch {
    bookmarks: Vec<Bookmark>,
    /// How many of them this run has met.
    met: usize,
    pub(super) has_looked_past_end: bool,
    /// What a `->?` function refused in the first run.
    pub(super) refused: Option<Refusal>,
    /// Whether a run may have met other loops than the one before, and so have taken a bookmark that was not its own.
    may_be_out_of_step: bool,
    /// Whether a bookmark has been taken since then.
    is_doubtful: bool,
}

struct Bookmark {
    /// Which loop of its grammar, where it began, and with what number.
    entry: (usize, usize, usize),
    at: usize,
    number: usize,
    groups: Vec<Extent>,
}

impl Watch {
    /// Readies it for a run on the same input, or a longer one.
    pub(super) fn rewind(&mut self) {
        (self.met, self.has_looked_past_end) = (0, false);
    }

    /// Readies it for another input.
    pub(crate) fn forget(&mut self) {
        self.bookmarks.clear();
        (self.may_be_out_of_step, self.is_doubtful) = (false, false);
    }

    /// Whether its answer has to be confirmed by a run from the start.
    #[cfg(feature = "std")]
    pub(crate) fn is_doubtful(&self) -> bool {
        self.is_doubtful
    }

    #[inline(never)]
    fn resume(&mut self, entry: (usize, usize, usize), groups: &mut [Extent]) -> (usize, usize, usize) {
        let (index, (_, at, number)) = (self.met, entry);
        if self.has_looked_past_end {
            return (index, at, number);
        }
        self.met += 1;
        match self.bookmarks.get(index).filter(|bookmark| bookmark.entry == entry) {
            Some(bookmark) if bookmark.at > at && bookmark.groups.len() == groups.len() => {
                self.is_doubtful |= self.may_be_out_of_step;
                groups.copy_from_slice(&bookmark.groups);
                return (index, bookmark.at, bookmark.number);
            }
            Some(_) => {}
            None => {
                self.bookmarks.truncate(index);
                self.bookmarks.push(Bookmark { entry, at, number, groups: Vec::new() });
            }
        }
        (index, at, number)
    }

    #[inline(never)]
    fn keep_place(&mut self, index: usize, at: usize, number: usize, groups: &[Extent]) -> bool {
        if !self.has_looked_past_end && self.bookmarks[index].at < at {
            self.met = index + 1;
            self.bookmarks.truncate(self.met);
            let bookmark = &mut self.bookmarks[index];
            (bookmark.at, bookmark.number) = (at, number);
            groups.clone_into(&mut bookmark.groups);
        }
        self.has_looked_past_end
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Enters the loop `site` at `at`, with the `number` and `groups` that its turns change. Returns the index of its
    /// bookmark, and the offset and the number to go on with.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume(&mut self, site: usize, at: usize, number: usize, groups: &mut [Extent]) -> (usize, usize, usize) {
        match &mut self.watch {
            Some(watch) => watch.resume((site, at, number), groups),
            None => (0, at, number),
        }
    }

    /// Moves a loop's bookmark to the turn that begins at `at`, and says whether the run is abandoned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_place(&mut self, bookmark: usize, at: usize, number: usize, groups: &[Extent]) -> bool {
        match &mut self.watch {
            Some(watch) => watch.keep_place(bookmark, at, number, groups),
            None => false,
        }
    }

    /// Whether the run has found out all that it was for.
    #[inline]
    pub fn is_abandoned(&self) -> bool {
        self.watch.as_ref().is_some_and(|watch| watch.has_looked_past_end)
    }

    /// Notes that the loops to come need not be those of the run before: a cache has answered in place of some, or
    /// they are another grammar's.
    #[inline]
    pub(super) fn lose_step(&mut self) {
        if let Some(watch) = &mut self.watch {
            watch.may_be_out_of_step = true;
        }
    }
}
