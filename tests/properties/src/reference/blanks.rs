//! Blanks: each terminal first skips those of the innermost marked rule that has consumed something.

use super::analysis::Mode;
use super::{Failure, Interpreter, Outcome};
use crate::coverage::Event;
use crate::gaps::Gap;
use crate::random::{Mark, Pattern};

pub struct Blanks<'a> {
    pub outermost: Mark,
    /// The running marked rules and templates, and where each was entered.
    pub marks: Vec<(Mark, usize)>,
    /// The runs of blanks that have been read, by their place, their kind, and whether they lie in a predicate.
    known: KnownBlanks<'a>,
    /// Where the run began, from which `known` counts its places.
    pub origin: usize,
    /// Where blanks would raise a label, if they were skipped before something that is not a terminal.
    doubtful_label: Option<usize>,
}

type KnownBlanks<'a> = Vec<Option<Skipped<'a>>>;

#[derive(Clone, Copy)]
pub struct Skipped<'a> {
    end: Result<usize, Failure<'a>>,
    has_looked_past_end: bool,
}

impl<'a> Blanks<'a> {
    pub fn new(outermost: Mark) -> Self {
        Blanks { outermost, marks: Vec::new(), known: Vec::new(), origin: 0, doubtful_label: None }
    }

    /// Sets aside the runs that have been read, since they may end elsewhere in the text of a `|>`.
    pub fn take_known(&mut self) -> KnownBlanks<'a> {
        std::mem::take(&mut self.known)
    }

    pub fn put_back_known(&mut self, known: KnownBlanks<'a>) {
        self.known = known;
    }
}

