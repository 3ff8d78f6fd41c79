//! What can pass through the recursive calls of untyped rules. Values can, into a table, as in `{| words |}` with
//! `words <- { %a+ } (',' words)?`. Named groups cannot.

use super::stream::Stream;
use crate::analyse::Analysed;
use crate::core::{Grammar, Kind, Pattern, PatternId, Rule, RuleId};
use crate::diagnostic::Diagnostic;
use crate::graph::{Components, Graph};
use crate::notation::Capture;
use std::collections::{BTreeMap, BTreeSet};

/// The error for a recursive untyped `rule` whose values are wanted. `is_flat` is whether a table could take them.
pub fn needs_type(rule: &Rule, is_flat: bool) -> Diagnostic {
    let mut error = rule.needs_type("it is recursive");
    if is_flat {
        error.message +=
            &format!("; for a list of them, call it in a table of a declared type: `{{| {} |}}`", rule.name);
    }
    error
}

/// The flat rules, each with an empty stream to start from. A rule is flat if it is on one of the `cycles` of untyped
/// rules, and no capture or predicate encloses a recursive call of that cycle.
pub fn flat_rules(grammar: &Grammar, cycles: &Components) -> BTreeMap<RuleId, Stream> {
    let cyclic = || grammar.rule_ids().filter(|rule| cycles.is_cyclic[rule.0]);
    let nests = |rule: &RuleId| {
        let recurses = |part: &Pattern| part.calls().iter().any(|(_, to)| cycles.are_together(to.0, rule.0));
        let mut parts = grammar[*rule].body.descendants().into_iter();
        parts.any(|part| hidden_values(part).is_some_and(recurses))
    };
    let nesting: BTreeSet<usize> = cyclic().filter(nests).map(|rule| cycles.representative[rule.0]).collect();
    cyclic()
        .filter(|rule| !nesting.contains(&cycles.representative[rule.0]))
        .map(|rule| (rule, Stream::of(&[])))
        .collect()
}

/// The part of `pattern` whose values it does not hand on.
fn hidden_values(pattern: &Pattern) -> Option<&Pattern> {
    match &pattern.kind {
        Kind::Capture { body, .. }
        | Kind::Predicate { body, .. }
        | Kind::Repeat { body, max: Some(0), .. }
        | Kind::Times { body, count: 0 }
        | Kind::Within { text: body, .. } => Some(body),
        _ => None,
    }
}

/// The calls that named groups do not pass through: calls of `#[memo]` rules, and calls that close a cycle in a search
/// from the blocks and tables that take the groups.
pub fn cuts(analysed: &Analysed) -> BTreeSet<PatternId> {
    let grammar = &analysed.grammar;
    let calls: Vec<_> = grammar.rules.iter().map(|rule| calls_with_groups(&rule.body, analysed)).collect();
    let callees = |calls: &[(PatternId, RuleId)]| -> Vec<usize> {
        calls.iter().filter(|&&(_, callee)| !grammar[callee].is_memo()).map(|(_, callee)| callee.0).collect()
    };
    let mut roots = Vec::new();
    for pattern in grammar.rules.iter().rev().flat_map(|rule| rule.body.descendants()) {
        if let Kind::Capture { body, capture: Capture::Block(_) | Capture::Table | Capture::Lend(_) } = &pattern.kind {
            roots.extend(callees(&calls_with_groups(body, analysed)));
        }
    }
    let graph: Graph = calls.iter().map(|calls| callees(calls)).collect();
    let back_edges = graph.search(roots.into_iter().chain(0..calls.len())).back_edges;
    let mut cuts = BTreeSet::new();
    for (from, calls) in calls.iter().enumerate() {
        let is_cut = |callee: RuleId| grammar[callee].is_memo() || back_edges.contains(&(from, callee.0));
        cuts.extend(calls.iter().filter(|&&(_, callee)| is_cut(callee)).map(|(call, _)| call));
    }
    cuts.extend(
        grammar.patterns().filter(|call| call.callee().is_some_and(|rule| grammar[rule].is_memo())).map(|call| call.id),
    );
    cuts
}

/// The calls whose groups `pattern` hands on.
fn calls_with_groups(pattern: &Pattern, analysed: &Analysed) -> Vec<(PatternId, RuleId)> {
    if !analysed.facts(pattern).names || matches!(pattern.kind, Kind::Capture { .. }) {
        return Vec::new();
    }
    let parts = if let Kind::Within { body, .. } = &pattern.kind { vec![body] } else { pattern.kind.children() };
    let inside = parts.into_iter().flat_map(|child| calls_with_groups(child, analysed));
    pattern.callee().map(|callee| (pattern.id, callee)).into_iter().chain(inside).collect()
}
