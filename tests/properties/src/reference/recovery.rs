//! `parse_recovering`: which failures are errors, what is matched in their place, and which errors are reported.
//!
//! A call that is made again is judged anew, by the state of the recovery at that time.

use super::analysis::{Analysis, Follower, Mode, Site};
use super::context::Circumstances;
use super::failures::FailureMark;
use super::operators::MinPrecedence;
use super::{Answer, Extent, Failure, Interpreter, Outcome};
use crate::coverage::{Coverage, Event};
use crate::errors::ErrorParts;
use crate::gaps::Gap;
use crate::random::{Mark, Pattern};
use pegsmith::ErrorKind;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A call of a rule or a template with a `#[recover]`: where it is written, its mode, and where it begins.
type Call<'a> = (*const Pattern, Mode, usize, Circumstances<'a>);

/// What the plain parse meets on its way, when it runs no `->?` that it can do without.
#[derive(Default)]
pub struct PlainCourse<'a> {
    /// For each call that has failed, how far the parse had got when it first did.
    failed_calls: BTreeMap<Call<'a>, usize>,
    /// Whether it has passed over a `->?` that mentions `self`.
    pub has_skipped_state: bool,
}

#[derive(Default)]
pub struct Recovery<'a> {
    /// The calls after whose first failure the plain parse gets no farther. Only one of these can be the first error.
    fatal_calls: Vec<Call<'a>>,
    /// The error at which the run left the course of the plain parse.
    origin: Option<ErrorParts>,
    /// Every error by its offset, also those that backtracking has forgotten.
    history: BTreeMap<usize, ErrorParts>,
    /// Where the innermost running pattern of a `#[recover]` began.
    pattern_start: Option<usize>,
    /// How many of the running rules were entered before that pattern, which calls them afresh.
    calls_before_pattern: usize,
    /// How many were entered before the innermost running recovery rule of a label.
    calls_before_rule: usize,
    /// After an error in the blanks, the errors are reported as in a grammar with a `#[recover]`.
    pub has_error_in_blanks: bool,
}

/// What `parse_recovering` gives.
pub struct Recovered {
    pub value: Option<String>,
    pub errors: Vec<ErrorParts>,
    /// The most that the depth of the run may be.
    pub depth: usize,
    /// The calls of `->?` functions that mention `self`, as often as the course of the parse asks for each.
    pub fallible_calls: Vec<String>,
    /// The calls that may be made any number of times, since a `=>` or a count needs them.
    pub repeatable_calls: Vec<String>,
    pub coverage: Coverage,
}

/// What `parse_recovering` gives on an `input` for which `parse` gives `plain`.
pub fn parse_recovering<'a>(analysis: &'a Analysis<'a>, input: &'a str, plain: &Answer) -> Result<Recovered, Gap> {
    // Which failures of `#[recover]` rules are errors is found out without running any `->?` twice.
    let mut ahead = Interpreter::new(analysis, input);
    ahead.skips_fallible = true;
    let error_ahead =
        if analysis.recovers || analysis.grammar.has_state { ahead.run(Extent::Whole)?.err() } else { None };
    let reach_ahead = error_ahead.as_ref().map_or(usize::MAX, |error| ahead.reach().max(error.reach()));
    let (_, repeatable_ahead) = ahead.logged_calls_by_need();
    let PlainCourse { failed_calls, has_skipped_state } = ahead.plain_course;
    let fatal_calls = failed_calls.into_iter().filter(|&(_, reach)| reach >= reach_ahead).map(|(call, _)| call);

    let mut run = Interpreter::new(analysis, input);
    run.recovery = Some(Recovery { fatal_calls: fatal_calls.collect(), ..Recovery::default() });
    let (value, last) = match run.run(Extent::Whole)? {
        Ok(found) => (Some(found.value), None),
        Err(error) => (None, Some(error)),
    };
    let (reach, depth) = (run.reach(), run.descents().iter().map(|descent| descent.most).max().unwrap_or(0));
    let (fallible_calls, mut repeatable_calls) = run.logged_calls_by_need();
    repeatable_calls.extend(repeatable_ahead);
    let (recovery, mut recorded) = (run.recovery.unwrap(), run.trail.errors);
    let errors = match &recovery.origin {
        Some(origin) if analysis.recovers || recovery.has_error_in_blanks => {
            // If a `->?` may keep state, it is not run again to see whether it would have ended the plain parse.
            let misses_refusal = has_skipped_state && !origin.is_raised();
            let first = if misses_refusal { error_ahead } else { plain.clone().err() };
            let first = first.expect("there is no error unless the plain parse fails");
            if let Some(last) = last {
                recorded = [recovery.within(0..=reach.max(last.reach())), vec![last]].concat();
            }
            in_order(first, origin.start, recorded)
        }
        _ => recorded.into_iter().chain(last).collect(),
    };
    Ok(Recovered { value, errors, depth, fallible_calls, repeatable_calls, coverage: run.coverage.of_recovery() })
}

