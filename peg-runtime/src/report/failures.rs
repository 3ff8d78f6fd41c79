//! What an explaining run gathers: the farthest failures, scope by scope.

use super::farthest::Farthest;
use super::fault::{Fault, Hint};
use super::refusal::Refusal;
use alloc::{boxed::Box, vec, vec::Vec};
use core::ops::Range;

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

pub(crate) struct Failures {
    /// The failures of the whole run, and of each open scope in which something has failed, outermost first. Those past
    /// `top` are kept only for their buffers.
    stack: Vec<ScopeFailures>,
    top: usize,
    /// How many scopes are open.
    pub(crate) depth: usize,
    pub(crate) input_length: usize,
    pub(crate) looked_past_end: bool,
    /// The farthest text that there is a hint for.
    hint: Option<(Hint, Range<usize>)>,
    /// What a `->?` function refused in the run that this one repeats.
    pub(crate) refused: Option<Refusal>,
}

/// The failures in one scope.
#[derive(Clone, Default)]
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
        let mut whole = ScopeFailures::default();
        whole.all.restart(start);
        let (stack, hint, refused) = (vec![whole], None, None);
        Box::new(Failures { stack, top: 0, depth: 0, input_length, looked_past_end: false, hint, refused })
    }

    /// The farthest failure of the whole run.
    pub(crate) fn into_fault(mut self) -> Fault {
        Fault::Failure { farthest: self.stack.swap_remove(0).all, hint: self.hint }
    }

    /// The offset of the farthest failure so far, in any open scope.
    pub(crate) fn farthest_offset(&self) -> usize {
        self.stack[..=self.top].iter().map(|scope| scope.all.at).fold(0, usize::max)
    }

    pub(crate) fn note_hint(&mut self, hint: Hint, text: Range<usize>) {
        if self.hint.as_ref().is_none_or(|(_, known)| known.start < text.start) {
            self.hint = Some((hint, text));
        }
    }

    /// The failures of the innermost scope, if it has any.
    #[inline]
    pub(crate) fn innermost(&self) -> Option<&ScopeFailures> {
        Some(&self.stack[self.top]).filter(|scope| scope.depth == self.depth)
    }

    fn innermost_mut(&mut self) -> &mut ScopeFailures {
        if self.innermost().is_none() {
            self.top += 1;
            if self.top == self.stack.len() {
                self.stack.push(ScopeFailures::default());
            }
            let scope = &mut self.stack[self.top];
            scope.depth = self.depth;
            scope.all.restart(0);
            scope.lasting.restart(0);
        }
        &mut self.stack[self.top]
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
        let inner = core::mem::take(&mut self.stack[self.top]);
        self.top -= 1;
        hand_on(&inner, self.innermost_mut());
        match self.stack.get_mut(self.top + 1) {
            Some(unused) => *unused = inner,
            None => self.stack.push(inner),
        }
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
        self.top -= usize::from(self.innermost().is_some());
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
    fn merge(&mut self, later: &ScopeFailures) {
        self.all.merge(&later.all);
        self.lasting.merge(&later.lasting);
    }
}
