//! What depends on more than the text ahead: conditions, arguments, `!<` and `|>`.

use super::captures::Need;
use super::failures::Expected;
use super::{Failure, Interpreter, Match, Outcome};
use crate::actions::{size, text::TEXTS};
use crate::coverage::Event;
use crate::random::{Arguments, Condition, ENTRY_ARGUMENT, Pattern, Term, Text};

/// The arguments of a rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Given<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// What the Rust of the running rule sees.
#[derive(Clone, Copy)]
pub struct Variables<'a> {
    pub given: Given<'a>,
    /// The value of the latest group `n`.
    pub length: usize,
    /// The size of the value of the latest group `v`, and its text.
    pub group: (usize, &'a str),
    of_template: usize,
}

impl Variables<'_> {
    pub const AT_ENTRY: Self =
        Variables { given: Given { number: ENTRY_ARGUMENT, text: "" }, length: 0, group: (0, ""), of_template: 0 };

    pub fn number(&self, term: Term) -> usize {
        match term {
            Term::Constant(number) | Term::Field(number) => number,
            Term::Parameter => self.given.number,
            Term::Successor => (self.given.number + 1) % 4,
            Term::TextSize => size(self.given.text),
            Term::GroupSize => self.group.0,
            Term::Length => self.length,
            Term::OfTemplate => self.of_template,
        }
    }
}

/// The text of a `|>`, inside which the interpreter's input ends at `end`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Window {
    pub start: usize,
    pub end: usize,
}

/// All but its place that tells a call from another.
pub type Circumstances<'a> = (Given<'a>, Option<Window>);

impl<'a> Interpreter<'a> {
    pub(super) fn circumstances(&self) -> Circumstances<'a> {
        (self.variables.given, self.window)
    }

    /// An interpreter for a question about the same text.
    pub(super) fn beside(&self) -> Self {
        Interpreter { window: self.window, ..Interpreter::new(self.analysis, self.input) }
    }

    pub(super) fn condition(&mut self, condition: Condition, start: usize) -> Result<(), Failure<'a>> {
        let holds = match condition {
            Condition::Differs(term, number) => self.variables.number(term) != number,
            Condition::IsBelow(term, number) => self.variables.number(term) < number,
        };
        self.coverage.note(if holds { Event::ConditionHeld } else { Event::ConditionFailed }, true);
        let at = self.skip_blanks(start)?;
        if holds { Ok(()) } else { self.object(at) }
    }

    pub(super) fn not_after(&mut self, class: &Pattern, start: usize) -> Result<(), Failure<'a>> {
        let at = self.skip_blanks(start)?;
        let is_member = |unit: char| match class {
            Pattern::Literal { text, any_case: true } => text.eq_ignore_ascii_case(&unit.to_string()),
            Pattern::Literal { text, .. } => text.starts_with(unit),
            _ => class.includes(unit),
        };
        let is_after = self.input[..at].ends_with(is_member);
        let is_hidden = self.window.is_some_and(|window| window.start == at);
        self.coverage.note(Event::LookedBack, is_after && !is_hidden);
        if is_after && !is_hidden { self.object(at) } else { Ok(()) }
    }

    /// Matches the `call` of a rule or the body of a template, with these `arguments`.
    pub(super) fn with_arguments(&mut self, arguments: Arguments, call: &'a Pattern, start: usize) -> Outcome<'a> {
        let outer = self.variables;
        match arguments {
            Arguments::Template(term) => self.variables.of_template = outer.number(term),
            Arguments::Rule(term, text) => {
                let text = text.map_or("", |text| match text {
                    Text::Constant(index) => TEXTS[index],
                    Text::Parameter => outer.given.text,
                    Text::Group => outer.group.1,
                });
                self.variables.given = Given { number: outer.number(term), text };
            }
        }
        let outcome = self.pattern(call, start);
        self.variables = outer;
        self.coverage.note(Event::ArgumentsGiven, outcome.is_ok());
        outcome
    }

    /// Gives `found` the matches of both sides as its children.
    pub(super) fn within(&mut self, [text, body]: &'a [Pattern; 2], found: &mut Match<'a>) -> Result<(), Failure<'a>> {
        self.may_look_at_blanks(found.start);
        let earlier = self.failures.mark();
        found.push(self.needing(Need::No, |this| this.pattern(text, found.start))?);
        self.failures.forget_since(earlier);

        let (span, looks, running) = (found.span(), self.failures.looks, self.running.len());
        let input = self.input;
        self.input = &input[..span.end];
        let window = self.window.replace(Window { start: span.start, end: span.end });
        let (known, calls) = (self.blanks.take_known(), std::mem::replace(&mut self.calls_outside_window, running));
        let outcome = self.all_of_window(body, span.start);
        self.blanks.put_back_known(known);
        (self.input, self.window, self.calls_outside_window, self.failures.looks) = (input, window, calls, looks);

        self.coverage.note(if outcome.is_ok() { Event::WindowMatched } else { Event::WindowFailed }, true);
        self.coverage.note(Event::NestedWindow, window.is_some());
        found.children.push(outcome?.into());
        self.failures.forget_since(earlier);
        Ok(())
    }

    fn all_of_window(&mut self, body: &'a Pattern, start: usize) -> Outcome<'a> {
        let found = self.pattern(body, start)?;
        let end = self.skip_last_blanks(self.analysis.last_blanks(self.site(body)), found.end)?;
        self.coverage.note(Event::BlanksEndWindow, end > found.end);
        if end < self.input.len() { self.fail(end, Expected::EndOfWindow) } else { Ok(found) }
    }
}
