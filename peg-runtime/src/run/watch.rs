//! A run that only finds out whether the grammar looks past the end of the input, and can be resumed on more of it.
//!
//! Up to its first look past the end, a run goes the same way on any longer input. So a long loop keeps a bookmark at a
//! recent iteration, and the next run, which meets the loops in the same order, goes straight there. Moving a bookmark
//! drops those of the loops inside the iterations that it passes, so there are few.

use super::Group;
use super::context::Context;
use crate::compat::cold_path;
use crate::input::Encoding;
use crate::report::refusal::Refusal;
use alloc::vec::Vec;

/// A loop moves its bookmark once it has come this many bytes, or more while it is far from the end.
const BOOKMARK_INTERVAL: usize = 32;

/// What one watching run leaves to the next.
pub(crate) struct Watch {
    /// In the order in which their loops were entered.
    bookmarks: Vec<Bookmark>,
    /// How many bytes a loop comes before it moves its bookmark.
    interval: usize,
    /// The length of this run's input.
    input_length: usize,
    /// The length of the input of the run before.
    seen: usize,
    /// How many of the bookmarks lie behind this run.
    passed: usize,
    /// How many loops this run has entered, not counting those in the iterations before a bookmark.
    entered: usize,
    pub(super) has_looked_past_end: bool,
    /// What a `->?` function refused in the run that this one repeats.
    pub(super) refused: Option<Refusal>,
    /// Whether a run may have met other loops than the one before, and so could take a bookmark that is not its own.
    may_be_out_of_step: bool,
    /// Whether a bookmark has been taken since then, so that the outcome has to be checked by a run from the start.
    pub(crate) is_doubtful: bool,
}

/// One entry into a loop.
///
/// No function out of line has its address, so it costs no stores in a run that does not watch.
#[derive(Clone, Copy)]
pub struct Visit {
    /// How many loops the run had entered, this one included.
    ordinal: usize,
    start: usize,
    /// The offset from which the loop's bookmark is to be moved.
    due: usize,
}

/// The state of a loop at the start of an iteration.
struct Bookmark {
    owner: Owner,
    at: usize,
    /// The loop's count, or the rule that a cycle of tail calls has come to.
    number: usize,
    groups: Vec<Group>,
}

/// The ordinal of a visit, where it began, and which loop of its grammar it is.
type Owner = (usize, usize, usize);

/// A visit, and the offset and the number that it goes on with.
type Resumed = (Visit, usize, usize);

impl Watch {
    /// For one run, which so needs no bookmarks.
    pub(super) fn once(refused: Option<Refusal>) -> Watch {
        Watch {
            bookmarks: Vec::new(),
            interval: usize::MAX,
            input_length: 0,
            seen: 0,
            passed: 0,
            entered: 0,
            has_looked_past_end: false,
            refused,
            may_be_out_of_step: false,
            is_doubtful: false,
        }
    }

    /// For runs on an input that grows.
    pub(crate) fn resuming() -> Watch {
        Watch { interval: BOOKMARK_INTERVAL, ..Watch::once(None) }
    }

    /// Readies the watch for a run on the same input, or a longer one.
    pub(super) fn restart(&mut self, input_length: usize) {
        self.seen = self.input_length;
        (self.input_length, self.passed, self.entered, self.has_looked_past_end) = (input_length, 0, 0, false);
    }

    /// Readies the watch for another input.
    pub(crate) fn forget(&mut self) {
        self.bookmarks.clear();
        self.input_length = 0;
        (self.may_be_out_of_step, self.is_doubtful) = (false, false);
    }

    /// Notes that the loops to come need not be those of the run before: a cache has answered in place of some, or
    /// they are another grammar's.
    #[inline]
    pub(super) fn lose_step(&mut self) {
        self.may_be_out_of_step = true;
    }

    /// Where a loop that stands at `at` is to move its bookmark. In new text that is halfway to the end, so a large piece
    /// costs few moves. What that leaves out is read once more by the next run, which marks it closely.
    #[inline]
    fn due(&self, at: usize) -> usize {
        let halfway = if at < self.seen { 0 } else { (self.input_length - at) / 2 };
        at.saturating_add(self.interval.max(halfway))
    }

    /// The bookmark of the loop that has just been entered.
    #[inline]
    fn bookmark(&mut self, site: usize, start: usize) -> Option<&Bookmark> {
        while self.bookmarks.get(self.passed)?.owner.0 < self.entered {
            self.passed += 1;
        }
        let bookmark = Some(&self.bookmarks[self.passed]).filter(|each| each.owner == (self.entered, start, site))?;
        self.is_doubtful |= self.may_be_out_of_step;
        Some(bookmark)
    }

    /// Returns where the loop's bookmark is due, and the offset and the number that it goes on with.
    #[cold]
    #[inline(never)]
    fn enter_loop(&mut self, site: usize, start: usize, number: usize, groups: &mut [Group]) -> (usize, usize, usize) {
        self.entered += 1;
        if self.has_looked_past_end {
            // An abandoned run is sent to the end, where no loop has anything to read.
            return (self.input_length, self.input_length, number);
        }
        let (at, number) = match self.bookmark(site, start).filter(|bookmark| bookmark.groups.len() == groups.len()) {
            Some(bookmark) => {
                groups.copy_from_slice(&bookmark.groups);
                (bookmark.at, bookmark.number)
            }
            None => (start, number),
        };
        (self.due(at), at, number)
    }

    /// Returns where the bookmark is next due, unless the run is abandoned.
    #[cold]
    #[inline(never)]
    fn move_bookmark(&mut self, owner: Owner, at: usize, number: usize, groups: &[Group]) -> Option<usize> {
        if self.has_looked_past_end {
            return None;
        }
        while self.bookmarks.pop_if(|later| later.owner.0 >= owner.0).is_some() {}
        self.bookmarks.push(Bookmark { owner, at, number, groups: groups.to_vec() });
        (self.passed, self.entered) = (self.bookmarks.len(), owner.0);
        Some(self.due(at))
    }
}

impl Visit {
    /// Enters the loop `site` at `at`, with the `number` and the `groups` that its iterations change. If the loop has a
    /// bookmark, it goes on from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter<I: Encoding + ?Sized>(
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        number: usize,
        groups: &mut [Group],
    ) -> Resumed {
        let Some(watch) = cx.watch() else { return (Visit { ordinal: 0, start: at, due: usize::MAX }, at, number) };
        let (due, resumed_at, number) = watch.enter_loop(site, at, number, groups);
        (Visit { ordinal: watch.entered, start: at, due }, resumed_at, number)
    }

    /// [`Self::enter`] in less code, for a loop that changes nothing but the position.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter_plain<I: Encoding + ?Sized>(cx: &mut Context<I>, site: usize, at: &mut usize) -> Visit {
        let visit;
        (visit, *at, _) = Visit::enter(cx, site, *at, 0, &mut []);
        visit
    }

    /// [`Self::iterate`] for such a loop.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn iterate_plain<I: Encoding + ?Sized>(&mut self, cx: &mut Context<I>, site: usize, at: usize) -> bool {
        self.iterate(cx, site, at, 0, &[])
    }

    /// Notes that an iteration begins at `at`, and says whether to leave the loop because the run is abandoned.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn iterate<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        number: usize,
        groups: &[Group],
    ) -> bool {
        if at < self.due {
            return false;
        }
        cold_path();
        let Some(watch) = cx.watch() else { return false };
        let Some(due) = watch.move_bookmark((self.ordinal, self.start, site), at, number, groups) else { return true };
        self.due = due;
        false
    }
}
