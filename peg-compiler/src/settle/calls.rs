//! Which calls are jumps, which count towards the depth limit, and which share the types that Rust infers.

use crate::analyse::{Analysed, Rivals};
use crate::core::{Grammar, Kind, MinPrecedence, Pattern, PatternId, RuleId};
use crate::first::{FirstSets, Prefixes};
use crate::graph::{Components, Graph};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The largest `Calls::size` at which an untyped rule with several callers has its own inferred types at each use.
/// Raising or lowering it would break grammars, so it can never change.
const LONGEST_WITH_OWN_TYPES: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallKind {
    Plain,
    /// A tail call on a cycle of tail calls, which takes no stack.
    Jump,
    /// A call that closes a cycle, and counts one level of depth. Every cycle that is not all jumps or climbs has one.
    Recursive,
    /// An operator table's call of its own tighter levels. It takes stack, but counts no depth.
    Climb,
}

/// How the uses of an untyped rule get the types that only Rust can infer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TypeSharing {
    /// Each use has its own, as if the body were written there.
    OwnTypes,
    /// The uses that make the same demand, within one rule or branch, share their types.
    OneType,
}

pub struct Calls {
    kinds: BTreeMap<PatternId, CallKind>,
    /// The rule of each branch: see [`Calls::branch_of`].
    branches: BTreeMap<PatternId, RuleId>,
    rules: Vec<RuleUse>,
}

struct RuleUse {
    tail_loop: Rc<[RuleId]>,
    /// Whether the rule is `#[memo]`, is an operator table, takes part in recovery, or is on a cycle of untyped rules.
    must_be_called: bool,
    /// Whether the rule can call itself, directly or through other rules or blanks.
    is_recursive: bool,
    is_typed: bool,
    callers: usize,
    size: usize,
}

impl Calls {
    pub fn new(analysed: &Analysed) -> Calls {
        let grammar = &analysed.grammar;
        let tails = tail_calls_between_plain_rules(analysed);
        let loops = grammar.call_graph(|call, _| tails.contains(&call.id)).components();
        let mut kinds = BTreeMap::new();
        for (from, call, to) in grammar.calls() {
            if tails.contains(&call.id) && loops.are_together(from.0, to.0) {
                kinds.insert(call.id, CallKind::Jump);
            } else if matches!(&call.kind, Kind::Call(callee) if matches!(callee.min_precedence, MinPrecedence::Above(_)))
            {
                kinds.insert(call.id, CallKind::Climb);
            }
        }
        let closing_calls = closing_calls(grammar, &loops, |call| kinds.contains_key(&call.id));
        kinds.extend(closing_calls.iter().map(|(_, call, _)| (call.id, CallKind::Recursive)));
        let ends = closing_calls.iter().flat_map(|&(from, _, to)| [from, to]).filter(|end| !loops.is_cyclic[end.0]);
        Calls { kinds, branches: branches(grammar, ends.collect()), rules: rule_uses(grammar, &loops) }
    }

    pub fn kind(&self, call: &Pattern) -> CallKind {
        self.kinds.get(&call.id).copied().unwrap_or(CallKind::Plain)
    }

    /// The kind of the implicit call that skips `blanks`.
    pub fn kind_of_skipping(&self, blanks: RuleId) -> CallKind {
        if self.rules[blanks.0].is_recursive { CallKind::Recursive } else { CallKind::Plain }
    }

    /// The rule that `alternative` is a branch of, if it is one. A branch is a recursive alternative beside others that
    /// are not, as the first in `v <- '[' v ']' / %d`. With its branches compiled apart, the rest of the rule can be
    /// inlined.
    pub fn branch_of(&self, alternative: &Pattern) -> Option<RuleId> {
        self.branches.get(&alternative.id).copied()
    }

    /// The rules on the same cycle of jumps as `rule`, itself included, in order. Empty if it is on no such cycle.
    pub fn tail_loop(&self, rule: RuleId) -> &[RuleId] {
        &self.rules[rule.0].tail_loop
    }

    /// Whether the body of `rule` could stand in place of `call`.
    pub fn may_inline(&self, call: &Pattern, rule: RuleId) -> bool {
        !self.rules[rule.0].must_be_called && self.kind(call) != CallKind::Recursive
    }