impl<'a> Interpreter<'a> {
    /// The blanks that may stand at `at`.
    fn blanks_at(&mut self, at: usize) -> Skipped<'a> {
        let running = self.blanks.marks.iter().rfind(|(_, start)| *start < at).map(|(mark, _)| *mark);
        let kind = self.grammar.blanks_of(running.unwrap_or(self.blanks.outermost));
        // The blanks before a predicate are no part of it.
        let is_in_predicate = self.predicates.first().is_some_and(|&start| start < at);
        // The text of a `|>` begins with its first terminal.
        self.read_blanks(kind.filter(|_| self.window.is_none_or(|window| window.start < at)), is_in_predicate, at)
    }

    fn read_blanks(&mut self, kind: Option<usize>, is_in_predicate: bool, at: usize) -> Skipped<'a> {
        let Some(kind) = kind else { return Skipped { end: Ok(at), has_looked_past_end: false } };
        let index = ((at - self.blanks.origin) * self.grammar.blanks.len() + kind) * 2 + usize::from(is_in_predicate);
        if index >= self.blanks.known.len() {
            self.blanks.known.resize(index + 1, None);
        }
        if let Some(known) = self.blanks.known[index] {
            return known;
        }
        // An interpreter of their own keeps their failures out of the error.
        let mut inner = self.beside();
        inner.blanks.outermost = Mark::Token;
        inner.predicates.extend(is_in_predicate.then_some(at));
        let end = inner.all_turns(&self.grammar.blanks[kind], at);
        let text = &self.input[at..end.unwrap_or(at)];
        self.coverage.note(Event::BlanksOfRule, !text.is_empty() && Some(kind) != self.grammar.skip);
        self.coverage.note(Event::BlanksOnBytes, !text.is_empty() && self.grammar.on_bytes);
        self.coverage.note(Event::WideBlanks, text.starts_with(['\u{a0}', '\u{3000}']));
        *self.blanks.known[index]
            .insert(Skipped { end, has_looked_past_end: inner.has_looked_past_end().known() == Some(&true) })
    }

    fn all_turns(&mut self, blank: &'a Pattern, mut at: usize) -> Result<usize, Failure<'a>> {
        while let Some(turn) = self.backtracking(|this| this.pattern(blank, at))?.filter(|turn| turn.end > at) {
            at = turn.end;
        }
        Ok(at)
    }

    /// Whether the input has nothing but the outermost blanks.
    pub fn is_all_blanks(&mut self) -> bool {
        self.skip_blanks(0).is_ok_and(|end| end == self.input.len())
    }

    /// The end of the blanks of `kind` at `at`, as a predicate would find it.
    pub(super) fn look_past_blanks(&mut self, kind: Option<usize>, at: usize) -> usize {
        self.read_blanks(kind, true, at).end.unwrap_or(at)
    }

    /// Skips the blanks before a terminal or a predicate.
    pub(super) fn skip_blanks(&mut self, at: usize) -> Result<usize, Failure<'a>> {
        let skipped = self.blanks_at(at);
        self.skip(skipped)
    }

    /// Skips the blanks of `kind` that may end the text of a `|>`.
    pub(super) fn skip_last_blanks(&mut self, kind: Option<usize>, at: usize) -> Result<usize, Failure<'a>> {
        let skipped = self.read_blanks(kind, !self.predicates.is_empty(), at);
        self.skip(skipped)
    }

    fn skip(&mut self, Skipped { end, has_looked_past_end }: Skipped<'a>) -> Result<usize, Failure<'a>> {
        self.failures.looks.surely |= has_looked_past_end;
        self.coverage.note(Event::RaisedInBlanks, matches!(end, Err(Failure::Label { .. })));
        match end {
            // The only label that blanks have stands at the end of the input, so no more blanks can follow it.
            Err(Failure::Label { site, at, .. }) if self.recovery.is_some() => {
                self.recover_in_blanks(site, at);
                Ok(at)
            }
            end => end,
        }
    }

    /// Where a terminal that was tried at `at` would begin. Unless one is, a parser need not read those blanks.
    pub(super) fn past_blanks(&mut self, at: usize) -> Result<usize, Failure<'a>> {
        let Skipped { end, has_looked_past_end } = self.blanks_at(at);
        self.failures.looks.perhaps |= has_looked_past_end;
        match end {
            Err(Failure::Label { at: label, .. }) => {
                self.blanks.doubtful_label.get_or_insert(label);
                Ok(if self.recovery.is_some() { label } else { at })
            }
            end => end,
        }
    }

    /// Notes the look at the blanks at `at` by something that stands past them: a position, a rule or a `=>`.
    pub(super) fn look_at_blanks(&mut self, at: usize) {
        self.failures.looks.surely |= self.blanks_at(at).has_looked_past_end;
    }

    /// Notes the look at the blanks at `at` that a parser may take for any other capture, and for a count.
    pub(super) fn may_look_at_blanks(&mut self, at: usize) {
        self.failures.looks.before_capture |= self.blanks_at(at).has_looked_past_end;
    }

    /// The manual does not say whether `{ "" }` raises the label of the blanks before it. That does not matter if a
    /// terminal raises the same.
    pub(super) fn unless_in_doubt(&mut self, outcome: Outcome<'a>) -> Outcome<'a> {
        match (self.blanks.doubtful_label, &outcome) {
            (None, _) | (_, Err(Failure::GaveUp(_))) => outcome,
            (Some(doubtful), Err(Failure::Label { at, .. })) if doubtful == *at => outcome,
            (Some(_), _) if self.recovery.as_ref().is_some_and(|recovery| recovery.has_error_in_blanks) => outcome,
            (Some(_), _) => Err(Failure::GaveUp(Gap::LabelBeforeEmptyMatch)),
        }
    }

    /// Does `work` as the body of a rule or a template that has this `mark` and is entered at `at`.
    pub(super) fn under_mark<T>(&mut self, mark: Mark, at: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.blanks.marks.push((mark, at));
        let outcome = work(self);
        self.blanks.marks.pop();
        outcome
    }

    pub(super) fn mode(&self) -> Mode {
        self.analysis.mode(self.blanks.marks.last().map_or(self.blanks.outermost, |(mark, _)| *mark))
    }
}
