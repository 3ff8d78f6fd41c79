//! From plans to procedures: the variables and statements that build values are woven into the matching.
//!
//! A unit becomes one procedure for each kind of [`Run`] that reaches it. Nothing here can fail.

mod accumulator;
mod call;
mod capture;
mod choice;
mod growth;
mod sequence;
mod values;

use crate::analyse::{Analysed, Facts};
use crate::core::{Pattern, RuleId};
use crate::ir::{Entry, External, Log, Node, Op, Procedure, ProcedureId, Program, Run, Statement, Value, Var};
use crate::notation::Terminal;
use crate::sets::CharSet;
use crate::settle::Settled;
use crate::ty::Ty;
use crate::typing::plan::{Plan, UnitId, Use};
use crate::typing::{MOST_VALUES, Typed};
use call::Key;
use proc_macro2::Span;
use std::collections::{BTreeMap, BTreeSet};
use values::{Targets, Yield, convert};

/// Unless it is to `optimise`, each run has the procedures of the one that explains.
pub fn lower(settled: &Settled, typed: &Typed, optimise: bool) -> Program {
    let mut lowerer = Lowerer {
        settled,
        analysed: &settled.analysed,
        typed,
        optimise,
        procedures: BTreeMap::new(),
        known: BTreeMap::new(),
        pending: Vec::new(),
        logs: Vec::new(),
        needs_log: BTreeSet::new(),
        // The first numbers name a procedure's collectors.
        last_var: MOST_VALUES,
        frame: Frame::new(Run::Match),
    };
    let entries = typed.entries.iter().zip(&settled.analysed.grammar.entries).map(|(entry, written)| Entry {
        rule: entry.rule,
        build: lowerer.procedure_id(Key::new(entry.with_value, Run::Match)),
        check: lowerer.procedure_id(Key::new(entry.without_value, Run::Match)),
        explain: lowerer.procedure_id(Key::new(entry.without_value, Run::Explain)),
        prefix: settled.analysed.opening(&written.call).prefix(),
    });
    let entries = entries.collect();
    while let Some((id, key)) = lowerer.pending.pop() {
        let procedure = lowerer.procedure(key);
        lowerer.procedures.insert(id, procedure);
    }
    Program {
        procedures: lowerer.procedures.into_values().collect(),
        entries,
        logs: lowerer.logs,
        group_count: settled.analysed.groups.count(),
    }
}

struct Lowerer<'a> {
    settled: &'a Settled,
    analysed: &'a Analysed,
    typed: &'a Typed,
    optimise: bool,
    procedures: BTreeMap<ProcedureId, Procedure>,
    known: BTreeMap<Key, ProcedureId>,
    pending: Vec<(ProcedureId, Key)>,
    logs: Vec<Log>,
    /// The uses that have been found to fail after updating the accumulator.
    needs_log: BTreeSet<(usize, Run)>,
    last_var: usize,
    frame: Frame<'a>,
}

/// The procedure being lowered.
struct Frame<'a> {
    run: Run,
    /// The rules that are its states.
    tail_loop: &'a [RuleId],
    /// Whether that loop was entered at a rule with a `#[label]`, which stands for all that fails in it.
    is_muted: bool,
    /// The innermost unit that has been written into it.
    scope: Option<UnitId>,
    growing: Vec<growth::Growing>,
    /// How many uses it has so far, and how deep the one at hand lies.
    size: usize,
    depth: usize,
}

impl Frame<'_> {
    fn new(run: Run) -> Self {
        Frame { run, tail_loop: &[], is_muted: false, scope: None, growing: Vec::new(), size: 0, depth: 0 }
    }
}

impl<'a> Lowerer<'a> {
    fn facts(&self, pattern: &Pattern) -> Facts {
        self.analysed.facts(pattern)
    }

