//! Left recursion as a loop: match a seed, then steps that each begin with the match so far.

use super::Lowerer;
use super::demand::{Demand, Sink, Yield, convert};
use crate::collections::Collection;
use crate::diagnostic::Result;
use crate::ir::{Node, Op, Statement, Test, Undo, Value, Var};
use crate::syntax::{Capture, ExprId, Growth, Kind, RuleId};
use crate::ty::Ty;

/// A rule that is growing.
#[derive(Clone, Copy)]
pub struct Growing {
    rule: RuleId,
    start: Var,
    /// The end of the match so far.
    end: Var,
    /// The index of the alternative that hides those after it.
    limit: Var,
    /// The value so far, if it is built.
    seed: Option<Var>,
    /// Whether a step may fail after using the seed, and so has to leave it whole.
    clones: bool,
}

impl Lowerer<'_> {
    pub(super) fn growth(
        &mut self,
        id: ExprId,
        growth: Growth,
        rule: RuleId,
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        let mut nodes = Vec::new();
        let found = self.unrolled(id, growth, rule, demand, &mut nodes)?;
        // The rule entered first is called, which notes its label. The others of its cycle are written into it.
        let is_body = matches!(growth, Growth::Inline | Growth::Grow) && !self.frame.growing.is_empty();
        out.push(if is_body { self.named_by_label(rule, Node::sequence(nodes)) } else { Node::sequence(nodes) });
        Ok(found)
    }

    fn unrolled(
        &mut self,
        id: ExprId,
        growth: Growth,
        rule: RuleId,
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        let (children, span) = (&self.expr(id).children, self.span(id));
        if growth == Growth::Inline && self.checked.grammar[rule].declared.ty.is_none() {
            return self.pattern(children[0], demand, out);
        } else if !matches!(demand.sink, Sink::Discard | Sink::Slots(_)) {
            return self.gather(&[id], demand, out);
        }
        let is_built = demand.sink != Sink::Discard && !demand.is_ghost;
        let growing = self.frame.growing.iter().rev().find(|growing| growing.rule == rule).copied();
        let mut value = None;
        match (growth, growing) {
            (Growth::Grow, _) => value = self.grow(id, rule, is_built, out)?.map(Value::Var),
            (Growth::Inline, _) if is_built => value = Some(self.typed_value(rule, children[0], false, out)?.1),
            (Growth::Inline, _) => self.typed_check(rule, children[0], out)?,
            (Growth::Seed { present: true }, Some(Growing { end, seed, clones, .. })) => {
                out.push(Op::Goto(end).into());
                value = seed.map(if clones { Value::CloneOf } else { Value::Seed });
            }
            (Growth::AtStart, _) if let Some(outermost) = self.frame.growing.first() => {
                out.push(Op::Test(Test::At(outermost.start)).into())
            }
            (Growth::Visible(index), Some(Growing { limit, .. })) => {
                out.push(Op::Test(Test::Above(limit, index)).into())
            }
            (Growth::SeedFrom(index), Some(Growing { limit, .. })) => {
                out.push(Statement::Assign { var: limit, value: Value::Number(index), span }.into())
            }
            (Growth::SeedFrom(_), None) => {}
            _ => out.push(Op::Test(Test::Never).into()),
        }
        let Some(want) = demand.slots().first() else { return Ok(Yield::default()) };
        let ty = self.shapes.slots(id)?.remove(0);
        Ok(Yield::of(vec![convert(
            value.filter(|_| is_built).unwrap_or_else(|| Value::Conjured(ty.clone())),
            &ty,
            want,
            span,
        )]))
    }

    /// Returns the variable that holds the value, if one is built.
    fn grow(&mut self, id: ExprId, rule: RuleId, is_built: bool, out: &mut Vec<Node>) -> Result<Option<Var>> {
        let (grammar, span) = (&self.checked.grammar, self.span(id));
        let holds = |root, is_wanted: &dyn Fn(ExprId) -> bool| grammar.descendants(root).into_iter().any(is_wanted);
        let is_seed =
            |id: ExprId| matches!(grammar[id].kind, Kind::Growth(Growth::Seed { .. }, _)) && self.facts(id).yields;
        let is_judged =
            holds(id, &|id| matches!(grammar[id].kind, Kind::Capture(Capture::MatchTime(_))) && holds(id, &is_seed));
        let seed = (is_built || (is_judged && self.facts(id).yields)).then(|| self.var(false));
        let limit = self.bind(Value::Number(u32::MAX as usize), &Ty::Offset, false, span, out);
        let growing = Growing { rule, start: self.mark(out), end: self.var(false), limit, seed, clones: false };
        self.frame.growing.push(growing);
        let outcome = self.seed_and_steps(id, growing, out);
        self.frame.growing.pop();
        outcome.map(|()| seed)
    }

    fn seed_and_steps(&mut self, id: ExprId, growing: Growing, out: &mut Vec<Node>) -> Result<()> {
        let (first, step) = (self.expr(id).children[0], self.expr(id).children[1]);
        match growing.seed {
            Some(var) => {
                let (ty, value) = self.typed_value(growing.rule, first, false, out)?;
                out.push(Statement::Let { var, ty, value: Some(value), span: self.span(id) }.into());
            }
            None => self.typed_check(growing.rule, first, out)?,
        }
        let is_sure_to_grow = self.begins_with_seed(step, growing.rule) && !self.facts(step).nullable;
        let mut body = self.step(step, Growing { clones: !is_sure_to_grow, ..growing })?;
        let loses =
            |seed| body.effects.dirty.contains(&Undo::Moved(seed)) || body.effects.retried.contains(&Undo::Moved(seed));
        if growing.seed.is_some_and(loses) {
            body = self.step(step, Growing { clones: true, ..growing })?;
        }
        out.push(Op::Repeat { body: Box::new(body), min: 0, max: None, skip: None }.into());
        Ok(())
    }

    fn step(&mut self, step: ExprId, growing: Growing) -> Result<Node> {
        self.frame.growing.pop();
        self.frame.growing.push(growing);
        let mut out = vec![Statement::Mark(growing.end).into(), Op::Goto(growing.start).into()];
        let value = match growing.seed {
            Some(var) => Some((var, self.typed_value(growing.rule, step, false, &mut out)?.1)),
            None => self.typed_check(growing.rule, step, &mut out).map(|()| None)?,
        };
        out.add_all(growing.clones.then(|| Op::Test(Test::Beyond(growing.end)).into()));
        let value = value.filter(|(var, value)| !matches!(value, Value::Seed(seed) if seed == var));
        out.add_all(value.map(|(var, value)| Statement::Assign { var, value, span: self.span(step) }.into()));
        Ok(Node::sequence(out))
    }

    /// Whether every match of `id` passes through the seed of `rule`.
    fn begins_with_seed(&self, id: ExprId, rule: RuleId) -> bool {
        let children = &self.expr(id).children;
        match self.expr(id).kind {
            _ if self.facts(id).reach.guard().is_empty() => true,
            Kind::Growth(Growth::Seed { .. }, own) => own == rule,
            Kind::Sequence | Kind::Capture(_) | Kind::Growth(Growth::Inline, _) => {
                children.iter().any(|&child| self.begins_with_seed(child, rule))
            }
            Kind::Choice => {
                let reached = children
                    .iter()
                    .position(|&child| !self.facts(child).reach.can_fail())
                    .map_or(children.len(), |sure| sure + 1);
                children[..reached].iter().all(|&child| self.begins_with_seed(child, rule))
            }
            _ => false,
        }
    }
}
