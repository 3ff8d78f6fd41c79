//! Calls of variants, and the procedures that they become.

use super::values::{Accumulator, FieldValue, Targets, Yield};
use super::{Frame, Lowerer};
use crate::core::{Kind, MinPrecedence, Role, RuleId};
use crate::ir::{
    self, Collector, Form, Marked, Node, Note, Op, Procedure, ProcedureId, RunKind, Signature, Value, Var,
};
use crate::outline::Outline;
use crate::settle::CallKind;
use crate::ty::Ty;
use crate::typing::plan::{Call, RuleBody, Use, VariantBody, VariantId};
use crate::typing::{Demand, Sink, WantedField};
use pegsmith_runtime::__private::Scope;
use std::rc::Rc;

/// No more variants are written into a procedure that has this many uses, or at this depth.
const LARGEST_HOST: usize = 100_000;
const DEEPEST_HOST: usize = 200;

/// What tells one procedure from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProcedureKey {
    variant: VariantId,
    run: RunKind,
    /// As in [`Frame`].
    is_muted: bool,
    /// For a closure, the variant that it is called from, if that has been written into another. Rust infers one type
    /// for each closure, so with one for each such variant, writing a variant in never changes a type.
    scope: Option<VariantId>,
    /// For a closure, the accumulator that it logs operands for.
    accumulator: Option<Accumulator>,
    /// As in [`Frame`].
    min_precedence: Option<MinPrecedence>,
    /// As in [`Frame`]. For a loop of tail calls, it is that of the caller.
    outline: Option<Outline>,
    /// As in [`Frame`].
    marks: bool,
    margins: Margins,
}

/// What a procedure matches around its variant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Margins {
    None,
    /// The blanks at both ends, in a whole tree.
    Root,
    /// These blanks before it, as before any turn of a loop but the first.
    Before(RuleId),
}

impl ProcedureKey {
    pub fn new(variant: VariantId, run: RunKind) -> ProcedureKey {
        ProcedureKey {
            variant,
            run,
            is_muted: false,
            scope: None,
            accumulator: None,
            min_precedence: None,
            outline: None,
            marks: false,
            margins: Margins::None,
        }
    }

    pub fn with(self, outline: Option<Outline>) -> ProcedureKey {
        ProcedureKey { outline, ..self }
    }

    pub fn marking(self, marks: bool) -> ProcedureKey {
        ProcedureKey { marks, ..self }
    }

    pub fn within(self, margins: Margins) -> ProcedureKey {
        ProcedureKey { margins, ..self }
    }
}

impl Frame {
    fn has_room(&self) -> bool {
        self.size <= LARGEST_HOST && self.depth <= DEEPEST_HOST
    }
}

impl<'a> Lowerer<'a> {
    /// The procedure is lowered later, so that a long chain of rules is no deep recursion.
    pub(super) fn procedure_id(&mut self, key: ProcedureKey) -> ProcedureId {
        let next = ProcedureId(self.known.len());
        *self.known.entry(key).or_insert_with(|| {
            self.pending.push((next, key));
            next
        })
    }

    pub(super) fn procedure(&mut self, key: ProcedureKey) -> Procedure {
        let variant = &self.typed.variants[key.variant.0];
        let rule = &self.analysed.grammar[variant.rule];
        self.frame = Frame {
            is_muted: key.is_muted,
            scope: key.scope,
            min_precedence: key.min_precedence,
            is_interpreted: variant.is_interpreted,
            outline: key.outline,
            marks: key.marks,
            ..Frame::new(key.run)
        };
        let mut signature = Signature {
            name: rule.name.clone(),
            lints: rule.declared.lints.clone(),
            form: match rule.role {
                Role::Blanks if variant.is_whole && self.facts(&rule.body).reads.is_empty() => Form::Blanks,
                Role::Blanks if variant.is_whole => Form::UncachedBlanks,
                _ if variant.is_whole && rule.is_memo() => Form::Memo,
                _ => Form::Method,
            },
            has_min_precedence: variant.is_whole && rule.table().is_some() && key.min_precedence.is_none(),
            has_tape: key.outline.is_some() || key.marks,
            parameters: Vec::new(),
            arguments: self.take_arguments(variant.pattern()),
            results: Vec::new(),
            declared: None,
            probe: None,
        };
        if rule.role == Role::Blanks && variant.is_whole && self.facts(&rule.body).throws {
            signature.probe =
                Some(self.procedure_id(ProcedureKey::new(self.typed.blanks[&variant.rule].quiet, RunKind::Explain)));
        }
        let mut out = Vec::new();
        match &variant.body {
            VariantBody::Rule(body) => {
                if let (Some(value), Some(ty)) = (self.rule_node(body, &mut out), body.built()) {
                    signature.results.push((self.bind(value, ty, false, rule.body.place.span, &mut out), ty.clone()));
                    signature.declared = rule.declared.ty.as_ref().map(|declared| Rc::clone(&declared.written));
                }
            }
            VariantBody::Part { body, demand, fields } => {
                let targets = parameters(demand, key.accumulator, &mut signature);
                if !demand.has_known_signature() {
                    signature.form = Form::Closure;
                }
                signature.results = self
                    .in_node(&body.pattern, &mut out, |this, out| this.results(body, demand, fields, &targets, out));
            }
            VariantBody::Loop { states, demand } => {
                let targets = parameters(demand, None, &mut signature);
                let states = self.states(variant.rule, states, &targets);
                return Procedure { signature: Signature { form: Form::Loop, ..signature }, run: key.run, states };
            }
        }
        let mut body = Node::sequence(out);
        if rule.role == Role::Blanks && variant.is_whole && key.run.notes_failures() {
            body = self.traced(variant.rule, Op::Muted(Box::new(body)).into());
        }
        let body = match key.margins {
            Margins::None => body,
            Margins::Root => self.root(variant.rule, body),
            Margins::Before(blanks) => Node::sequence(vec![self.blanks(blanks).skip(None), body]),
        };
        Procedure { signature, run: key.run, states: vec![body] }
    }

