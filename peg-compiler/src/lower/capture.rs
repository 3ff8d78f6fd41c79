//! Captures.

use super::Lowerer;
use super::values::{FieldValue, Targets, Yield, convert, pack};
use crate::analyse::GroupSet;
use crate::code::{Code, Function, FunctionForm, Identifier};
use crate::core::Pattern;
use crate::handle::Span;
use crate::ir::{Collector, Marked, MatchTimeCall, Node, Op, Statement, TryCall, TrySite, Value, Var};
use crate::notation::TemplatePiece;
use crate::ty::Ty;
use crate::typing::last_arrow;
use crate::typing::plan::{Build, Capture, Given, Packed, Use, WantedGroup};

/// The value that a capture is making.
#[derive(Clone, Copy)]
pub struct Goal<'a> {
    pub want: &'a Ty,
    pub is_ghost: bool,
    pub span: Span,
}

impl<'a> Lowerer<'a> {
    /// Runs `lower`, and then hides `groups` from later back-references.
    fn hiding<T>(
        &mut self,
        groups: GroupSet,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> T,
    ) -> T {
        let saved: Vec<_> = groups.slots().map(|slot| (slot, self.var(false))).collect();
        out.extend(saved.iter().map(|&(slot, saved)| Statement::SaveGroup { slot, saved }.into()));
        let outcome = lower(self, out);
        out.extend(saved.iter().map(|&(slot, saved)| Statement::RestoreGroup { slot, saved }.into()));
        outcome
    }

    /// The text that `body` matches, and its values.
    fn with_text(&mut self, body: &'a Use, out: &mut Vec<Node>) -> (Value, Vec<Value>) {
        let start = self.mark(out);
        let values = self.enclosed(body, out).values;
        (Value::Slice { start, end: self.mark(out) }, values)
    }

    fn given(&mut self, given: &'a Given, out: &mut Vec<Node>) -> Vec<Value> {
        match given {
            Given::Values(body) => self.enclosed(body, out).values,
            Given::Marked(body) => vec![self.marked_arguments(body, out)],
            Given::Text { body, want } => {
                vec![convert(self.with_text(body, out).0, &Ty::Slice, want, body.pattern.start().span)]
            }
        }
    }

    pub(super) fn packed(&mut self, packed: &'a Packed, span: Span, out: &mut Vec<Node>) -> Option<Value> {
        let values = self.hiding(packed.hides, out, |this, out| this.given(&packed.given, out));
        let span = last_arrow(&packed.given.body().pattern).map_or(span, |arrow| arrow.place.span);
        Some(pack(values, packed.packing.as_ref()?, span))
    }

    pub(super) fn named(&mut self, name: &str, packed: &'a Packed, out: &mut Vec<Node>) -> Yield {
        let group = self.analysed.groups.slot(name).map(|slot| Statement::SetGroup { slot, start: self.mark(out) });
        let body = &packed.given.body().pattern;
        let value = self.in_group((name, body), out, |this, out| {
            this.in_capture(|| Marked::Named(name.into()), out, |this, out| this.packed(packed, body.place.span, out))
        });
        out.extend(group.map(Node::from));
        let field = value.map(|value| FieldValue { name: name.into(), value, is_optional: false });
        Yield { values: Vec::new(), fields: Vec::from_iter(field) }
    }

    pub(super) fn capture(
        &mut self,
        capture: &'a Capture,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let goal = Goal { want: &capture.want, is_ghost: capture.is_ghost, span: used.pattern.place.span };
        let mut values =
            self.hiding(capture.hides, out, |this, out| this.build(&capture.build, &used.pattern, goal, targets, out));
        values.truncate(used.demand.slots().len());
        Yield::of(values)
    }

