//! The farthest failure among some.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::ops::Range;

#[derive(Clone, Default)]
pub(crate) struct Farthest {
    pub(crate) at: usize,
    pub(crate) has_failure: bool,
    /// The descriptions of what was expected, end to end: one buffer, since most are soon outdone.
    text: String,
    expected: Vec<Range<usize>>,
    /// The start of the refused text and the reason, if the latest failure at `at` came from a `=>`.
    pub(crate) rejection: Option<(usize, Option<String>)>,
}

impl Farthest {
    /// Forgets every failure, and keeps the buffers.
    pub(crate) fn restart(&mut self, at: usize) {
        (self.at, self.has_failure, self.rejection) = (at, false, None);
        self.text.clear();
        self.expected.clear();
    }

    /// Moves on to `at`, and says whether a failure there counts.
    fn reach(&mut self, at: usize) -> bool {
        if at > self.at {
            self.restart(at);
        }
        self.has_failure |= at == self.at;
        at == self.at
    }

    pub(crate) fn mismatch(&mut self, at: usize, what: &str) {
        if !self.reach(at) {
            return;
        }
        self.rejection = None;
        if !what.is_empty() && !self.expected.iter().any(|known| self.text[known.clone()] == *what) {
            self.expected.push(self.text.len()..self.text.len() + what.len());
            self.text.push_str(what);
        }
    }

    pub(crate) fn reject(&mut self, refused: Range<usize>, reason: Option<String>) {
        if self.reach(refused.end) {
            self.rejection = Some((refused.start, reason));
        }
    }

    /// Adds failures that came after these.
    pub(crate) fn merge(&mut self, later: &Farthest) {
        if later.has_failure && self.reach(later.at) {
            later.expected.iter().for_each(|what| self.mismatch(later.at, &later.text[what.clone()]));
            self.rejection.clone_from(&later.rejection);
        }
    }

    pub(crate) fn expected(&self) -> Vec<Box<str>> {
        self.expected.iter().map(|what| self.text[what.clone()].into()).collect()
    }
}