    /// The states of the loop of tail calls that `first` is in, given the `bodies` of its rules. A rule that a jump
    /// reaches with another outline than a call does gets a further state.
    fn states(&mut self, first: RuleId, bodies: &'a [Use], targets: &Targets) -> Vec<Node> {
        let (rules, mut states) = (self.settled.calls.tail_loop(first), Vec::new());
        for &rule in rules {
            let state = (rule, self.outline_of(rule));
            self.frame.tail_loop.add(state);
        }
        while let Some(&(rule, outline)) = self.frame.tail_loop.get(states.len()) {
            let body = &bodies[rules.binary_search(&rule).expect("it is in the loop")];
            let mut out =
                Vec::from_iter(outline.and_then(|outline| outline.node).map(|tag| Note::OpenTail(tag).into()));
            self.with_outline(outline, |this| this.pattern(body, targets, &mut out));
            states.push(Node::sequence(out));
        }
        states
    }

    /// Matches `body`, and binds its values and then its `fields`.
    fn results(
        &mut self,
        body: &'a Use,
        demand: &Demand,
        fields: &[WantedField],
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<(Var, Ty)> {
        let mut found = self.pattern(body, targets, out);
        let mut values = std::mem::take(&mut found.values);
        values.extend(fields.iter().map(|field| found.take_field(&field.name, field.is_optional)));
        let types = demand.slots().iter().chain(fields.iter().map(|field| &field.ty));
        let bind = |(value, ty): (Value, &Ty)| {
            (self.bind(value, ty, demand.is_ghost, body.pattern.place.span, out), ty.clone())
        };
        values.into_iter().zip(types).map(bind).collect()
    }

    /// Returns the value, if it is really built.
    pub(super) fn rule_body(&mut self, body: &'a RuleBody, out: &mut Vec<Node>) -> Option<Value> {
        let pattern = &body.packed.given.body().pattern;
        let packed = |this: &mut Self, out: &mut Vec<Node>| this.packed(&body.packed, pattern.start().span, out);
        let value = if body.is_capture && !self.is_one_value(pattern) {
            self.in_capture(|| Marked::Rule, out, packed)?
        } else {
            packed(self, out)?
        };
        match &body.packed.packing {
            Some(packing) if body.is_ghost => {
                self.bind(value, &packing.whole, true, pattern.place.span, out);
                None
            }
            _ => Some(value),
        }
    }

    /// The same, inside the node of the rule at hand.
    pub(super) fn rule_node(&mut self, body: &'a RuleBody, out: &mut Vec<Node>) -> Option<Value> {
        self.in_node(&body.packed.given.body().pattern, out, |this, out| this.rule_body(body, out))
    }

    pub(super) fn call(
        &mut self,
        rule: RuleId,
        call: &'a Call,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let outline = self.outline_of(rule);
        if let Some(state) = self.jump(rule, outline, used) {
            out.push(self.traced(rule, Op::Jump { state, facts: Rc::new(self.facts(&used.pattern)) }.into()));
            return Yield::default();
        }
        let (mut body, outside) = (Vec::new(), self.surroundings());
        // Each state of a loop works out its own outline.
        let own = if let Call::Loop { .. } = call { outline.and(outside).map(Outline::bare) } else { outline };
        let found = self.with_outline(own, |this| this.callee(rule, call, used, targets, &mut body));
        let body = self.annotated(Node::sequence(body), &used.pattern, outline);
        out.push(self.as_rule(rule, self.traced(rule, body)));
        found
    }

    /// The call of `rule`, or its body in place of that.
    fn callee(&mut self, rule: RuleId, call: &'a Call, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let body = &self.analysed.grammar[rule].body;
        match *call {
            Call::Typed { variant, has_result } => {
                if let Some(body) = self.opened(variant, used) {
                    let value = self.inline_rule(variant, body, out);
                    return self.rule_yield(rule, value.filter(|_| has_result), used);
                }
                let result = has_result.then(|| self.var(false));
                let call = ir::Call {
                    results: Vec::from_iter(result),
                    ..self.invoke(ProcedureKey::new(variant, self.frame.run), used)
                };
                out.push(Op::Call(self.sharing(call, &used.pattern)).into());
                self.rule_yield(rule, result.map(Value::Var), used)
            }
            Call::Inlined(ref inlined) => self.in_node(body, out, |this, out| this.pattern(inlined, targets, out)),
            Call::Untyped(variant) if self.layout.inlines(rule, used, self.frame.size, self.frame.run) => {
                self.inline_variant(variant, used, targets, out)
            }
            Call::Untyped(variant) => {
                self.with_log(targets, out, |this, targets, out| this.call_part(variant, used, targets, out))
            }
            Call::Loop { variant, state } => {
                let key = ProcedureKey {
                    is_muted: self.noted_label(rule).is_some(),
                    ..ProcedureKey::new(variant, self.frame.run)
                };
                let call =
                    ir::Call { state: Some(state), collectors: targets.collectors.clone(), ..self.invoke(key, used) };
                out.push(Op::Call(call).into());
                Yield::default()
            }
        }
    }

    /// The state of this procedure that a call of `rule` goes on in, if it need not return.
    fn jump(&mut self, rule: RuleId, outline: Option<Outline>, used: &Use) -> Option<usize> {
        // A label has to hear of its rule's failure, so the outermost one is a call.
        let opens_label = self.noted_label(rule).is_some() && !self.frame.is_muted;
        if opens_label || self.settled.calls.kind(&used.pattern) != CallKind::Jump {
            return None;
        }
        let &(first, _) = self.frame.tail_loop.first()?;
        self.settled.calls.tail_loop(first).binary_search(&rule).ok()?;
        Some(self.frame.tail_loop.add((rule, outline)))
    }

    pub(super) fn branch(&mut self, variant: VariantId, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        self.with_outline(self.surroundings().map(Outline::bare), |this| {
            if this.layout.has_branch_apart(used, this.frame.run) {
                this.call_part(variant, used, targets, out)
            } else {
                this.inline_variant(variant, used, targets, out)
            }
        })
    }

    /// The body of `variant`, whose signature is known, in place of a call if there is room.
    fn inline_variant(&mut self, variant: VariantId, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        if !self.frame.has_room() {
            return self.call_part(variant, used, targets, out);
        }
        let outer = self.frame.scope.replace(variant);
        let body = self.part(variant).0;
        let found = self.in_node(&body.pattern, out, |this, out| this.pattern(body, targets, out));
        self.frame.scope = outer;
        found
    }

    /// The body of the `variant` of a typed rule, if the `call` is opened.
    fn opened(&self, variant: VariantId, call: &Use) -> Option<&'a RuleBody> {
        let VariantBody::Rule(body) = &self.typed.variants[variant.0].body else { return None };
        (self.frame.has_room() && self.layout.opens(&call.pattern, self.frame.size, self.frame.run)).then_some(body)
    }

