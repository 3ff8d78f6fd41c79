//! Chooses the `pub` rules. In pest a parse may begin at any rule, but here that would hide which are tokens' parts.

use super::facts::{self, Facts, RuleSet};
use super::syntax::{Expr, Grammar, Kind, Modifier, RuleId};

pub struct Entry {
    pub rule: RuleId,
    pub is_called: bool,
    /// Whether it is tied to an end of the input, and yet pest skips no blanks before it, as `parse` would.
    pub sees_leading_blanks: bool,
}

/// The entries, with the one that best stands for the whole grammar first.
pub fn find(grammar: &Grammar, facts: &Facts) -> Vec<Entry> {
    let body = |id: RuleId| &grammar.rules[id].body;
    let starting = facts::least_set(grammar, |id, set| is_anchored(body(id), &Kind::Start, set));
    let ending = facts::least_set(grammar, |id, set| is_anchored(body(id), &Kind::End, set));
    let near_start = facts::reaching(grammar, |kind| *kind == Kind::Start);
    let skipping = facts::least_set(grammar, |id, set| {
        (grammar.inherits(id) || grammar.rules[id].modifier == Modifier::NonAtomic) && skips_first(body(id), set)
    });
    let called: RuleSet = grammar.ids().flat_map(|id| body(id).callees()).chain(grammar.blanks.clone()).collect();

    let is_whole = |id: &RuleId| starting.contains(id) && ending.contains(id);
    let mut chosen: Vec<RuleId> = grammar.ids().filter(|id| is_whole(id) || !called.contains(id)).collect();
    chosen.extend(heads_of_cycles(grammar, &chosen));
    if chosen.is_empty() {
        chosen.push(0);
    }
    chosen.sort_by_key(|id| {
        let is_anchor_alone = facts.is_nullable(body(*id)) && body(*id).children().is_empty();
        (!is_whole(id), !starting.contains(id) && !ending.contains(id), is_anchor_alone, called.contains(id), *id)
    });
    let entry = |rule| Entry {
        rule,
        is_called: called.contains(&rule),
        sees_leading_blanks: !grammar.blanks.is_empty()
            && (near_start.contains(&rule) || ending.contains(&rule))
            && !skipping.contains(&rule),
    };
    chosen.into_iter().map(entry).collect()
}

/// One rule for each cycle that none of the `chosen` rules, nor any other cycle, leads to.
fn heads_of_cycles(grammar: &Grammar, chosen: &[RuleId]) -> Vec<RuleId> {
    let reach = |reached: &mut RuleSet, mut pending: Vec<RuleId>| {
        while let Some(id) = pending.pop() {
            if reached.insert(id) {
                pending.extend(grammar.rules[id].body.callees());
            }
        }
    };
    let mut known = RuleSet::new();
    reach(&mut known, [chosen, &grammar.blanks].concat());
    let keep_unreached = |candidates: Vec<RuleId>| {
        let mut reached = known.clone();
        let mut kept = Vec::new();
        for id in candidates {
            if !reached.contains(&id) {
                kept.push(id);
                reach(&mut reached, vec![id]);
            }
        }
        kept.reverse();
        kept
    };
    // A candidate can only be reached from a later one, which the second pass therefore takes first.
    let candidates = keep_unreached(grammar.ids().collect());
    keep_unreached(candidates)
}

/// Whether each match of `expr` has the `anchor`, `SOI` or `EOI`, outside options and loops.
fn is_anchored(expr: &Expr, anchor: &Kind, rules: &RuleSet) -> bool {
    let is_anchored = |part| is_anchored(part, anchor, rules);
    match &expr.kind {
        Kind::Call(id) => rules.contains(id),
        Kind::Choice(alternatives) => alternatives.iter().all(is_anchored),
        Kind::Repeat { min: 0, .. } => false,
        Kind::Predicate { body, negated: true } => *anchor == Kind::End && body.is_any(),
        kind => kind == anchor || expr.children().iter().any(is_anchored),
    }
}

/// Whether pest, at the start of the input, skips blanks before `expr` looks at any text.
fn skips_first(expr: &Expr, rules: &RuleSet) -> bool {
    match &expr.kind {
        Kind::Sequence(parts) => parts[0].kind == Kind::Start || skips_first(&parts[0], rules),
        Kind::Choice(_) | Kind::Tag(..) => expr.children().iter().all(|each| skips_first(each, rules)),
        Kind::Call(id) => rules.contains(id),
        _ => false,
    }
}