    pub fn is_called_once(&self, rule: RuleId) -> bool {
        self.rules[rule.0].callers == 1
    }

    /// Whether the body of `rule` may be written out for each of several calls.
    pub fn may_be_copied(&self, rule: RuleId) -> bool {
        let RuleUse { is_typed, size, .. } = self.rules[rule.0];
        !is_typed && size <= LONGEST_WITH_OWN_TYPES
    }

    pub fn sharing(&self, rule: RuleId) -> TypeSharing {
        let RuleUse { callers, size, .. } = self.rules[rule.0];
        if callers == 1 || size <= LONGEST_WITH_OWN_TYPES { TypeSharing::OwnTypes } else { TypeSharing::OneType }
    }

    /// How many patterns `rule` has, with the untyped rules that it calls written out.
    pub fn size(&self, rule: RuleId) -> usize {
        self.rules[rule.0].size
    }
}

/// The calls that close a cycle in a search from the entries. Each cycle of jumps is taken as one rule, and the calls
/// that are `is_free` are ignored.
fn closing_calls<'a>(
    grammar: &'a Grammar,
    loops: &Components,
    is_free: impl Fn(&Pattern) -> bool,
) -> Vec<(RuleId, &'a Pattern, RuleId)> {
    let representative = |rule: RuleId| loops.representative[rule.0];
    let mut calls: Vec<_> = grammar.calls().filter(|(_, call, _)| !is_free(call)).collect();
    let mut merged = Graph::unconnected(grammar.rules.len());
    for &(from, _, to) in &calls {
        merged.connect(representative(from), representative(to));
    }
    let roots = grammar.entries.iter().map(|entry| entry.rule).chain(grammar.rule_ids());
    let back_edges = merged.search(roots.map(representative)).back_edges;
    calls.retain(|&(from, _, to)| back_edges.contains(&(representative(from), representative(to))));
    calls
}

/// Finds the branches of `ends`, the rules that make or receive a `Recursive` call.
fn branches(grammar: &Grammar, ends: BTreeSet<RuleId>) -> BTreeMap<PatternId, RuleId> {
    let cycles = grammar.call_graph(|_, _| true).components();
    let mut branches = BTreeMap::new();
    for end in ends {
        let recurses = |part: &Pattern| part.calls().iter().any(|(_, to)| cycles.are_together(to.0, end.0));
        let body = &grammar[end].body;
        let parts = if let Kind::Sequence(parts) = &body.kind { parts } else { std::slice::from_ref(body) };
        for part in parts {
            if let Kind::Choice(alternatives) = &part.kind
                && !alternatives.iter().all(recurses)
            {
                // One that uses a variable from before the choice stays in place.
                let apart = alternatives.iter().filter(|each| recurses(each) && !each.has_outer_variable());
                branches.extend(apart.map(|each| (each.id, end)));
            }
        }
    }
    branches
}

fn rule_uses(grammar: &Grammar, loops: &Components) -> Vec<RuleUse> {
    let untyped = grammar.call_graph(|_, callee| grammar[callee].ty.is_none());
    let is_untyped_cycle = untyped.components().is_cyclic;
    let is_recursive = grammar.full_graph().components().is_cyclic;
    let recovering: BTreeSet<RuleId> =
        grammar.rule_ids().filter_map(|rule| Some([rule, grammar[rule].recovery?])).flatten().collect();
    let mut members: BTreeMap<usize, Vec<RuleId>> = BTreeMap::new();
    for rule in grammar.rule_ids().filter(|rule| loops.is_cyclic[rule.0]) {
        members.entry(loops.representative[rule.0]).or_default().push(rule);
    }
    let tail_loops: BTreeMap<usize, Rc<[RuleId]>> =
        members.into_iter().map(|(first, all)| (first, all.into())).collect();
    let rule_use = |rule: RuleId| RuleUse {
        tail_loop: tail_loops.get(&loops.representative[rule.0]).cloned().unwrap_or_default(),
        must_be_called: is_untyped_cycle[rule.0]
            || grammar[rule].is_memo()
            || grammar[rule].table().is_some()
            || recovering.contains(&rule),
        is_recursive: is_recursive[rule.0],
        is_typed: grammar[rule].ty.is_some(),
        callers: 0,
        size: 0,
    };
    let mut rules: Vec<RuleUse> = grammar.rule_ids().map(rule_use).collect();
    for (_, _, callee) in grammar.calls() {
        rules[callee.0].callers += 1;
    }
    for rule in untyped.search(0..rules.len()).postorder {
        let own = grammar.rules[rule].body.descendants().len();
        rules[rule].size =
            untyped.successors(rule).iter().fold(own, |size, &callee| size.saturating_add(rules[callee].size));
    }
    rules
}

