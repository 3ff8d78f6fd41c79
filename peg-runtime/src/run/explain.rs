//! What the run that words an error, or a trace, tells its context.
//!
//! Only the farthest failures count, so it notes none before the horizon, and takes shortcuts there.

use super::context::Context;
use super::count::Turns;
use crate::input::Encoding;
use crate::report::failures::{Failures, Level, Scope};
use crate::report::farthest::Expected;
use crate::report::fault::Hint;
use crate::report::found::quoted;
use crate::scan::trie::Trie;
use alloc::{boxed::Box, string::String};
use core::ops::Range;

/// What a rule's outcome and side effects depend on, besides the position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Surroundings {
    is_peeking: bool,
    is_hidden: bool,
    is_muted: bool,
}

/// How many labelled rules and scopes are open.
#[derive(Clone, Copy)]
pub(super) struct Nesting {
    muted: u32,
    scopes: usize,
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Opens a rule whose `#[label]` stands for its insides, or blanks.
    #[inline]
    pub fn mute(&mut self) {
        self.muted += 1;
    }

    /// Closes what [`Self::mute`] opened.
    #[inline]
    pub fn unmute(&mut self) {
        self.muted -= 1;
    }

    #[inline]
    pub(super) fn nesting(&self) -> Nesting {
        Nesting { muted: self.muted, scopes: self.failures.as_ref().map_or(0, |failures| failures.depth) }
    }

    /// Closes what a halt has left open since then, and forgets the failures in it.
    #[cold]
    pub(super) fn close_down_to(&mut self, Nesting { muted, scopes }: Nesting) {
        self.muted = muted;
        if let Some(failures) = &mut self.failures {
            (scopes..failures.depth).for_each(|_| failures.discard());
        }
    }

    pub(crate) fn surroundings(&self) -> Surroundings {
        Surroundings {
            is_peeking: self.peeking > 0,
            is_hidden: self.peeking > self.expecting,
            is_muted: self.muted > 0,
        }
    }

    /// The record of failures, unless a predicate hides them.
    #[inline]
    pub(crate) fn failures(&mut self) -> Option<&mut Failures> {
        self.failures.as_deref_mut().filter(|_| self.peeking == self.expecting)
    }

    /// Opens a `&`.
    #[inline(never)]
    pub fn begin_lookahead(&mut self) {
        self.open();
        self.peeking += 1;
        self.expecting += 1;
    }

    /// Closes it. If it has failed, what it expected at its `start` is expected.
    #[inline(never)]
    pub fn end_lookahead(&mut self, start: usize, has_matched: bool) {
        self.peeking -= 1;
        self.expecting -= 1;
        if let Some(failures) = self.failures() {
            failures.close_lookahead(start, has_matched);
        }
    }

    /// Notes why this text is about to be refused.
    #[inline(never)]
    pub fn hint(&mut self, hint: Hint, start: usize, end: usize) {
        self.events += usize::from(start >= self.horizon);
        // A keyword is noted from inside its `!`.
        let own_predicates = u32::from(hint == Hint::Keyword);
        if let Some(failures) = self.failures.as_mut().filter(|_| self.peeking == self.expecting + own_predicates) {
            failures.note_hint(hint, start..end);
        }
    }

    #[inline]
    pub(crate) fn look_past_end(&mut self) {
        self.farthest_look = usize::MAX;
        if let Some(watch) = &mut self.watch {
            watch.has_looked_past_end = true;
        }
        if let Some(failures) = &mut self.failures {
            failures.looked_past_end = true;
        }
    }

