//! What the plain parse would do, as far as recovery needs to know.

use super::outcome::Explanation;
use super::recovery::Attempt;
use alloc::collections::BTreeMap;

/// What is noted while the plain parse is run ahead, without its `->?` functions.
#[derive(Default)]
pub(super) struct Survey {
    /// When each call of a `#[recover]` rule first failed.
    failures: BTreeMap<Attempt, Moment>,
    /// How many `->?` it has passed.
    fallibles: usize,
    /// Whether one of those may keep state.
    keeps_state: bool,
}

#[derive(Clone, Copy)]
struct Moment {
    /// The farthest failure until then.
    reach: usize,
    fallibles: usize,
}

impl Survey {
    pub(super) fn note_failure(&mut self, attempt: Attempt, reach: usize) {
        self.failures.entry(attempt).or_insert(Moment { reach, fallibles: self.fallibles });
    }

    /// Where the farthest call that has failed began.
    pub(super) fn last_start(&self) -> usize {
        self.failures.last_key_value().map_or(0, |(attempt, _)| attempt.at)
    }

    pub(super) fn note_fallible(&mut self, keeps_state: bool) {
        self.fallibles += 1;
        self.keeps_state |= keeps_state;
    }
}

/// Of a plain parse that fails.
pub(super) struct Foresight {
    pub(super) survey: Survey,
    pub(super) end: Explanation,
}

impl Foresight {
    /// Whether the parse gets no farther once `attempt` has failed.
    pub(super) fn is_fatal(&self, attempt: &Attempt) -> bool {
        self.survey.failures.get(attempt).is_some_and(|moment| moment.reach >= self.end.reach)
    }

    /// Whether a `->?` could still end the parse after `attempt`, and it is harmless to ask them all again.
    pub(super) fn is_worth_checking(&self, attempt: &Attempt) -> bool {
        let Survey { failures, fallibles, keeps_state } = &self.survey;
        !keeps_state && failures.get(attempt).is_some_and(|moment| moment.fallibles < *fallibles)
    }
}
