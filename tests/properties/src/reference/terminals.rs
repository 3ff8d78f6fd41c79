//! Terminals: the patterns that read the input.

use super::analysis::Terminal;
use super::failures::Expected;
use super::{Failure, Interpreter, Outcome};
use crate::coverage::Event;
use crate::random::{GIVEN_TEXT, Pattern};

impl<'a> Interpreter<'a> {
    /// Skips the blanks at `start`, matches a pattern that has no parts, and returns the position reached.
    pub(super) fn terminal(&mut self, pattern: &'a Pattern, start: usize) -> Result<usize, Failure<'a>> {
        let (at, terminal) = (self.skip_blanks(start)?, self.site(pattern));
        let length = self.length_at(terminal, at);
        self.failures.looks.surely |= length.is_none() && at == self.input.len();
        match (length, pattern) {
            (Some(0), _) => Ok(start),
            (Some(length), _) => {
                self.coverage.note(Event::BlanksConsumed, at > start);
                Ok(at + length)
            }
            (None, &Pattern::BackReference(name)) => {
                self.fail(at, self.group(name).map_or(Expected::MissingGroup(name), Expected::Text))
            }
            (None, _) => self.fail(at, Expected::Terminal(terminal)),
        }
    }

    /// Matches a terminal that has a spelling of its own, by the pattern that it means.
    pub(super) fn spelt(&mut self, pattern: &'a Pattern, meaning: &'a Pattern, start: usize) -> Outcome<'a> {
        if let Pattern::Spelt("borrowed" | "%(Other.rule())", _) = pattern {
            return self.in_other_grammar(start, |this| this.pattern(meaning, start));
        }
        // A string is expected by its text.
        if let Pattern::Spelt(GIVEN_TEXT, _) = pattern {
            return self.pattern(meaning, start);
        }
        let (earlier, terminal) = (self.failures.mark(), self.site(pattern));
        let outcome = self.pattern(meaning, start);
        self.failures.rename_since(earlier, Expected::Terminal(terminal));
        outcome
    }

    /// The length of what a pattern that has no parts matches at `at`, where no blanks are skipped.
    pub(super) fn length_at(&mut self, terminal: Terminal, at: usize) -> Option<usize> {
        match terminal.pattern {
            Pattern::Literal { .. } => self.literal_at(terminal.pattern, terminal.mode.guards_words, at),
            Pattern::BackReference(name) => self.text_at(self.group(name)?, false, at),
            Pattern::Keyword => {
                let length = self.analysis.keywords.iter().find_map(|keyword| self.literal_at(keyword, true, at));
                self.coverage.note(Event::Keyword, length.is_some());
                length
            }
            &Pattern::Number(format) => self.length_of_number(format, at),
            class => self.unit_at(at).filter(|&unit| class.includes(unit)).map(char::len_utf8),
        }
    }

    fn literal_at(&mut self, literal: &Pattern, is_guarded: bool, at: usize) -> Option<usize> {
        let Pattern::Literal { text, any_case } = literal else { unreachable!("it is a literal") };
        let (grammar, length) = (self.grammar, self.text_at(text, *any_case, at)?);
        let is_word = |unit| grammar.is_word(unit);
        let runs_on = is_guarded && text.ends_with(is_word) && self.unit_at(at + length).is_some_and(is_word);
        self.coverage.note(Event::WordGuard, runs_on);
        (!runs_on).then_some(length)
    }

    fn text_at(&mut self, text: &str, any_case: bool, at: usize) -> Option<usize> {
        let (text, rest) = (text.as_bytes(), &self.input.as_bytes()[at..]);
        let agrees = text.iter().zip(rest).all(|(a, b)| a == b || (any_case && a.eq_ignore_ascii_case(b)));
        self.failures.looks.surely |= agrees && rest.len() < text.len();
        (agrees && rest.len() >= text.len()).then_some(text.len())
    }

    fn unit_at(&mut self, at: usize) -> Option<char> {
        self.failures.looks.surely |= at == self.input.len();
        self.input[at..].chars().next()
    }

    fn group(&self, name: &str) -> Option<&'a str> {
        if name == "t" {
            return Some(self.variables.given.text);
        }
        self.trail.groups.iter().rfind(|(own, _)| *own == name).and_then(|(_, span)| self.input.get(span.clone()))
    }
}
