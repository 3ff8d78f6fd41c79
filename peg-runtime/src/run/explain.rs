//! What the run that words an error, or a trace, tells its context.

use super::context::Context;
use crate::input::Encoding;
use crate::report::failures::{Failures, Scope};
use crate::report::found::quoted;

/// What a rule's outcome and side effects depend on, besides the position.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Surroundings {
    is_peeking: bool,
    is_hidden: bool,
    is_muted: bool,
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Opens a rule whose `#[label]` stands for its insides, or blanks.
    pub fn mute(&mut self) {
        self.muted += 1;
    }

    /// Closes what [`Self::mute`] opened.
    pub fn unmute(&mut self) {
        self.muted -= 1;
    }

    pub(crate) fn surroundings(&self) -> Surroundings {
        Surroundings {
            is_peeking: self.peeking > 0,
            is_hidden: self.peeking > self.expecting,
            is_muted: self.muted > 0,
        }
    }

    /// The record of failures, unless a predicate hides them.
    pub(crate) fn failures(&mut self) -> Option<&mut Failures> {
        self.failures.as_deref_mut().filter(|_| self.peeking == self.expecting)
    }

    /// Opens a `&` at `start`.
    #[inline(never)]
    pub fn begin_lookahead(&mut self, start: usize) {
        self.open(start);
        self.peeking += 1;
        self.expecting += 1;
    }

    /// Closes it. If it has failed, what it expected at its start is expected.
    #[inline(never)]
    pub fn end_lookahead(&mut self, has_matched: bool) {
        self.peeking -= 1;
        self.expecting -= 1;
        if let Some(failures) = self.failures() {
            failures.close_lookahead(!has_matched);
        }
    }

    /// Notes, from inside a `!`, that it is about to refuse this text for being a keyword.
    #[inline(never)]
    pub fn refuse_keyword(&mut self, start: usize, end: usize) {
        if let Some(failures) = self.failures.as_mut().filter(|_| self.peeking == self.expecting + 1) {
            failures.note_keyword(start..end);
        }
    }

    pub(crate) fn look_past_end(&mut self) {
        if let Some(failures) = &mut self.failures {
            failures.looked_past_end = true;
        }
    }

    /// Whether `text` stands at `at`; if not, notes that `what` was expected.
    #[inline(never)]
    pub fn expect_literal(&mut self, bytes: &[u8], at: usize, text: &[u8], what: &str) -> bool {
        let is_there = bytes[at..].starts_with(text);
        if !is_there {
            self.miss_text(text.starts_with(&bytes[at..]), at, what);
        }
        is_there
    }

    /// The same in any ASCII case.
    #[inline(never)]
    pub fn expect_in_any_case(&mut self, bytes: &[u8], at: usize, text: &[u8], what: &str) -> bool {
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
        what: &str,
    ) -> Option<usize> {
        let Some((start, end)) = group else {
            self.expect(at, what);
            return None;
        };
        self.expect_text(bytes, at, &bytes[start..end])
    }

    /// The end of a `text` that is known only now; if it is not at `at`, notes it as expected.
    pub(super) fn expect_text(&mut self, bytes: &[u8], at: usize, text: &[u8]) -> Option<usize> {
        let is_there = bytes[at..].starts_with(text) || self.expect_literal(bytes, at, text, &quoted(text));
        is_there.then_some(at + text.len())
    }

    fn miss_text(&mut self, is_cut_short: bool, at: usize, what: &str) {
        if is_cut_short {
            self.look_past_end();
        }
        self.expect(at, what);
    }

    /// Notes a failure at `at`. An empty `what` expects nothing in particular.
    #[inline(never)]
    pub fn expect(&mut self, at: usize, what: &str) {
        let Some(failures) = &mut self.failures else { return };
        failures.looked_past_end |= at == failures.input_length;
        if self.muted == 0 && self.peeking == self.expecting {
            failures.farthest().mismatch(at, what);
        }
    }

    /// Opens a scope at `start`.
    #[inline(never)]
    pub fn open(&mut self, start: usize) {
        if let Some(failures) = self.failures() {
            failures.open(start);
        }
    }

    /// Closes a scope that has matched.
    #[inline(never)]
    pub fn close(&mut self, scope: Scope) {
        if let Some(failures) = self.failures() {
            failures.close(scope, true);
        }
    }

    /// Closes a scope that has failed. If that was at its start, it is expected under its `name`.
    #[inline(never)]
    pub fn close_failed(&mut self, scope: Scope, name: Option<&str>) {
        let Some(failures) = self.failures() else { return };
        // No operator is expected where the levels let none be tried.
        if let Some(name) = name.filter(|_| scope != Scope::Operators || failures.has_failure())
            && let Some(start) = failures.drop_if_at_start()
        {
            self.expect(start, name);
        } else {
            failures.close(scope, false);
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
