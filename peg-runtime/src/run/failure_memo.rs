//! The costly attempts that have failed, so that no input takes exponential time.
//!
//! The attempts in question are alternatives, iterations and predicates after which the same recursive rule may be read
//! again. One that is known to fail is passed over, so a second reading goes straight down the path that matches. That
//! needs no values. A predicate gives its input back either way, so its match is kept too.
//!
//! Only an attempt that backtracked many times is kept, so most runs keep none.

use super::Group;
use super::context::{Context, Record};
use super::positions::ByPosition;
use crate::input::Encoding;
use alloc::boxed::Box;

/// Which attempt of the grammar it is, its offset, and what it depends on from outside: named groups, the match so far
/// of a left-recursive rule, the window, and arguments.
type AttemptKey<Groups> = (usize, usize, Groups);

/// An attempt that backtracked more often than this is kept.
const CHEAP: usize = 64;

/// The costly attempts of one run. `K` is one thing that they depend on.
pub struct FailureMemo<K = Group> {
    /// How many attempts have given their input back. A costly one counts as one, whatever happened inside it.
    backtracks: usize,
    /// No attempt that is kept lies at or past this offset.
    frontier: usize,
    known: ByPosition<Known<K>>,
    /// The [`History::epoch`](super::recovery::History::epoch) when [`Self::may_span_first_error`] last asked.
    epoch: usize,
    /// An attempt with a lower mark than this may have begun in an earlier epoch.
    first_mark_of_epoch: usize,
}

struct Known<K> {
    site: usize,
    groups: Box<[K]>,
    has_matched: bool,
    record: Record,
}

impl<K: Copy + PartialEq> FailureMemo<K> {
    /// A memo with no attempts.
    pub const EMPTY: Self =
        FailureMemo { backtracks: 0, frontier: 0, known: ByPosition::EMPTY, epoch: 0, first_mark_of_epoch: 0 };

    /// The mark for [`Self::backtrack`], to be taken as an attempt begins.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> usize {
        self.backtracks
    }

    /// Whether an attempt matches, if that is known. Its effects are then replayed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn recall<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        (site, at, groups): AttemptKey<impl AsRef<[K]>>,
    ) -> Option<bool> {
        // The copy keeps the key out of memory on the usual path.
        if at < self.frontier { self.look_up(cx, site, at, { groups }.as_ref()) } else { None }
    }

    #[cold]
    #[inline(never)]
    fn look_up<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        groups: &[K],
    ) -> Option<bool> {
        let is_same =
            |known: &&Known<K>| known.site == site && *known.groups == *groups && known.record.is_valid(cx, at);
        let known = self.known.at(at).find(is_same)?;
        self.backtracks += 1;
        known.record.replay(cx);
        Some(known.has_matched)
    }

    /// Counts an attempt that has failed, or a predicate that has ended, and keeps its outcome if it was costly.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn backtrack<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        (site, at, groups): AttemptKey<impl AsRef<[K]>>,
        mark: usize,
        has_matched: bool,
    ) {
        self.backtracks += 1;
        if self.backtracks - mark > CHEAP {
            self.backtracks = mark + 1;
            self.keep(cx, site, at, { groups }.as_ref(), has_matched);
        }
    }

    #[cold]
    #[inline(never)]
    fn keep<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        site: usize,
        at: usize,
        groups: &[K],
        has_matched: bool,
    ) {
        if cx.has_met_user_state() || self.may_span_first_error(cx) {
            return;
        }
        // Backtracking drops the errors that were recovered from inside, so the present mark serves as the start.
        if let Some(record) = cx.record_since(cx.mark()) {
            self.known.add(at, Known { site, groups: groups.into(), has_matched, record });
            self.frontier = self.frontier.max(at + 1);
        }
    }

    /// Whether the costly attempt that has just been counted may have begun before the first error and ended after it.
    ///
    /// To ask the context at the start of every attempt would slow every parse. So when the error is first seen here,
    /// all the attempts that are open are suspected. Each is kept the next time that it is made, which at most doubles
    /// the work.
    fn may_span_first_error<I: Encoding + ?Sized>(&mut self, cx: &Context<I>) -> bool {
        let Some(history) = cx.history().filter(|history| history.has_erred()) else { return false };
        let mark = self.backtracks - 1;
        let is_suspect = self.epoch != history.epoch() || mark < self.first_mark_of_epoch;
        if is_suspect {
            (self.epoch, self.first_mark_of_epoch) = (history.epoch(), self.backtracks);
        }
        is_suspect
    }
}
