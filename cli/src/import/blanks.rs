//! Finds the rules in which `#[skip]` would not do what pest does.
//!
//! pest skips blanks at each `~`, and `#[skip]` only between two terminals. So they differ where a `~` has nothing
//! before it or nothing after it, and that shows if no blanks are skipped around the rule anyway: next to a `!` rule
//! inside an atomic one, in a `PUSH`, or at the start of the input. Such a rule gets its blanks *spelt out*.

use super::entries::Entry;
use super::facts::{Facts, RuleSet};
use super::modes::Mode;
use super::syntax::{Expr, Grammar, Kind, Modifier, RuleId};
use std::collections::BTreeMap;

/// At which ends of a pattern it matters whether blanks are consumed.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Edges {
    pub start: bool,
    pub end: bool,
}

impl Edges {
    const BOTH: Edges = Edges { start: true, end: true };
}

pub struct Blanks<'a> {
    grammar: &'a Grammar,
    facts: &'a Facts,
    /// By rule, and by whether blanks are skipped in its body.
    edges: BTreeMap<(RuleId, bool), Edges>,
    pub spelt_out: RuleSet,
}

impl<'a> Blanks<'a> {
    pub fn of(grammar: &'a Grammar, facts: &'a Facts, entries: &[Entry]) -> Blanks<'a> {
        let mut blanks = Blanks { grammar, facts, edges: BTreeMap::new(), spelt_out: RuleSet::new() };
        if grammar.blanks.is_empty() {
            return blanks;
        }
        let mut pending: Vec<_> = grammar.blanks.iter().map(|&id| (id, false, Edges::BOTH)).collect();
        for entry in entries {
            let is_spaced = blanks.is_spaced(entry.rule, true);
            if is_spaced && entry.sees_leading_blanks {
                blanks.spelt_out.insert(entry.rule);
            }
            let is_bare = !is_spaced || entry.sees_leading_blanks;
            pending.push((entry.rule, is_spaced, if is_bare { Edges::BOTH } else { Edges::default() }));
        }
        while let Some((id, is_spaced, more)) = pending.pop() {
            let known = blanks.edges.get(&(id, is_spaced)).copied();
            let edges = known.map_or(more, |it| Edges { start: it.start || more.start, end: it.end || more.end });
            if blanks.edges.insert((id, is_spaced), edges) == Some(edges) {
                continue;
            }
            let body = &grammar.rules[id].body;
            blanks.add_calls(body, is_spaced, edges, &mut pending);
            if is_spaced && blanks.differs(body, edges) {
                blanks.spelt_out.insert(id);
                // `parse` skips no blanks around such a rule.
                pending.extend(entries.iter().any(|entry| entry.rule == id).then_some((id, true, Edges::BOTH)));
            }
        }
        blanks
    }

    /// The edges of a rule's body, where blanks are skipped in it.
    pub fn edges(&self, id: RuleId) -> Edges {
        self.edges.get(&(id, true)).copied().unwrap_or_default()
    }

    fn is_spaced(&self, id: RuleId, is_caller_spaced: bool) -> bool {
        let mode = if is_caller_spaced { Mode::Spaced } else { Mode::Atomic };
        mode.inside(self.grammar, id) == Mode::Spaced
    }

    fn add_calls(&self, expr: &Expr, is_spaced: bool, edges: Edges, calls: &mut Vec<(RuleId, bool, Edges)>) {
        if let Kind::Call(id) = expr.kind {
            calls.push((id, self.is_spaced(id, is_spaced), edges));
        }
        for (index, child) in expr.children().iter().enumerate() {
            let inner =
                if is_spaced { spaced_edges(expr, index, edges) } else { self.atomic_edges(expr, index, edges) };
            self.add_calls(child, is_spaced, inner, calls);
        }
    }

    /// The edges of a child of `expr`, where no blanks are skipped.
    fn atomic_edges(&self, expr: &Expr, index: usize, edges: Edges) -> Edges {
        match &expr.kind {
            Kind::Sequence(parts) => Edges {
                start: index.checked_sub(1).map_or(edges.start, |before| self.run_of_blanks(&parts[before]).is_none()),
                end: parts.get(index + 1).map_or(edges.end, |after| self.run_of_blanks(after) != Some(0)),
            },
            Kind::Repeat { max: None | Some(2..), .. } => Edges::BOTH,
            _ => spaced_edges(expr, index, edges),
        }
    }

    /// The fewest turns of `expr`, if it is a loop that takes just what pest would skip.
    fn run_of_blanks(&self, expr: &Expr) -> Option<u32> {
        let Kind::Repeat { body, min, max: None } = &expr.kind else { return None };
        let turns = if let Kind::Choice(alternatives) = &body.kind { alternatives } else { expr.children() };
        let blanks = &self.grammar.blanks;
        let are_silent = blanks.iter().all(|&id| self.grammar.rules[id].modifier == Modifier::Silent);
        let are_same = turns.iter().map(|turn| turn.kind.clone()).eq(blanks.iter().map(|&id| Kind::Call(id)));
        (are_silent && are_same).then_some(*min)
    }

    /// Whether `expr` itself, leaving its callees aside, would match otherwise under `#[skip]`.
    pub fn differs(&self, expr: &Expr, edges: Edges) -> bool {
        let is_nullable = |part| self.facts.is_nullable(part);
        let loose = match &expr.kind {
            Kind::Sequence(parts) => {
                Edges { start: is_nullable(&parts[0]), end: parts.last().is_some_and(is_nullable) }
            }
            Kind::Repeat { max: Some(1), .. } | Kind::Repeat { min: 0, max: None, .. } => Edges::default(),
            // pest unrolls the others: `p+` is `p ~ p*`, and `p{,2}` is `p? ~ p?`.
            Kind::Repeat { body, min, max } => {
                Edges { start: *min == 0 || is_nullable(body), end: *max != Some(*min) || is_nullable(body) }
            }
            _ => Edges::default(),
        };
        let mut children = expr.children().iter().enumerate();
        edges.start && loose.start
            || edges.end && loose.end
            || children.any(|(index, child)| self.differs(child, spaced_edges(expr, index, edges)))
    }
}

/// The edges of a child of `expr`, where blanks are skipped.
pub fn spaced_edges(expr: &Expr, index: usize, edges: Edges) -> Edges {
    match &expr.kind {
        Kind::Sequence(parts) => Edges { start: edges.start && index == 0, end: edges.end && index + 1 == parts.len() },
        Kind::Predicate { .. } => Edges { end: false, ..edges },
        Kind::Push(_) => Edges { end: true, ..edges },
        _ => edges,
    }
}
