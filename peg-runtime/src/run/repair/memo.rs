//! The outcomes of the repair machine's calls. They keep its backtracking from being exponential, and carry what a repair
//! has supposed into the other alternatives that make the same call.

use super::machine::{Machine, Observer, Shortcuts, Step};
use super::program::{Callee, Role};
use super::thread::{Frame, Thread};
use super::trail::Trail;
use crate::input::Encoding;
use crate::run::Group;
use crate::run::context::Window;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{rc::Rc, vec::Vec};

/// A call that takes no more steps than this is not worth a place in the memo.
const CHEAP: u64 = 256;

/// The outcomes of calls, by their offset and their routine.
#[derive(Default)]
pub(super) struct Memo {
    /// Those of the run at hand.
    recent: BTreeMap<Key, Vec<Known>>,
    /// The matches from earlier runs that hold a repair, which no other alternative could find by itself.
    repaired: BTreeMap<Key, Vec<Known>>,
    /// The calls of the run at hand that only Rust can decide, and in which no repair was met, with their groups.
    explored: BTreeSet<(Key, Rc<[Group]>)>,
}

type Key = (usize, u32, u32, [u32; 2], Window);

fn key(callee: &Callee, at: usize, window: Window) -> Key {
    (at, callee.routine, callee.state, callee.precedence, window)
}

impl Frame {
    fn key(&self) -> Key {
        key(&self.callee, self.start, self.nesting.window)
    }
}

struct Known {
    groups: Rc<[Group]>,
    /// The farthest failure by the time that it ended. A repair there or before might change its outcome.
    reach: usize,
    found: Option<Found>,
}

struct Found {
    end: usize,
    last_end: Option<usize>,
    /// The thread's trail before and after.
    trails: [Trail; 2],
    groups: Rc<[Group]>,
    repairs: usize,
}

impl Memo {
    pub(super) fn forget_run(&mut self) {
        self.recent.clear();
        self.explored.clear();
    }

    /// Whether this call has been interpreted in vain, so that it ends as generated code says.
    pub(super) fn is_explored(&self, thread: &Thread, callee: &Callee) -> bool {
        self.explored.contains(&(key(callee, thread.at, thread.nesting.window), Rc::clone(&thread.groups)))
    }

    /// Keeps the repaired matches of the latest run for those after it.
    pub(super) fn keep_repaired(&mut self) {
        for (key, known) in core::mem::take(&mut self.recent) {
            let mut repaired =
                known.into_iter().filter(|known| known.found.as_ref().is_some_and(|found| found.repairs > 0));
            if let Some(first) = repaired.next() {
                self.repaired.entry(key).or_default().extend([first].into_iter().chain(repaired));
            }
        }
    }

    /// Forgets the calls that began before `floor`, and those that came as far as `edit`.
    pub(super) fn prune(&mut self, floor: usize, edit: usize) {
        self.repaired.retain(|&(start, ..), known| {
            known.retain(|known| known.reach < edit);
            start >= floor && !known.is_empty()
        });
    }

    fn recall(&self, key: &Key, groups: &[Group], edit: usize) -> Option<&Known> {
        let repaired = self.repaired.get(key).into_iter().flatten().filter(|known| known.reach < edit);
        self.recent.get(key).into_iter().flatten().chain(repaired).find(|known| *known.groups == *groups)
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    /// Notes that `thread` has ended the call of `frame`, which has come as far as `reach`.
    pub(super) fn note_matched_call(&mut self, thread: &Thread, frame: &Frame, reach: usize) {
        let repairs = thread.repairs - frame.repairs;
        // A call that is all supposed would be recalled again and again at its place, as after a prefix operator.
        let is_kept = if repairs > 0 { thread.at > frame.start } else { self.is_costly(frame) };
        if is_kept {
            let (end, last_end) = (thread.at, Some(thread.last_end).filter(|&end| end != frame.last_end));
            let (trails, groups) = ([frame.trail.clone(), thread.trail.clone()], Rc::clone(&thread.groups));
            self.remember(frame, reach, Some(Found { end, last_end, trails, groups, repairs }));
        }
    }

    /// Notes that the calls of `thread` above `height` have failed.
    pub(super) fn note_failed_calls(&mut self, thread: &Thread, height: usize) {
        let count = thread.frames.height().saturating_sub(height);
        self.run.fuel = self.run.fuel.saturating_sub(count);
        for frame in thread.frames.iter().take(count) {
            match frame.exploring {
                _ if !self.is_costly(frame) => {}
                None => self.remember(frame, self.now.farthest, None),
                Some(_) => _ = self.memo.explored.insert((frame.key(), Rc::clone(&frame.groups))),
            }
        }
    }

    /// Whether the outcome of a call is remembered. How many steps it takes before the horizon depends on the optimiser,
    /// and nothing may depend on that.
    fn is_costly(&self, Frame { callee, start, nesting, entry, .. }: &Frame) -> bool {
        let is_hidden = *start < self.run.horizon && self.run.shortcuts != Shortcuts::Tokens;
        let is_long = entry.clock <= self.began.clock || self.now.clock - entry.clock > CHEAP;
        if callee.role != Role::Rule || nesting.tokens > 0 { callee.is_recursive } else { is_hidden || is_long }
    }

    fn remember(&mut self, frame: &Frame, reach: usize, found: Option<Found>) {
        if frame.start >= self.floor {
            let known = Known { groups: Rc::clone(&frame.groups), reach, found };
            self.memo.recent.entry(frame.key()).or_default().push(known);
        }
    }

    /// Ends the call as it has ended before, if that is known.
    pub(super) fn recall(&mut self, thread: &mut Thread, callee: &Callee, observer: Observer) -> Option<Step> {
        let (start, edit) = (thread.at, self.edits.on_trial.map_or(usize::MAX, |edit| edit.at));
        let Some(found) = &self.memo.recall(&key(callee, start, thread.nesting.window), &thread.groups, edit)?.found
        else {
            return Some(self.miss(thread, observer));
        };
        // A trial is thrown away, so its nodes need not be copied.
        if matches!(self.run.shortcuts, Shortcuts::All | Shortcuts::Clear) {
            let (first, entries) = (self.store.mark(), found.trails[1].since(&found.trails[0], &self.store.entries));
            self.store.entries.extend(entries);
            thread.trail.push_stored(first..self.store.mark());
        }
        (thread.pc, thread.at, thread.last_end) = (thread.pc + 1, found.end, found.last_end.unwrap_or(thread.last_end));
        (thread.groups, thread.repairs) = (Rc::clone(&found.groups), thread.repairs + found.repairs);
        Some(self.tell_of_token(thread, callee, start, observer))
    }
}
