//! Finds where a grammar reads the same input again, so that it can do that work once.
//!
//! There are two remedies, and neither rewrites the grammar, so types, errors and places stay as written.
//!
//! - **Spares** make the usual case fast. Where [`lockstep`] sees two alternatives call one rule at one place, the first
//!   leaves its value behind when it fails, and the second takes it.
//! - **Retries** bound every other case. Each of the [`attempts`] that might hold recursion that is read again has its
//!   failure remembered at run time, if that was costly.

mod attempts;
mod lockstep;
mod state;
#[cfg(test)]
mod tests;

use crate::core::{Pattern, PatternId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::settle::Settled;
use attempts::Attempt;
use lockstep::{Lockstep, RepeatedCall};
use state::{Obstacle, State};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Overlaps {
    /// The attempts whose outcome is remembered.
    pub memoised: BTreeSet<PatternId>,
    /// The calls whose outcome another may want.
    pub offering: BTreeSet<PatternId>,
    /// Those others.
    pub reusing: BTreeSet<PatternId>,
    /// Whether the grammar has a `=>` or a `->?` that mentions `self`.
    pub keeps_state: bool,
    /// Whether it may use another grammar, which may have one.
    pub may_borrow: bool,
}

pub fn find(settled: &Settled, diagnostics: &mut Diagnostics) -> Overlaps {
    let (analysed, grammar) = (&settled.analysed, &settled.analysed.grammar);
    let (state, mut lockstep) = (State::new(grammar), Lockstep::new(analysed));
    let cycles = grammar.call_graph(|_, callee| !grammar[callee].is_memo()).components();
    let mut overlaps =
        Overlaps { keeps_state: state.is_kept(), may_borrow: state::may_borrow(grammar), ..Overlaps::default() };
    for attempt in attempts::overlapping(analysed) {
        let obstacle = state.obstacle(attempt.pattern);
        if attempt.is_costly && obstacle.is_none() {
            overlaps.memoised.insert(attempt.pattern.id);
        }
        let nests = |call: &Pattern| {
            call.callee()
                .is_some_and(|rule| cycles.is_cyclic[rule.0] && cycles.leader[rule.0] == cycles.leader[attempt.rule.0])
        };
        let mut is_warned = false;
        for RepeatedCall { first, second, may_fail_after } in lockstep.repeated_calls(&attempt) {
            if may_fail_after && state.obstacle(first).is_none() {
                overlaps.offering.insert(first.id);
                overlaps.reusing.insert(second.id);
            }
            if let Some(obstacle) = obstacle.filter(|_| !is_warned && nests(first)) {
                diagnostics.suspect(cliff(&attempt, first, obstacle), &grammar[attempt.rule].declared.lints);
                is_warned = true;
            }
        }
    }
    overlaps
}

fn cliff(attempt: &Attempt, call: &Pattern, obstacle: Obstacle) -> Diagnostic {
    let why = match obstacle {
        Obstacle::State => "a `=>` or `->?` that mentions `self` has to run each time",
        Obstacle::Count => "it depends on a count from outside",
    };
    attempt.pattern.start().says(format!(
        "this can take exponential time: `{call}` is read here, and again by what is tried next, at each level of nesting, and the work cannot be shared because {why}; write the common start once, as in `{call} (a / b)`, or mark `{call}` with `#[memo]`"
    ))
}
