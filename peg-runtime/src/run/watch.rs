//! A run that only finds out whether the grammar looks past the end of the input, and can be resumed on more of it.
//!
//! Up to its first look past the end, a run goes the same way on any longer input. So a long loop keeps a bookmark at a
//! recent turn, and the next run, which meets the loops in the same order, goes straight there. Moving a bookmark drops
//! those of the turns that it passes, so there are few.

use super::context::Context;
use super::retries::Extent;
use crate::input::Encoding;
use crate::report::refusal::Refusal;
use alloc::vec::Vec;

/// A loop moves its bookmark once it has come this many bytes.
#[cfg(feature = "std")]
const STRIDE: usize = 32;

/// What one run leaves to the next.
pub(crate) struct Watch {
    /// By their ordinals.
    bookmarks: Vec<Bookmark>,
    stride: usize,
    /// How many of them lie behind this run,
    passed: usize,
    /// and how many loops it has entered, not counting those in the turns before a bookmark.
    entered: usize,
    pub(super) has_looked_past_end: bool,
    /// What a `->?` function refused in the first run.
    pub(super) refused: Option<Refusal>,
    /// Whether a run may have met other loops than the one before, and so could take a bookmark that is not its own.
    may_be_out_of_step: bool,
    /// Whether a bookmark has been taken since then.
    pub(crate) is_doubtful: bool,
}

/// One entry into a loop.
#[derive(Clone, Copy)]
pub struct Visit {
    ordinal: usize,
    start: usize,
    /// The offset from which its bookmark is to be moved.
    due: usize,
}

struct Bookmark {
    /// The ordinal of the visit, where that began, and which loop of its grammar it is.
    owner: (usize, usize, usize),
    at: usize,
    number: usize,
    groups: Vec<Extent>,
}

impl Watch {
    /// For one run, which so needs no bookmarks.
    pub(super) fn once(refused: Option<Refusal>) -> Watch {
        Watch {
            bookmarks: Vec::new(),
            stride: usize::MAX,
            passed: 0,
            entered: 0,
            has_looked_past_end: false,
            refused,
            may_be_out_of_step: false,
            is_doubtful: false,
        }
    }

    /// For runs on an input that grows.
    #[cfg(feature = "std")]
    pub(crate) fn resuming() -> Watch {
        Watch { stride: STRIDE, ..Watch::once(None) }
    }

    /// Readies it for a run on the same input, or a longer one.
    pub(super) fn rewind(&mut self) {
        (self.passed, self.entered, self.has_looked_past_end) = (0, 0, false);
    }

    /// Readies it for another input.
    pub(crate) fn forget(&mut self) {
        self.bookmarks.clear();
        (self.may_be_out_of_step, self.is_doubtful) = (false, false);
    }

    /// The bookmark of the loop that has just been entered.
    #[inline]
    fn take(&mut self, site: usize, start: usize) -> Option<&Bookmark> {
        while self.bookmarks.get(self.passed)?.owner.0 < self.entered {
            self.passed += 1;
        }
        let bookmark = Some(&self.bookmarks[self.passed]).filter(|each| each.owner == (self.entered, start, site))?;
        self.is_doubtful |= self.may_be_out_of_step;
        Some(bookmark)
    }

    /// An abandoned run is sent to the `end`, where no loop has anything to read.
    #[inline(never)]
    fn resume(&mut self, site: usize, start: usize, number: usize, groups: &mut [Extent], end: usize) -> Resumed {
        self.entered += 1;
        let (ordinal, stride) = (self.entered, self.stride);
        if self.has_looked_past_end {
            return (Visit { ordinal, start, due: end }, end, number);
        }
        let (at, number) = match self.take(site, start).filter(|bookmark| bookmark.groups.len() == groups.len()) {
            Some(bookmark) => {
                groups.copy_from_slice(&bookmark.groups);
                (bookmark.at, bookmark.number)
            }
            None => (start, number),
        };
        (Visit { ordinal, start, due: at.saturating_add(stride) }, at, number)
    }

    #[inline(never)]
    fn keep_place(&mut self, visit: &mut Visit, site: usize, at: usize, number: usize, groups: &[Extent]) -> bool {
        if !self.has_looked_past_end {
            while self.bookmarks.pop_if(|later| later.owner.0 >= visit.ordinal).is_some() {}
            let owner = (visit.ordinal, visit.start, site);
            self.bookmarks.push(Bookmark { owner, at, number, groups: groups.to_vec() });
            (self.passed, self.entered) = (self.bookmarks.len(), visit.ordinal);
            visit.due = at.saturating_add(self.stride);
        }
        self.has_looked_past_end
    }
}

/// A visit, and the offset and the number that it goes on with.
type Resumed = (Visit, usize, usize);

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Enters the loop `site` at `at`, with the `number` and the `groups` that its turns change.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn resume(&mut self, site: usize, at: usize, number: usize, groups: &mut [Extent]) -> Resumed {
        match &mut self.watch {
            Some(watch) => watch.resume(site, at, number, groups, self.horizon),
            None => (Visit { ordinal: 0, start: at, due: usize::MAX }, at, number),
        }
    }

    /// Notes that a turn begins at `at`, and says whether to leave the loop because the run is abandoned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn keep_place(&mut self, visit: &mut Visit, site: usize, at: usize, number: usize, groups: &[Extent]) -> bool {
        at >= visit.due && self.watch.as_mut().is_some_and(|watch| watch.keep_place(visit, site, at, number, groups))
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
