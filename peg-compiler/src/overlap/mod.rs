//! Finds where a grammar reads the same input again after backtracking, so that the work can be done once.
//!
//! There are two remedies, and neither rewrites the grammar, so types, errors and places stay as written.
//!
//! - **Shared results** make the usual case fast. In `t '+' e / t`, [`lockstep`] sees both alternatives call `t` at one
//!   position. The first call offers its result when its alternative fails, and the second reuses it.
//! - **The failure memo** bounds every other case. Each of the [`attempts`] that may hold recursion that is read again
//!   is memoised: its failure is remembered at run time, if it was costly.

mod attempts;
mod lockstep;
mod state;
#[cfg(test)]
mod tests;

use crate::core::{Grammar, Kind, Pattern, PatternId, RuleId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::graph::Components;
use crate::settle::{Settled, left_calls};
use attempts::Attempt;
use lockstep::{Lockstep, RepeatedCall};
use state::{Obstacle, State};
use std::collections::{BTreeMap, BTreeSet};

#[derive(Default)]
pub struct Overlaps {
    /// The attempts that go through the failure memo.
    pub memoised: BTreeSet<PatternId>,
    /// The calls that offer their result to a later call.
    pub offering: BTreeSet<PatternId>,
    /// The calls that may reuse an offered result.
    pub reusing: BTreeSet<PatternId>,
    /// The calls in rival alternatives whose rules begin with such calls, as `sum` does in `e <- sum / t`.
    pub enclosing: BTreeSet<PatternId>,
    /// Whether the grammar has a `=>` or a `->?` that mentions `self`.
    pub keeps_state: bool,
    /// Whether the grammar may call another grammar, which may keep state.
    pub may_borrow: bool,
}

impl Overlaps {
    /// Whether `call` offers its result, or may reuse one.
    pub fn is_shared(&self, call: &Pattern) -> bool {
        self.offering.contains(&call.id) || self.reusing.contains(&call.id)
    }
}

pub fn find(settled: &Settled, diagnostics: &mut Diagnostics) -> Overlaps {
    let (analysed, grammar) = (&settled.analysed, &settled.analysed.grammar);
    let (state, mut lockstep) = (State::new(grammar), Lockstep::new(analysed));
    let cycles = grammar.call_graph(|_, callee| !grammar[callee].is_memo()).components();
    let mut overlaps =
        Overlaps { keeps_state: state.is_kept(), may_borrow: state::may_borrow(grammar), ..Overlaps::default() };
    let first_calls = |rule| left_calls(&grammar[rule].body, analysed).into_iter().map(move |call| (call.id, rule));
    let begun_by: BTreeMap<PatternId, RuleId> = grammar.rule_ids().flat_map(first_calls).collect();
    let attempts = attempts::overlapping(analysed, diagnostics.limits);
    // Without a budget left, no more results are shared. The failure memo still bounds the time of a parse.
    let _rest = diagnostics.budget.set_aside(diagnostics.limits.sharing_steps);
    for attempt in attempts {
        let obstacle = state.obstacle(attempt.pattern);
        if attempt.is_costly && obstacle.is_none() {
            overlaps.memoised.insert(attempt.pattern.id);
        }
        let nests = |call: &Pattern| {
            call.callee().is_some_and(|rule| cycles.is_cyclic[rule.0] && cycles.are_together(rule.0, attempt.rule.0))
        };
        let (mut is_warned, mut sharing_rules) = (false, BTreeSet::<RuleId>::new());
        for RepeatedCall { first, second, may_fail_after } in lockstep.repeated_calls(&attempt) {
            if may_fail_after && state.obstacle(first).is_none() {
                overlaps.offering.insert(first.id);
                overlaps.reusing.insert(second.id);
                sharing_rules.extend([first, second].iter().filter_map(|call| begun_by.get(&call.id)));
            }
            if let Some(obstacle) = obstacle.filter(|_| !is_warned && nests(first)) {
                diagnostics.suspect(exponential_time(&attempt, first, obstacle), &grammar[attempt.rule].declared.lints);
                is_warned = true;
            }
        }
        if !sharing_rules.is_empty() {
            let alternatives =
                attempt.rivals.iter().chain([&attempt.pattern]).take_while(|_| !grammar.budget.is_spent());
            let parts = alternatives
                .flat_map(|alternative| alternative.descendants())
                .take_while(|part| analysed.spend(part, 1));
            let encloses = |part: &&Pattern| part.callee().is_some_and(|rule| sharing_rules.contains(&rule));
            overlaps.enclosing.extend(parts.filter(encloses).map(|call| call.id));
        }
    }
    diagnostics.advise(|diagnostics| warn_of_nested_texts(grammar, &cycles, diagnostics));
    overlaps
}

/// A match of the `p` of `p |> q` is no failure to remember, and `q` reads the same text in a window of its own.
fn warn_of_nested_texts(grammar: &Grammar, cycles: &Components, diagnostics: &mut Diagnostics) {
    for (index, rule) in grammar.rules.iter().enumerate().filter(|&(index, _)| cycles.is_cyclic[index]) {
        let recurses = |side: &Pattern| side.calls().iter().any(|(_, callee)| cycles.are_together(callee.0, index));
        for pattern in rule.body.descendants() {
            if let Kind::Within { text, body } = &pattern.kind
                && recurses(text)
                && recurses(body)
            {
                let warning = pattern.place.says(format!(
                    "this can take exponential time: both sides lead back to `{}`, so nested text is read twice at each level; find the end of the text with a rule that has no `|>` in it", rule.name));
                diagnostics.suspect(warning, &rule.declared.lints);
            }
        }
    }
}

/// The warning for a recursive `call` that is read twice at each level, where `obstacle` rules out both remedies.
fn exponential_time(attempt: &Attempt, call: &Pattern, obstacle: Obstacle) -> Diagnostic {
    let why = match obstacle {
        Obstacle::State => "a `=>` or `->?` that mentions `self` has to run each time",
        Obstacle::Variable => "it depends on a group from outside",
    };
    attempt.pattern.start().says(format!(
        "this can take exponential time: `{call}` is read here, and again by what is tried next, at each level of nesting, and the work cannot be shared because {why}; write the common start once, as in `{call} (a / b)`, or mark `{call}` with `#[memo]`"
    ))
}
