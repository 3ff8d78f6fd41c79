//! `#[recover]`: which failures are errors, what stands in for them, and which errors are reported.

use super::{Failure, Interpreter, Outcome};
use crate::coverage::Event;
use crate::faults::Fault;
use crate::random::{Mark, Pattern};
use pegsmith::ErrorKind;
use std::collections::{BTreeMap, HashMap};
use std::ops::RangeInclusive;

/// A call as it is written, under one mark and at one place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Attempt {
    site: *const Pattern,
    mark: Mark,
    begin: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Matched,
    Failed,
    Mended,
}

/// How the parse fails without recovery.
#[derive(Clone)]
pub struct PlainFailure {
    pub fault: Fault,
    pub reach: usize,
}

#[derive(Default)]
pub struct Recovery {
    plain: Option<PlainFailure>,
    /// For each call that fails at its first terminal, whether one that may follow it stands there. That is a fact of
    /// the compiler's analysis, so the caller supplies it. Any that are lacking are added, as `false`.
    pub guesses: Vec<bool>,
    guessed: Vec<Attempt>,
    /// The offset of the error at which the run left the course of the plain one.
    origin: Option<usize>,
    /// Every error by its offset, forgotten or not.
    history: BTreeMap<usize, Fault>,
    verdicts: HashMap<Attempt, Verdict>,
    /// The errors that each call stood for when it was first mended.
    mended: HashMap<Attempt, Vec<Fault>>,
    /// Where the innermost running pattern of a `#[recover]` began.
    mending_at: Option<usize>,
    /// The first of the misses that a `#[label]` hides from the plain parse.
    hidden_from: Option<usize>,
    /// Where a label in the blanks has been raised. The errors are then reported as with a `#[recover]`.
    pub passed_in_blanks: Option<usize>,
}

impl Recovery {
    pub fn new(plain: Option<PlainFailure>, guesses: Vec<bool>) -> Recovery {
        Recovery { plain, guesses, ..Recovery::default() }
    }

    fn is_followed(&mut self, attempt: Attempt) -> bool {
        if !self.guessed.contains(&attempt) {
            self.guessed.push(attempt);
            self.guesses.resize(self.guesses.len().max(self.guessed.len()), false);
        }
        self.guessed.iter().zip(&self.guesses).any(|(&known, &guess)| known == attempt && guess)
    }

    /// Text with an error inside it is not refused as well.
    pub(super) fn add(&mut self, fault: &Fault) {
        self.origin.get_or_insert(fault.start);
        if self.within(fault.start..=fault.reach()).is_empty() {
            self.history.insert(fault.start, fault.clone());
        }
    }

    fn within(&self, offsets: RangeInclusive<usize>) -> Vec<Fault> {
        self.history.range(offsets).map(|(_, fault)| fault.clone()).collect()
    }
}

impl<'a> Interpreter<'a> {
    /// Makes the `call` that is written at `site`, and matches `stand_in` in its place if it comes to an error.
    pub(super) fn recovering(
        &mut self,
        site: &Pattern,
        at: usize,
        call: impl FnOnce(&mut Self) -> Outcome<'a>,
        stand_in: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        if !self.recovers || self.predicates > 0 {
            return call(self);
        }
        let attempt = Attempt { site, mark: self.innermost_mark(), begin: self.begin(at)? };
        let earlier = self.misses.len();
        // The call's own error is not hidden by the label of a rule around it.
        let (labelled_rules, hidden_from) = (std::mem::take(&mut self.labelled_rules), self.recovery.hidden_from);
        self.recovery.hidden_from = hidden_from.or((labelled_rules > 0).then_some(earlier));
        let settled = self.call_or_mend(attempt, call, stand_in);
        (self.labelled_rules, self.recovery.hidden_from) = (labelled_rules, hidden_from);
        if labelled_rules > 0 {
            let own = self.misses.split_off(earlier);
            self.misses.extend(own.into_iter().filter(|miss| miss.refused.is_some()));
        }
        let (verdict, outcome) = settled.ok_or(Failure::GaveUp)?;
        // The first error changes what a failure leads to, and a parser may or may not remember the earlier outcome.
        if *self.recovery.verdicts.entry(attempt).or_insert(verdict) == verdict {
            outcome
        } else {
            Err(Failure::GaveUp)
        }
    }

