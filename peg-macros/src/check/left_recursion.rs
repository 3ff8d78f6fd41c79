//! Left recursion: refused unless permitted, and then unrolled into a seed and a step that grows it.

use super::facts::Analysis;
use super::graph::{Components, Graph};
use crate::collections::{Collected, Collection};
use crate::diagnostic::{Diagnostics, Place};
use crate::syntax::{ExprId, Grammar, Growth, Kind, RuleId};

/// Rules that all call each other on the left unroll exponentially; this is where that is refused.
const MOST_STEPS: usize = 20_000;
const DEEPEST: usize = 400;

/// Returns whether the grammar has changed.
pub fn unroll(grammar: &mut Grammar, analysis: &Analysis, diagnostics: &mut Diagnostics) -> bool {
    let calls: Vec<_> = grammar.rules.iter().map(|rule| left_calls(grammar, analysis, rule.body)).collected();
    let graph = |keep: &dyn Fn(RuleId) -> bool| {
        Graph(
            calls
                .iter()
                .map(|calls| calls.iter().filter(|(_, callee)| keep(*callee)).map(|(_, callee)| callee.0).collected())
                .collected(),
        )
    };
    let cycles = graph(&|_| true).components();
    let unmarked = graph(&|rule| !grammar[rule].declared.left_recursive);
    let (forbidden, mut refused) = (unmarked.components(), Vec::new());
    for rule in grammar.rule_ids().filter(|rule| forbidden.is_cyclic[rule.0]) {
        if !refused.contains(&cycles.leader[rule.0]) {
            refused.push(cycles.leader[rule.0]);
            let cycle = unmarked.cycle(rule.0);
            let call = calls[rule.0].iter().find(|(_, callee)| callee.0 == cycle[1]).expect("a cycle follows calls").0;

            diagnostics.report(grammar[call].place.says(format!(
                "left recursion: `{}` can call itself before consuming anything ({}); write it as a loop, or mark the rule `#[left_recursive]`",
                grammar[rule].name,
                grammar.route(&Collected::listed(cycle.into_iter().map(RuleId)))
            )));
        }
    }
    let mut bodies = Vec::new();
    for rule in grammar.rule_ids().filter(|rule| cycles.is_cyclic[rule.0]) {
        let place = grammar[rule].place;
        let mut unroller = Unroller {
            grammar,
            analysis,
            cycles: &cycles,
            leader: cycles.leader[rule.0],
            open: Vec::new(),
            steps: 0,
            depth: 0,
        };
        let body = (!refused.contains(&unroller.leader)).then(|| unroller.rule(rule, place, false).id);
        let is_tangled = unroller.steps > MOST_STEPS;
        if is_tangled {
            refused.push(unroller.leader);
            diagnostics
                .report(place.says("too many rules call each other on the left here; write some of them as loops"));
        }
        bodies.push((
            rule,
            body.filter(|_| !is_tangled).unwrap_or_else(|| grammar.add(Kind::Invalid, Vec::new(), place)),
        ));
    }
    bodies.iter().for_each(|&(rule, body)| grammar[rule].body = body);
    !bodies.is_empty()
}

/// The children of `id` that can begin where it begins.
fn left_children<'a>(grammar: &'a Grammar, analysis: &Analysis, id: ExprId) -> &'a [ExprId] {
    let children = &grammar[id].children;
    match grammar[id].kind {
        Kind::Sequence => {
            &children
                [..children.iter().position(|&child| !analysis[child].nullable).map_or(children.len(), |last| last + 1)]
        }
        Kind::Label { .. } => &children[..1],
        _ => children,
    }
}

fn left_calls(grammar: &Grammar, analysis: &Analysis, id: ExprId) -> Vec<(ExprId, RuleId)> {
    match grammar[id].kind {
        Kind::Call(rule) => vec![(id, rule)],
        _ => left_children(grammar, analysis, id)
            .iter()
            .flat_map(|&child| left_calls(grammar, analysis, child))
            .collected(),
    }
}

struct Unroller<'a> {
    grammar: &'a mut Grammar,
    analysis: &'a Analysis,
    cycles: &'a Components,
    leader: usize,
    /// The rules entered at this position, and whether each has its seed yet.
    open: Vec<(RuleId, bool)>,
    steps: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
struct Position {
    /// Whether something may have been consumed since the rule began.
    may_have_moved: bool,
    /// Whether a match of this that takes no seed makes the whole step take none, so that it cannot grow.
    decides_step: bool,
}

struct Unrolled {
    id: ExprId,
    /// The open rules that it calls.
    seeds: Vec<RuleId>,
}

