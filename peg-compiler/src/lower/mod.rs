//! From plans to procedures: the variables and statements that build values are woven into the matching.
//!
//! A variant becomes one procedure for each kind of [`RunKind`] that reaches it. Nothing here can fail.

mod accumulator;
mod blanks;
mod call;
mod capture;
mod choice;
mod context;
mod growth;
mod marks;
mod operators;
mod overlap;
mod repair;
mod repeat;
mod sequence;
mod table;
mod terminal;
mod tree;
mod values;

use crate::analyse::{Analysed, Facts};
use crate::core::{self, Kind, MinPrecedence, Pattern, PatternId, RuleId};
use crate::handle::Span;
use crate::ir::{
    EntryPoint, Log, Marked, Node, Op, Procedure, ProcedureId, Program, RunKind, Statement, TreeParts, Value, Var,
};
use crate::layout::Layout;
use crate::notation::{Capture, VariableId};
use crate::numbered::Numbered;
use crate::options::Options;
use crate::outline::{Outline, Outliner};
use crate::overlap::Overlaps;
use crate::parameters::RustParameters;
use crate::settle::Settled;
use crate::ty::Ty;
use crate::typing::plan::{Plan, Use, VariantId};
use crate::typing::{self, MOST_VALUES, Sink, Typed};
use call::ProcedureKey;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use values::{Targets, Yield, convert};

pub fn lower(settled: &Settled, typed: &Typed, overlaps: &Overlaps, options: Options) -> Program {
    let can_refuse = |pattern: &Pattern| matches!(&pattern.kind, Kind::Capture { capture, .. } if capture.can_refuse());
    let is_substitution =
        |pattern: &Pattern| matches!(pattern.kind, Kind::Capture { capture: Capture::Substitution, .. });
    let mut lowerer = Lowerer {
        settled,
        analysed: &settled.analysed,
        typed,
        overlaps,
        layout: Layout::new(settled, overlaps, options),
        traces: options.trace,
        reservations: settled.analysed.reservations(),
        procedures: BTreeMap::new(),
        known: BTreeMap::new(),
        pending: Vec::new(),
        logs: Vec::new(),
        marks_captures: options.marks_captures,
        has_marked_judges: options.marks_captures && settled.analysed.grammar.patterns().any(can_refuse),
        has_substitution: settled.analysed.grammar.patterns().any(is_substitution),
        captures: Vec::new(),
        needs_log: BTreeSet::new(),
        variables: BTreeMap::new(),
        outliner: Outliner::new(&settled.analysed.grammar, options.limits),
        natives: BTreeSet::new(),
        callers: BTreeMap::new(),
        // The first numbers name a procedure's collectors.
        last_var: MOST_VALUES,
        last_site: 0,
        frame: Frame::new(RunKind::Match),
    };
    let grammar = &settled.analysed.grammar;
    let entries = typed
        .entries
        .iter()
        .zip(&grammar.entries)
        .map(|(variants, written)| lowerer.entry(variants, written))
        .collect();
    let tree = lowerer.tree_entries();
    while let Some((id, key)) = lowerer.pending.pop() {
        let procedure = lowerer.procedure(key);
        lowerer.procedures.insert(id, procedure);
    }
    Program {
        procedures: lowerer.procedures.into_values().collect(),
        entries,
        tree: tree.map(|tree| TreeParts {
            schema: lowerer.outliner.schema,
            natives: lowerer.natives.into_iter().collect(),
            ..tree
        }),
        logs: lowerer.logs,
        captures: lowerer.captures,
        has_marked_judges: lowerer.has_marked_judges,
        last_site: lowerer.last_site,
        last_var: lowerer.last_var,
        may_have_state: overlaps.keeps_state || overlaps.may_borrow,
        has_arguments: settled.analysed.has_arguments(),
        has_windows: grammar.patterns().any(|pattern| matches!(pattern.kind, Kind::Within { .. })),
        group_count: settled.analysed.groups.count(),
        word: grammar.word.as_deref().map(|word| Node::any_number_of(Op::Class(word.clone(), grammar.input).into())),
    }
}