    fn call_or_mend(
        &mut self,
        attempt @ Attempt { begin, .. }: Attempt,
        call: impl FnOnce(&mut Self) -> Outcome<'a>,
        stand_in: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Option<(Verdict, Outcome<'a>)> {
        let (before, earlier) = (self.trail.clone(), self.misses.len());
        let failure = match call(self) {
            Ok(found) => return Some((Verdict::Matched, Ok(found))),
            Err(failure) => failure,
        };
        let (fault, failed) = (self.fault(failure, earlier, begin)?, Some((Verdict::Failed, Err(failure))));
        if !self.is_to_be_mended(attempt, &fault)? {
            return failed;
        }
        self.recovery.origin.get_or_insert(fault.start);
        let (trail, misses) = (std::mem::replace(&mut self.trail, before), self.misses.split_off(earlier));
        let recorded = self.trail.recovered.len();
        let outer = (self.recovery.mending_at.replace(begin), self.before_stand_in);
        self.before_stand_in = self.growing.len();
        let outcome = stand_in(self);
        (self.recovery.mending_at, self.before_stand_in) = outer;
        match outcome {
            Ok(found) if found.end > begin => {
                self.recovery.add(&fault);
                let errors = self.recovery.within(self.offset(begin)..=fault.reach());
                let errors = self.recovery.mended.entry(attempt).or_insert(errors).clone();
                self.coverage.note(Event::MendedOverErrors, errors.len() > 1);
                self.coverage.note(mending_of(&fault), true);
                self.trail.recovered.splice(recorded..recorded, errors);
                Some((Verdict::Mended, Ok(found)))
            }
            Err(Failure::GaveUp) => None,
            _ => {
                self.coverage.note(Event::StandInFailed, true);
                if self.recovery.history.is_empty() && self.recovery.mending_at.is_none() {
                    self.recovery.origin = None;
                }
                self.trail = trail;
                self.misses.splice(earlier.., misses);
                failed
            }
        }
    }

    fn is_to_be_mended(&mut self, attempt @ Attempt { begin, .. }: Attempt, fault: &Fault) -> Option<bool> {
        if begin == self.input.len() || self.recovery.mending_at == Some(begin) {
            return Some(false);
        }
        let is_raised = fault.kind == ErrorKind::Labelled || fault.is_refusal;
        if !is_raised && self.recovery.origin.is_none() {
            let is_hidden = |index| self.recovery.hidden_from.is_some_and(|first| index >= first);
            let seen =
                self.misses.iter().enumerate().filter(|&(index, miss)| miss.refused.is_some() || !is_hidden(index));
            let reach = self.offset(seen.map(|(_, miss)| miss.at).fold(begin, usize::max));
            match self.recovery.plain.as_ref().filter(|plain| reach >= plain.reach) {
                None => {
                    self.coverage.note(Event::HarmlessFailure, true);
                    return Some(false);
                }
                // The compiled parser looks ahead without its `->?`, so it does not see where that ends the parse.
                Some(plain) if plain.fault.is_refusal => return None,
                Some(_) => {}
            }
        }
        let is_followed = fault.reach() == self.offset(begin) && self.recovery.is_followed(attempt);
        self.coverage.note(Event::LeftToFollower, is_followed);
        Some(!is_followed)
    }

    pub(super) fn pass_error_in_blanks(&mut self, at: usize) {
        let fault = self.fault_at(ErrorKind::Labelled, at);
        self.recovery.add(&fault);
        self.recovery.passed_in_blanks = Some(at);
        self.trail.recovered.push(fault);
        self.coverage.note(Event::PassedInBlanks, true);
    }

    /// How far a run that has ended in `fault` got.
    pub fn reach(&self, fault: &Fault) -> usize {
        self.farthest(0).map_or(0, |miss| self.offset(miss.at)).max(fault.reach())
    }

    /// The errors to report. `last` is the one that has ended the run, if any.
    pub fn errors(&self, last: Option<Fault>) -> Vec<Fault> {
        let Some((origin, plain)) = self.recovery.origin.zip(self.recovery.plain.as_ref()) else {
            return Vec::from_iter(last);
        };
        let recorded = match last {
            Some(last) => [self.recovery.within(0..=self.reach(&last)), vec![last]].concat(),
            None => self.trail.recovered.clone(),
        };
        let (mut errors, mut settled) = (vec![plain.fault.clone()], origin.max(plain.fault.start));
        for fault in recorded {
            if fault.start > settled {
                settled = fault.start;
                errors.push(fault);
            }
        }
        errors
    }

    /// The call of a rule, with the pattern of its `#[recover]` if it has one.
    pub(super) fn call(&mut self, site: &Pattern, rule: usize, floor: super::Floor, at: usize) -> Outcome<'a> {
        let (is_seed, rule_itself) = (self.growing_at(rule, at).is_some(), &self.grammar.rules[rule]);
        let Some(stand_in) = rule_itself.recovery.as_ref().filter(|_| !is_seed) else {
            return self.plain_call(rule, floor, at);
        };
        let mend = |this: &mut Self| {
            let outer_groups = this.trail.groups.len();
            let found = this.marked(Mark::Token, None, at, |this| this.pattern(stand_in, at))?;
            this.trail.groups.truncate(if rule_itself.ty.is_some() { outer_groups } else { usize::MAX });
            this.coverage.note(Event::EntryMended, rule == 0);
            this.coverage.note(Event::MemoMended, rule_itself.is_memo);
            this.coverage.note(Event::TableMended, matches!(rule_itself.body, Pattern::Operators(..)));
            this.coverage.note(Event::LeftRecursionMended, rule_itself.is_left_recursive);
            Ok(found)
        };
        self.recovering(site, at, |this| this.plain_call(rule, floor, at), mend)
    }
}

fn mending_of(fault: &Fault) -> Event {
    match fault.kind {
        ErrorKind::Labelled => Event::LabelMended,
        ErrorKind::Rejected => Event::RefusalMended,
        _ => Event::MismatchMended,
    }
}
