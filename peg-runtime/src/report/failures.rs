//! What an explaining run gathers: the farthest failures, scope by scope.

use super::farthest::Farthest;
use super::fault::{Fault, Hint};
use super::refusal::Refusal;
use alloc::{boxed::Box, vec::Vec};
use core::{mem, ops::Range};

/// A part of a grammar whose failures are gathered apart, until it is known what becomes of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// A `#[token]` rule, which leaves nothing expected once it has matched.
    Token,
    /// A `#[skip]` rule, whose failures outlive any token around it.
    Spaced,
    /// One iteration of an operator table's loop: its infix and postfix alternatives.
    Operators,
    /// Either side of a `|>`. Once that has matched, nothing that it could have gone on with is of use.
    Enclosed,
}

#[derive(Clone)]
pub(crate) struct Failures {
    /// The failures of the innermost open scope in which something has failed, or else of the whole run.
    last: ScopeFailures,
    /// The same for those around it, outermost first. Those from `top` on are kept only for their buffers.
    outer: Vec<ScopeFailures>,
    top: usize,
    /// How many scopes are open.
    pub(crate) depth: usize,
    pub(crate) input_length: usize,
    pub(crate) looked_past_end: bool,
    /// The farthest text that there is a hint for.
    pub(crate) hint: Option<(Hint, Range<usize>)>,
    /// What a `->?` function refused in the run that this one repeats.
    pub(crate) refused: Option<Refusal>,
}

/// The failures in one scope.
#[derive(Clone)]
pub(crate) struct ScopeFailures {
    /// How many scopes are open, this one included.
    depth: usize,
    all: Farthest,
    /// The failures that lay in a `#[skip]` rule, which a token that matches does not drop.
    lasting: Farthest,
}

impl Failures {
    /// For a run from `start`.
    pub(crate) fn new(start: usize, input_length: usize) -> Box<Failures> {
        const NONE: Failures = Failures {
            last: ScopeFailures::NONE,
            outer: Vec::new(),
            top: 0,
            depth: 0,
            input_length: 0,
            looked_past_end: false,
            hint: None,
            refused: None,
        };
        let mut failures = Box::new(NONE);
        (failures.last.all.at, failures.input_length) = (start, input_length);
        failures
    }

    /// Ends the run. The failures in scopes that are still open do not count.
    #[inline]
    pub(crate) fn into_fault(mut self: Box<Self>) -> Fault {
        while self.top > 0 {
            self.pop();
        }
        (self.depth, self.outer) = (0, Vec::new());
        Fault::Failure(self)
    }

    /// The farthest failure of a run that has ended.
    #[inline]
    pub(crate) fn whole(&self) -> &Farthest {
        &self.last.all
    }

    #[inline]
    pub(crate) fn whole_mut(&mut self) -> &mut Farthest {
        &mut self.last.all
    }

    /// The offset of the farthest failure so far, in any open scope.
    pub(crate) fn farthest_offset(&self) -> usize {
        self.outer[..self.top].iter().map(|scope| scope.all.at).fold(self.last.all.at, usize::max)
    }

    pub(crate) fn note_hint(&mut self, hint: Hint, text: Range<usize>) {
        if self.hint.as_ref().is_none_or(|(_, known)| known.start < text.start) {
            self.hint = Some((hint, text));
        }
    }

    /// The failures of the innermost scope, if it has any.
    #[inline]
    pub(crate) fn innermost(&self) -> Option<&ScopeFailures> {
        Some(&self.last).filter(|scope| scope.depth == self.depth)
    }

    fn innermost_mut(&mut self) -> &mut ScopeFailures {
        if self.innermost().is_none() {
            self.push();
        }
        &mut self.last
    }

    /// Gives the innermost scope a place for its failures.
    fn push(&mut self) {
        if self.top == self.outer.len() {
            self.outer.push(ScopeFailures::NONE);
        }
        mem::swap(&mut self.last, &mut self.outer[self.top]);
        self.top += 1;
        self.last.depth = self.depth;
        self.last.all.restart(0);
        self.last.lasting.restart(0);
    }

    #[inline(never)]
    fn pop(&mut self) {
        self.top -= 1;
        mem::swap(&mut self.last, &mut self.outer[self.top]);
    }

    /// The farthest failure of the innermost scope, to add to.
    pub(crate) fn farthest(&mut self) -> &mut Farthest {
        &mut self.innermost_mut().all
    }

    #[inline]
    pub(crate) fn open(&mut self) {
        self.depth += 1;
    }

    /// Closes the innermost scope. If it has failures, `hand_on` gets them and those of the scope around it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn close_with(&mut self, hand_on: impl FnOnce(&ScopeFailures, &mut ScopeFailures)) {
        let has_failures = self.innermost().is_some();
        self.depth -= 1;
        if has_failures {
            self.hand_on(hand_on);
        }
    }

    #[inline(never)]
    fn hand_on(&mut self, hand_on: impl FnOnce(&ScopeFailures, &mut ScopeFailures)) {
        // If the scope around has no failures yet, it gets an empty place. Either way `last` is then that scope's, and
        // the closed scope's failures lie just past the open ones.
        if self.outer[self.top - 1].depth == self.depth {
            self.pop();
        } else {
            self.push();
            self.top -= 1;
        }
        hand_on(&self.outer[self.top], &mut self.last);
    }

    /// Closes a scope, and hands its failures on unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn merge_scope(&mut self) {
        self.close_with(|inner, outer| outer.merge(inner));
    }

    /// Notes the `recorded` failures again.
    pub(crate) fn replay(&mut self, recorded: &ScopeFailures) {
        self.innermost_mut().merge(recorded);
    }

    /// Closes a scope that began at `start`, and hands on the failures that it leaves.
    #[inline]
    pub(crate) fn close(&mut self, scope: Scope, start: usize, has_matched: bool) {
        if scope == Scope::Enclosed && has_matched {
            return self.discard();
        }
        self.close_with(|ScopeFailures { all, lasting, .. }, outer| {
            outer.all.merge(if scope == Scope::Token && has_matched { lasting } else { all });
            match scope {
                Scope::Spaced => outer.lasting.merge(all),
                // An operator that is not there has not been tried.
                Scope::Operators if lasting.at <= start => {}
                Scope::Token | Scope::Operators | Scope::Enclosed => outer.lasting.merge(lasting),
            }
        });
    }

    /// Closes the scope of a `&`. All that counts of the `&` is what it expected at its `start`, if it failed there.
    pub(crate) fn close_and_predicate(&mut self, start: usize, has_matched: bool) {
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
        if self.innermost().is_some() {
            self.pop();
        }
        self.depth -= 1;
    }

    /// Whether anything has failed in the innermost scope, from `start` on.
    #[inline]
    pub(crate) fn has_failure(&self, start: usize) -> bool {
        self.innermost().is_some_and(|scope| scope.all.has_failure && scope.all.at >= start)
    }

    /// Whether the innermost scope has got no farther than its `start`.
    #[inline]
    pub(crate) fn is_at(&self, start: usize) -> bool {
        self.innermost()
            .is_none_or(|ScopeFailures { all, .. }| all.at < start || (all.at == start && all.rejection.is_none()))
    }
}

impl ScopeFailures {
    pub(crate) const NONE: ScopeFailures = ScopeFailures { depth: 0, all: Farthest::NONE, lasting: Farthest::NONE };

    fn merge(&mut self, later: &ScopeFailures) {
        self.all.merge(&later.all);
        self.lasting.merge(&later.lasting);
    }
}