struct Lowerer<'a> {
    settled: &'a Settled,
    analysed: &'a Analysed,
    typed: &'a Typed,
    overlaps: &'a Overlaps,
    layout: Layout<'a>,
    traces: bool,
    /// The predicates that keep keywords from being names.
    reservations: BTreeSet<PatternId>,
    procedures: BTreeMap<ProcedureId, Procedure>,
    known: BTreeMap<ProcedureKey, ProcedureId>,
    pending: Vec<(ProcedureId, ProcedureKey)>,
    logs: Vec<Log>,
    marks_captures: bool,
    /// As in [`Program`].
    has_marked_judges: bool,
    has_substitution: bool,
    captures: Vec<Marked>,
    /// The uses that have been found to fail after updating the accumulator.
    needs_log: BTreeSet<(usize, RunKind)>,
    /// The values of the groups that are variables.
    variables: BTreeMap<VariableId, Var>,
    outliner: Outliner<'a>,
    /// The procedures that the runtime calls for a tree.
    natives: BTreeSet<ProcedureId>,
    /// For each twin and the outline of its call, the surroundings that it is lowered in.
    callers: BTreeMap<(VariantId, Option<Outline>), Option<Outline>>,
    last_var: usize,
    last_site: usize,
    frame: Frame,
}

/// The procedure being lowered.
struct Frame {
    run: RunKind,
    /// Whether it is for the repair machine.
    is_interpreted: bool,
    /// That of the rule at hand, if that adds to a tree.
    outline: Option<Outline>,
    /// Whether the captures of the pattern at hand are marked on a tape.
    marks: bool,
    /// Whether the next call is of a recovery rule, whose node an `Error` node replaces.
    is_in_place_of_node: bool,
    /// The rules that are its states.
    tail_loop: Numbered<(RuleId, Option<Outline>)>,
    /// Whether that loop was entered at a rule with a `#[label]`, which stands for all that fails in it.
    is_muted: bool,
    /// The innermost variant that has been written into it.
    scope: Option<VariantId>,
    /// The tuple that holds the values of each rule's parameters.
    arguments: BTreeMap<Rc<RustParameters>, Var>,
    /// The innermost substitution that is open.
    substitution: Option<Var>,
    growing: Vec<growth::Growing>,
    /// How many of those began outside the innermost predicate.
    growing_outside_predicate: usize,
    /// Present if the procedure is an operator table, compiled for one minimum precedence.
    min_precedence: Option<MinPrecedence>,
    /// How many patterns the procedure has so far, and how deep the one at hand lies.
    size: usize,
    depth: usize,
}

impl Frame {
    fn new(run: RunKind) -> Self {
        Frame {
            run,
            is_interpreted: false,
            outline: None,
            marks: false,
            is_in_place_of_node: false,
            tail_loop: Numbered::default(),
            is_muted: false,
            scope: None,
            arguments: BTreeMap::new(),
            substitution: None,
            growing: Vec::new(),
            growing_outside_predicate: 0,
            min_precedence: None,
            size: 0,
            depth: 0,
        }
    }
}

impl<'a> Lowerer<'a> {
    fn entry(&mut self, variants: &typing::EntryVariants, written: &core::EntryRule) -> EntryPoint {
        let mut skipper = |blanks, run| {
            self.frame = Frame::new(run);
            self.skipper(blanks, None)
        };
        let blanks = written.blanks.map(|blanks| [RunKind::Match, RunKind::Explain].map(|run| skipper(blanks, run)));
        let marks = self.marks_captures && self.facts(&written.call).has_captures();
        EntryPoint {
            rule: variants.rule,
            blanks,
            build: self.procedure_id(ProcedureKey::new(variants.with_value, RunKind::Match).marking(marks)),
            check: self.procedure_id(ProcedureKey::new(variants.without_value.plain, RunKind::Match)),
            explain: self.procedure_id(ProcedureKey::new(variants.without_value.quiet, RunKind::Explain)),
            has_fallible: self.facts(&written.call).tries,
            recovers: self.analysed.grammar.recovers(),
            keeps_state: self.overlaps.keeps_state,
            prefilter: None,
            prefix: self.analysed.prefixes(&written.call).common_prefix(),
        }
    }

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
    fn evaluate(&mut self, value: Value, ty: &Ty, is_ghost: bool, span: Span, out: &mut Vec<Node>) -> Value {
        if value.seeds().is_empty() { Value::Var(self.bind(value, ty, is_ghost, span, out)) } else { value }
    }