impl Unroller<'_> {
    fn growth(&mut self, growth: Growth, rule: RuleId, children: Vec<ExprId>, place: Place) -> ExprId {
        self.grammar.add(Kind::Growth(growth, rule), children, place)
    }

    fn sequence(&mut self, parts: Vec<ExprId>, place: Place) -> ExprId {
        self.grammar.add(Kind::Sequence, parts, place)
    }

    fn body(&mut self, rule: RuleId, has_seed: bool, decides_step: bool) -> Unrolled {
        self.open.push((rule, has_seed));
        let body = self.expression(self.grammar[rule].body, Position { may_have_moved: false, decides_step });
        self.open.pop();
        body
    }

    /// The body of `rule` in place of a call to it.
    fn rule(&mut self, rule: RuleId, place: Place, decides_step: bool) -> Unrolled {
        let seed = self.body(rule, false, false);
        // The rule entered first notes its start even if it cannot grow.
        if !seed.seeds.contains(&rule) && !self.open.is_empty() {
            let body = if decides_step { self.body(rule, false, true) } else { seed };
            return Unrolled { id: self.growth(Growth::Inline, rule, vec![body.id], place), ..body };
        }
        let step = self.body(rule, true, true);
        let seeds = seed.seeds.into_iter().filter(|&open| open != rule).collected();
        Unrolled { id: self.growth(Growth::Grow, rule, vec![seed.id, step.id], place), seeds }
    }

    fn call(&mut self, id: ExprId, rule: RuleId, position: Position) -> Unrolled {
        let place = self.grammar[id].place;
        let unrolled = match self.open.iter().find(|(open, _)| *open == rule) {
            Some(&(_, present)) => {
                Unrolled { id: self.growth(Growth::Seed { present }, rule, Vec::new(), place), seeds: vec![rule] }
            }
            None => self.rule(rule, place, position.decides_step && !position.may_have_moved),
        };
        if !position.may_have_moved {
            return unrolled;
        }
        let at_start = self.growth(Growth::AtStart, self.open[0].0, Vec::new(), place);
        let elsewhere = self.grammar.add(Kind::Peek { negated: true }, vec![at_start], place);
        let cases = vec![self.sequence(vec![at_start, unrolled.id], place), self.sequence(vec![elsewhere, id], place)];
        Unrolled { id: self.grammar.add(Kind::Choice, cases, place), ..unrolled }
    }

    fn expression(&mut self, id: ExprId, position: Position) -> Unrolled {
        self.steps += if self.depth > DEEPEST { MOST_STEPS } else { 1 };
        self.depth += 1;
        let unrolled = match self.grammar[id].kind {
            _ if self.steps > MOST_STEPS => Unrolled { id, seeds: Vec::new() },
            Kind::Call(rule) if self.cycles.leader[rule.0] == self.leader => self.call(id, rule, position),
            _ => self.children(id, position),
        };
        self.depth -= 1;
        unrolled
    }

    fn children(&mut self, id: ExprId, position: Position) -> Unrolled {
        let mut expr = self.grammar[id].clone();
        let count = left_children(self.grammar, self.analysis, id).len();
        let is_loop = matches!(expr.kind, Kind::Repeat { .. } | Kind::Times(_));
        let is_sequence = matches!(expr.kind, Kind::Sequence);
        let passes_on = is_sequence || matches!(expr.kind, Kind::Choice | Kind::Capture(_));
        let (mut seeds, mut recursive) = (Vec::<RuleId>::new(), Vec::new());
        let mut may_have_moved = position.may_have_moved || is_loop;
        // An earlier alternative must match in full, since it hides a later recursive one.
        let recurses = |&child: &ExprId| {
            left_calls(self.grammar, self.analysis, child).iter().any(|(_, to)| self.cycles.leader[to.0] == self.leader)
        };
        let first_to_decide = match expr.kind {
            Kind::Choice if position.decides_step => expr.children.iter().rposition(recurses).unwrap_or(0),
            _ => count.saturating_sub(1),
        };
        for index in 0..count {
            let follows_seed = is_sequence && !seeds.is_empty();
            let (original, decides_step) =
                (expr.children[index], position.decides_step && passes_on && index >= first_to_decide && !follows_seed);
            let child = self.expression(original, Position { may_have_moved, decides_step });
            may_have_moved |= is_sequence && !self.analysis[original].reach.first.is_empty();
            recursive.push(!child.seeds.is_empty());
            expr.children[index] = child.id;
            seeds.add_all(child.seeds);
        }
        if seeds.is_empty() && expr.children == self.grammar[id].children {
            return Unrolled { id, seeds };
        }
        if matches!(expr.kind, Kind::Choice) && !position.may_have_moved {
            self.skip_seedless(id, &mut expr.children, &recursive, position.decides_step);
        }
        Unrolled { id: self.grammar.add(expr.kind, expr.children, expr.place), seeds }
    }

    /// Keeps a step from matching the seed's own alternative again, which would double the time at each nesting.
    fn skip_seedless(&mut self, choice: ExprId, alternatives: &mut [ExprId], recursive: &[bool], decides_step: bool) {
        let (place, &(rule, has_seed)) =
            (self.grammar[choice].place, self.open.last().expect("a rule is being unrolled"));
        let is_body = self.grammar[rule].body == choice && self.open.len() == 1;
        for (index, alternative) in alternatives.iter_mut().enumerate() {
            let hides_recursion = recursive[index..].contains(&true);
            let (growth, goes_first) = match (recursive[index], is_body, has_seed) {
                (true, true, true) if recursive[..index].contains(&false) => (Growth::Visible(index), true),
                (false, true, false) if hides_recursion => (Growth::SeedFrom(index), false),
                (false, true, true) => (Growth::Never, true),
                (false, false, _) if decides_step && !hides_recursion => (Growth::Never, true),
                _ => continue,
            };
            let marker = self.growth(growth, rule, Vec::new(), place);
            *alternative =
                self.sequence(if goes_first { vec![marker, *alternative] } else { vec![*alternative, marker] }, place);
        }
    }
}
