//! Left recursion: the rule of a cycle that is entered first grows, by matches that each build on the one so far.

use super::analysis::{BaseCase, Instance, Site};
use super::context::Given;
use super::failures::Expected;
use super::operators::MinPrecedence;
use super::{Failure, Interpreter, Match, Outcome};
use crate::coverage::Event;
use crate::gaps::Gap;
use crate::random::{Capture, Pattern};

/// A call that has not returned yet.
pub struct RunningRule<'a> {
    instance: Instance,
    /// Where the call is written.
    call: &'a Pattern,
    start: usize,
    given: Given<'a>,
    /// Whether the rule lies on a left-recursive cycle.
    is_on_cycle: bool,
    /// Whether it is to grow: it was the first of a left-recursive cycle to be entered, or has called itself at `start`.
    grows: bool,
    /// Its match so far, for which a call of itself at `start` stands.
    seed: Option<Match<'a>>,
    /// The alternatives that are no longer tried.
    left_out: Vec<BaseCase<'a>>,
}

/// Whether `found` is `seed`, or has it inside.
fn builds_on(found: &Match, seed: &Match) -> bool {
    let is_seed = std::ptr::eq(found.pattern, seed.pattern) && found.end == seed.end;
    found.start == seed.start && (is_seed || found.children.iter().any(|child| builds_on(child, seed)))
}

/// Whether `found` is a match of `alternative`, or of choices that have taken it.
fn has_taken(found: &Match, alternative: &Pattern) -> bool {
    std::ptr::eq(found.pattern, alternative)
        || (matches!(found.pattern, Pattern::Choice(_)) && has_taken(&found.children[0], alternative))
}