    /// Whether a pattern that can begin only with the `firsts`, a bit for each byte, need not be tried at `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_hopeless(&self, firsts: &[u64; 4], bytes: &[u8], at: usize) -> bool {
        at < self.horizon && bytes.get(at).is_some_and(|&byte| firsts[usize::from(byte / 64)] >> (byte % 64) & 1 == 0)
    }

    /// The index of the first alternative from `first` on that has to be tried at `at`, among those of `trie`.
    #[inline(never)]
    pub fn next_hopeful(&self, trie: &Trie, bytes: &[u8], at: usize, first: usize) -> Option<usize> {
        // So far from the horizon, no literal can be noted, or be cut short by the end of the input.
        if at + trie.longest < self.horizon {
            trie.next(bytes, at, first).map(|(index, _)| index)
        } else {
            Some(first).filter(|&index| index < trie.literals.len())
        }
    }

    /// The end of the literal of `trie` with this `index`, if it stands at `at`. Its caller names it if not.
    #[inline(never)]
    pub fn expect_candidate(&mut self, trie: &Trie, index: usize, bytes: &[u8], at: usize) -> Option<usize> {
        let literal = &trie.literals[index];
        let expect = if literal.any_case { Self::expect_in_any_case } else { Self::expect_literal };
        expect(self, bytes, at, literal.text, "").then_some(at + literal.text.len())
    }

    /// Whether `text` stands at `at`; if not, notes that `what` was expected.
    #[inline(never)]
    pub fn expect_literal(&mut self, bytes: &[u8], at: usize, text: &[u8], what: &'static str) -> bool {
        let rest = &bytes[at..];
        let agrees = rest.iter().zip(text).all(|(found, wanted)| found == wanted);
        let is_there = agrees && rest.len() >= text.len();
        if !is_there {
            self.miss_text(agrees, at, what);
        }
        is_there
    }

    /// The same in any ASCII case.
    #[inline(never)]
    pub fn expect_in_any_case(&mut self, bytes: &[u8], at: usize, text: &[u8], what: &'static str) -> bool {
        let length = text.len().min(bytes.len() - at);
        let agrees = bytes[at..at + length].eq_ignore_ascii_case(&text[..length]);
        let is_there = agrees && length == text.len();
        if !is_there {
            self.miss_text(agrees, at, what);
        }
        is_there
    }

    /// The end of the repeat at `at` of what a named group matched; if there is none, notes that text as expected, or
    /// `what` if the group has not matched.
    pub fn expect_repeat(
        &mut self,
        bytes: &[u8],
        at: usize,
        group: Option<(usize, usize)>,
        what: &'static str,
    ) -> Option<usize> {
        let Some((start, end)) = group else {
            self.expect(at, what);
            return None;
        };
        self.expect_text(bytes, at, &bytes[start..end])
    }

    /// The end of a `text` that is known only now; if it is not at `at`, notes it as expected.
    pub(super) fn expect_text(&mut self, bytes: &[u8], at: usize, text: &[u8]) -> Option<usize> {
        let is_there = bytes[at..].starts_with(text);
        if !is_there {
            self.miss_text(text.starts_with(&bytes[at..]), at, "");
            if at >= self.horizon {
                self.note(at, quoted(text).into());
            }
        }
        is_there.then_some(at + text.len())
    }

    fn miss_text(&mut self, is_cut_short: bool, at: usize, what: &'static str) {
        if is_cut_short {
            self.look_past_end();
        }
        self.expect(at, what);
    }

    /// Notes a failure at `at`. An empty `what` expects nothing in particular.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn expect(&mut self, at: usize, what: &'static str) {
        if at >= self.horizon {
            self.note_expected(at, what);
        }
    }

    #[cold]
    #[inline(never)]
    fn note_expected(&mut self, at: usize, what: &'static str) {
        self.note(at, what.into());
    }

    fn note(&mut self, at: usize, what: Expected) {
        self.events += 1;
        if self.watch.is_some() {
            return self.look_past_end();
        }
        let Some(failures) = &mut self.failures else { return };
        failures.looked_past_end |= at == failures.input_length;
        if self.muted == 0 && self.peeking == self.expecting {
            failures.farthest().mismatch(at, what);
        }
    }

    /// Notes the failure of a loop at `at`, if no number of turns can meet its count. More input cannot help that.
    #[inline(never)]
    pub fn expect_possible(&mut self, turns: Turns, at: usize) {
        if turns.least > turns.most && at >= self.horizon {
            self.events += 1;
            if self.muted == 0
                && let Some(failures) = self.failures()
            {
                failures.farthest().mismatch(at, "a count that is neither negative nor an empty range".into());
            }
        }
    }

    /// Notes that a `=>` function has refused `text`.
    pub(super) fn reject(&mut self, text: Range<usize>, reason: Option<String>) {
        if text.end >= self.horizon {
            self.events += 1;
            if let Some(failures) = self.failures() {
                failures.farthest().reject(text, reason);
            }
        }
    }

    /// Opens a scope.
    #[inline]
    pub fn open(&mut self) {
        if let Some(failures) = self.failures() {
            failures.open();
        }
    }

    /// Closes a scope that has matched from `start`.
    #[inline(never)]
    pub fn close(&mut self, scope: Scope, start: usize) {
        if let Some(failures) = self.failures() {
            failures.close(scope, start, true);
        }
    }

    /// Closes a scope that has failed. If that was at its `start`, it is expected under its `name`.
    #[inline(never)]
    pub fn close_failed(&mut self, scope: Scope, start: usize, name: Option<&'static str>) {
        let Some(failures) = self.failures() else { return };
        // No operator is expected where the levels let none be tried.
        match name.filter(|_| failures.is_at(start) && (scope != Scope::Operators || failures.has_failure(start))) {
            Some(name) => {
                failures.discard();
                self.expect(start, name);
            }
            None => failures.close(scope, start, false),
        }
    }

    /// Closes a scope that was opened for [`Self::scope_so_far`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close_plainly(&mut self) {
        if let Some(failures) = self.failures() {
            failures.close_plainly();
        }
    }

    /// The failures of the innermost scope, to replay in place of running it again.
    pub(super) fn scope_so_far(&mut self) -> Option<Box<Level>> {
        self.failures()?.level().cloned().map(Box::new)
    }

    pub(super) fn replay(&mut self, level: Option<&Level>) {
        self.lose_step();
        if let Some((failures, level)) = self.failures().zip(level) {
            failures.replay(level);
        }
    }
}

#[cfg(feature = "trace")]
impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Notes that `rule` is tried at `start`.
    pub fn enter(&mut self, rule: &'static str, start: usize) {
        if let Some(trace) = &mut self.trace {
            trace.enter(rule, start);
        }
    }

    /// Notes that the rule entered last has matched up to `end`, or has failed.
    pub fn leave(&mut self, end: Option<usize>) {
        if let Some(trace) = &mut self.trace {
            trace.leave(end);
        }
    }

    /// Notes that the blanks entered last reach to `end`.
    pub fn leave_blanks(&mut self, end: usize) {
        if let Some(trace) = &mut self.trace {
            trace.leave_blanks(end);
        }
    }

    /// Notes a tail call of `rule` at `start`.
    pub fn jump(&mut self, rule: &'static str, start: usize) {
        if let Some(trace) = &mut self.trace {
            trace.jump(rule, start);
        }
    }
}