    /// That `body`, in a [`Frame`] of its own. Returns its value, if that is built.
    fn inline_rule(&mut self, variant: VariantId, body: &'a RuleBody, out: &mut Vec<Node>) -> Option<Value> {
        let Frame { run, outline, marks, size, depth, .. } = self.frame;
        let own = Frame { outline, marks, size, depth, scope: Some(variant), ..Frame::new(run) };
        let outer = std::mem::replace(&mut self.frame, own);
        let value = self.rule_node(body, out);
        self.frame = Frame { size: self.frame.size, ..outer };
        // With no signature to hold it, the type is spelt here as it was written, so that its names count as used.
        let rule = &self.analysed.grammar[self.typed.variants[variant.0].rule];
        let ty = Ty::Written(Rc::clone(&rule.declared.ty.as_ref()?.written));
        Some(Value::Var(self.bind(value?, &ty, false, rule.body.place.span, out)))
    }

    fn part(&self, variant: VariantId) -> (&'a Use, &'a [WantedField]) {
        let VariantBody::Part { body, fields, .. } = &self.typed.variants[variant.0].body else {
            unreachable!("it is no part")
        };
        (body, fields)
    }

    fn call_part(&mut self, variant: VariantId, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let (demand, (body, fields)) = (&used.demand, self.part(variant));
        let mut key = ProcedureKey::new(variant, self.frame.run);
        if !demand.has_known_signature() {
            key = ProcedureKey { scope: self.frame.scope, accumulator: targets.accumulator, ..key };
        }
        let mut call = self.invoke(key, used);
        call.results = (0..demand.slots().len() + fields.len()).map(|_| self.var(demand.is_ghost)).collect();
        call.collectors =
            targets.collectors.iter().copied().chain(targets.accumulator.and_then(|each| each.log)).collect();
        // A branch that is itself a call counts inside its procedure.
        if body.pattern.id == used.pattern.id {
            call.kind = CallKind::Plain;
        }
        let (values, groups) = call.results.split_at(demand.slots().len());
        let field = |(field, &var): (&WantedField, _)| FieldValue {
            name: field.name.clone(),
            value: Value::Var(var),
            is_optional: field.is_optional,
        };
        let found = Yield {
            values: values.iter().copied().map(Value::Var).collect(),
            fields: fields.iter().zip(groups).map(field).collect(),
        };
        if demand.has_known_signature() {
            call = self.sharing(call, &used.pattern);
        }
        out.push(Op::Call(call).into());
        found
    }

