//! Left recursion as a loop: match a seed, then steps that each begin with the match so far.

use super::Lowerer;
use super::values::{Targets, Yield, convert};
use crate::core::{Marker, RuleId};
use crate::ir::{Node, Op, Statement, Test, Value, Var};
use crate::ty::Ty;
use crate::typing::plan::{Growth, RuleBody, Use};
use proc_macro2::Span;

/// A rule that is growing.
#[derive(Clone, Copy)]
pub struct Growing {
    pub rule: RuleId,
    pub start: Var,
    /// The end of the match so far.
    pub end: Var,
    /// In an operator table, the position past the blanks after that.
    pub operator: Option<Var>,
    /// The index of the alternative that hides those after it, or of the loosest level that may not follow.
    pub limit: Var,
    /// The value so far, if it is built.
    pub seed: Option<Var>,
    /// Whether a step may fail after using the seed, and so has to leave it whole.
    pub clones: bool,
}

impl<'a> Lowerer<'a> {
    pub(super) fn growth(
        &mut self,
        rule: RuleId,
        growth: &'a Growth,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let span = used.pattern.place.span;
        let mut nodes = Vec::new();
        let value = match growth {
            Growth::Marker(marker) => {
                out.extend(self.marker(rule, *marker, span));
                return Yield::default();
            }
            Growth::Untyped(body) => {
                let found = self.pattern(body, targets, &mut nodes);
                out.push(self.as_rule(rule, Node::sequence(nodes)));
                return found;
            }
            Growth::Seed { is_present } => self.seed(rule, *is_present, &mut nodes),
            Growth::Typed(body) => self.rule_body(body, &mut nodes),
            Growth::Grow { seed, step, is_sure_to_grow } => {
                self.grow(rule, seed, step, *is_sure_to_grow, span, &mut nodes)
            }
        };
        // The rule entered first is called, which notes its label. The others of its cycle are written into it.
        let is_written_in =
            !matches!(growth, Growth::Seed { .. }) && self.frame.growing.iter().any(|outer| outer.operator.is_none());
        out.push(if is_written_in { self.as_rule(rule, Node::sequence(nodes)) } else { Node::sequence(nodes) });
        self.rule_yield(rule, value, used)
    }

    /// The `value` of `rule` as `used` wants it. Where there is none, only its type is needed.
    pub(super) fn rule_yield(&self, rule: RuleId, value: Option<Value>, used: &Use) -> Yield {
        let (Some(want), Some(ty)) = (used.demand.slots().first(), &self.analysed.grammar[rule].ty) else {
            return Yield::default();
        };
        let value = value.filter(|_| !used.demand.is_ghost).unwrap_or_else(|| Value::Conjured(ty.clone()));
        Yield::of(vec![convert(value, ty, want, used.pattern.place.span)])
    }

    fn growing(&self, rule: RuleId) -> Option<Growing> {
        self.frame.growing.iter().rfind(|growing| growing.rule == rule).copied()
    }

    fn marker(&self, rule: RuleId, marker: Marker, span: Span) -> Option<Node> {
        let test = match (marker, self.growing(rule)) {
            (Marker::SeedFrom(index), growing) => {
                return Some(Statement::Assign { var: growing?.limit, value: Value::Number(index), span }.into());
            }
            (Marker::AtStart, Some(growing)) => Test::At(growing.start),
            (Marker::Visible(index), Some(growing)) => Test::Above(growing.limit, index),
            (Marker::Never, _) | (Marker::AtStart | Marker::Visible(_), None) => Test::Never,
        };
        Some(Op::Test(test).into())
    }

    fn seed(&self, rule: RuleId, is_present: bool, out: &mut Vec<Node>) -> Option<Value> {
        let Some(Growing { end, seed, clones, .. }) = self.growing(rule).filter(|_| is_present) else {
            out.push(Op::Test(Test::Never).into());
            return None;
        };
        out.push(Op::Goto(end).into());
        seed.map(if clones { Value::CloneOf } else { Value::Seed })
    }

    fn grow(
        &mut self,
        rule: RuleId,
        seed: &'a RuleBody,
        step: &'a RuleBody,
        is_sure_to_grow: bool,
        span: Span,
        out: &mut Vec<Node>,
    ) -> Option<Value> {
        let so_far = seed.built().map(|_| self.var(false));
        let limit = self.bind(Value::Number(u32::MAX as usize), &Ty::Offset, false, span, out);
        let growing = Growing {
            rule,
            start: self.mark(out),
            end: self.var(false),
            operator: None,
            limit,
            seed: so_far,
            clones: false,
        };
        let first = self.while_growing(growing, seed, out);
        if let (Some(var), Some(ty)) = (so_far, seed.built()) {
            out.push(Statement::Let { var, ty: ty.clone(), value: first, span }.into());
        }
        let mut body = self.step(step, Growing { clones: !is_sure_to_grow, ..growing });
        if so_far.is_some_and(|seed| body.effects.may_lose(seed)) {
            body = self.step(step, Growing { clones: true, ..growing });
        }
        out.push(Node::any_number_of(body));
        so_far.map(Value::Var)
    }

    pub(super) fn while_growing(&mut self, growing: Growing, body: &'a RuleBody, out: &mut Vec<Node>) -> Option<Value> {
        self.frame.growing.push(growing);
        let value = self.rule_body(body, out);
        self.frame.growing.pop();
        value
    }

    fn step(&mut self, step: &'a RuleBody, growing: Growing) -> Node {
        let mut out = vec![Statement::Mark(growing.end).into(), Op::Goto(growing.start).into()];
        let value = self.while_growing(growing, step, &mut out);
        if growing.clones {
            out.push(Op::Test(Test::Beyond(growing.end)).into());
        }
        if let (Some(var), Some(value)) = (growing.seed, value)
            && !value.is_seed(var)
        {
            out.push(Statement::Assign { var, value, span: step.packed.given.body().pattern.place.span }.into());
        }
        Node::sequence(out)
    }
}