/// The tail calls from and to plain rules. A plain rule has no type and no `#[memo]`, so it has nothing left to do when
/// its last call returns.
fn tail_calls_between_plain_rules(analysed: &Analysed) -> BTreeSet<PatternId> {
    let grammar = &analysed.grammar;
    let is_plain = |rule: RuleId| grammar[rule].ty.is_none() && !grammar[rule].is_memo();
    let tails =
        grammar.rule_ids().filter(|&rule| is_plain(rule)).flat_map(|rule| tail_calls(&grammar[rule].body, analysed));
    tails.filter(|tail| tail.call.callee().is_some_and(is_plain)).map(|tail| tail.call.id).collect()
}

struct TailCall<'a> {
    call: &'a Pattern,
    /// What the input at the start of the enclosing pattern begins with, whenever the call is reached.
    lead: Prefixes,
}

/// The calls that end `pattern`, and after whose failure nothing else in `pattern` could match.
fn tail_calls<'a>(pattern: &'a Pattern, analysed: &Analysed) -> Vec<TailCall<'a>> {
    let is_sure = |tail: &TailCall| !analysed.facts(tail.call).first_sets.can_fail();
    match &pattern.kind {
        Kind::Call(_) => vec![TailCall { call: pattern, lead: Prefixes::from_first_sets(FirstSets::UNKNOWN) }],
        Kind::Optional(body) => tail_calls(body, analysed).into_iter().filter(is_sure).collect(),
        Kind::Sequence(parts) => {
            let (last, before) = parts.split_last().expect("a sequence has parts");
            let mut tails = tail_calls(last, analysed);
            let is_spaced = pattern.blanks.is_some();
            // If the last part matches nothing, the blanks before it are given back afterwards, so it is no tail call.
            if is_spaced && analysed.facts(last).first_sets.may_be_empty() {
                tails.clear();
            }
            let then = |all: Prefixes, next| if is_spaced { all.then(next).open() } else { all.then(next) };
            if tails.is_empty() {
                return tails;
            }
            let is_paid = |all: &Prefixes, next| analysed.spend(pattern, all.joinings(next));
            let before = before.iter().map(|part| analysed.prefixes(part));
            let lead =
                before.fold(
                    Prefixes::test(FirstSets::EMPTY),
                    |all, next| if is_paid(&all, next) { then(all, next) } else { all },
                );
            for tail in &mut tails {
                if analysed.spend(pattern, lead.joinings(&tail.lead)) {
                    tail.lead = lead.clone().then(&tail.lead);
                }
            }
            tails
        }
        Kind::Choice(alternatives) => {
            let (mut tails, alternatives) = (Vec::new(), Vec::from_iter(alternatives));
            let rivals = Rivals::among(&alternatives, analysed);
            for (index, alternative) in alternatives.iter().enumerate() {
                let is_final = |tail: &TailCall| {
                    is_sure(tail) || rivals.after(index, &tail.lead, 1, |_| true).is_some_and(|found| found.is_empty())
                };
                tails.extend(tail_calls(alternative, analysed).into_iter().filter(is_final));
            }
            tails
        }
        Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Position => Vec::new(),
        Kind::Counted { .. } | Kind::Operators(_) | Kind::Left(_) | Kind::Recover { .. } => Vec::new(),
        Kind::Assertion(_) | Kind::Within { .. } | Kind::With { .. } => Vec::new(),
        Kind::Repeat { .. }
        | Kind::Times { .. }
        | Kind::Predicate { .. }
        | Kind::Label { .. }
        | Kind::Capture { .. } => Vec::new(),
        Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => Vec::new(),
    }
}
