//! What captures do during the match: groups, and the functions that can refuse.

use super::values::{Value, arguments};
use super::{Failure, Interpreter, Match};
use crate::actions::{check, checked_size, record, size, verdict};
use crate::coverage::Event;
use crate::gaps::{Gap, Predicted};
use crate::random::{Action, Capture, Pattern};

/// Whether a `=>` or a variable needs the values being matched. In a predicate, only then does a `->?` run.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    No,
    Yes,
    /// It needs some of them, and the manual does not say how closely the compiler looks.
    Perhaps,
}

/// A call of a `=>` or `->?` function that mentions `self`.
pub struct LoggedCall {
    record: String,
    /// Whether the function runs where values are not built: in a predicate, and when an error is worded.
    is_needed: Need,
    is_in_predicate: bool,
}

impl Match<'_> {
    /// The number that the function of `action` puts in its result, if this is its capture.
    pub(super) fn id_of(&self, action: Action) -> u8 {
        action.id + if action.adds_argument { self.argument as u8 } else { 0 }
    }
}

impl<'a> Interpreter<'a> {
    /// The log of the functions that mention `self`, after this run, and then a second one if it `words_error`.
    pub fn logged_calls(&self, words_error: bool) -> Predicted<Vec<String>> {
        let is_open = |call: &LoggedCall| call.is_needed == Need::Perhaps && (call.is_in_predicate || words_error);
        if self.logged_calls.iter().any(is_open) {
            return Predicted::Open(Gap::PartlyNeededValue);
        }
        let first = self.logged_calls.iter().filter(|call| call.is_needed == Need::Yes || !call.is_in_predicate);
        let second = self.logged_calls.iter().filter(|call| call.is_needed == Need::Yes && words_error);
        Predicted::Known(first.chain(second).map(|call| call.record.clone()).collect())
    }

    /// The calls in the log that a parser makes only on the course of the parse, and those that it may also make to
    /// word an error.
    pub(super) fn logged_calls_by_need(&self) -> (Vec<String>, Vec<String>) {
        let (mut once, mut repeatable) = (Vec::new(), Vec::new());
        for call in &self.logged_calls {
            match call.is_needed {
                Need::No if call.is_in_predicate => {}
                Need::No => once.push(call.record.clone()),
                Need::Yes | Need::Perhaps => repeatable.push(call.record.clone()),
            }
        }
        (once, repeatable)
    }

    pub(super) fn needing<T>(&mut self, need: Need, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.need, need);
        let result = work(self);
        self.need = outer;
        result
    }

    pub(super) fn capture(
        &mut self,
        capture: &'a Capture,
        body: &'a Pattern,
        found: &mut Match<'a>,
    ) -> Result<(), Failure<'a>> {
        let need = match capture {
            Capture::MatchTime(_) | Capture::Named("n" | "v") => Need::Yes,
            Capture::Nth(0) => Need::No,
            Capture::Nth(_) | Capture::Template(_) | Capture::Named(_) if self.need == Need::Yes => Need::Perhaps,
            _ => self.need,
        };
        if let Capture::Position | Capture::Span | Capture::MatchTime(_) = capture {
            self.look_at_blanks(found.start);
        } else {
            self.may_look_at_blanks(found.start);
        }
        let outer_groups = self.trail.groups.len();
        found.push(self.needing(need, |this| this.pattern(body, found.start))?);
        self.trail.groups.truncate(outer_groups);
        self.coverage.note(Event::EmptyCaptureAfterBlanks, found.begin > found.end);
        let given = |this: &Self| this.given(&found.children[0]);
        match *capture {
            Capture::Span => self.coverage.note(Event::Span, true),
            Capture::Named("v") => self.variables.group = (size(&given(self)[0]), &self.input[found.span()]),
            Capture::Named(name) => match (name == "n").then(|| given(self)).as_deref() {
                Some(&[Value::Number(count)]) => self.variables.length = count,
                _ => self.trail.groups.push((name, found.span())),
            },
            Capture::Size { may_fail: false } => found.decided = Some(Value::Number(size(&given(self)[0]))),
            Capture::Size { may_fail: true } => {
                self.accept_or_refuse(checked_size(&given(self)[0]).ok().map(Value::Number), found)?;
            }
            Capture::Try(action) => {
                let given = given(self);
                self.log(action, found, &given, self.need);
                self.accept_or_refuse(check(found.id_of(action), &arguments(&given)).ok().map(Value::Text), found)?;
            }
            Capture::MatchTime(action) => {
                let given = given(self);
                self.log(action, found, &given, Need::Yes);
                let (value, advances) =
                    (verdict(found.id_of(action), &arguments(&given)).ok(), self.grammar.uses_cursor(action));
                let cursor = found.span().end;
                let end = cursor + usize::from(advances && self.input[cursor..].starts_with('a'));
                // A function that may advance calls `rest()`.
                self.failures.looks.surely |= advances && (value.is_none() || end == self.input.len());
                let Some(value) = value else { return self.refuse(found.span(), !advances) };
                found.decided = Some(Value::Text(value));
                if end > cursor {
                    found.end = end;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn log(&mut self, action: Action, found: &Match, given: &[Value], is_needed: Need) {
        if self.grammar.uses_self(action) {
            let (record, is_in_predicate) =
                (record(found.id_of(action), &arguments(given)), !self.predicates.is_empty());
            self.logged_calls.push(LoggedCall { record, is_needed, is_in_predicate });
            self.plain_course.has_skipped_state |= is_needed != Need::Yes && !is_in_predicate;
            self.coverage.note(Event::StateLogged, true);
        }
    }

    /// Acts on what a `->?` function returned, or would if it ran.
    fn accept_or_refuse(&mut self, value: Option<Value>, found: &mut Match<'a>) -> Result<(), Failure<'a>> {
        let is_in_predicate = !self.predicates.is_empty();
        let refusal = Failure::Refused { start: found.begin, end: found.span().end, window: self.window };
        let (event, result) = match (value, self.need) {
            (Some(value), _) => (Event::Accepted, Ok(value)),
            (None, need) if !is_in_predicate && (need == Need::Yes || !self.skips_fallible) => {
                (Event::Refused, Err(refusal))
            }
            (None, Need::Yes) => (Event::RefusedInPredicate, Err(Failure::Mismatch)),
            (None, Need::No) => (Event::RefusalNotAskedFor, Ok(Value::Text(String::new()))),
            (None, Need::Perhaps) => return Err(Failure::GaveUp(Gap::PartlyNeededValue)),
        };
        self.coverage.note(event, true);
        found.decided = Some(result?);
        Ok(())
    }
}
