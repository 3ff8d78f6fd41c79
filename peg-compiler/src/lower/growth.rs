//! Left recursion as a loop: match a seed, then steps that each begin with the match so far.

use super::Lowerer;
use super::marks::{SeedMarks, shelve_marks};
use super::values::{Targets, Yield, convert};
use crate::core::{Marker, RuleId};
use crate::handle::Span;
use crate::ir::{Node, Note, Op, RunKind, Statement, Test, Undo, Value, Var};
use crate::ty::Ty;
use crate::typing::plan::{Growth, RuleBody, Use};

/// A rule that is growing.
#[derive(Clone, Copy)]
pub struct Growing {
    pub rule: RuleId,
    pub start: Var,
    /// The end of the match so far.
    pub end: Var,
    /// Whether there is such a match yet.
    pub has_grown: bool,
    /// In an operator table, the position past the blanks after that.
    pub operator: Option<Var>,
    /// In left recursion, the index of the alternative that the seed came from: only earlier ones may grow it. In an
    /// operator table, the maximum precedence of the next operator.
    pub limit: Var,
    /// The value so far, if it is built.
    pub seed: Option<Var>,
    /// Whether a step may fail after using the seed, and so has to leave it whole.
    pub clones: bool,
    /// If a step may match without the seed, the flag that says whether it has used it.
    pub has_used_seed: Option<Var>,
    /// In a tree, where the nodes of an operator table begin.
    pub opening: Option<Var>,
    /// In a tree, where a left recursion has set aside its match so far.
    pub shelf: Option<Var>,
    /// Present if its captures are marked on a tape.
    pub marks: Option<SeedMarks>,
}

