//! What generated code opens and closes in pairs: predicates, rules with a `#[label]`, and scopes of failures.
//!
//! An attempt closes all that it opens, so none of this is an effect.

use super::{Context, Window};
use crate::input::Encoding;
use crate::report::failures::Scope;
use crate::run::expect::expect;
use crate::stored::Text;

/// What is open around the present position.
#[derive(Clone, Copy)]
pub(in crate::run) struct Nesting {
    predicates: u32,
    /// How many of those are a `&` in explaining code. The others hide the failures inside them.
    and_predicates: u32,
    /// Rules whose `#[label]` stands for what they expect, and blanks.
    muted_rules: u32,
}

impl Nesting {
    pub(in crate::run) const NONE: Nesting = Nesting { predicates: 0, and_predicates: 0, muted_rules: 0 };

    #[inline]
    pub(in crate::run) fn is_in_predicate(self) -> bool {
        self.predicates > 0
    }

    #[inline]
    pub(in crate::run) fn hides_failures(self) -> bool {
        self.predicates != self.and_predicates
    }

    #[inline]
    pub(in crate::run) fn hiding_predicates(self) -> u32 {
        self.predicates - self.and_predicates
    }

    #[inline]
    pub(in crate::run) fn is_muted(self) -> bool {
        self.muted_rules > 0
    }
}

/// How many muted rules and scopes were open at some moment, and which window.
#[derive(Clone, Copy)]
pub struct OpenRules {
    muted: u32,
    scopes: usize,
    /// The window.
    pub window: Window,
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Opens a predicate that hides its failures.
    #[inline]
    pub fn begin_predicate(&mut self) {
        self.state.nesting.predicates += 1;
    }

    /// Closes what [`Self::begin_predicate`] opened.
    #[inline]
    pub fn end_predicate(&mut self) {
        self.state.nesting.predicates -= 1;
    }

    /// Opens a `&` in explaining code.
    #[inline(never)]
    pub fn begin_and_predicate(&mut self) {
        self.open_scope();
        self.state.nesting.predicates += 1;
        self.state.nesting.and_predicates += 1;
    }

    /// Closes that `&`. If it has failed at its `start`, what it expected there is expected.
    #[inline(never)]
    pub fn end_and_predicate(&mut self, start: usize, has_matched: bool) {
        self.state.nesting.predicates -= 1;
        self.state.nesting.and_predicates -= 1;
        if let Some(failures) = self.state.failures() {
            failures.close_and_predicate(start, has_matched);
        }
    }

    /// Code that leaves an effect out on the strength of this has to call [`Self::effect`].
    #[inline]
    pub(in crate::run) fn is_in_predicate(&self) -> bool {
        self.state.nesting.is_in_predicate()
    }

    /// Opens blanks, or a rule whose `#[label]` stands for all that it expects.
    #[inline]
    pub fn mute(&mut self) {
        self.state.nesting.muted_rules += 1;
    }

    /// Closes what [`Self::mute`] opened.
    #[inline]
    pub fn unmute(&mut self) {
        self.state.nesting.muted_rules -= 1;
    }

    /// Opens a scope, whose failures are gathered apart until it is closed.
    #[inline]
    pub fn open_scope(&mut self) {
        if let Some(failures) = self.state.failures() {
            failures.open();
        }
    }

    /// Closes a scope that has matched from `start`.
    #[inline(never)]
    pub fn close_scope(&mut self, scope: Scope, start: usize) {
        if let Some(failures) = self.state.failures() {
            failures.close(scope, start, true);
        }
    }

    /// Closes a scope that has failed. If it failed at its `start`, its `name` is expected in place of its insides.
    #[inline(never)]
    pub fn close_failed_scope(&mut self, scope: Scope, start: usize, name: Option<impl Text>) {
        let Some(failures) = self.state.failures() else {
            if start >= self.horizon() {
                // Outside a predicate the name might be expected.
                self.effect();
            }
            return;
        };
        // No operator is expected where the levels let none be tried.
        match name.filter(|_| failures.is_at(start) && (scope != Scope::Operators || failures.has_failure(start))) {
            Some(name) => {
                failures.discard();
                expect(self, start, name);
            }
            None => failures.close(scope, start, false),
        }
    }

    /// Closes a scope that was opened only to record an attempt, and hands its failures on unchanged.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn merge_scope(&mut self) {
        if let Some(failures) = self.state.failures() {
            failures.merge_scope();
        }
    }

    /// The mark for closing what a halt leaves open.
    #[inline]
    pub fn open_rules(&mut self) -> OpenRules {
        let scopes = self.state.mode.failures().map_or(0, |failures| failures.depth);
        OpenRules { muted: self.state.nesting.muted_rules, scopes, window: self.window() }
    }

    /// Closes the rules, scopes and windows that a halt has left open, and forgets the failures in them.
    #[cold]
    pub(in crate::run) fn close_down_to(&mut self, OpenRules { muted, scopes, window }: OpenRules) {
        self.return_to_window(window);
        self.state.nesting.muted_rules = muted;
        if let Some(failures) = self.state.mode.failures() {
            (scopes..failures.depth).for_each(|_| failures.discard());
        }
    }

    /// Closes the predicates and muted rules that a run has left from the inside.
    pub(in crate::run) fn close_all(&mut self) {
        self.state.nesting = Nesting::NONE;
    }
}