    fn build(
        &mut self,
        build: &'a Build,
        pattern: &Pattern,
        goal: Goal,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let Goal { want, span, .. } = goal;
        let value = match build {
            Build::Nothing(body) => return self.enclosed(body, out).values,
            Build::Marked(body) => {
                self.marked(pattern, body, out);
                return Vec::new();
            }
            Build::Text(body) => {
                let (text, mut values) = self.with_text(body, out);
                values.insert(0, convert(text, &Ty::Slice, want, span));
                return values;
            }
            Build::Span(body) => {
                let start = self.mark(out);
                let mut values = self.enclosed(body, out).values;
                values.insert(0, convert(Value::Span { start, end: self.mark(out) }, &Ty::Span, want, span));
                return values;
            }
            Build::Variable { given, id, ty } => {
                let value = self.given(given, out).remove(0);
                let var = self.bind(value, ty, false, span, out);
                self.variables.insert(*id, var);
                convert(Value::CopyOf(var), ty, want, span)
            }
            Build::Group(given) => return self.given(given, out),
            Build::Nth { given, index } => self.given(given, out).swap_remove(*index),
            Build::Table { body, item } => self.table(body, item, goal, out),
            Build::Lend { body, item, function } => self.lend(body, item, function, goal, out),
            Build::Struct { body, ty, groups, item } => self.structure(body, ty, groups, item.as_ref(), goal, out),
            Build::Ghost(body) => {
                self.enclosed(body, out);
                convert(Value::Ghost(Ty::Cow), &Ty::Cow, want, span)
            }
            Build::Substitution(body) => convert(self.substitution(body, span, out), &Ty::Cow, want, span),
            Build::Template { body, pieces } => convert(self.template(body, pieces, span, out), &Ty::Cow, want, span),
            Build::Apply { arguments, function } => {
                let arguments = self.given(arguments, out);
                self.apply(function.clone(), arguments, goal, out)
            }
            Build::Block { body, block, groups } => self.block(body, block, groups, goal, out),
            Build::Query { key, table, is_text } => self.query(key, table, *is_text, goal, out),
            Build::Decide { arguments, function } => self.decide(arguments, function, goal, out),
            Build::Try { arguments, function } => self.try_call(arguments, function, goal, out),
            // A `=>` needs the value.
            Build::Untried { arguments, function, .. } if self.frame.marks => {
                self.try_call(arguments, function, goal, out)
            }
            Build::Untried { arguments, function, gives_types } => {
                return self.untried(arguments, function, *gives_types, goal, out);
            }
            Build::Accumulate { operands, function } => {
                let operands = self.given(operands, out);
                out.push(self.accumulate(targets, function, operands));
                return Vec::new();
            }
            Build::Fold(body) => self.enclosed(body, out).values.remove(0),
        };
        vec![value]
    }

    pub(super) fn apply(
        &mut self,
        function: Function,
        arguments: Vec<Value>,
        goal: Goal,
        out: &mut Vec<Node>,
    ) -> Value {
        let (span, result, arguments) = (function.span, goal.want.clone(), self.operands(&function, arguments));
        self.evaluate(Value::Apply { function, arguments, result, numeral: None }, goal.want, goal.is_ghost, span, out)
    }

    fn decide(&mut self, arguments: &'a Given, function: &Function, goal: Goal, out: &mut Vec<Node>) -> Value {
        let start = self.frame.run.notes_failures().then(|| self.mark(out));
        let (arguments, result) = (self.given(arguments, out), self.var(false));
        let (arguments, function, ty) = (self.operands(function, arguments), function.clone(), goal.want.clone());
        out.push(Op::Decide(MatchTimeCall { function, arguments, result, ty, numeral: None, start }).into());
        self.judged(result, goal, out)
    }

    /// The `result` of a function that runs even where only its type is wanted.
    fn judged(&mut self, result: Var, goal: Goal, out: &mut Vec<Node>) -> Value {
        if goal.is_ghost {
            self.evaluate(Value::Var(result), goal.want, true, goal.span, out)
        } else {
            Value::Var(result)
        }
    }

    fn try_call(&mut self, given: &'a Given, function: &Function, goal: Goal, out: &mut Vec<Node>) -> Value {
        let site = site(given, self.mark(out), function);
        let (arguments, result) = (self.given(given, out), self.var(false));
        // A predicate works on a copy of the value so far, so the rule can go on after a refusal there.
        let growing = &self.frame.growing[self.frame.growing_outside_predicate..];
        let is_final =
            given.body().pattern.has_seed() && growing.iter().any(|rule| rule.seed.is_some() || rule.marks.is_some());
        let (arguments, function, ty) = (self.operands(function, arguments), function.clone(), goal.want.clone());
        out.push(Op::Try(TryCall { function, arguments, result, ty, numeral: None, site, is_final }).into());
        self.judged(result, goal, out)
    }