/// As in [`Growth::Grow`].
#[derive(Clone, Copy)]
struct Steps<'a> {
    step: &'a RuleBody,
    is_sure_to_grow: bool,
    dry_run: Option<&'a RuleBody>,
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
        let is_own_body = self.analysed.grammar[rule].body.id == used.pattern.id;
        let stands_for_call = !is_own_body && !matches!(growth, Growth::Seed { .. } | Growth::Marker(_));
        let outside = self.surroundings().filter(|_| stands_for_call);
        let outline = outside.map(|outside| self.outliner.outline(rule, outside)).or(self.frame.outline);
        self.with_outline(outline, |this| this.unrolled(rule, growth, used, targets, out))
    }

    fn unrolled(
        &mut self,
        rule: RuleId,
        growth: &'a Growth,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let span = used.pattern.place.span;
        let mut nodes = Vec::new();
        // A rule that must begin with a match so far, where there is none yet, is not expected.
        let is_endless = self.settled.endless.contains(&rule);
        let may_stand_here = !is_endless && self.analysed.facts(&used.pattern).first_sets.can_match();
        let named = |this: &Self, body| if may_stand_here { this.as_rule(rule, body) } else { body };
        // Such a rule may try no terminal, but its failure still shows how far the parse has got.
        if is_endless && self.analysed.grammar[rule].body.id == used.pattern.id {
            let nothing = || Node::sequence(Vec::new());
            let failure = self.expecting(Op::Predicate { body: Box::new(nothing()), negated: true }, String::new());
            out.push(Op::Choice(vec![failure, nothing()]).into());
        }
        let value = match growth {
            Growth::Marker(marker) => {
                out.extend(self.marker(rule, *marker, span));
                return Yield::default();
            }
            Growth::Untyped(body) => {
                let found = self.in_node(&body.pattern, &mut nodes, |this, out| this.pattern(body, targets, out));
                out.push(named(self, Node::sequence(nodes)));
                return found;
            }
            Growth::Seed { is_present } => self.seed(rule, *is_present, &mut nodes),
            Growth::Typed(body) => self.rule_node(body, &mut nodes),
            Growth::Grow { seed, step, is_sure_to_grow, dry_run } => {
                let steps = Steps { step, is_sure_to_grow: *is_sure_to_grow, dry_run: dry_run.as_deref() };
                self.grow(rule, seed, steps, span, &mut nodes)
            }
        };
        // The first rule of a cycle is called, and the call notes its label. The others are written into the first, so
        // their labels are noted here.
        let is_written_in =
            !matches!(growth, Growth::Seed { .. }) && self.frame.growing.iter().any(|outer| outer.operator.is_none());
        out.push(if is_written_in { named(self, Node::sequence(nodes)) } else { Node::sequence(nodes) });
        self.rule_yield(rule, value, used)
    }

    /// The `value` of `rule` as `used` wants it. Where there is none, only its type is needed.
    pub(super) fn rule_yield(&self, rule: RuleId, value: Option<Value>, used: &Use) -> Yield {
        let (Some(want), Some(ty)) = (used.demand.slots().first(), &self.analysed.grammar[rule].ty) else {
            return Yield::default();
        };
        let value = value.filter(|_| !used.demand.is_ghost).unwrap_or_else(|| Value::Ghost(ty.clone()));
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
        let Some(growing @ Growing { end, seed, clones, has_used_seed, shelf, .. }) =
            self.growing(rule).filter(|_| is_present)
        else {
            out.push(Op::Test(Test::Never).into());
            return None;
        };
        out.extend(has_used_seed.map(|flag| Statement::SetFlag(flag).into()));
        out.push(Op::Goto(end).into());
        out.extend(shelf.filter(|_| self.frame.outline.is_some()).map(|shelf| Note::Recall(shelf).into()));
        out.extend(self.recall_marks(growing));
        seed.map(if clones { Value::CloneOf } else { Value::Seed })
    }

    fn grow(
        &mut self,
        rule: RuleId,
        seed: &'a RuleBody,
        steps: Steps<'a>,
        span: Span,
        out: &mut Vec<Node>,
    ) -> Option<Value> {
        let so_far = seed.built().map(|_| self.var(false));
        let limit = self.bind(Value::Number(u32::MAX as usize), &Ty::Offset, false, span, out);
        let growing = Growing {
            rule,
            start: self.mark(out),
            end: self.var(false),
            has_grown: false,
            operator: None,
            limit,
            seed: so_far,
            clones: false,
            has_used_seed: None,
            opening: None,
            marks: self.seed_marks(out),
            shelf: self.frame.outline.map(|_| self.bind(Value::Number(0), &Ty::Offset, false, span, out)),
        };
        let opening = growing.shelf.map(|_| self.open(None, out));
        let first = self.while_growing(growing, seed, out);
        out.extend(shelve(opening, growing));
        if let (Some(var), Some(ty)) = (so_far, seed.built()) {
            out.push(Statement::Let { var, ty: ty.clone(), value: first, span }.into());
        }
        let turn = self.cheapest_step(steps, growing);
        out.push(Node::any_number_of(turn));
        out.extend(growing.shelf.map(|shelf| Note::Recall(shelf).into()));
        so_far.map(Value::Var)
    }

    /// The step, with as few copies of the value so far as may be.
    fn cheapest_step(&mut self, Steps { step, is_sure_to_grow, dry_run }: Steps<'a>, growing: Growing) -> Node {
        let dry_run = dry_run
            .filter(|_| !self.overlaps.keeps_state && !self.overlaps.may_borrow && self.frame.run == RunKind::Match);
        let copying = Growing { clones: true, has_used_seed: (!is_sure_to_grow).then(|| self.var(false)), ..growing };
        if !is_sure_to_grow && dry_run.is_none() {
            return self.step(step, copying);
        }
        let moving = self.step(step, growing);
        let Some(seed) = growing.seed.filter(|&seed| !is_sure_to_grow || moving.effects.may_lose(seed)) else {
            return moving;
        };
        let Some(plain) = dry_run.filter(|_| moves_once(&moving, seed)) else { return self.step(step, copying) };
        let dry_run = Growing { seed: None, shelf: None, ..copying };
        let dry_run = Box::new(self.with_outline(None, |this| this.step(plain, dry_run)));
        let acts = moving.effects.acts;
        let mut parts = Vec::from_iter(acts.then(|| Op::Test(Test::IsPlain).into()));
        parts.extend([Op::Predicate { body: dry_run, negated: false }.into(), Op::Certain(Box::new(moving)).into()]);
        // The step that fails may have a label to throw on its way, or a recovery to make.
        if acts {
            Op::Choice(vec![Node::sequence(parts), self.step(step, copying)]).into()
        } else {
            Node::sequence(parts)
        }
    }

    pub(super) fn while_growing(&mut self, growing: Growing, body: &'a RuleBody, out: &mut Vec<Node>) -> Option<Value> {
        self.frame.growing.push(growing);
        let value = self.rule_node(body, out);
        self.frame.growing.pop();
        value
    }

    fn step(&mut self, step: &'a RuleBody, growing: Growing) -> Node {
        let (growing, mut out) = (Growing { has_grown: true, ..growing }, vec![Op::Goto(growing.start).into()]);
        let span = step.packed.given.body().pattern.place.span;
        let declare = |var| Statement::Let { var, ty: Ty::Offset, value: Some(Value::Number(0)), span }.into();
        out.extend(growing.has_used_seed.map(declare));
        let opening = growing.shelf.map(|_| self.open(None, &mut out));
        out.extend(shelve_marks(growing));
        let value = self.while_growing(growing, step, &mut out);
        out.extend(growing.has_used_seed.map(|flag| Op::Test(Test::Is(flag, 1)).into()));
        if growing.clones {
            out.push(Op::Test(Test::Beyond(growing.end)).into());
        }
        out.extend(shelve(opening, growing));
        if let (Some(var), Some(value)) = (growing.seed, value)
            && !value.is_seed(var)
        {
            out.push(Statement::Assign { var, value, span }.into());
        }
        self.frame.growing.push(growing);
        let attempt = self.memoised(step.packed.given.body(), Node::sequence(out));
        self.frame.growing.pop();
        Node::sequence(vec![Statement::Mark(growing.end).into(), attempt])
    }
}

/// Makes the nodes since `opening` the match so far.
fn shelve(opening: Option<Var>, growing: Growing) -> Option<Node> {
    Some(Note::Shelve { opening: opening?, shelf: growing.shelf? }.into())
}

/// Whether `step` never needs `seed` again once it has used it, given that it matches.
fn moves_once(step: &Node, seed: Var) -> bool {
    let moves = |node: &&Node| node.effects.touched.contains(&Undo::Moved(seed));
    let is_once = |node: &Node| match &node.op {
        Op::Do(statement) => statement.value().is_none_or(|value| value.seeds().len() <= 1),
        Op::Spaced { parts, .. } => parts.iter().filter(moves).count() <= 1,
        _ => node.parts().iter().filter(moves).count() <= 1,
    };
    !step.effects.backtracked.contains(&Undo::Moved(seed)) && step.descendants().all(is_once)
}