impl<'a> Interpreter<'a> {
    /// If `instance` is running from `start` already, what a call of it there stands for.
    pub(super) fn match_so_far(&mut self, call: Site, instance: Instance, start: usize) -> Option<Outcome<'a>> {
        // The pattern of a `#[recover]` calls the rules around it afresh, and so does the `q` of a `p |> q`.
        let (before_pattern, before_rule) = self.calls_outside_recovery();
        let mut from_here = (before_pattern.max(self.calls_outside_window)..self.running.len())
            .rev()
            .take_while(|&index| self.running[index].start == start);
        let index = from_here.find(|&index| {
            (self.running[index].instance, self.running[index].given) == (instance, self.variables.given)
        })?;
        // A recovery rule that has consumed nothing may have led here too.
        if index < before_rule || (self.recovery.is_some() && !self.running[index].is_on_cycle) {
            return Some(Err(Failure::GaveUp(Gap::EndlessRecovery)));
        } else if !self.analysis.call_facts(call).is_left
            || self.running[index..].iter().any(|rule| !self.analysis.share_left_cycle(rule.instance, instance))
        {
            return Some(Err(Failure::GaveUp(Gap::RecursionAfterNoTurns)));
        }
        self.running[index].grows = true;
        // A parser may look before it finds that there is no match so far.
        self.failures.looks.perhaps |= start == self.input.len();
        // After what might have consumed something, its failure shows how far the parse has got.
        if self.running[index].seed.is_none() && !self.analysis.call_facts(call).is_at_start {
            let begin = self.past_blanks(start).unwrap_or(start);
            self.expect(begin, Expected::Nothing);
        }
        Some(self.running[index].seed.clone().ok_or(Failure::Mismatch))
    }

    /// Whether a call of `instance` at `start` comes from a rule of its left-recursive cycle that began there. It then
    /// runs as a part of that rule: it neither recovers nor counts as depth.
    pub(super) fn is_inside_left_cycle(&self, instance: Instance, start: usize) -> bool {
        let caller = self.running[self.first_call_since_recovery()..].last();
        caller.is_some_and(|caller| {
            caller.is_on_cycle && caller.start == start && self.analysis.share_left_cycle(caller.instance, instance)
        })
    }

    /// The index of the outermost running rule that was entered inside the innermost running recovery and `|>`.
    fn first_call_since_recovery(&self) -> usize {
        let (before_pattern, before_rule) = self.calls_outside_recovery();
        before_pattern.max(before_rule).max(self.calls_outside_window)
    }

    /// Whether a left-recursive rule may give its value so far to a `=>` function, which then needs that value.
    pub(super) fn may_pass_seed_to_function(&self, instance: Instance) -> bool {
        let takes_seed = |pattern: &'a Pattern| {
            matches!(pattern, Pattern::Capture(Capture::MatchTime(_), _))
                && self.analysis.may_begin_with(Site { pattern, mode: instance.mode }, instance, &[])
        };
        self.analysis.share_left_cycle(instance, instance)
            && self.grammar.rules.iter().any(|rule| rule.body.descendants().into_iter().any(takes_seed))
    }

    /// Matches the body of a rule that has been entered at `start`.
    pub(super) fn rule_body(
        &mut self,
        call: &'a Pattern,
        instance: Instance,
        levels: MinPrecedence,
        start: usize,
    ) -> Outcome<'a> {
        let is_on_cycle = self.analysis.share_left_cycle(instance, instance);
        let grows = is_on_cycle && !self.is_inside_left_cycle(instance, start);
        let given = self.variables.given;
        self.running.push(RunningRule {
            instance,
            call,
            start,
            given,
            is_on_cycle,
            grows,
            seed: None,
            left_out: Vec::new(),
        });
        let outcome = self.grow(&self.grammar.rules[instance.rule].body, levels, start);
        self.running.pop();
        outcome
    }

    /// Matches the `body` of the innermost running rule. If that rule grows, matches the body again for as long as this
    /// lengthens the match so far.
    fn grow(&mut self, body: &'a Pattern, levels: MinPrecedence, start: usize) -> Outcome<'a> {
        if let Pattern::Operators(alternatives, marks) = body {
            return self.operators(alternatives, marks, levels, start);
        }
        let own = self.running.len() - 1;
        let keeps_groups = self.grammar.rules[self.running[own].instance.rule].ty.is_none();
        let once = |this: &mut Self| {
            let outer_groups = this.trail.groups.len();
            let found = this.pattern(body, start)?;
            if !keeps_groups {
                this.trail.groups.truncate(outer_groups);
            }
            Ok(found)
        };
        let mut best = once(self)?;
        if !self.running[own].grows {
            return Ok(best);
        }
        self.running[own].left_out = self.only_for_first_match(self.running[own].instance, &best);
        loop {
            self.running[own].seed = Some(best.clone());
            let longer = self.backtracking(|this| {
                let found = once(this)?;
                if found.end > best.end && builds_on(&found, &best) { Ok(found) } else { Err(Failure::Mismatch) }
            })?;
            let Some(longer) = longer else { return Ok(best) };
            self.coverage.note(Event::LeftRecursionGrown, true);
            best = longer;
        }
    }

    /// The alternatives of a left-recursive rule that are not tried after its `first` match: those that cannot build on a
    /// match so far, and if one of those gave the first, all that come after it. The same goes for the base cases inside its last recursive alternative.
    fn only_for_first_match(&self, rule: Instance, first: &Match<'a>) -> Vec<BaseCase<'a>> {
        let outer = Vec::from_iter(self.running_from(first.start).map(|running| running.instance));
        let (mut left_out, mut is_hidden) = (Vec::new(), false);
        for pattern in first.pattern.alternatives() {
            if is_hidden || !self.analysis.may_begin_with(Site { pattern, mode: rule.mode }, rule, &outer) {
                is_hidden |= has_taken(first, pattern);
                left_out.push(BaseCase { calls: Vec::new(), pattern });
            }
        }
        left_out.extend(self.analysis.inner_base_cases(rule, &outer));
        left_out
    }

    /// The running rules that began at `at`, since the innermost recovery.
    fn running_from(&self, at: usize) -> impl Iterator<Item = &RunningRule<'a>> {
        self.running[self.first_call_since_recovery()..].iter().filter(move |rule| rule.start == at)
    }

    /// Whether `alternative` is tried only for the first match of a left recursion at `at`, and that has been found.
    pub(super) fn is_left_out_of_growth(&self, alternative: &'a Pattern, at: usize) -> bool {
        let running = Vec::from_iter(self.running_from(at));
        running.iter().enumerate().any(|(index, rule)| {
            let calls = || running[index + 1..].iter().map(|inner| std::ptr::from_ref(inner.call));
            let is_reached = |case: &BaseCase| calls().eq(case.calls.iter().copied().map(std::ptr::from_ref));
            rule.left_out.iter().any(|case| std::ptr::eq(case.pattern, alternative) && is_reached(case))
        })
    }

    /// Whether the `call` at `at` must begin with a match so far, and there is none yet.
    pub(super) fn lacks_match_so_far(&self, call: Site<'a>, at: usize) -> bool {
        let with_seed = |has_seed| {
            let rules = self.running_from(at).filter(|rule| rule.is_on_cycle && rule.seed.is_some() == has_seed);
            Vec::from_iter(rules.map(|rule| rule.instance))
        };
        let lacking = with_seed(false);
        !lacking.is_empty() && self.analysis.must_begin_with(call, &lacking, &with_seed(true))
    }
}
