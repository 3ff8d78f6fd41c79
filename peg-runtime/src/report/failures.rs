//! What the run that words an error gathers.

use super::farthest::Farthest;
use alloc::{boxed::Box, string::String, vec, vec::Vec};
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
    /// What a `->?` function refused in the first run.
    pub(crate) refusal: Option<Refusal>,
}

pub(crate) struct Refusal {
    pub(crate) site: usize,
    pub(crate) text: Range<usize>,
    pub(crate) reason: String,
}

/// The failures in one scope.
#[derive(Clone, Default)]
pub(crate) struct Level {
    start: usize,
    all: Farthest,
    /// Those that lay in a `#[skip]` rule.
    lasting: Farthest,
}

impl Failures {
    pub(crate) fn new() -> Failures {
        Failures { levels: vec![Level::default()], depth: 0, input_length: 0, looked_past_end: false, refusal: None }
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

    /// Whether anything has failed in the innermost scope.
    pub(crate) fn has_failure(&self) -> bool {
        self.levels[self.depth].all.has_failure
    }

    /// If the innermost scope has got no farther than its start, drops it and returns that.
    pub(crate) fn drop_if_at_start(&mut self) -> Option<usize> {
        let Level { start, all, .. } = &self.levels[self.depth];
        let start = Some(*start).filter(|&start| all.at == start && all.rejection.is_none())?;
        self.depth -= 1;
        Some(start)
    }
}
