//! Blanks and words: each terminal first skips the blanks of the innermost marked rule that has consumed something.

use super::{Failure, Interpreter, Outcome};
use crate::coverage::Event;
use crate::random::{Grammar, Mark, Pattern};

pub struct Blanks<'a> {
    outermost: Mark,
    /// The running marked rules and templates, and where each was entered.
    pub marks: Vec<(Mark, usize)>,
    /// By the place, the kind of blanks, and whether that is in a predicate.
    known: Vec<Option<Skipped>>,
    /// Where blanks would throw a label, if they were skipped before something that is not a terminal.
    doubt: Option<usize>,
    /// Found when they are first needed.
    keywords: Option<Vec<&'a Pattern>>,
}

#[derive(Clone, Copy)]
struct Skipped {
    end: Result<usize, Failure>,
    has_looked_past_end: bool,
}

impl Blanks<'_> {
    pub fn new(grammar: &Grammar) -> Self {
        Blanks { outermost: grammar.outermost(), marks: Vec::new(), known: Vec::new(), doubt: None, keywords: None }
    }
}

impl<'a> Interpreter<'a> {
    fn skipped(&mut self, at: usize) -> Skipped {
        let running = self.blanks.marks.iter().rfind(|(_, start)| *start < at).map(|(mark, _)| *mark);
        let Some(kind) = self.grammar.blanks_of(running.unwrap_or(self.blanks.outermost)) else {
            return Skipped { end: Ok(at), has_looked_past_end: false };
        };
        let index = (at * self.grammar.blanks.len() + kind) * 2 + usize::from(self.predicates > 0);
        if index >= self.blanks.known.len() {
            self.blanks.known.resize(index + 1, None);
        }
        let skipped = *self.blanks.known[index].get_or_insert_with(|| {
            // An interpreter of their own keeps their failures out of the error.
            let mut inner = Interpreter::new(self.grammar, self.input, false);
            (inner.blanks.outermost, inner.predicates) = (Mark::Token, self.predicates);
            let end = inner.all_turns(&self.grammar.blanks[kind], at);
            Skipped { end, has_looked_past_end: inner.has_looked_past_end }
        });
        let text = &self.input[at..skipped.end.unwrap_or(at)];
        self.coverage.note(Event::BlanksOfRule, !text.is_empty() && Some(kind) != self.grammar.skip);
        self.coverage.note(Event::BlanksOnBytes, !text.is_empty() && self.grammar.on_bytes);
        self.coverage.note(Event::WideBlanks, text.starts_with(['\u{a0}', '\u{3000}']));
        skipped
    }

    fn all_turns(&mut self, blank: &'a Pattern, mut at: usize) -> Result<usize, Failure> {
        while let Some(turn) = self.attempt(|this| this.pattern(blank, at))?.filter(|turn| turn.end > at) {
            at = turn.end;
        }
        Ok(at)
    }

    /// Whether the input has nothing but the outermost blanks.
    pub fn is_blank(&mut self) -> bool {
        self.skip(0).is_ok_and(|end| end == self.input.len())
    }

    /// Skips the blanks before a terminal.
    pub(super) fn skip(&mut self, at: usize) -> Result<usize, Failure> {
        let Skipped { end, has_looked_past_end } = self.skipped(at);
        self.has_looked_past_end |= has_looked_past_end;
        self.coverage.note(Event::ThrownInBlanks, matches!(end, Err(Failure::Thrown(_))));
        match end {
            // The only label that blanks have stands at the end of the input, so none can follow it.
            Err(Failure::Thrown(label)) if self.recovers => {
                self.pass_error_in_blanks(label);
                Ok(label)
            }
            end => end,
        }
    }

    /// Where a terminal would begin.
    pub(super) fn begin(&mut self, at: usize) -> Result<usize, Failure> {
        let Skipped { end, has_looked_past_end } = self.skipped(at);
        self.may_have_looked_past_end |= has_looked_past_end || at == self.input.len();
        match end {
            Err(Failure::Thrown(label)) => {
                self.blanks.doubt.get_or_insert(label);
                Ok(if self.recovers { label } else { at })
            }
            end => end,
        }
    }

    /// It is left open whether `{}` or `""` throws the label of the blanks before it, unless a terminal does so too.
    pub(super) fn unless_in_doubt(&mut self, outcome: Outcome<'a>) -> Outcome<'a> {
        match (self.blanks.doubt.take(), &outcome) {
            (Some(doubt), Err(Failure::Thrown(label))) if doubt == *label => outcome,
            (Some(doubt), _) if self.recovery.passed_in_blanks == Some(doubt) => outcome,
            (Some(_), _) => Err(Failure::GaveUp),
            (None, _) => outcome,
        }
    }

    /// Runs a marked rule, which has a name, or a marked template.
    pub(super) fn marked(
        &mut self,
        mark: Mark,
        name: Option<&str>,
        at: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let (begin, earlier) = (self.begin(at)?, self.misses.len());
        self.blanks.marks.push((mark, at));
        let outcome = work(self);
        self.blanks.marks.pop();
        match (mark, &outcome) {
            (Mark::Token, Ok(_)) => self.token_matched(earlier),
            (Mark::Token, Err(Failure::Mismatch)) => self.token_failed(earlier, begin, name),
            _ => {}
        }
        outcome
    }

    pub(super) fn innermost_mark(&self) -> Mark {
        self.blanks.marks.last().map_or(self.blanks.outermost, |(mark, _)| *mark)
    }

    pub(super) fn guards_words(&self) -> bool {
        self.innermost_mark().guards_words()
    }

    pub(super) fn literal(&mut self, text: &str, any_case: bool, is_guarded: bool, at: usize) -> Option<usize> {
        let (grammar, length) = (self.grammar, self.text_at(text, any_case, at)?);
        let is_word = |unit| grammar.is_word(unit);
        let runs_on = is_guarded && text.ends_with(is_word) && self.unit_at(at + length).is_some_and(is_word);
        self.coverage.note(Event::WordGuard, runs_on);
        (!runs_on).then_some(length)
    }

    pub(super) fn keyword(&mut self, at: usize) -> Option<usize> {
        let keywords = self.blanks.keywords.get_or_insert_with(|| self.grammar.keywords()).clone();
        let length = keywords.into_iter().find_map(|keyword| match keyword {
            Pattern::Literal { text, any_case } => self.literal(text, *any_case, true, at),
            _ => None,
        });
        self.coverage.note(Event::Keyword, length.is_some());
        length
    }
}
