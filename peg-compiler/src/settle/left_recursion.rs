//! Left recursion: refused without `#[left_recursive]`, and otherwise unrolled into a seed and a step that grows it.
//!
//! Both are copies of the rule's body. The left-recursive call fails in the seed, and in the step stands for the match
//! so far, so `a <- a '+' / 'x'` becomes `@grow(a, @no_seed(a) '+' / 'x', @seed(a) '+' / @never 'x')`. The other rules
//! of the cycle are inlined.

use crate::analyse::Analysed;
use crate::core::{
    Assertion, Builder, Callee, Kind, Marker, Origin, Pattern, RuleId, STEPS_PER_PATTERN, TEMPLATES_ARE_OPAQUE,
};
use crate::diagnostic::{Diagnostics, Place};
use crate::graph::{Components, Graph};
use std::collections::BTreeSet;

/// Limits on the work of unrolling one rule, which is exponential if many rules all call each other on the left.
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 400;

/// A new body for each rule that is on a left-recursive cycle.
pub fn unroll(analysed: &Analysed, builder: &mut Builder, diagnostics: &mut Diagnostics) -> Vec<(RuleId, Pattern)> {
    let grammar = &analysed.grammar;
    let graph = left_graph(analysed, |_| true);
    let cycles = graph.components();
    let mut refused = refuse_tables(analysed, &graph, &cycles, diagnostics);
    refuse_new_arguments(analysed, &cycles, &mut refused, diagnostics);
    refuse_unmarked(analysed, &cycles, &mut refused, diagnostics);
    let mut bodies = Vec::new();
    for id in grammar.rule_ids().filter(|rule| cycles.is_cyclic[rule.0]) {
        let (rule, representative) = (&grammar[id], cycles.representative[id.0]);
        diagnostics.note_patterns(builder.count());
        if !refused.contains(&representative) {
            let mut unroller =
                Unroller { analysed, builder, cycles: &cycles, representative, open: Vec::new(), steps: 0, depth: 0 };
            let body = unroller.rule(&grammar.callee(id), rule.place, false).pattern;
            if unroller.steps <= MOST_STEPS {
                bodies.push((id, body));
                continue;
            }
            refused.insert(representative);
            let message = "too many rules call each other on the left here; write some of them as loops";
            diagnostics.report(rule.place.says(message));
        }
        bodies.push((id, builder.add(Kind::Invalid, rule.place)));
    }
    bodies
}

/// The graph of the rules, with an edge for each left call of a rule that `keep` accepts.
fn left_graph(analysed: &Analysed, keep: impl Fn(RuleId) -> bool) -> Graph {
    let callees = |body| left_calls(body, analysed).into_iter().filter_map(Pattern::callee).filter(|&rule| keep(rule));
    analysed.grammar.rules.iter().map(|rule| callees(&rule.body).map(|callee| callee.0).collect()).collect()
}

/// Reports the cycles that have an operator table, and returns their representatives.
fn refuse_tables(
    analysed: &Analysed,
    graph: &Graph,
    cycles: &Components,
    diagnostics: &mut Diagnostics,
) -> BTreeSet<usize> {
    let (grammar, mut refused) = (&analysed.grammar, BTreeSet::new());
    for id in grammar.rule_ids().filter(|&rule| grammar[rule].table().is_some() && cycles.is_cyclic[rule.0]) {
        refused.insert(cycles.representative[id.0]);
        if diagnostics.is_full() {
            continue;
        }
        let cycle: Vec<_> = graph.cycle(id.0).into_iter().map(RuleId).collect();
        let name = &grammar[id].name;
        let hint = if cycle[1..].iter().any(|&rule| rule != id && grammar[rule].origin == Origin::Template) {
            TEMPLATES_ARE_OPAQUE
        } else {
            ""
        };
        diagnostics.report(first_call(&cycle, analysed).says(format!(
            "left recursion: the operator table `{name}` can call itself here before consuming anything ({}); write that as an infix or postfix alternative, which always begins with `{name}` itself{hint}",
            grammar.route(cycle)
        )));
    }
    refused
}

fn first_call(cycle: &[RuleId], analysed: &Analysed) -> Place {
    let calls = left_calls(&analysed.grammar[cycle[0]].body, analysed);
    calls.iter().find(|call| call.callee() == Some(cycle[1])).expect("a cycle follows calls").place
}