    fn var(&mut self, is_ghost: bool) -> Var {
        self.last_var += 1;
        Var { id: self.last_var, is_ghost }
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

    /// Lowers a use from inside a capture or a predicate, which nothing else reaches into.
    fn enclosed(&mut self, body: &'a Use, out: &mut Vec<Node>) -> Yield {
        self.pattern(body, &Targets::default(), out)
    }

    /// Appends to `out` the code that matches the pattern of `used` and meets its demand.
    fn pattern(&mut self, used: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        self.frame.size += 1;
        self.frame.depth += 1;
        let found = self.plan(used, &targets.narrowed(&used.demand), out);
        self.frame.depth -= 1;
        found
    }

    fn plan(&mut self, used: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let Use { pattern, demand, plan, .. } = used;
        match &**plan {
            Plan::Nothing => Yield::default(),
            Plan::Terminal(terminal) => {
                out.extend(self.terminal(terminal, pattern.place.span));
                Yield::default()
            }
            Plan::Peek { body, negated } => {
                out.push(self.peek(body, *negated));
                Yield::default()
            }
            Plan::Unwanted(body) => {
                Yield { values: vec![Value::UNIT; demand.slots().len()], ..self.pattern(body, targets, out) }
            }
            Plan::Listed(parts) => self.listed(parts, demand, targets, out),
            Plan::Streamed(parts) => self.streamed(parts, demand, targets, out),
            Plan::Gathered(parts) => self.gathered(parts, used, targets, out),
            Plan::Zipped(columns) => self.zipped(columns, targets, out),
            Plan::Choice(choice) => self.choice(choice, used, targets, out),
            Plan::Loop(repeat) => self.repeat(repeat, used, targets, out),
            Plan::FoldingLoop { first, rest } => self.folding_loop(first, rest, used, targets, out),
            Plan::Call(rule, call) => self.call(*rule, call, used, targets, out),
            Plan::Branch(unit) => self.branch(*unit, used, targets, out),
            Plan::Position => {
                let offset = |want| convert(Value::Var(self.mark(out)), &Ty::Offset, want, pattern.place.span);
                Yield::of(demand.slots().iter().map(offset).collect())
            }
            Plan::Named { name, value } => self.named(name, value, out),
            Plan::Capture(capture) => self.capture(capture, used, targets, out),
            Plan::Growth(rule, growth) => self.growth(*rule, growth, used, targets, out),
        }
    }

    fn terminal(&self, terminal: &Terminal, span: Span) -> Option<Node> {
        Some(match terminal {
            Terminal::Literal(literal) if literal.bytes.is_empty() => return None,
            Terminal::Literal(literal) => self.expecting(Op::Literal(literal.clone()), literal.quoted()),
            Terminal::Class(class) => {
                self.expecting(Op::Class(class.set.clone(), self.analysed.grammar.input), class.shown.clone())
            }
            Terminal::BackReference(name) => {
                let slot = self.analysed.groups.slot(name).expect("`check` has found the group");
                self.expecting(Op::BackReference { slot }, format!("the same text as `{name}`"))
            }
            Terminal::Rust(pattern) => {
                let shown = self.frame.run.notes_failures().then(|| pattern.code.to_string());
                Op::External(External { pattern: pattern.clone(), shown, span }).into()
            }
        })
    }

    fn peek(&mut self, body: &'a Use, negated: bool) -> Node {
        let everything = CharSet::everything(self.analysed.grammar.input);
        let is_any = matches!(&*body.plan, Plan::Terminal(Terminal::Class(class)) if class.set == everything);
        let mut nodes = Vec::new();
        self.enclosed(body, &mut nodes);
        let what = if negated && is_any { "end of input" } else { "" };
        self.expecting(Op::Peek { body: Box::new(Node::sequence(nodes)), negated }, what.into())
    }

    /// `op`, noting that `what` was expected where it fails, if this run notes that.
    fn expecting(&self, op: Op, what: String) -> Node {
        if self.frame.run.notes_failures() { Op::Expect { body: Box::new(op.into()), what }.into() } else { op.into() }
    }
}
