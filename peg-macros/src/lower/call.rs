//! Calls of rules, and the procedures that they become.

use super::demand::{Demand, FieldValue, Sink, Yield, convert, pack, spread};
use super::{Frame, Lowerer};
use crate::collections::{Collected, Collection};
use crate::diagnostic::Result;
use crate::ir::{Call, Form, Node, Op, Procedure, ProcedureId, Run, Signature, Value, Var};
use crate::syntax::{ExprId, Grammar, RuleId};
use crate::ty::Ty;

/// An untyped rule this small is written into its callers, where the optimiser can merge it with its neighbours.
const TINY: usize = 16;
/// The same for one that would otherwise be a closure.
const SMALL: usize = 48;

#[derive(Clone, PartialEq)]
pub enum Task {
    /// The value of a typed rule.
    Build(RuleId),
    /// A typed rule without its value.
    Check(RuleId),
    /// The body of an untyped rule, or an alternative or a call in `rule`.
    Pattern { rule: RuleId, body: ExprId, demand: Demand },
    /// The rules that jump to each other, of which `rule` is the first. `is_muted` is as in [`Frame`].
    Loop { rule: RuleId, demand: Demand, is_muted: bool },
}

impl Task {
    fn rule(&self) -> RuleId {
        let (Task::Build(rule) | Task::Check(rule) | Task::Pattern { rule, .. } | Task::Loop { rule, .. }) = self;
        *rule
    }

    pub fn body(&self, grammar: &Grammar) -> ExprId {
        if let Task::Pattern { body, .. } = self { *body } else { grammar[self.rule()].body }
    }
}

pub fn blank() -> Procedure {
    let (name, lints, parameters, results) = Default::default();
    let signature = Signature { name, lints, form: Form::Method, parameters, results, declared: None };
    Procedure { signature, run: Run::Match, states: Vec::new() }
}