    fn untried(
        &mut self,
        given: &'a Given,
        function: &Function,
        gives_types: bool,
        goal: Goal,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let start = self.frame.run.notes_failures().then(|| self.mark(out));
        let arguments =
            if let Given::Marked(body) = given { self.enclosed(body, out).values } else { self.given(given, out) };
        out.extend(start.map(|start| Op::HaltIfRefused(site(given, start, function)).into()));
        if !gives_types {
            return Vec::new();
        }
        let arguments = self.operands(function, arguments);
        let (span, answer) =
            (function.span, Value::Apply { function: function.clone(), arguments, result: Ty::Action, numeral: None });
        vec![self.evaluate(Value::Accepted(Box::new(answer)), goal.want, true, span, out)]
    }

    /// A block is a closure over the groups that it mentions, so that a `return` or `?` in it stays inside. A mere
    /// constant is quicker to compile as it stands.
    fn block(&mut self, body: &'a Use, block: &Code, groups: &[WantedGroup], goal: Goal, out: &mut Vec<Node>) -> Value {
        let (names, arguments) = named_values(groups, self.enclosed(body, out));
        if block.is_constant && names.is_empty() && block.parameters.is_none() {
            return self.evaluate(Value::Constant(block.clone()), goal.want, goal.is_ghost, goal.span, out);
        }
        self.apply(Function::new(block.clone(), FunctionForm::Over(names.into()), goal.span), arguments, goal, out)
    }

    fn query(&mut self, key: &'a Given, table: &Code, is_text: bool, goal: Goal, out: &mut Vec<Node>) -> Value {
        let Goal { want, is_ghost, span } = goal;
        let key = Box::new(self.given(key, out).swap_remove(0));
        let ty = Ty::Option(Box::new(Ty::Action));
        let found = self.evaluate(
            Value::Query { table: table.clone(), key, is_text, arguments: self.arguments_in(table) },
            &ty,
            is_ghost,
            span,
            out,
        );
        match want {
            Ty::Option(inside) if inside.is_known() => {
                Value::MapInto { option: Box::new(found), ty: (**inside).clone(), span }
            }
            _ => convert(found, &ty, want, span),
        }
    }

    fn substitution(&mut self, body: &'a Use, span: Span, out: &mut Vec<Node>) -> Value {
        let substitution = self.var(false);
        out.push(Statement::Open(substitution, Collector::Substitution).into());
        self.pattern(body, &Targets::only(substitution), out);
        self.evaluate(Value::Substituted(substitution), &Ty::Cow, false, span, out)
    }

    fn template(&mut self, body: &'a Use, pieces: &[TemplatePiece], span: Span, out: &mut Vec<Node>) -> Value {
        let (text, inside) = self.with_text(body, out);
        let mut values = vec![text];
        for (value, ty) in inside.into_iter().zip(body.demand.slots()) {
            let uses = pieces.iter().filter(|&piece| *piece == TemplatePiece::Value(values.len())).count();
            values.push(if uses > 1 {
                Value::Var(self.bind(value, ty, false, span, out))
            } else {
                self.evaluate(value, ty, false, span, out)
            });
        }
        let piece = |piece: &TemplatePiece| match piece {
            TemplatePiece::Text(text) => Value::Text(text.clone()),
            &TemplatePiece::Value(number) => values[number].clone(),
        };
        match pieces {
            [] => Value::Borrowed(Box::new(Value::Text(Vec::new()))),
            [only @ (TemplatePiece::Text(_) | TemplatePiece::Value(0))] => Value::Borrowed(Box::new(piece(only))),
            _ => Value::Template(pieces.iter().map(piece).collect()),
        }
    }
}

fn site(given: &Given, start: Var, function: &Function) -> TrySite {
    TrySite { pattern: given.body().pattern.id, start, keeps_state: function.code.mentions_self() }
}

pub fn named_values(groups: &[WantedGroup], mut found: Yield) -> (Vec<Identifier>, Vec<Value>) {
    groups
        .iter()
        .map(|group| (group.identifier.clone(), found.take_field(&group.identifier.name, group.is_optional)))
        .unzip()
}
