//! What captures do during the match: groups, and the functions that can refuse.

use super::{Failure, Interpreter, Match};
use crate::actions::{check, checked_size, size, verdict};
use crate::coverage::Event;
use crate::random::{Capture, Pattern};
use crate::values::{Value, arguments};

/// Whether a `=>` or a count needs the values being matched. In a predicate, only then does a `->?` run.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    No,
    Yes,
    /// It needs some of them, and the notation does not say how closely the compiler looks.
    Perhaps,
}

impl<'a> Interpreter<'a> {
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
    ) -> Result<(), Failure> {
        let need = match capture {
            Capture::MatchTime(_) | Capture::Named("n") => Need::Yes,
            Capture::Nth(0) => Need::No,
            Capture::Nth(_) | Capture::Template(_) | Capture::Named(_) if self.need == Need::Yes => Need::Perhaps,
            _ => self.need,
        };
        let outer_groups = self.trail.groups.len();
        found.push(self.needing(need, |this| this.pattern(body, found.start))?);
        self.trail.groups.truncate(outer_groups);
        self.coverage.note(Event::EmptyCaptureAfterBlanks, found.begin > found.end);
        let given = |this: &Self| this.given(&found.children[0]);
        match *capture {
            Capture::Span => self.coverage.note(Event::Span, true),
            Capture::Named(name) => match (name == "n").then(|| given(self)).as_deref() {
                Some(&[Value::Number(count)]) => self.count = count,
                _ => self.trail.groups.push((name, &self.input[found.span()])),
            },
            Capture::Size { may_fail: false } => found.decided = Some(Value::Number(size(&given(self)[0]))),
            Capture::Size { may_fail: true } => {
                self.settle(checked_size(&given(self)[0]).ok().map(Value::Number), found)?;
            }
            Capture::Try(action) => {
                self.settle(check(action.id, &arguments(&given(self))).ok().map(Value::Text), found)?
            }
            Capture::MatchTime(action) => {
                let (value, advances) = verdict(action.id, &arguments(&given(self)));
                let cursor = found.span().end;
                let end = cursor + usize::from(advances && self.input[cursor..].starts_with('a'));
                self.has_looked_past_end |= advances && (value.is_none() || end == self.input.len());
                found.decided = Some(value.map_or_else(|| self.refuse(found.span()), |text| Ok(Value::Text(text)))?);
                if end > cursor {
                    found.end = end;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Acts on what a `->?` function returned, or would if it ran.
    fn settle(&mut self, value: Option<Value>, found: &mut Match<'a>) -> Result<(), Failure> {
        // A left-recursive rule's value may turn out to be needed only on its next turn.
        let may_grow = self.growing.iter().any(|growing| self.grammar.rules[growing.rule].is_left_recursive);
        let (event, result) = match (value, self.need) {
            (Some(value), _) => (Event::Accepted, Ok(value)),
            _ if self.predicates == 0 => (Event::Refused, Err(Failure::Refused(found.begin, found.span().end))),
            (_, Need::Yes) => (Event::RefusedInPredicate, Err(Failure::Mismatch)),
            (_, Need::No) if !may_grow => (Event::RefusalIgnoredInPredicate, Ok(Value::Text(String::new()))),
            _ => return Err(Failure::GaveUp),
        };
        self.coverage.note(event, true);
        found.decided = Some(result?);
        Ok(())
    }
}