impl Lowerer<'_> {
    /// The procedure for `task`, and whether it is new.
    fn reserve(&mut self, task: &Task, explains: bool) -> (ProcedureId, bool) {
        let known = self.known.insert(task.body(&self.checked.grammar), Vec::new());
        if let Some(&(.., id)) =
            known.iter().find(|(known, known_explains, _)| known == task && *known_explains == explains)
        {
            return (id, false);
        }
        let id = ProcedureId(self.procedures.len());
        self.procedures.push(None);
        known.push((task.clone(), explains, id));
        (id, true)
    }

    /// A function is lowered later, so that a long chain of rules is no deep recursion.
    pub(super) fn function(&mut self, task: Task, explains: bool) -> ProcedureId {
        let (id, is_new) = self.reserve(&task, explains);
        self.pending.add_all(is_new.then_some((id, task, explains)));
        id
    }

    /// A closure is lowered at once, and cannot call itself.
    fn closure(&mut self, task: &Task, demand: &Demand) -> Result<ProcedureId> {
        let (id, is_new) = self.reserve(task, self.frame.explains);
        if is_new {
            // After a mistake in it, which is reported once, it stays empty.
            let outcome = self.procedure(task, self.frame.explains);
            self.procedures[id.0] = Some(blank());
            self.procedures[id.0] = Some(outcome?);
        } else if self.procedures[id.0].is_none() {
            let rule = &self.checked.grammar[task.rule()];
            return Err(match demand.accumulator.filter(|_| !self.facts(rule.body).yields) {
                Some(_) => rule.place.says(format!(
                    "`>>` does not reach across the recursive call of `{}`; write the rule as a loop",
                    rule.name
                )),
                None => rule.needs_type("it is recursive"),
            });
        }
        Ok(id)
    }

    pub(super) fn procedure(&mut self, task: &Task, explains: bool) -> Result<Procedure> {
        let typed = if matches!(task, Task::Build(_) | Task::Check(_)) { Some(task.rule()) } else { self.frame.typed };
        let outer = std::mem::replace(&mut self.frame, Frame { explains, typed, ..Frame::default() });
        let outcome = self.procedure_in_frame(task);
        self.frame = outer;
        outcome
    }

    fn procedure_in_frame(&mut self, task: &Task) -> Result<Procedure> {
        let grammar = &self.checked.grammar;
        let (rule, body, mut out) = (&grammar[task.rule()], task.body(grammar), Vec::new());
        let mut procedure = blank();
        procedure.run = if self.frame.explains { Run::Explain } else { Run::Match };
        procedure.signature.name.clone_from(&rule.name);
        procedure.signature.lints = rule.declared.lints.clone();
        if rule.declared.memo.is_some() && body == rule.body {
            procedure.signature.form = Form::Memo;
        }
        match task {
            &Task::Build(id) => {
                let (ty, value) = self.typed_value(id, body, false, &mut out)?;
                procedure.signature.results.push((self.bind(value, &ty, false, self.span(body), &mut out), ty));
                procedure.signature.declared = rule.declared.ty.as_ref().map(quote::ToTokens::to_token_stream);
            }
            &Task::Check(id) => self.typed_check(id, body, &mut out)?,
            Task::Pattern { rule: id, demand, .. } => {
                if body != rule.body && rule.declared.ty.is_some() {
                    self.frame.typed = Some(*id);
                }
                self.frame.branch = Some(body);
                procedure.signature.parameters = demand.collectors();
                if !demand.has_known_signature() {
                    procedure.signature.form = Form::Closure;
                }
                let mut found = self.pattern(body, demand, &mut out)?;
                let mut values: Vec<_> = found.values.drain(..).zip(demand.slots().iter().cloned()).collected();
                for (name, ty, is_optional) in self.wanted_fields(body, demand)? {
                    values.push((found.take_field(&name, is_optional), ty));
                }
                for (value, ty) in values {
                    procedure
                        .signature
                        .results
                        .push((self.bind(value, &ty, demand.is_ghost, self.span(body), &mut out), ty));
                }
            }
            Task::Loop { rule: id, demand, is_muted } => {
                self.frame.is_muted = *is_muted;
                (procedure.signature.parameters, procedure.signature.form) = (demand.collectors(), Form::Loop);
                self.frame.tail_loop.clone_from(&self.checked.recursion.rules[id.0].tail_loop);
                for state in self.frame.tail_loop.clone() {
                    self.pattern(grammar[state].body, demand, &mut out)?;
                    procedure.states.push(Node::sequence(std::mem::take(&mut out)));
                }
                return Ok(procedure);
            }
        }
        procedure.states.push(Node::sequence(out));
        Ok(procedure)
    }

    /// The groups that `id` hands on and `demand` wants: each one's name and full type, and whether that is an `Option`.
    pub(super) fn wanted_fields(&mut self, id: ExprId, demand: &Demand) -> Result<Vec<(String, Ty, bool)>> {
        let offered = if demand.fields.is_empty() { Vec::new() } else { self.shapes.fields(id)? };
        let wanted = offered.into_iter().filter_map(|field| {
            let ty = demand.field(&field.name)?.clone();
            Some((field.name, if field.is_optional { Ty::Option(Box::new(ty)) } else { ty }, field.is_optional))
        });
        Ok(wanted.collected())
    }

    /// The one value of the typed `rule`, whose body is `body`.
    pub(super) fn typed_value(
        &mut self,
        rule: RuleId,
        body: ExprId,
        is_ghost: bool,
        out: &mut Vec<Node>,
    ) -> Result<(Ty, Value)> {
        let Some(ty) = self.shapes.declared(rule) else {
            return Err(self.checked.grammar[rule].needs_type("it is recursive"));
        };
        let wants = spread(&self.shapes.given(body)?, &ty);
        let outer = self.frame.typed.replace(rule);
        let values = self.scoped(body, out, |this, out| this.given(body, &wants, is_ghost, out));
        self.frame.typed = outer;
        let value = pack(values?, wants, &ty, self.checked.grammar.start(body).span);
        Ok((ty, value))
    }

    /// Matches `body`, the body of `rule`, without building its value.
    pub(super) fn typed_check(&mut self, rule: RuleId, body: ExprId, out: &mut Vec<Node>) -> Result<()> {
        let definition = &self.checked.grammar[rule];
        if definition.declared.ty.is_none() {
            self.discard(body, out)
        } else if self.facts(body).decides && !definition.is_unit() {
            let (ty, value) = self.typed_value(rule, body, true, out)?;
            self.bind(value, &ty, true, self.span(body), out);
            Ok(())
        } else {
            self.scoped(body, out, |this, out| this.discard(body, out))
        }
    }

    pub(super) fn call(&mut self, id: ExprId, rule: RuleId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let definition = &self.checked.grammar[rule];
        let state = self.frame.tail_loop.iter().position(|&state| state == rule);
        // A label has to hear of its rule's failure, so the outermost one is a call.
        let opens_label = self.noted_label(rule).is_some() && !self.frame.is_muted;
        if let Some(state) = state.filter(|_| self.checked.recursion.jumps.contains(&id) && !opens_label) {
            out.push(self.traced(rule, Op::Jump { state, facts: self.facts(id) }.into()));
            return Ok(Yield::default());
        }
        if definition.declared.ty.is_some() && !matches!(demand.sink, Sink::Discard | Sink::Slots(_)) {
            return self.gather(&[id], demand, out);
        }
        let mut body = Vec::new();
        let found = match definition.declared.ty {
            Some(_) => self.typed_call(id, rule, demand, &mut body)?,
            None => self.untyped_call(id, rule, demand, &mut body)?,
        };
        out.push(self.named_by_label(rule, self.traced(rule, Node::sequence(body))));
        Ok(found)
    }

    /// The `#[label]` of `rule`, in the run that explains.
    fn noted_label(&self, rule: RuleId) -> Option<&String> {
        self.checked.grammar[rule].declared.label.as_ref().filter(|_| self.frame.explains)
    }

    /// `body`, with its failures noted under the `#[label]` of `rule`.
    pub(super) fn named_by_label(&self, rule: RuleId, body: Node) -> Node {
        match self.noted_label(rule).cloned() {
            Some(label) => Op::Named { body: Box::new(body), label }.into(),
            None => body,
        }
    }

    /// Only the run that explains is traced, so the feature costs a successful parse nothing.
    fn traced(&self, rule: RuleId, body: Node) -> Node {
        let rule = self.checked.grammar[rule].name.clone();
        let is_traced = cfg!(feature = "trace") && self.frame.explains;
        if is_traced { Op::Traced { body: Box::new(body), rule }.into() } else { body }
    }

    fn invoke(&self, id: ExprId, procedure: ProcedureId, results: Vec<Var>) -> Call {
        let (is_turn, facts, span) = (self.checked.recursion.turns.contains(&id), self.facts(id), self.span(id));
        Call { procedure, state: None, collectors: Vec::new(), results, is_turn, facts, span }
    }

    fn typed_call(&mut self, id: ExprId, rule: RuleId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let result = (!demand.is_ghost && demand.sink != Sink::Discard).then(|| self.var(false));
        let procedure =
            self.function(if result.is_some() { Task::Build(rule) } else { Task::Check(rule) }, self.frame.explains);
        out.push(Op::Call(self.invoke(id, procedure, Collected::listed(result))).into());
        let values = self.shapes.slots(id)?.into_iter().zip(demand.slots()).map(|(ty, want)| {
            convert(result.map_or_else(|| Value::Conjured(ty.clone()), Value::Var), &ty, want, self.span(id))
        });
        Ok(Yield::of(values.collected()))
    }

    fn untyped_call(&mut self, id: ExprId, rule: RuleId, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let (definition, usage) = (&self.checked.grammar[rule], &self.checked.recursion.rules[rule.0]);
        let is_optimised = self.optimise && !self.frame.explains;
        let is_worth_inlining = match demand.has_known_signature() {
            true => is_optimised && usage.size <= TINY,
            // In the run that explains too, since a closure would give all its uses one type.
            false => usage.calls == 1 || (self.optimise && usage.size <= SMALL),
        };
        let must_be_called =
            usage.is_untyped_cycle || definition.declared.memo.is_some() || self.checked.recursion.turns.contains(&id);
        if is_worth_inlining && !must_be_called {
            return self.pattern(definition.body, demand, out);
        }
        let state = usage.tail_loop.iter().position(|&state| state == rule);
        let is_plain = matches!(demand.sink, Sink::Discard | Sink::Replace(_))
            && demand.fields.is_empty()
            && demand.accumulator.is_none();
        if state.is_some() && is_plain {
            let is_muted = self.noted_label(rule).is_some();
            let task = Task::Loop { rule: usage.tail_loop[0], demand: demand.as_parameters(), is_muted };
            let procedure = self.function(task, self.frame.explains);
            let collectors = demand.collectors().into_iter().map(|(var, _)| var).collected();
            out.push(Op::Call(Call { state, collectors, ..self.invoke(id, procedure, Vec::new()) }).into());
            return Ok(Yield::default());
        }
        self.out_of_line(id, rule, definition.body, demand, out)
    }

    /// Meets `demand` by calling a procedure for `body`, a part of `rule`, in place of `id`.
    pub(super) fn out_of_line(
        &mut self,
        id: ExprId,
        rule: RuleId,
        body: ExprId,
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        if demand.accumulator.is_some_and(|accumulator| accumulator.log.is_none()) {
            return self.held(demand, out, |this, demand, out| this.out_of_line(id, rule, body, demand, out));
        }
        let task = Task::Pattern { rule, body, demand: demand.as_parameters() };
        let procedure = if demand.has_known_signature() {
            self.function(task, self.frame.explains)
        } else {
            self.closure(&task, demand)?
        };
        let fields = self.wanted_fields(body, demand)?;
        let results: Vec<_> = (0..demand.slots().len() + fields.len()).map(|_| self.var(demand.is_ghost)).collected();
        let (values, field_values) = results.split_at(demand.slots().len());
        let field = |((name, _, is_optional), &var)| FieldValue { name, value: Value::Var(var), is_optional };
        let found = Yield {
            values: values.iter().copied().map(Value::Var).collected(),
            fields: fields.into_iter().zip(field_values).map(field).collected(),
        };
        let mut call = Call {
            collectors: demand.collectors().into_iter().map(|(var, _)| var).collected(),
            ..self.invoke(id, procedure, results)
        };
        // An alternative that is itself a call counts inside its procedure.
        call.is_turn &= id != body;
        out.push(Op::Call(call).into());
        Ok(found)
    }
}