/// Reports the cycles on which a call sets arguments, and adds their representatives to `refused`. One match so far
/// could not stand for the calls with each value.
fn refuse_new_arguments(
    analysed: &Analysed,
    cycles: &Components,
    refused: &mut BTreeSet<usize>,
    diagnostics: &mut Diagnostics,
) {
    let grammar = &analysed.grammar;
    for id in grammar.rule_ids().filter(|rule| analysed.has_arguments() && cycles.is_cyclic[rule.0]) {
        let (body, representative) = (&grammar[id].body, cycles.representative[id.0]);
        let recurses =
            |call: &&Pattern| call.callee().is_some_and(|rule| cycles.representative[rule.0] == representative);
        let left = BTreeSet::from_iter(left_calls(body, analysed).into_iter().filter(recurses).map(|call| call.id));
        let sets_arguments = |part: &&Pattern| matches!(&part.kind, Kind::With { call, .. } if left.contains(&call.id));
        if let Some(call) = body.descendants().into_iter().find(sets_arguments)
            && refused.insert(representative)
        {
            diagnostics.report(call.place.says(format!(
                "left recursion: `{}` can come back to itself through this call before consuming anything; put a `%if` on its arguments before the call, or have it call itself with them unchanged and mark it `#[left_recursive]`",
                grammar[id].name
            )));
        }
    }
}

/// Reports the cycles that have no marked rule, and adds their representatives to `refused`.
fn refuse_unmarked(
    analysed: &Analysed,
    cycles: &Components,
    refused: &mut BTreeSet<usize>,
    diagnostics: &mut Diagnostics,
) {
    let grammar = &analysed.grammar;
    let unmarked = left_graph(analysed, |rule| !grammar[rule].declared.left_recursive);
    let is_forbidden = unmarked.components().is_cyclic;
    for rule in grammar.rule_ids() {
        if is_forbidden[rule.0] && refused.insert(cycles.representative[rule.0]) && !diagnostics.is_full() {
            let cycle: Vec<_> = unmarked.cycle(rule.0).into_iter().map(RuleId).collect();
            diagnostics.report(first_call(&cycle, analysed).says(format!(
                "left recursion: `{}` can call itself before consuming anything ({}); write it as a loop, or mark the rule `#[left_recursive]`",
                grammar[rule].name,
                grammar.route(cycle)
            )));
        }
    }
}

/// The children of `pattern` that can begin where it begins. They are always the first of its children.
fn left_children<'a>(pattern: &'a Pattern, analysed: &Analysed) -> Vec<&'a Pattern> {
    let mut children = pattern.kind.children();
    match &pattern.kind {
        Kind::Sequence(parts) => {
            if let Some(last) = parts.iter().position(|part| !analysed.facts(part).nullable || tests_arguments(part)) {
                children.truncate(last + 1);
            }
        }
        Kind::Operators(table) if !analysed.facts(pattern).nullable => {
            children.truncate(table.leading.iter().map(|first| 1 + usize::from(first.longest_match.is_some())).sum());
        }
        Kind::Label { .. } | Kind::Within { .. } => children.truncate(1),
        Kind::Assertion(_) | Kind::With { .. } => {}
        Kind::Borrowed { .. } | Kind::Counted { .. } | Kind::Operators(_) | Kind::Left(_) | Kind::Recover { .. } => {}
        Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Capture { .. } => {}
        Kind::Choice(_) | Kind::Optional(_) | Kind::Repeat { .. } | Kind::Times { .. } | Kind::Predicate { .. } => {}
        Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => {}
    }
    children
}

/// Whether `pattern` is a `%if` on the arguments of its rule. It is trusted to end a recursion that consumes nothing.
fn tests_arguments(pattern: &Pattern) -> bool {
    matches!(&pattern.kind, Kind::Assertion(Assertion::If(condition)) if condition.code.parameters.is_some())
}

/// The left calls of `pattern`: those that can begin where it begins.
pub fn left_calls<'a>(pattern: &'a Pattern, analysed: &Analysed) -> Vec<&'a Pattern> {
    analysed.spend(pattern, 1);
    if pattern.callee().is_some() {
        return vec![pattern];
    }
    left_children(pattern, analysed).into_iter().flat_map(|child| left_calls(child, analysed)).collect()
}

struct Unroller<'a> {
    analysed: &'a Analysed,
    builder: &'a mut Builder,
    cycles: &'a Components,
    /// The representative, in `cycles`, of the cycle being unrolled.
    representative: usize,
    /// The rules being unrolled, all entered at the same position, outermost first.
    open: Vec<Open>,
    steps: usize,
    depth: usize,
}