    /// A call with no arguments and no results yet.
    fn invoke(&mut self, mut key: ProcedureKey, used: &Use) -> ir::Call {
        let (variant, mut kind) = (&self.typed.variants[key.variant.0], self.settled.calls.kind(&used.pattern));
        let is_table = variant.is_whole && self.analysed.grammar[variant.rule].table().is_some();
        let mut min_precedence = if let Kind::Call(callee) = &used.pattern.kind
            && is_table
        {
            Some(callee.min_precedence)
        } else {
            None
        };
        if is_table && self.layout.has_levels_apart(variant.rule, self.frame.run) {
            key.min_precedence = min_precedence.take().map(MinPrecedence::simplest);
            if kind == CallKind::Climb {
                kind = CallKind::Plain;
            }
        }
        let key = key.with(self.frame.outline).marking(self.frame.marks);
        ir::Call {
            min_precedence,
            arguments: self.arguments_of(variant.pattern()),
            has_tape: key.outline.is_some() || self.may_mark(&used.pattern),
            ..ir::Call::new(self.procedure_id(key), kind, self.facts(&used.pattern), used.pattern.place.span)
        }
    }

    /// The `#[label]` that stands for all failures in `rule`, in a run that notes them.
    fn noted_label(&self, rule: RuleId) -> Option<&String> {
        let rule = &self.analysed.grammar[rule];
        rule.declared.label.as_ref().filter(|_| self.frame.run.notes_failures() && !matches!(rule.role, Role::Token(_)))
    }

    /// `body`, with its failures noted as the mark and the `#[label]` of `rule` say.
    pub(super) fn as_rule(&self, rule: RuleId, body: Node) -> Node {
        let scoped = |body, scope, name| Op::Scoped { body: Box::new(body), scope, name }.into();
        let body = match &self.analysed.grammar[rule].role {
            _ if !self.frame.run.notes_failures() => return body,
            Role::Token(name) => scoped(body, Scope::Token, name.clone()),
            Role::Spaced => scoped(body, Scope::Spaced, None),
            Role::Unmarked | Role::Blanks => body,
        };
        match self.noted_label(rule).cloned() {
            Some(label) => Op::Named { body: Box::new(body), label }.into(),
            None => body,
        }
    }

    /// Only the run that explains is traced, so tracing costs a successful parse nothing.
    fn traced(&self, rule: RuleId, body: Node) -> Node {
        if self.traces && self.frame.run == RunKind::Explain && !self.frame.is_interpreted {
            let rule = &self.analysed.grammar[rule];
            Op::Traced { body: Box::new(body), rule: rule.name.clone(), is_blanks: rule.role == Role::Blanks }.into()
        } else {
            body
        }
    }
}

/// Adds to `signature` the collectors that `demand` needs passed in, and returns them as targets.
fn parameters(demand: &Demand, accumulator: Option<Accumulator>, signature: &mut Signature) -> Targets {
    let mut collectors: Vec<_> = demand.sink.tables().into_iter().map(Collector::Table).collect();
    if demand.sink == Sink::Replace {
        collectors.push(Collector::Substitution);
    }
    let vars: Vec<_> = (0..collectors.len()).map(|id| Var { id, is_ghost: demand.is_ghost }).collect();
    signature.parameters = vars.iter().copied().zip(collectors).collect();
    signature.parameters.extend(accumulator.and_then(|each| each.log).map(|log| (log, Collector::Log)));
    Targets { collectors: vars, accumulator }
}
