//! The stage after `check`, which settles how rules call each other. Left recursion becomes loops, calls of
//! `#[recover]` rules get their FOLLOW sets, and each call is classed for the depth limit and for type inference.
//!
//! Users can observe all of these, so they are decided from the grammar as written, before any optimisation.

mod calls;
mod follow;
mod left_recursion;
mod recovery;
#[cfg(test)]
mod tests;

pub use calls::{CallKind, Calls, TypeSharing};
pub use left_recursion::left_calls;

use crate::analyse::{Analysed, analyse};
use crate::core::{Grammar, Kind, Pattern, RuleId, STEPS_PER_PATTERN};
use crate::diagnostic::Diagnostics;
use crate::limits::Budget;
use std::collections::BTreeSet;

pub struct Settled {
    /// The grammar with its left recursion unrolled, analysed again.
    pub analysed: Analysed,
    pub calls: Calls,
    /// The left recursions that have no first match.
    pub endless: BTreeSet<RuleId>,
}

pub fn settle(analysed: Analysed, diagnostics: &mut Diagnostics) -> Settled {
    let mut analysed = unrolled(analysed, diagnostics);
    let is_endless = |&rule: &RuleId| {
        let body = &analysed.grammar[rule].body;
        matches!(body.kind, Kind::Grow { .. }) && !analysed.facts(body).first_sets.can_match()
    };
    let endless = analysed.grammar.rule_ids().filter(is_endless).collect();
    if analysed.grammar.recovers() {
        analysed = analyse(recovery::surround_calls(analysed));
    }
    Settled { calls: Calls::new(&analysed), analysed, endless }
}

fn unrolled(analysed: Analysed, diagnostics: &mut Diagnostics) -> Analysed {
    let mut builder = analysed.grammar.builder.clone();
    let bodies = left_recursion::unroll(&analysed, &mut builder, diagnostics);
    if bodies.is_empty() {
        return analysed;
    }
    let mut grammar = Grammar { builder, ..analysed.grammar };
    for (rule, body) in bodies {
        // The copies share their other parts, but each later stage walks those once for each copy.
        if pay_for(&body, &grammar.budget) {
            grammar.rules[rule.0].body = body;
        }
    }
    analyse(grammar)
}

fn pay_for(pattern: &Pattern, budget: &Budget) -> bool {
    budget.spend_at(pattern.place, STEPS_PER_PATTERN)
        && pattern.kind.children().iter().all(|part| pay_for(part, budget))
}