#[derive(Clone)]
struct Open {
    rule: Callee,
    /// Whether the rule's step is being made, rather than its seed.
    has_seed: bool,
}

/// Where a pattern stands in the body being unrolled.
#[derive(Clone, Copy)]
struct Position {
    /// Whether something may have been consumed since the rule began.
    may_have_moved: bool,
    /// Whether the step can use the seed only through this pattern. An alternative here that does not use it cannot
    /// make the match grow.
    decides_step: bool,
}

struct Unrolled {
    pattern: Pattern,
    /// The open rules that the pattern calls on the left, and whose seeds it therefore uses.
    seeds: Vec<RuleId>,
}

impl Unroller<'_> {
    fn is_on_cycle(&self, rule: RuleId) -> bool {
        self.cycles.representative[rule.0] == self.representative
    }

    fn body(&mut self, rule: &Callee, has_seed: bool, decides_step: bool) -> Unrolled {
        self.open.push(Open { rule: rule.clone(), has_seed });
        let body = self.pattern(&self.analysed.grammar[rule.id].body, Position { may_have_moved: false, decides_step });
        self.open.pop();
        body
    }

    /// The body of `rule` in place of a call to it.
    fn rule(&mut self, rule: &Callee, place: Place, decides_step: bool) -> Unrolled {
        let seed = self.body(rule, false, false);
        // A rule that does not use its own seed is just inlined. The outermost is always a `Grow`, which notes the
        // start for `Marker::AtStart`.
        if !seed.seeds.contains(&rule.id) && !self.open.is_empty() {
            let Unrolled { pattern: body, seeds } = if decides_step { self.body(rule, false, true) } else { seed };
            return Unrolled { pattern: self.builder.add(Kind::Inline { rule: rule.clone(), body }, place), seeds };
        }
        let step = self.body(rule, true, true).pattern;
        let seeds = seed.seeds.into_iter().filter(|&open| open != rule.id).collect();
        Unrolled {
            pattern: self.builder.add(Kind::Grow { rule: rule.clone(), seed: seed.pattern, step }, place),
            seeds,
        }
    }

    fn call(&mut self, call: &Pattern, rule: &Callee, position: Position) -> Unrolled {
        let unrolled = match self.open.iter().find(|open| open.rule == *rule) {
            Some(open) => {
                let seed = Kind::Seed { rule: rule.clone(), is_present: open.has_seed };
                Unrolled { pattern: self.builder.add(seed, call.place), seeds: vec![rule.id] }
            }
            None => self.rule(rule, call.place, position.decides_step && !position.may_have_moved),
        };
        if !position.may_have_moved {
            return unrolled;
        }
        // Only the run shows whether something has been consumed, as in `'-'? a`. If so, this is an ordinary call.
        let mut add = |kind| self.builder.add(kind, call.place);
        let at_start = add(Kind::Marker { rule: self.open[0].rule.clone(), marker: Marker::AtStart });
        let elsewhere = add(Kind::Predicate { body: at_start.clone(), negated: true });
        let cases = [vec![at_start, unrolled.pattern], vec![elsewhere, call.clone()]].map(Kind::Sequence).map(&mut add);
        Unrolled { pattern: add(Kind::Choice(cases.into())), seeds: unrolled.seeds }
    }

    fn pattern(&mut self, pattern: &Pattern, position: Position) -> Unrolled {
        let cost = || STEPS_PER_PATTERN + pattern.kind.children().len() + pattern.kind.bulk();
        let may_go_on = self.steps <= MOST_STEPS && self.depth <= DEEPEST && self.analysed.spend(pattern, cost());
        self.steps = if may_go_on { self.steps + 1 } else { MOST_STEPS + 1 };
        if self.steps > MOST_STEPS {
            return Unrolled { pattern: pattern.clone(), seeds: Vec::new() };
        }
        self.depth += 1;
        let unrolled = match &pattern.kind {
            Kind::Call(rule) if self.is_on_cycle(rule.id) => self.call(pattern, rule, position),
            _ => self.children(pattern, position),
        };
        self.depth -= 1;
        unrolled
    }

    /// The index of the first of the left `children` that inherits `decides_step` from `pattern`. The later ones do
    /// too.
    fn first_to_decide(&self, pattern: &Pattern, children: &[&Pattern]) -> Option<usize> {
        let recurses = |child: &&Pattern| {
            left_calls(child, self.analysed).into_iter().filter_map(Pattern::callee).any(|rule| self.is_on_cycle(rule))
        };
        match pattern.kind {
            // An alternative before the last recursive one has to be tried in full: if it matches, it hides that one.
            Kind::Choice(_) => Some(children.iter().rposition(recurses).unwrap_or(0)),
            Kind::Sequence(_) | Kind::Capture { .. } => Some(children.len() - 1),
            Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Recover { .. } => None,
            Kind::Borrowed { .. } | Kind::Counted { .. } | Kind::Operators(_) | Kind::Left(_) => None,
            Kind::Assertion(_) | Kind::Within { .. } | Kind::With { .. } => None,
            Kind::Optional(_)
            | Kind::Repeat { .. }
            | Kind::Times { .. }
            | Kind::Predicate { .. }
            | Kind::Label { .. } => None,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => None,
        }
    }

    fn children(&mut self, pattern: &Pattern, position: Position) -> Unrolled {
        let originals = left_children(pattern, self.analysed);
        let is_sequence = matches!(pattern.kind, Kind::Sequence(_));
        let first_to_decide = if position.decides_step { self.first_to_decide(pattern, &originals) } else { None };
        let mut may_have_moved = position.may_have_moved
            || matches!(pattern.kind, Kind::Repeat { .. } | Kind::Counted { .. } | Kind::Times { .. });
        let mut kind = pattern.kind.clone();
        let (mut seeds, mut seeds_of_each, mut is_changed) = (Vec::new(), Vec::new(), false);
        for (index, (child, original)) in kind.children_mut().into_iter().zip(originals).enumerate() {
            let follows_seed = is_sequence && !seeds.is_empty();
            let decides_step = first_to_decide.is_some_and(|first| index >= first) && !follows_seed;
            let unrolled = self.pattern(original, Position { may_have_moved, decides_step });
            may_have_moved |= is_sequence && !self.analysed.facts(original).first_sets.consuming.is_empty();
            is_changed |= unrolled.pattern.id != original.id;
            seeds.extend_from_slice(&unrolled.seeds);
            seeds_of_each.push(unrolled.seeds);
            *child = unrolled.pattern;
        }
        if !is_changed {
            return Unrolled { pattern: pattern.clone(), seeds };
        }
        if let Kind::Choice(alternatives) = &mut kind
            && !position.may_have_moved
        {
            self.skip_seedless(pattern, alternatives, &seeds_of_each, position.decides_step);
        }
        Unrolled { pattern: self.builder.replace(pattern, kind), seeds }
    }

    /// Adds markers to the `alternatives` of `choice`, so that a step does not match the first seed's alternative
    /// again, which would double the time at each level of nesting. `seeds` has the seeds that each alternative uses.
    fn skip_seedless(
        &mut self,
        choice: &Pattern,
        alternatives: &mut [Pattern],
        seeds: &[Vec<RuleId>],
        decides_step: bool,
    ) {
        let Open { rule, has_seed } = self.open.last().expect("a rule is being unrolled").clone();
        let grows = self.open.len() == 1 || seeds.iter().any(|own| own.contains(&rule.id));
        let is_body = self.analysed.grammar[rule.id].body.id == choice.id && grows;
        // While a rule grows, the seeds of the rules around it do not change, so in its body only its own seed counts.
        let is_recursive =
            Vec::from_iter(seeds.iter().map(|own| if is_body { own.contains(&rule.id) } else { !own.is_empty() }));
        let (first_plain, last_recursive) =
            (is_recursive.iter().position(|is| !is), is_recursive.iter().rposition(|&is| is));
        for (index, alternative) in alternatives.iter_mut().enumerate() {
            let hides_recursion = last_recursive.is_some_and(|last| index <= last);
            let marker = match (is_recursive[index], is_body, has_seed) {
                (true, true, true) if first_plain.is_some_and(|first| first < index) => Marker::Visible(index),
                (false, true, false) if hides_recursion => Marker::SeedFrom(index),
                (false, true, true) => Marker::Never,
                (false, false, _) if decides_step && !hides_recursion => Marker::Never,
                _ => continue,
            };
            let mut parts =
                vec![self.builder.add(Kind::Marker { rule: rule.clone(), marker }, choice.place), alternative.clone()];
            if matches!(marker, Marker::SeedFrom(_)) {
                parts.reverse();
            }
            *alternative = self.builder.add(Kind::Sequence(parts), choice.place);
        }
    }
}