/// The `first` error, and then each of the `others` that lies past it, past the `origin` and past the one before.
fn in_order(first: ErrorParts, origin: usize, others: Vec<ErrorParts>) -> Vec<ErrorParts> {
    let (mut settled, mut errors) = (origin.max(first.start), vec![first]);
    for error in others {
        if error.start > settled {
            settled = error.start;
            errors.push(error);
        }
    }
    errors
}

impl Recovery<'_> {
    /// Adds an error to the history. Text with an error inside it is not refused as well.
    fn add(&mut self, error: &ErrorParts) {
        self.origin.get_or_insert_with(|| error.clone());
        if self.within(error.start..=error.reach()).is_empty() {
            self.history.insert(error.start, error.clone());
        }
    }

    fn within(&self, offsets: RangeInclusive<usize>) -> Vec<ErrorParts> {
        self.history.range(offsets).map(|(_, error)| error.clone()).collect()
    }
}

impl<'a> Interpreter<'a> {
    fn recovery(&mut self) -> &mut Recovery<'a> {
        self.recovery.as_mut().expect("the run recovers")
    }

    fn call_at(&self, site: Site, begin: usize) -> Call<'a> {
        (site.pattern, site.mode, begin, self.circumstances())
    }

    /// The offset of the farthest failure so far.
    fn reach(&self) -> usize {
        self.failures.farthest(FailureMark::default()).map_or(0, |noted| self.offset(noted.at))
    }

    /// How many of the running rules were entered before the innermost pattern of a `#[recover]`, and before the
    /// innermost recovery rule of a label.
    pub(super) fn calls_outside_recovery(&self) -> (usize, usize) {
        self.recovery.as_ref().map_or((0, 0), |recovery| (recovery.calls_before_pattern, recovery.calls_before_rule))
    }

    /// Records the error of a `label`, and matches its recovery `rule` in place of its pattern.
    pub(super) fn recover_at_label(&mut self, label: Site<'a>, rule: usize, start: usize) -> Outcome<'a> {
        let begin = self.past_blanks(start)?;
        let (error, running) = (self.label_error(label, begin), self.running.len());
        self.recovery().add(&error);
        self.trail.errors.push(error);
        let outer = std::mem::replace(&mut self.recovery().calls_before_rule, running);
        let outcome = self.call(label.pattern, rule, MinPrecedence::ANY, start);
        self.recovery().calls_before_rule = outer;
        self.coverage.note(Event::RecoveredAtLabel, outcome.is_ok());
        outcome
    }

    pub(super) fn recover_in_blanks(&mut self, label: Site<'a>, at: usize) {
        let error = self.label_error(label, at);
        let recovery = self.recovery();
        recovery.add(&error);
        recovery.has_error_in_blanks = true;
        let errors = recovery.within(error.start..=error.start);
        self.trail.errors.extend(errors);
        self.coverage.note(Event::RecoveredInBlanks, true);
    }

    /// Makes the `call` of a `rule` that has the attribute `#[recover(pattern)]`.
    pub(super) fn recovering_rule(
        &mut self,
        site: Site<'a>,
        rule: usize,
        pattern: &'a Pattern,
        start: usize,
        call: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let (written, begin) = (&self.grammar.rules[rule], self.past_blanks(start)?);
        let recover = |this: &mut Self| {
            let outer_groups = this.trail.groups.len();
            let token = |this: &mut Self| this.under_mark(Mark::Token, start, |this| this.pattern(pattern, start));
            let found = this.as_token(None, begin, token)?;
            if written.ty.is_some() {
                this.trail.groups.truncate(outer_groups);
            }
            this.coverage.note(Event::PublicRuleRecovered, rule == 0);
            this.coverage.note(Event::MemoRecovered, written.is_memo);
            this.coverage.note(Event::TableRecovered, matches!(written.body, Pattern::Operators(..)));
            this.coverage.note(Event::LeftRecursionRecovered, written.is_left_recursive);
            Ok(found)
        };
        self.recovering(site, start, call, recover)
    }

    /// Matches the use of a template that has a `#[recover]`.
    pub(super) fn recovering_template(
        &mut self,
        used: &'a Pattern,
        ways: &'a [Pattern; 2],
        start: usize,
    ) -> Outcome<'a> {
        let [body, pattern] = ways;
        let recover = |this: &mut Self| {
            this.pattern(pattern, start).inspect(|_| this.coverage.note(Event::TemplateRecovered, true))
        };
        self.recovering(self.site(used), start, |this| this.pattern(body, start), recover)
    }

    /// Makes the `call` that is written at `site`. If that comes to an error, `recover` matches in its place.
    fn recovering(
        &mut self,
        site: Site<'a>,
        start: usize,
        call: impl FnOnce(&mut Self) -> Outcome<'a>,
        recover: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let begin = self.past_blanks(start)?;
        if !self.predicates.is_empty() {
            return call(self);
        } else if self.recovery.is_none() {
            let outcome = call(self);
            if self.skips_fallible && matches!(outcome, Err(Failure::Mismatch)) {
                let reach = self.reach().max(self.offset(begin));
                self.plain_course.failed_calls.entry(self.call_at(site, begin)).or_insert(reach);
            }
            return outcome;
        }
        // The `#[label]` of a rule around the call does not hide the call's own error.
        let (earlier, labelled_rules) = (self.failures.mark(), std::mem::take(&mut self.failures.labelled_rules));
        let outcome = self.call_or_recover(site, begin, call, recover);
        self.failures.labelled_rules = labelled_rules;
        if labelled_rules > 0 {
            let own = self.failures.noted.split_off(earlier.noted);
            self.failures.noted.extend(own.into_iter().filter(|noted| noted.refused_from.is_some()));
        }
        outcome
    }

    fn call_or_recover(
        &mut self,
        site: Site<'a>,
        begin: usize,
        call: impl FnOnce(&mut Self) -> Outcome<'a>,
        recover: impl FnOnce(&mut Self) -> Outcome<'a>,
    ) -> Outcome<'a> {
        let (trail, earlier) = (self.trail.clone(), self.failures.mark());
        let failure = match call(self) {
            Ok(found) => return Ok(found),
            Err(failure) => failure,
        };
        let error = self.error(failure, earlier, begin).map_err(Failure::GaveUp)?;
        if !self.is_error(site, begin, &error) {
            return Err(failure);
        }
        // Of the call and the pattern, only the one that the parse goes on from counts towards a later error.
        let (recorded, running) = (trail.errors.len(), self.running.len());
        let failures_of_call = self.failures.take_since(earlier);
        self.trail = trail;
        let recovery = self.recovery();
        recovery.origin.get_or_insert_with(|| error.clone());
        let outer = (recovery.pattern_start.replace(begin), recovery.calls_before_pattern);
        recovery.calls_before_pattern = running;
        let outcome = recover(self);
        let recovery = self.recovery.as_mut().expect("the run recovers");
        (recovery.pattern_start, recovery.calls_before_pattern) = outer;
        match outcome {
            Ok(found) if found.end > begin => {
                recovery.add(&error);
                let offsets = self.offset(begin)..=error.reach();
                let errors = self.recovery().within(offsets);
                self.coverage.note(Event::RecoveredOverErrors, errors.len() > 1);
                self.coverage.note(Event::RecoveredInWindow, self.window.is_some());
                self.coverage.note(recovery_from(&error), true);
                self.trail.errors.splice(recorded..recorded, errors);
                Ok(found)
            }
            Err(Failure::GaveUp(gap)) => Err(Failure::GaveUp(gap)),
            _ => {
                // With no error recorded, the run is back on the course of the plain parse.
                if recovery.history.is_empty() && recovery.pattern_start.is_none() {
                    recovery.origin = None;
                }
                self.coverage.note(Event::RecoveryPatternFailed, true);
                self.trail.errors.truncate(recorded);
                self.failures.take_since(earlier);
                self.failures.put_back(failures_of_call);
                Err(failure)
            }
        }
    }

    /// Whether the `error` of the call at `site` is one to recover from.
    fn is_error(&mut self, site: Site<'a>, begin: usize, error: &ErrorParts) -> bool {
        let (is_at_end, call, recovery) = (begin == self.input.len(), self.call_at(site, begin), self.recovery());
        if is_at_end || recovery.pattern_start == Some(begin) {
            return false;
        }
        let is_fatal = recovery.fatal_calls.contains(&call);
        if !error.is_raised() && recovery.origin.is_none() && !is_fatal {
            self.coverage.note(Event::HarmlessFailure, true);
            return false;
        }
        if error.reach() > self.offset(begin) {
            return true;
        }
        let is_followed = self.analysis.followers(site).iter().any(|follower| self.stands_at(follower, begin));
        self.coverage.note(if is_followed { Event::FollowerFound } else { Event::NoFollowerFound }, true);
        !is_followed
    }

    fn stands_at(&self, follower: &Follower<'a>, begin: usize) -> bool {
        let mut probe = self.beside();
        probe.trail.groups.clone_from(&self.trail.groups);
        let at = probe.look_past_blanks(follower.blanks, begin);
        let length = match follower.terminal {
            None => (at == self.input.len()).then_some(0),
            Some(Site { pattern: Pattern::Spelt(_, meaning), .. }) => {
                probe.blanks.outermost = Mark::Token;
                probe.pattern(meaning, at).ok().map(|found| found.end - at)
            }
            Some(terminal) => probe.length_at(terminal, at),
        };
        length.is_some_and(|length| at + length > begin)
    }
}

fn recovery_from(error: &ErrorParts) -> Event {
    match error.kind {
        ErrorKind::Labelled => Event::RecoveredFromLabel,
        ErrorKind::Rejected => Event::RecoveredFromRefusal,
        _ => Event::RecoveredFromMismatch,
    }
}