    /// Lowers a use from inside a capture or a predicate, whose values go to no collector or accumulator outside.
    fn enclosed(&mut self, body: &'a Use, out: &mut Vec<Node>) -> Yield {
        self.pattern(body, &Targets::default(), out)
    }

    /// Appends to `out` the code that matches the pattern of `used` and meets its demand.
    fn pattern(&mut self, used: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        self.frame.size += 1;
        self.frame.depth += 1;
        let (targets, outer) = (targets.narrowed(&used.demand), self.frame.substitution);
        if used.demand.sink == Sink::Replace {
            self.frame.substitution = Some(targets.collectors[0]);
        }
        let marks = self.frame.marks && self.facts(&used.pattern).has_captures();
        let found = self.with_marks(marks, |this| this.plan(used, &targets, out));
        self.frame.substitution = outer;
        self.frame.depth -= 1;
        found
    }

    fn plan(&mut self, used: &'a Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let Use { pattern, demand, plan, .. } = used;
        match &**plan {
            Plan::Nothing => Yield::default(),
            Plan::Terminal(terminal) => {
                out.extend(self.terminal(terminal, pattern));
                Yield::default()
            }
            Plan::Borrowed(parser) => self.borrowed(parser, used, out),
            &Plan::Number(format) => self.number(format, used, out),
            Plan::Assertion(assertion) => {
                self.assertion(assertion, pattern.place.span, out);
                Yield::default()
            }
            Plan::Within { text, body } => self.within(text, body, used, targets, out),
            Plan::With(call) => self.with_arguments(call, used, targets, out),
            Plan::Opaque(owner) => {
                out.push(self.opaque(pattern, owner));
                Yield::default()
            }
            Plan::Predicate { body, negated } => {
                out.push(self.predicate(pattern, body, *negated));
                Yield::default()
            }
            Plan::Unwanted(body) => {
                Yield { values: vec![Value::UNIT; demand.slots().len()], ..self.pattern(body, targets, out) }
            }
            Plan::MarkedSeed(body) => {
                self.with_marked_seed(body, out);
                Yield::default()
            }
            Plan::Listed(parts) => self.listed(parts, used, targets, out),
            Plan::Streamed(parts) => self.streamed(parts, used, targets, out),
            Plan::Gathered(parts) => self.gathered(parts, used, targets, out),
            Plan::Zipped(columns) => self.zipped(columns, targets, out),
            Plan::Choice(choice) => self.choice(choice, used, targets, out),
            Plan::Loop(repeat) => self.repeat(repeat, used, targets, out),
            Plan::FoldingLoop { first, rest } => self.folding_loop(first, rest, used, targets, out),
            Plan::Call(rule, call) => self.call(*rule, call, used, targets, out),
            Plan::Branch(variant) => self.branch(*variant, used, targets, out),
            Plan::Position => {
                self.in_capture(|| Marked::Position, out, |_, _| ());
                let offset = |want| convert(Value::Var(self.mark(out)), &Ty::Offset, want, pattern.place.span);
                Yield::of(demand.slots().iter().map(offset).collect())
            }
            Plan::Named { name, value } => self.named(name, value, out),
            Plan::Capture(capture) => self.capture(capture, used, targets, out),
            Plan::Growth(rule, growth) => self.growth(*rule, growth, used, targets, out),
            Plan::Operators(rule, table) => self.operators(*rule, table, used, out),
        }
    }
}
