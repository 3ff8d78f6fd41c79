//! Notes the failures that an error is made from, as "What is expected" in the manual has it.

use super::analysis::Certainty;
use super::analysis::Terminal;
use super::context::Window;
use super::{Failure, Interpreter, Outcome};
use crate::coverage::Event;
use crate::random::Mark;
use std::ops::Range;

/// What would have matched where something failed.
#[derive(Clone, Copy)]
pub enum Expected<'a> {
    Nothing,
    Terminal(Terminal<'a>),
    /// The text of the group of a `=name`.
    Text(&'a str),
    /// A `=name` that has no group in sight.
    MissingGroup(&'a str),
    /// A token or a labelled rule.
    Rule(usize),
    Operator,
    EndOfInput,
    EndOfWindow,
    MoreBytes(usize),
    /// A LEB128 is cut short, or does not fit.
    RestOfNumber,
    SmallerNumber,
}

/// A failure outside predicates, or so far only inside `&`.
#[derive(Clone, Copy)]
pub struct Noted<'a> {
    pub at: usize,
    pub expected: Expected<'a>,
    /// If a `=>` function refused the text that ends at `at`, where that text starts.
    pub refused_from: Option<usize>,
    /// Whether that function said why.
    pub has_reason: bool,
    pub window: Option<Window>,
    /// How many marks were running, up to the innermost `#[skip]`.
    skip_depth: usize,
}

/// Something that changes how an error at the start of `text` is worded.
pub enum Remark {
    /// A `#[nonassoc]` operator stood after another of its level.
    Unchained,
    /// A `!` on words refused the text.
    RefusedWord,
    /// A token has hidden a failure there, in a call that may or may not be a tail call.
    TokenInTailCall,
}

/// Whether the run has looked for input past the end.
#[derive(Clone, Copy, Default)]
pub struct Looks {
    pub surely: bool,
    /// Whether it has looked in a predicate. The optimiser may settle one sooner, as `&('a' 'b'*)`, or never try it,
    /// as in `!"ab" 'c'`.
    pub in_predicate: bool,
    /// Whether it has looked where a parser need not, as at the blanks before a `{ "" }`.
    pub perhaps: bool,
    /// Whether one such look was before a capture or a count, for which `partial` may wait.
    pub before_capture: bool,
}

#[derive(Default)]
pub struct Failures<'a> {
    pub noted: Vec<Noted<'a>>,
    pub remarks: Vec<(Remark, Range<usize>)>,
    pub looks: Looks,
    /// How many `!` are open.
    negations: usize,
    /// How many rules are running whose `#[label]` stands for their insides.
    pub labelled_rules: usize,
}

/// How much had been noted at some time.
#[derive(Clone, Copy, Default)]
pub struct FailureMark {
    pub noted: usize,
    pub remarks: usize,
    looks: Looks,
}

/// What `close_predicate` needs to know of the time before a predicate.
pub struct OpenPredicate {
    negated: bool,
    earlier: FailureMark,
}

impl<'a> Failures<'a> {
    pub fn mark(&self) -> FailureMark {
        FailureMark { noted: self.noted.len(), remarks: self.remarks.len(), looks: self.looks }
    }

