//! What the run that words an error gathers.

use super::farthest::Farthest;
use super::fault::Fault;
use super::refusal::Refusal;
use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

/// A part of a grammar whose failures are gathered apart, until it is known what becomes of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// A `#[token]` rule, which leaves nothing expected once it has matched.
    Token,
    /// A `#[skip]` rule, whose failures outlive any token around it.
    Spaced,
    /// One turn of an operator table.
    Operators,
}

pub(crate) struct Failures {
    /// The whole run and the open scopes, outermost first. Those past `depth` are kept for their buffers.
    levels: Vec<Level>,
    depth: usize,
    pub(crate) input_length: usize,
    pub(crate) looked_past_end: bool,
    /// The farthest text that a `!` has refused for being a keyword.
    keyword: Option<Range<usize>>,
    /// What a `->?` function refused in the first run.
    pub(crate) refused: Option<Refusal>,
}

/// The failures in one scope.
#[derive(Clone, Default)]
pub(crate) struct Level {
    start: usize,
    all: Farthest,
    /// Those that lay in a `#[skip]` rule.
    lasting: Farthest,
}

impl Level {
    fn is_at_start(&self) -> bool {
        self.all.at == self.start && self.all.rejection.is_none()
    }
}

impl Failures {
    /// For a run from `start`.
    pub(crate) fn new(start: usize, input_length: usize) -> Box<Failures> {
        let mut whole = Level::default();
        whole.all.restart(start);
        let levels = vec![whole];
        Box::new(Failures { levels, depth: 0, input_length, looked_past_end: false, keyword: None, refused: None })
    }

    /// The farthest failure of the innermost scope.
    pub(crate) fn into_fault(mut self) -> Fault {
        Fault::Failure { farthest: core::mem::take(self.farthest()), keyword: self.keyword }
    }

    /// The farthest failure so far, in any open scope.
    pub(crate) fn reach(&self) -> usize {
        self.levels[..=self.depth].iter().map(|level| level.all.at).fold(0, usize::max)
    }

    pub(crate) fn note_keyword(&mut self, text: Range<usize>) {
        if self.keyword.as_ref().is_none_or(|known| known.start < text.start) {
            self.keyword = Some(text);
        }
    }

    /// Those of the innermost scope.
    pub(crate) fn farthest(&mut self) -> &mut Farthest {
        &mut self.levels[self.depth].all
    }

    pub(crate) fn open(&mut self, start: usize) {
        self.depth += 1;
        if self.depth == self.levels.len() {
            self.levels.push(Level::default());
        }
        let level = &mut self.levels[self.depth];
        level.start = start;
        level.all.restart(start);
        level.lasting.restart(start);
    }

    /// Opens a scope for a `#[memo]` rule, unless its failures are sure to last.
    pub(crate) fn begin_memo(&mut self, start: usize) {
        if self.depth > 0 {
            self.open(start);
        }
    }

    /// The failures of that rule, for `replay`.
    pub(crate) fn end_memo(&mut self) -> Option<Box<Level>> {
        let outer = self.depth.checked_sub(1)?;
        let level = Box::new(self.levels[self.depth].clone());
        self.depth = outer;
        self.replay(&level);
        Some(level)
    }

    pub(crate) fn replay(&mut self, level: &Level) {
        self.levels[self.depth].all.merge(&level.all);
        self.levels[self.depth].lasting.merge(&level.lasting);
    }

    /// Closes a scope, and hands on the failures that it leaves.
    pub(crate) fn close(&mut self, scope: Scope, has_matched: bool) {
        let (outer, inner) = self.levels.split_at_mut(self.depth);
        let (outer, Level { start, all, lasting }) = (&mut outer[self.depth - 1], &inner[0]);
        outer.all.merge(if scope == Scope::Token && has_matched { lasting } else { all });
        match scope {
            Scope::Spaced => outer.lasting.merge(all),
            // An operator that is not there has not been tried.
            Scope::Operators if lasting.at == *start => {}
            Scope::Token | Scope::Operators => outer.lasting.merge(lasting),
        }
        self.depth -= 1;
    }

    /// Closes the scope of a `&`. All that counts of it is what it expected at its start, if it failed there.
    pub(crate) fn close_lookahead(&mut self, is_wanted: bool) {
        let (outer, inner) = self.levels.split_at_mut(self.depth);
        self.depth -= 1;
        if is_wanted && inner[0].is_at_start() {
            outer[self.depth].all.merge(&inner[0].all);
        }
    }

    /// Whether anything has failed in the innermost scope.
    pub(crate) fn has_failure(&self) -> bool {
        self.levels[self.depth].all.has_failure
    }

    /// If the innermost scope has got no farther than its start, drops it and returns that.
    pub(crate) fn drop_if_at_start(&mut self) -> Option<usize> {
        let start = Some(&self.levels[self.depth]).filter(|level| level.is_at_start())?.start;
        self.depth -= 1;
        Some(start)
    }
}
