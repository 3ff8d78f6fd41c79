//! The cache of a `#[memo]` rule.

use super::context::Context;
use super::explain::Surroundings;
use crate::input::Encoding;
use crate::report::failures::{Failures, Level};
use crate::report::recovered::Recovered;
use alloc::{boxed::Box, vec::Vec};

/// The loosest level that a call of an operator table takes, and the loosest prefix that it may begin with.
pub type Floor = [u32; 2];

/// The outcomes of one rule by position.
pub struct Memo<T> {
    /// The offset at which the run began, so that a late start does not pay for the input before it.
    base: usize,
    /// For each position, the number of its latest entry, from 1.
    latest: Vec<usize>,
    entries: Vec<Entry<T>>,
}

struct Entry<T> {
    outcome: Option<T>,
    /// Labels and failures count for nothing in a predicate, so an outcome from there does not serve outside.
    surroundings: Surroundings,
    floor: Floor,
    recovered: Box<[Recovered]>,
    /// What it expected, if a token around it might forget that.
    failures: Option<Box<Level>>,
    /// The number of the entry before this one for the same position.
    earlier: usize,
}

/// A copy of a rule's outcome.
#[inline]
pub fn cached<T: Clone>(outcome: &T) -> T {
    outcome.clone()
}

impl<T> Memo<T> {
    /// An empty cache for a run that begins at `base`.
    #[inline]
    pub fn new(base: usize) -> Self {
        Memo { base, latest: Vec::new(), entries: Vec::new() }
    }

    /// The outcome at `at`, with its errors and failures recorded again. If it is not known, [`Self::keep`] must follow.
    pub fn recall<I: Encoding + ?Sized>(
        &self,
        cx: &mut Context<I>,
        at: usize,
        floor: Floor,
        copy: impl Fn(&T) -> T,
    ) -> Option<Option<T>> {
        let entry = self.find(at, floor, cx.surroundings());
        match (cx.failures(), entry) {
            (Some(failures), None) => failures.begin_memo(at),
            (Some(failures), Some(Entry { failures: Some(own), .. })) => failures.replay(own),
            _ => {}
        }
        cx.recovered.extend_from_slice(&entry?.recovered);
        Some(entry?.outcome.as_ref().map(copy))
    }

    fn find(&self, at: usize, floor: Floor, surroundings: Surroundings) -> Option<&Entry<T>> {
        let mut number = *self.latest.get(at - self.base)?;
        loop {
            let entry = &self.entries[number.checked_sub(1)?];
            if entry.surroundings == surroundings && entry.floor == floor {
                return Some(entry);
            }
            number = entry.earlier;
        }
    }

    /// Keeps the outcome at `at`, with the errors recovered from since `mark`.
    pub fn keep<I: Encoding + ?Sized>(
        &mut self,
        cx: &mut Context<I>,
        at: usize,
        floor: Floor,
        mark: usize,
        outcome: Option<T>,
    ) {
        // A `#[recover]` rule may catch what has ended the parse, and that is no plain failure.
        if cx.halted() {
            return;
        }
        let index = at - self.base;
        if index >= self.latest.len() {
            self.latest.resize(index + 1, 0);
        }
        self.entries.push(Entry {
            outcome,
            surroundings: cx.surroundings(),
            floor,
            recovered: cx.recovered[mark..].into(),
            failures: cx.failures().and_then(Failures::end_memo),
            earlier: self.latest[index],
        });
        self.latest[index] = self.entries.len();
    }
}