    /// Takes out all that has been noted since `mark`.
    pub fn take_since(&mut self, mark: FailureMark) -> Failures<'a> {
        Failures {
            noted: self.noted.split_off(mark.noted),
            remarks: self.remarks.split_off(mark.remarks),
            looks: std::mem::replace(&mut self.looks, mark.looks),
            ..Failures::default()
        }
    }

    /// Drops what has been noted since `mark`, but not the looks.
    pub fn forget_since(&mut self, mark: FailureMark) {
        self.looks = self.take_since(mark).looks;
    }

    /// Undoes `take_since`.
    pub fn put_back(&mut self, taken: Failures<'a>) {
        self.noted.extend(taken.noted);
        self.remarks.extend(taken.remarks);
        self.looks = taken.looks;
    }

    pub fn since(&self, mark: FailureMark) -> &[Noted<'a>] {
        &self.noted[mark.noted..]
    }

    /// The farthest failure since `mark`. On a tie it is the later one, unless that refused no text and gave no reason.
    pub fn farthest(&self, mark: FailureMark) -> Option<&Noted<'a>> {
        self.since(mark).iter().max_by_key(|noted| (noted.at, noted.has_reason || noted.refused_from != Some(noted.at)))
    }

    /// Whether the farthest failure since `mark` may be one that a token in a doubtful tail call has dropped.
    pub fn may_hide_farthest(&self, mark: FailureMark) -> bool {
        let farthest = self.farthest(mark).map_or(0, |noted| noted.at);
        let mut remarks = self.remarks[mark.remarks..].iter();
        remarks.any(|(remark, text)| matches!(remark, Remark::TokenInTailCall) && text.start > farthest)
    }

    pub fn rename_since(&mut self, mark: FailureMark, expected: Expected<'a>) {
        self.noted[mark.noted..].iter_mut().for_each(|noted| noted.expected = expected);
    }

    /// Whether what was tried at `begin` since `mark` has got no farther, and has not been refused by a `=>`.
    pub fn has_stayed_at(&self, begin: usize, mark: FailureMark) -> bool {
        self.farthest(mark).is_none_or(|noted| noted.at <= begin && noted.refused_from.is_none())
    }

    pub fn remark(&mut self, remark: Remark, text: Range<usize>) {
        if self.negations == 0 {
            self.remarks.push((remark, text));
        }
    }
}

