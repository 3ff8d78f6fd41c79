//! From checked rules to procedures.
//!
//! A pattern is lowered against a [`Demand`], which says where its values go and as what types. So a value is built
//! only where it is needed, converted where it is made, and a rule becomes one procedure for each kind of use.

mod call;
mod capture;
mod choice;
mod collect;
mod demand;
mod growth;
mod sequence;
mod shape;

use crate::check::{Checked, Facts};
use crate::collections::{Collected, Map};
use crate::diagnostic::{Diagnostics, Result};
use crate::ir::{Entry, External, Log, Node, Op, Procedure, ProcedureId, Program, Statement, Value, Var};
use crate::sets::{CharSet, Input};
use crate::syntax::{Expr, ExprId, Kind, RuleId};
use crate::ty::Ty;
use call::Task;
use demand::{Demand, Sink, Yield};
use proc_macro2::Span;
use shape::{MOST_VALUES, Shapes};

/// How deep lowering may recurse, through patterns and the untyped rules written into them.
const DEEPEST: usize = 500;
/// How many patterns a function may have beyond ten copies of the grammar. Some captures write their pattern twice.
const MOST_SPARE_STEPS: usize = 10_000;

/// Reports the mistakes in the use of values. The program is fit to emit only if there are none.
pub fn lower(checked: &Checked, optimise: bool, diagnostics: &mut Diagnostics) -> Program {
    let mut lowerer = Lowerer {
        checked,
        optimise,
        shapes: Shapes::new(checked),
        procedures: Vec::new(),
        known: Map::default(),
        pending: Vec::new(),
        logs: Vec::new(),
        // The first numbers name a procedure's collectors.
        next_var: MOST_VALUES,
        frame: Frame::default(),
        depth: 0,
        steps_left: 0,
    };
    let entries = checked.entries.iter().map(|&(rule, call)| lowerer.entry(rule, call)).collected();
    // Even a rule whose value nothing uses has its mistakes reported.
    for rule in checked
        .grammar
        .rule_ids()
        .filter(|&rule| checked.grammar[rule].declared.ty.is_some() && !checked.grammar[rule].is_unit())
    {
        lowerer.function(Task::Build(rule), false);
    }
    for id in checked.grammar.rules.iter().flat_map(|rule| checked.grammar.descendants(rule.body)) {
        if let Some(error) = lowerer.shapes.missing_value(id).filter(|_| !checked.analysis[id].is_invalid) {
            diagnostics.report(error);
        }
    }
    while let Some((id, task, explains)) = lowerer.pending.pop() {
        lowerer.steps_left = MOST_SPARE_STEPS + 10 * checked.grammar.exprs.len();
        match lowerer.procedure(&task, explains) {
            Ok(procedure) => lowerer.procedures[id.0] = Some(procedure),
            Err(_) if checked.analysis[task.body(&checked.grammar)].is_invalid => {}
            Err(error) => diagnostics.report(error),
        }
    }
    let procedures = lowerer.procedures.into_iter().map(|procedure| procedure.unwrap_or_else(call::blank)).collected();
    Program { procedures, entries, logs: lowerer.logs, group_count: checked.analysis.groups.0.len() }
}

struct Lowerer<'a> {
    checked: &'a Checked,
    optimise: bool,
    shapes: Shapes<'a>,
    /// `None` until lowered.
    procedures: Vec<Option<Procedure>>,
    /// For each body, its procedures by task, and by whether they explain.
    known: Map<ExprId, Vec<(Task, bool, ProcedureId)>>,
    pending: Vec<(ProcedureId, Task, bool)>,
    logs: Vec<Log>,
    next_var: usize,
    frame: Frame,
    depth: usize,
    steps_left: usize,
}

/// The procedure being lowered.
#[derive(Default)]
struct Frame {
    explains: bool,
    /// The innermost typed rule.
    typed: Option<RuleId>,
    /// The rules that are its states.
    tail_loop: Vec<RuleId>,
    /// Whether that loop was entered at a rule with a `#[label]`, which stands for all that fails in it.
    is_muted: bool,
    growing: Vec<growth::Growing>,
    /// The alternative that it is, if it is one.
    branch: Option<ExprId>,
}

impl<'a> Lowerer<'a> {
    fn entry(&mut self, rule: RuleId, call: ExprId) -> Entry {
        let task = |sink| Task::Pattern { rule, body: call, demand: Demand::new(sink, false) };
        let value = self.shapes.declared(rule).filter(|_| self.facts(call).yields).map(|ty| Sink::Slots(vec![ty]));
        Entry {
            rule,
            build: self.function(task(value.unwrap_or_default()), false),
            check: self.function(task(Sink::Discard), false),
            explain: self.function(task(Sink::Discard), true),
        }
    }

