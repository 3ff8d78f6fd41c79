//! The farthest of a set of failures, with all that was expected there.

use alloc::{borrow::Cow, collections::BTreeSet, string::String, vec::Vec};
use core::{mem, ops::Range};

/// What was expected, in words.
pub(crate) type Expected = Cow<'static, str>;

#[derive(Clone)]
pub(crate) struct Farthest {
    pub(crate) at: usize,
    pub(crate) has_failure: bool,
    /// The end of the text of the `|>` that the latest failure at `at` lay in, if it lay in one.
    pub(crate) limit: Option<usize>,
    /// Repeats are dropped only now and then, since most lists are soon replaced by a farther failure's.
    expected: Vec<Expected>,
    /// The length of `expected` when its repeats were last dropped.
    distinct: usize,
    /// The start of the refused text and the reason, if the latest failure at `at` came from a `=>`.
    pub(crate) rejection: Option<(usize, Option<String>)>,
}

impl Farthest {
    pub(crate) const NONE: Farthest =
        Farthest { at: 0, has_failure: false, limit: None, expected: Vec::new(), distinct: 0, rejection: None };

    /// Forgets every failure, and keeps the buffer.
    pub(crate) fn restart(&mut self, at: usize) {
        (self.at, self.has_failure, self.distinct, self.rejection) = (at, false, 0, None);
        self.limit = None;
        self.expected.clear();
    }

    /// Moves on to `at` if that is farther, and says whether a failure there is among the farthest.
    #[inline]
    fn advance_to(&mut self, at: usize) -> bool {
        if at > self.at {
            self.restart(at);
        }
        self.has_failure |= at == self.at;
        at == self.at
    }

    #[inline]
    pub(crate) fn mismatch(&mut self, at: usize, limit: Option<usize>, what: Expected) {
        if self.advance_to(at) {
            (self.rejection, self.limit) = (None, limit);
            self.add(what);
        }
    }

    #[inline]
    fn add(&mut self, what: Expected) {
        if !what.is_empty() {
            self.expected.push(what);
        }
        if self.expected.len() > 2 * self.distinct + 64 {
            drop_repeats(&mut self.expected);
            self.distinct = self.expected.len();
        }
    }

    pub(crate) fn reject(&mut self, refused: Range<usize>, limit: Option<usize>, reason: Option<String>) {
        let rejection = Some((refused.start, reason));
        if self.gives_way_to(refused.end, &rejection) {
            (self.rejection, self.limit) = (rejection, limit);
        }
    }

    /// Moves on to a later failure, and says whether that is now the one to report. It wins a tie, unless it is a
    /// `rejection` with neither a text nor a reason, which tells less than any other failure.
    fn gives_way_to(&mut self, at: usize, rejection: &Option<(usize, Option<String>)>) -> bool {
        let loses_tie = self.has_failure && self.at == at && *rejection == Some((at, None));
        self.advance_to(at) && !loses_tie
    }

    /// Adds failures that came after these.
    pub(crate) fn merge(&mut self, later: &Farthest) {
        if later.has_failure && self.gives_way_to(later.at, &later.rejection) {
            // On the way out of deep nesting, one list is handed up through every scope, often several times.
            if self.expected.is_empty() {
                self.expected.clone_from(&later.expected);
                self.distinct = later.distinct;
            } else if self.expected != later.expected {
                later.expected.iter().for_each(|what| self.add(what.clone()));
            }
            self.rejection.clone_from(&later.rejection);
            self.limit = later.limit;
        }
    }

    /// What was expected, in the order tried.
    pub(crate) fn take_expected(&mut self) -> Vec<Expected> {
        drop_repeats(&mut self.expected);
        mem::take(&mut self.expected)
    }

    /// From the start of the refused text, if there is one, to the failure.
    #[inline]
    pub(crate) fn extent(&self) -> Range<usize> {
        self.rejection.as_ref().map_or(self.at, |(start, _)| *start)..self.at
    }
}

fn drop_repeats(expected: &mut Vec<Expected>) {
    /// A list up to this long is searched sooner than a set is made of it.
    const SHORT: usize = 32;
    if expected.len() > SHORT {
        let mut seen = BTreeSet::new();
        return expected.retain(|what| seen.insert(what.clone()));
    }
    for index in (1..expected.len()).rev() {
        if expected[..index].contains(&expected[index]) {
            expected.remove(index);
        }
    }
}