impl<'a> Interpreter<'a> {
    fn mismatch_at(&self, at: usize, expected: Expected<'a>) -> Noted<'a> {
        Noted {
            at,
            expected,
            refused_from: None,
            has_reason: false,
            window: self.window,
            skip_depth: self.skip_depth(),
        }
    }

    fn skip_depth(&self) -> usize {
        self.blanks.marks.iter().rposition(|(mark, _)| matches!(mark, Mark::Skip(_))).map_or(0, |index| index + 1)
    }

    /// Does `work` as a `#[skip]` rule or template. If a tail call reaches it, its failures are those of its caller.
    pub(super) fn as_spaced(&mut self, is_jump: Certainty, work: impl FnOnce(&mut Self) -> Outcome<'a>) -> Outcome<'a> {
        let (earlier, outer, own) = (self.failures.mark(), self.skip_depth(), self.blanks.marks.len() + 1);
        let outcome = work(self);
        if is_jump == Certainty::Yes {
            let inside = self.failures.noted[earlier.noted..].iter_mut();
            inside.filter(|noted| noted.skip_depth == own).for_each(|noted| noted.skip_depth = outer);
        }
        outcome
    }

    pub(super) fn expect(&mut self, at: usize, expected: Expected<'a>) {
        // Whatever fails at the end of the input counts as having looked there.
        self.failures.looks.surely |= at == self.input.len();
        if self.failures.negations == 0 && self.failures.labelled_rules == 0 {
            self.failures.noted.push(self.mismatch_at(at, expected));
        }
    }

    pub(super) fn fail<T>(&mut self, at: usize, expected: Expected<'a>) -> Result<T, Failure<'a>> {
        self.expect(at, expected);
        Err(Failure::Mismatch)
    }

    /// The failure of a `%if` or a `!<`, which more input would not mend.
    pub(super) fn object<T>(&mut self, at: usize) -> Result<T, Failure<'a>> {
        let looks = self.failures.looks;
        self.expect(at, Expected::Nothing);
        self.failures.looks = looks;
        Err(Failure::Mismatch)
    }

    /// The refusal of a `=>` function ranks at the end of its text, and no `#[label]` hides it.
    pub(super) fn refuse<T>(&mut self, text: Range<usize>, has_reason: bool) -> Result<T, Failure<'a>> {
        if self.failures.negations == 0 {
            let mismatch = self.mismatch_at(text.end, Expected::Nothing);
            self.failures.noted.push(Noted { refused_from: Some(text.start), has_reason, ..mismatch });
        }
        Err(Failure::Mismatch)
    }

    /// Has each mismatch at `at` since `mark` count as one of the running rule's own, that expects `expected`.
    pub(super) fn expect_together(&mut self, mark: FailureMark, at: usize, expected: Expected<'a>) {
        for noted in self.failures.noted.split_off(mark.noted) {
            if noted.at == at && noted.refused_from.is_none() {
                self.failures.noted.push(Noted { window: noted.window, ..self.mismatch_at(at, expected) });
            } else {
                self.failures.noted.push(noted);
            }
        }
    }

    /// Does `work` as a token that begins at `begin`. A template has no `rule` to be expected by.
    pub(super) fn as_token(
        &mut self,
        rule: Option<usize>,
        begin: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let earlier = self.failures.mark();
        let outcome = work(self);
        match (&outcome, rule) {
            (Ok(_), _) => {
                // It leaves nothing expected, but for what failed in a `#[skip]` rule that it called.
                let (own, depth) = (self.failures.noted.split_off(earlier.noted), self.blanks.marks.len());
                self.failures.noted.extend(own.into_iter().filter(|noted| noted.skip_depth > depth));
                self.coverage.note(Event::TokenMatched, true);
            }
            (Err(Failure::Mismatch), Some(rule)) if self.failures.has_stayed_at(begin, earlier) => {
                self.failures.noted.truncate(earlier.noted);
                self.expect(begin, Expected::Rule(rule));
            }
            (Err(Failure::Mismatch), Some(_)) => self.coverage.note(Event::TokenFailedInside, true),
            (Err(_), _) => {}
        }
        outcome
    }

    /// The same for a call that may or may not be a tail call, in which the token would be a part of its caller.
    pub(super) fn as_doubtful_token(
        &mut self,
        rule: Option<usize>,
        begin: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        self.as_token(rule, begin, |this| {
            let (earlier, outcome) = (this.failures.mark(), work(this));
            let hidden = if outcome.is_ok() {
                this.failures.farthest(earlier).map(|noted| noted.at)
            } else {
                rule.and(Some(begin))
            };
            if let Some(at) = hidden {
                this.failures.remark(Remark::TokenInTailCall, at..at);
            }
            outcome
        })
    }

    /// Does `work` as a rule that begins at `begin`, and whose `#[label]` stands for all that fails inside it.
    pub(super) fn as_labelled(
        &mut self,
        rule: usize,
        begin: usize,
        work: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        self.failures.labelled_rules += 1;
        let outcome = work(self);
        self.failures.labelled_rules -= 1;
        if let Err(Failure::Mismatch) = outcome { self.fail(begin, Expected::Rule(rule)) } else { outcome }
    }

    pub(super) fn open_predicate(&mut self, negated: bool) -> OpenPredicate {
        self.failures.negations += usize::from(negated);
        OpenPredicate { negated, earlier: self.failures.mark() }
    }

    /// Closes a predicate at `at`, whose pattern `has_matched` or not.
    pub(super) fn close_predicate(&mut self, open: OpenPredicate, at: usize, has_matched: bool) {
        let OpenPredicate { negated, earlier } = open;
        self.failures.negations -= usize::from(negated);
        // A `&p` expects what `p` did, if that failed at its start.
        let has_failed_at_start = !has_matched && self.failures.has_stayed_at(at, earlier);
        for noted in self.failures.noted.split_off(earlier.noted).into_iter().filter(|_| has_failed_at_start) {
            self.expect(at, noted.expected);
            self.coverage.note(Event::NameExpectedByLookahead, matches!(noted.expected, Expected::Rule(_)));
        }
        let looks = &mut self.failures.looks;
        looks.in_predicate |= std::mem::replace(&mut looks.surely, earlier.looks.surely);
    }
}
