//! How rules call each other: which calls are jumps, which count towards the depth limit, and how large a rule is.

use super::facts::{Analysis, call_graph};
use super::graph::Graph;
use crate::collections::{Collected, Collection, Map, Set};
use crate::sets::Symbols;
use crate::syntax::{ExprId, Grammar, Kind, RuleId};

pub struct Recursion {
    /// The tail calls that lie on a cycle of tail calls.
    pub jumps: Set<ExprId>,
    /// The calls that complete a turn of a cycle. Every cycle that is not all jumps has one.
    pub turns: Set<ExprId>,
    /// The recursive alternatives of rules that also have leaves. With these out of line, the rest can be inlined.
    pub branches: Map<ExprId, RuleId>,
    pub rules: Vec<RuleUse>,
}

#[derive(Clone, Default)]
pub struct RuleUse {
    /// The rules that jump to each other, this one among them; empty if it is on no such cycle.
    pub tail_loop: Vec<RuleId>,
    /// Whether it can call itself through untyped rules alone.
    pub is_untyped_cycle: bool,
    pub calls: usize,
    /// How many expressions it has, with the untyped rules that it calls written out.
    pub size: usize,
}

impl Recursion {
    pub fn new(grammar: &Grammar, analysis: &Analysis, entries: &[(RuleId, ExprId)]) -> Self {
        let count = grammar.rules.len();
        let calls: Vec<_> = grammar.rules.iter().map(|rule| grammar.calls(rule.body)).collected();
        let graph = |keep: &dyn Fn(ExprId, RuleId) -> bool| {
            Graph(
                calls
                    .iter()
                    .map(|calls| calls.iter().filter(|&&(id, to)| keep(id, to)).map(|(_, to)| to.0).collected())
                    .collected(),
            )
        };
        let is_plain = |rule: RuleId| grammar[rule].declared.ty.is_none() && grammar[rule].declared.memo.is_none();
        let plain_bodies = grammar.rule_ids().filter(|&rule| is_plain(rule)).map(|rule| grammar[rule].body);
        let tails: Set<_> =
            plain_bodies.flat_map(|body| tail_calls(grammar, analysis, body)).map(|(id, _)| id).collected();
        let loops = graph(&|id, to| tails.contains(&id) && is_plain(to)).components();
        let untyped = graph(&|_, to| grammar[to].declared.ty.is_none());
        let mut rules = vec![RuleUse::default(); count];
        let (mut jumps, mut merged) = (Set::default(), Graph(vec![Vec::new(); count]));
        for (from, is_cyclic) in untyped.components().is_cyclic.into_iter().enumerate() {
            rules[from].is_untyped_cycle = is_cyclic;
            if loops.is_cyclic[from] {
                rules[from].tail_loop =
                    grammar.rule_ids().filter(|rule| loops.leader[rule.0] == loops.leader[from]).collected();
            }
            for &(id, to) in &calls[from] {
                rules[to.0].calls += 1;
                if tails.contains(&id) && is_plain(to) && loops.leader[to.0] == loops.leader[from] {
                    jumps.insert(id);
                } else {
                    merged.0[loops.leader[from]].push(loops.leader[to.0]);
                }
            }
        }
        for rule in untyped.search(0..count).postorder {
            let own = grammar.descendants(grammar.rules[rule].body).len();
            rules[rule].size =
                untyped.0[rule].iter().fold(own, |size, &callee| size.saturating_add(rules[callee].size));
        }
        let roots = entries.iter().map(|(rule, _)| rule.0).chain(0..count).map(|rule| loops.leader[rule]);
        let back_edges: Set<_> = merged.search(roots).back_edges.into_iter().collected();
        // `ends` are the rules on either side of a turn.
        let (mut turns, mut ends) = (Set::default(), Set::default());
        for (from, &(id, to)) in
            calls.iter().enumerate().flat_map(|(from, calls)| calls.iter().map(move |call| (from, call)))
        {
            if !jumps.contains(&id) && back_edges.contains(&(loops.leader[from], loops.leader[to.0])) {
                turns.insert(id);
                ends.add_all([RuleId(from), to]);
            }
        }
        let cycles = call_graph(grammar).components();
        let mut branches = Map::default();
        for &end in ends.iter().filter(|end| rules[end.0].tail_loop.is_empty()) {
            let recurses = |id| grammar.calls(id).iter().any(|(_, to)| cycles.leader[to.0] == cycles.leader[end.0]);
            let body = &grammar[grammar[end].body];
            let parts =
                if matches!(body.kind, Kind::Sequence) { body.children.clone() } else { vec![grammar[end].body] };
            for choice in parts.into_iter().map(|id| &grammar[id]).filter(|expr| matches!(expr.kind, Kind::Choice)) {
                if !choice.children.iter().all(|&id| recurses(id)) {
                    for &id in choice.children.iter().filter(|&&id| recurses(id)) {
                        branches.insert(id, end);
                    }
                }
            }
        }
        Recursion { jumps, turns, branches, rules }
    }
}

/// The calls that end `id` and whose failure nothing in it could mend, each with the first symbols that can lead to it.
fn tail_calls(grammar: &Grammar, analysis: &Analysis, id: ExprId) -> Vec<(ExprId, Symbols)> {
    let children = &grammar[id].children;
    let is_sure = |call: ExprId| !analysis[call].reach.can_fail();
    match grammar[id].kind {
        Kind::Call(_) => vec![(id, Symbols::ALL)],
        Kind::Optional => {
            tail_calls(grammar, analysis, children[0]).into_iter().filter(|&(call, _)| is_sure(call)).collected()
        }
        Kind::Sequence => {
            let (&last, before) = children.split_last().expect("a sequence has parts");
            let before =
                before.iter().fold(crate::reach::Reach::EMPTY, |reach, &part| reach.then(analysis[part].reach));
            let calls = tail_calls(grammar, analysis, last).into_iter();
            calls.map(|(call, symbols)| (call, before.first | (before.through & symbols))).collected()
        }
        Kind::Choice => {
            let mut calls = Vec::new();
            for (index, &alternative) in children.iter().enumerate() {
                let could_mend = |symbols: Symbols, &later: &ExprId| {
                    analysis[later].reach.guard().meets(symbols) && !have_unlike_openings(grammar, alternative, later)
                };
                let is_final = |&(call, symbols): &(ExprId, Symbols)| {
                    is_sure(call) || !children[index + 1..].iter().any(|later| could_mend(symbols, later))
                };
                calls.add_all(tail_calls(grammar, analysis, alternative).into_iter().filter(is_final));
            }
            calls
        }
        _ => Vec::new(),
    }
}

/// Whether both patterns begin with literals, of which no input can begin with both.
fn have_unlike_openings(grammar: &Grammar, a: ExprId, b: ExprId) -> bool {
    let opening = |id: ExprId| {
        let first = if matches!(grammar[id].kind, Kind::Sequence) { grammar[id].children[0] } else { id };
        if let Kind::Literal { bytes, .. } = &grammar[first].kind { &bytes[..] } else { &[] }
    };
    opening(a).iter().zip(opening(b)).any(|(a, b)| !a.eq_ignore_ascii_case(b))
}
