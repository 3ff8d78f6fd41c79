//! Where the text has been repaired, which every thread has to know.
//!
//! Something that is supposed belongs to one thread, and other alternatives get it through the memo of the calls around
//! it. Text that is deleted is passed over by each thread that comes to it.

use super::machine::{Machine, Step};
use super::thread::Thread;
use crate::input::Encoding;
use alloc::collections::{BTreeMap, BTreeSet};
use core::ops::Range;

/// A repair at some offset.
#[derive(Clone, Copy)]
pub(super) struct Edit {
    pub(super) at: usize,
    /// Whether it lies inside a plain token, or inside blanks.
    pub(super) is_in_token: bool,
    pub(super) deletion: Option<Deletion>,
}

#[derive(Clone, Copy)]
pub(super) struct Deletion {
    pub(super) end: usize,
    /// The end of the grammar's usual blanks after that.
    pub(super) blanks_end: usize,
}

#[derive(Clone, Default)]
pub(super) struct Edits {
    made: BTreeMap<usize, Edit>,
    /// The offsets of the last of them, and of the last in a token.
    last: [Option<usize>; 2],
    /// One that is being tried.
    pub(super) on_trial: Option<Edit>,
    /// The `->?` whose refusals have been reported, each with its text.
    excused: BTreeSet<(usize, usize, usize)>,
}

impl Edits {
    pub(super) fn add(&mut self, edit: Edit) {
        self.made.entry(edit.at).or_insert(edit);
        self.last = self.last_with(Some(edit));
    }

    fn last_with(&self, edit: Option<Edit>) -> [Option<usize>; 2] {
        let offsets = [edit, edit.filter(|edit| edit.is_in_token)].map(|edit| edit.map(|edit| edit.at));
        [self.last[0].max(offsets[0]), self.last[1].max(offsets[1])]
    }

    pub(super) fn has_one_at(&self, at: usize) -> bool {
        self.made.contains_key(&at)
    }

    /// The offset of the last that has been made.
    pub(super) fn last(&self) -> Option<usize> {
        self.last[0]
    }

    /// Whether a call from `at` can meet none. A token meets only those that lie in a token.
    pub(super) fn are_behind(&self, at: usize, is_token: bool) -> bool {
        self.last_with(self.on_trial)[usize::from(is_token)].is_none_or(|last| last < at)
    }

    /// The offset of the first from `at` on.
    pub(super) fn next(&self, at: usize) -> Option<usize> {
        let made = self.made.range(at..).next().map(|(&offset, _)| offset);
        made.into_iter().chain(self.on_trial.map(|edit| edit.at).filter(|&offset| offset >= at)).min()
    }

    /// What is deleted where `thread` stands.
    pub(super) fn deletion(&self, thread: &Thread) -> Option<Deletion> {
        let made = || self.last[0].filter(|&last| thread.at <= last).and_then(|_| self.made.get(&thread.at).copied());
        let edit = self.on_trial.filter(|edit| edit.at == thread.at).or_else(made)?;
        let is_in_window = thread.nesting.window.end().is_none_or(|end| thread.at < end);
        edit.deletion.filter(|_| is_in_window && (edit.is_in_token || thread.nesting.tokens == 0))
    }

    pub(super) fn excuse(&mut self, site: usize, text: &Range<usize>) {
        self.excused.insert((site, text.start, text.end));
    }

    pub(super) fn excuses(&self, site: usize, text: &Range<usize>) -> bool {
        self.excused.contains(&(site, text.start, text.end))
    }
}

impl<'a, 'i: 'a, I: Encoding + ?Sized> Machine<'a, 'i, I> {
    /// Passes over deleted text and the blanks after it. The thread then comes to the same instruction again.
    pub(super) fn delete(&self, thread: &mut Thread, Deletion { end, blanks_end }: Deletion) -> Step {
        let blanks = self.program.routines[thread.locals.routine].blanks;
        thread.pass_over(thread.at..if blanks.is_some() { end } else { blanks_end });
        if let Some(blanks) = blanks {
            thread.enter(self.program, &self.program.callees[blanks as usize], self.now, None);
        }
        Ok(())
    }
}