    fn expr(&self, id: ExprId) -> &'a Expr {
        &self.checked.grammar[id]
    }

    fn facts(&self, id: ExprId) -> Facts {
        self.checked.analysis[id]
    }

    fn span(&self, id: ExprId) -> Span {
        self.expr(id).place.span
    }

    fn input(&self) -> Input {
        self.checked.analysis.input
    }

    fn var(&mut self, is_ghost: bool) -> Var {
        self.next_var += 1;
        Var { id: self.next_var, is_ghost }
    }

    fn mark(&mut self, out: &mut Vec<Node>) -> Var {
        let mark = self.var(false);
        out.push(Statement::Mark(mark).into());
        mark
    }

    /// Evaluates `value` here.
    fn bind(&mut self, value: Value, ty: &Ty, is_ghost: bool, span: Span, out: &mut Vec<Node>) -> Var {
        let var = self.var(is_ghost);
        out.push(Statement::Let { var, ty: ty.clone(), value: Some(value), span }.into());
        var
    }

    /// Evaluates `value` here, unless it uses up a seed: that waits for as long as it can, until nothing can fail.
    fn settle(&mut self, value: Value, ty: &Ty, is_ghost: bool, span: Span, out: &mut Vec<Node>) -> Value {
        if value.seeds().is_empty() { Value::Var(self.bind(value, ty, is_ghost, span, out)) } else { value }
    }

    fn discard(&mut self, id: ExprId, out: &mut Vec<Node>) -> Result<()> {
        self.pattern(id, &Demand::default(), out).map(drop)
    }

    /// Appends to `out` the code that matches `id` and meets `demand`.
    fn pattern(&mut self, id: ExprId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        if self.depth > DEEPEST {
            return self
                .expr(id)
                .place
                .error("values are handed on through too many rules here; give one of them a type");
        }
        let too_large =
            "the captures nested here multiply the generated code; move the inner ones into a rule with a type";
        self.steps_left = self.steps_left.checked_sub(1).ok_or_else(|| self.expr(id).place.says(too_large))?;
        let narrowed = self.narrow(id, demand)?;
        self.depth += 1;
        let outcome = self.dispatch(id, &narrowed, out);
        self.depth -= 1;
        let mut found = outcome?;
        found.values.resize(demand.slots().len(), Value::UNIT);
        Ok(found)
    }

    /// The part of `demand` that `id` can meet, so that unlike uses of a rule share a procedure where they can.
    fn narrow(&mut self, id: ExprId, demand: &Demand) -> Result<Demand> {
        let facts = self.facts(id);
        let is_unwanted = matches!(&demand.sink, Sink::Slots(wants) if wants.iter().all(|want| *want == Ty::Unwanted));
        let sink = if !facts.yields || is_unwanted { Sink::Discard } else { demand.sink.clone() };
        let offered = if demand.fields.is_empty() { Vec::new() } else { self.shapes.fields(id)? };
        let fields: Vec<_> = demand
            .fields
            .iter()
            .filter(|(name, _)| offered.iter().any(|field| field.name == *name))
            .cloned()
            .collected();
        let accumulator = demand.accumulator.filter(|_| facts.accumulates || matches!(sink, Sink::Fold(_)));
        let is_ghost = demand.is_ghost && (sink != Sink::Discard || !fields.is_empty() || accumulator.is_some());
        Ok(Demand { sink, fields, accumulator, is_ghost })
    }

    fn dispatch(&mut self, id: ExprId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let expr = self.expr(id);
        match &expr.kind {
            Kind::Sequence => self.sequence(&expr.children, demand, out),
            Kind::Choice | Kind::Optional | Kind::Label { .. } => self.choice(id, demand, out),
            &Kind::Repeat { min, max } => self.repeat(id, min, max, demand, out),
            &Kind::Times(count) => self.times(id, count, demand, out),
            &Kind::Call(rule) => self.call(id, rule, demand, out),
            Kind::Capture(capture) => self.capture(id, capture, demand, out),
            &Kind::Growth(growth, rule) => self.growth(id, growth, rule, demand, out),
            _ => self.valueless(id, out).map(|()| Yield::default()),
        }
    }

    fn valueless(&mut self, id: ExprId, out: &mut Vec<Node>) -> Result<()> {
        let expr = self.expr(id);
        let (op, what) = match &expr.kind {
            Kind::Literal { bytes, .. } if bytes.is_empty() => return Ok(()),
            Kind::Literal { bytes, any_case } => {
                (Op::Literal(crate::sets::Literal { bytes: bytes.clone(), any_case: *any_case }), quote_literal(bytes))
            }
            Kind::Class { set, shown } => (Op::Class(set.clone(), self.input()), shown.clone()),
            Kind::BackReference(name) => (
                Op::BackReference { slot: self.checked.analysis.groups.slot(name).unwrap_or(0) },
                format!("the same text as `{name}`"),
            ),
            Kind::External(pattern) => {
                let shown = self.frame.explains.then(|| pattern.code.to_string());
                out.push(Op::External(External { pattern: pattern.clone(), shown, span: expr.place.span }).into());
                return Ok(());
            }
            &Kind::Peek { negated } => {
                let mut body = Vec::new();
                self.discard(expr.children[0], &mut body)?;
                let is_end = negated
                    && matches!(&self.expr(expr.children[0]).kind, Kind::Class { set, .. } if *set == CharSet::everything(self.input()));
                (
                    Op::Peek { body: Box::new(Node::sequence(body)), negated },
                    if is_end { "end of input" } else { "" }.into(),
                )
            }
            _ => return Ok(()),
        };
        out.push(if self.frame.explains { Op::Expect { body: Box::new(op.into()), what } } else { op }.into());
        Ok(())
    }
}

/// A literal as an error shows it.
fn quote_literal(bytes: &[u8]) -> String {
    match str::from_utf8(bytes).map(|text| (text, Collected::listed(text.chars()))) {
        Ok((_, characters)) if characters.len() == 1 => format!("{:?}", characters[0]),
        Ok((text, _)) => format!("{text:?}"),
        Err(_) => format!("b\"{}\"", bytes.escape_ascii()),
    }
}
