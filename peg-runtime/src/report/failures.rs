//! What the run that words an error gathers.

use super::farthest::Farthest;
use super::fault::{Fault, Hint};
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
    /// Of the whole run, and of each open scope in which something has failed, outermost first. Those past `innermost`
    /// are kept for their buffers.
    levels: Vec<Level>,
    innermost: usize,
    /// How many scopes are open.
    pub(crate) depth: usize,
    pub(crate) input_length: usize,
    pub(crate) looked_past_end: bool,
    /// The farthest text that there is a hint for.
    hint: Option<(Hint, Range<usize>)>,
    /// What a `->?` function refused in the first run.
    pub(crate) refused: Option<Refusal>,
}

/// The failures in one scope.
#[derive(Clone, Default)]
pub(crate) struct Level {
    depth: usize,
    all: Farthest,
    /// Those that lay in a `#[skip]` rule.
    lasting: Farthest,
}

impl Failures {
    /// For a run from `start`.
    pub(crate) fn new(start: usize, input_length: usize) -> Box<Failures> {
        let mut whole = Level::default();
        whole.all.restart(start);
        let (levels, hint, refused) = (vec![whole], None, None);
        Box::new(Failures { levels, innermost: 0, depth: 0, input_length, looked_past_end: false, hint, refused })
    }

    /// The farthest failure of the whole run.
    pub(crate) fn into_fault(mut self) -> Fault {
        Fault::Failure { farthest: self.levels.swap_remove(0).all, hint: self.hint }
    }

    /// The farthest failure so far, in any open scope.
    pub(crate) fn reach(&self) -> usize {
        self.levels[..=self.innermost].iter().map(|level| level.all.at).fold(0, usize::max)
    }

    pub(crate) fn note_hint(&mut self, hint: Hint, text: Range<usize>) {
        if self.hint.as_ref().is_none_or(|(_, known)| known.start < text.start) {
            self.hint = Some((hint, text));
        }
    }

    /// That of the innermost scope, if something has failed in it.
    #[inline]
    pub(crate) fn level(&self) -> Option<&Level> {
        Some(&self.levels[self.innermost]).filter(|level| level.depth == self.depth)
    }

    fn level_mut(&mut self) -> &mut Level {
        if self.level().is_none() {
            self.innermost += 1;
            if self.innermost == self.levels.len() {
                self.levels.push(Level::default());
            }
            let level = &mut self.levels[self.innermost];
            level.depth = self.depth;
            level.all.restart(0);
            level.lasting.restart(0);
        }
        &mut self.levels[self.innermost]
    }

    /// Those of the innermost scope.
    pub(crate) fn farthest(&mut self) -> &mut Farthest {
        &mut self.level_mut().all
    }

    #[inline]
    pub(crate) fn open(&mut self) {
        self.depth += 1;
    }

    /// Closes the innermost scope. If something has failed in it, `hand_on` gets that and the level around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_with(&mut self, hand_on: impl FnOnce(&Level, &mut Level)) {
        let has_level = self.level().is_some();
        self.depth -= 1;
        if has_level {
            self.hand_on(hand_on);
        }
    }

    #[inline(never)]
    fn hand_on(&mut self, hand_on: impl FnOnce(&Level, &mut Level)) {
        let inner = core::mem::take(&mut self.levels[self.innermost]);
        self.innermost -= 1;
        hand_on(&inner, self.level_mut());
        match self.levels.get_mut(self.innermost + 1) {
            Some(unused) => *unused = inner,
            None => self.levels.push(inner),
        }
    }

    /// Closes a scope that was there only to be copied, and changes nothing.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn close_plainly(&mut self) {
        self.close_with(|inner, outer| outer.merge(inner));
    }

    pub(crate) fn replay(&mut self, level: &Level) {
        self.level_mut().merge(level);
    }

    /// Closes a scope that began at `start`, and hands on the failures that it leaves.
    #[inline]
    pub(crate) fn close(&mut self, scope: Scope, start: usize, has_matched: bool) {
        self.close_with(|Level { all, lasting, .. }, outer| {
            outer.all.merge(if scope == Scope::Token && has_matched { lasting } else { all });
            match scope {
                Scope::Spaced => outer.lasting.merge(all),
                // An operator that is not there has not been tried.
                Scope::Operators if lasting.at <= start => {}
                Scope::Token | Scope::Operators => outer.lasting.merge(lasting),
            }
        });
    }

    /// Closes the scope of a `&`. All that counts of it is what it expected at its `start`, if it failed there.
    pub(crate) fn close_lookahead(&mut self, start: usize, has_matched: bool) {
        let is_wanted = !has_matched && self.is_at(start);
        self.close_with(|inner, outer| {
            if is_wanted {
                outer.all.merge(&inner.all);
            }
        });
    }

    /// Closes a scope, and forgets its failures.
    #[inline]
    pub(crate) fn discard(&mut self) {
        self.innermost -= usize::from(self.level().is_some());
        self.depth -= 1;
    }

    /// Whether anything has failed in the innermost scope, from `start` on.
    #[inline]
    pub(crate) fn has_failure(&self, start: usize) -> bool {
        self.level().is_some_and(|level| level.all.has_failure && level.all.at >= start)
    }

    /// Whether the innermost scope has got no farther than its `start`.
    #[inline]
    pub(crate) fn is_at(&self, start: usize) -> bool {
        self.level().is_none_or(|Level { all, .. }| all.at < start || (all.at == start && all.rejection.is_none()))
    }
}

impl Level {
    fn merge(&mut self, later: &Level) {
        self.all.merge(&later.all);
        self.lasting.merge(&later.lasting);
    }
}
