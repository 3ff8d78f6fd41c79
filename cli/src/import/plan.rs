//! Decides how each rule is marked, so that it skips blanks and makes a node just where it does in pest.

use super::blanks::Blanks;
use super::entries::Entry;
use super::facts::{self, Facts, RuleSet};
use super::modes::{Mode, Uses};
use super::syntax::{Expr, Grammar, Kind, Modifier, RuleId};
use super::{Refusal, unless_any};

/// Each loop whose blanks are spelt out has its body twice or more.
const DEEPEST_SPELT_OUT: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// It goes by its caller: in a token it makes no node.
    Unmarked,
    /// `#[token]`
    Token,
    /// An unmarked rule, for the node, around a silent token. So an atomic rule inside another makes none.
    WrappedToken,
    /// `#[skip("")]`, under which unmarked rules have no blanks but make nodes.
    Glued,
    /// `#[skip]`
    Spaced,
}

pub struct Plan<'a> {
    pub grammar: &'a Grammar,
    pub facts: &'a Facts,
    pub entries: &'a [Entry],
    pub uses: &'a Uses,
    pub blanks: Blanks<'a>,
    pub shapes: Vec<Shape>,
    /// The rules that need a second, silent version for atomic callers, as the first spells out its blanks.
    pub twins: RuleSet,
    /// The unmarked rules that blanks make a difference to.
    gapped: RuleSet,
}

impl<'a> Plan<'a> {
    pub fn new(
        grammar: &'a Grammar,
        facts: &'a Facts,
        entries: &'a [Entry],
        uses: &'a Uses,
    ) -> Result<Plan<'a>, Vec<Refusal>> {
        let blanks = Blanks::of(grammar, facts, entries);
        let (twins, gapped) = (RuleSet::new(), RuleSet::new());
        let mut plan = Plan { grammar, facts, entries, uses, blanks, shapes: Vec::new(), twins, gapped };
        let body = |id: RuleId| &grammar.rules[id].body;

        plan.twins = facts::least_set(grammar, |id, twins| {
            let modes = uses.inside(grammar, id);
            let differs = plan.blanks.spelt_out.contains(&id) || body(id).callees().any(|id| twins.contains(&id));
            differs && modes.contains(&Mode::Spaced) && modes.len() > 1
        });
        plan.shapes = grammar.ids().map(|id| plan.shape(id)).collect();
        plan.prefer_tokens();
        plan.gapped =
            facts::least_set(grammar, |id, gapped| plan.shapes[id] == Shape::Unmarked && has_gaps(body(id), gapped));
        unless_any(grammar.ids().filter_map(|id| plan.obstacle(id)).collect())?;
        Ok(plan)
    }

    pub fn has_gaps(&self, expr: &Expr) -> bool {
        has_gaps(expr, &self.gapped)
    }

    pub fn entry(&self, id: RuleId) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.rule == id)
    }

    fn shape(&self, id: RuleId) -> Shape {
        let (grammar, is_called_in) = (self.grammar, |mode| self.uses.is_called_in(id, mode));
        let is_in_token = is_called_in(Mode::Atomic);
        match grammar.rules[id].modifier {
            _ if self.blanks.spelt_out.contains(&id) => Shape::Glued,
            _ if grammar.inherits(id) => Shape::Unmarked,
            Modifier::Compound | Modifier::NonAtomic if grammar.blanks.is_empty() && !is_in_token => Shape::Unmarked,
            Modifier::NonAtomic if !grammar.blanks.is_empty() => Shape::Spaced,
            Modifier::Compound | Modifier::NonAtomic => Shape::Glued,
            // Silent blanks, which in `#[skip]` run as a token anyway.
            Modifier::Silent => {
                let is_called = grammar.rules.iter().any(|rule| rule.body.callees().any(|callee| callee == id));
                if is_called || self.entry(id).is_some() { Shape::Token } else { Shape::Unmarked }
            }
            _ if !is_called_in(Mode::Spaced) && !is_called_in(Mode::Compound) => Shape::Unmarked,
            _ if is_in_token => Shape::WrappedToken,
            _ => Shape::Token,
        }
    }

    /// Makes a token of each `$` rule that loses no node by it.
    fn prefer_tokens(&mut self) {
        let grammar = self.grammar;
        let loses_nodes = facts::least_set(grammar, |id, losing| {
            grammar.rules[id].body.callees().any(|callee| match self.shapes[callee] {
                _ if grammar.rules[callee].modifier == Modifier::Silent => losing.contains(&callee),
                Shape::Unmarked | Shape::WrappedToken => true,
                Shape::Token | Shape::Glued | Shape::Spaced => self.twins.contains(&callee),
            })
        });
        for id in grammar.ids().filter(|id| !loses_nodes.contains(id)) {
            if grammar.rules[id].modifier == Modifier::Compound && self.shapes[id] == Shape::Glued {
                self.shapes[id] = Shape::Token;
            }
        }
    }

    fn obstacle(&self, id: RuleId) -> Option<Refusal> {
        let rule = &self.grammar.rules[id];
        let makes_node_in_compound = rule.modifier == Modifier::Plain && self.uses.is_called_in(id, Mode::Compound);
        let message = if self.twins.contains(&id) && makes_node_in_compound {
            "this rule runs both in a `$` rule and where blanks at its ends count, which takes two rules of one name; \
             mark it `$` or `!`, or give one use a copy"
        } else if self.shapes[id] == Shape::WrappedToken && self.entry(id).is_some_and(|it| it.sees_leading_blanks) {
            "this atomic rule is both an entry and a part of an atomic rule; give the entry a rule of its own"
        } else if self.blanks.spelt_out.contains(&id) && depth_of_loops(&rule.body) > DEEPEST_SPELT_OUT {
            "the blanks of this rule have to be spelt out, and its loops nest too deep for that; split it"
        } else {
            return None;
        };
        Some(Refusal::new(&rule.span, message))
    }
}

fn has_gaps(expr: &Expr, gapped: &RuleSet) -> bool {
    expr.descendants().any(|part| match part.kind {
        Kind::Sequence(_) | Kind::Repeat { max: None | Some(2..), .. } => true,
        Kind::Call(id) => gapped.contains(&id),
        _ => false,
    })
}

fn depth_of_loops(expr: &Expr) -> usize {
    let inner = expr.children().iter().map(depth_of_loops).max().unwrap_or(0);
    inner + usize::from(matches!(expr.kind, Kind::Repeat { max: None | Some(2..), .. }))
}
