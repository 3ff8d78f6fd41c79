//! Captures.

use super::Lowerer;
use super::demand::{Demand, FieldValue, Sink, Yield, convert, pack, spread};
use crate::collections::{Collected, Collection};
use crate::diagnostic::Result;
use crate::ir::{Collector, Node, Op, Statement, Value, Var};
use crate::rust::Code;
use crate::rust::Function;
use crate::rust::{identifier, mention};
use crate::syntax::{Capture, ExprId, TemplatePiece};
use crate::ty::Ty;
use quote::quote_spanned;

impl Lowerer<'_> {
    /// Runs `lower`, and then hides the named groups of `body` from later back-references.
    pub(super) fn scoped<T>(
        &mut self,
        body: ExprId,
        out: &mut Vec<Node>,
        lower: impl FnOnce(&mut Self, &mut Vec<Node>) -> Result<T>,
    ) -> Result<T> {
        let sets = self.facts(body).sets;
        let saved: Vec<_> =
            (0..64).filter(|slot| sets >> slot & 1 == 1).map(|slot| (slot, self.var(false))).collected();
        out.add_all(saved.iter().map(|&(slot, saved)| Statement::SaveGroup { slot, saved }.into()));
        let outcome = lower(self, out);
        out.add_all(saved.iter().map(|&(slot, saved)| Statement::RestoreGroup { slot, saved }.into()));
        outcome
    }

    /// The values of `body`, or else its text.
    pub(super) fn given(
        &mut self,
        body: ExprId,
        wants: &[Ty],
        is_ghost: bool,
        out: &mut Vec<Node>,
    ) -> Result<Vec<Value>> {
        if self.facts(body).yields {
            return Ok(self.pattern(body, &Demand::new(Sink::Slots(wants.to_vec()), is_ghost), out)?.values);
        }
        let start = self.mark(out);
        self.discard(body, out)?;
        Ok(vec![convert(
            Value::Slice { start, end: self.mark(out) },
            &Ty::Slice,
            &wants[0],
            self.checked.grammar.start(body).span,
        )])
    }

    fn arguments(&mut self, body: ExprId, is_ghost: bool, out: &mut Vec<Node>) -> Result<Vec<Value>> {
        let natural = self.shapes.given(body)?;
        self.given(body, &natural, is_ghost, out)
    }

    pub(super) fn capture(
        &mut self,
        id: ExprId,
        capture: &Capture,
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        let Some(&body) = self.expr(id).children.first() else {
            return match &demand.sink {
                Sink::Discard => Ok(Yield::default()),
                Sink::Slots(wants) => {
                    Ok(Yield::of(vec![convert(Value::Var(self.mark(out)), &Ty::Offset, &wants[0], self.span(id))]))
                }
                _ => self.gather(&[id], demand, out),
            };
        };
        match (capture, &demand.sink) {
            (Capture::Named(name), _) => self.named(body, name, demand, out),
            // Text replaced by itself stays borrowed.
            (Capture::Text, Sink::Replace(_)) => self.capture(id, capture, &Demand::default(), out),
            (Capture::Group, Sink::Replace(_)) if !self.facts(body).yields => {
                self.capture(id, capture, &Demand::default(), out)
            }
            (_, Sink::Slots(wants)) => {
                self.scoped(body, out, |this, out| this.values(id, capture, wants, demand.is_ghost, out)).map(Yield::of)
            }
            (_, Sink::Discard) => {
                self.scoped(body, out, |this, out| this.effects(id, capture, demand, out)).map(|()| Yield::default())
            }
            _ => self.gather(&[id], demand, out),
        }
    }

    fn named(&mut self, body: ExprId, name: &str, demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let group = self.checked.analysis.groups.slot(name).map(|slot| (slot, self.mark(out)));
        let fields = self.scoped(body, out, |this, out| {
            let Some(want) = demand.field(name) else { return this.discard(body, out).map(|()| Vec::new()) };
            let wants = spread(&this.shapes.given(body)?, want);
            let value = pack(this.given(body, &wants, demand.is_ghost, out)?, wants, want, this.span(body));
            Ok(vec![FieldValue { name: name.into(), value, is_optional: false }])
        })?;
        out.add_all(group.map(|(slot, start)| Statement::SetGroup { slot, start }.into()));
        Ok(Yield { values: Vec::new(), fields })
    }

    /// A capture whose own values nothing needs.
    fn effects(&mut self, id: ExprId, capture: &Capture, demand: &Demand, out: &mut Vec<Node>) -> Result<()> {
        let body = self.expr(id).children[0];
        match (capture, demand.accumulator) {
            (Capture::Accumulate(function), Some(accumulator)) => {
                let operands = self.arguments(body, demand.is_ghost, out)?;
                self.accumulate(accumulator, function, operands, out);
            }
            (Capture::MatchTime(function), _) => drop(self.decide(body, function, &Ty::Action, out)?),
            (Capture::Apply(_) | Capture::Block(_) | Capture::Lend(_) | Capture::Fold(_), _)
                if self.facts(body).decides =>
            {
                self.values(id, capture, &[Ty::Action], true, out)?;
            }
            _ => self.discard(body, out)?,
        }
        Ok(())
    }

    fn values(
        &mut self,
        id: ExprId,
        capture: &Capture,
        wants: &[Ty],
        is_ghost: bool,
        out: &mut Vec<Node>,
    ) -> Result<Vec<Value>> {
        let (body, span, want) = (self.expr(id).children[0], self.span(id), &wants[0]);
        let value = match capture {
            Capture::Text => {
                let start = self.mark(out);
                let inside = self.pattern(body, &Demand::new(Sink::Slots(wants[1..].to_vec()), is_ghost), out)?;
                return Ok([
                    vec![convert(Value::Slice { start, end: self.mark(out) }, &Ty::Slice, want, span)],
                    inside.values,
                ]
                .concat());
            }
            &Capture::Nth(number) => {
                self.shapes.slots(id)?;
                let mut wants = vec![Ty::Unwanted; self.shapes.given(body)?.len()];
                wants[number - 1] = want.clone();
                self.given(body, &wants, is_ghost, out)?.remove(number - 1)
            }
            Capture::Table => self.table(id, want, is_ghost, out)?,
            Capture::Lend(function) => self.lend(id, function, want, is_ghost, out)?,
            Capture::Substitution | Capture::Template(_) if is_ghost => {
                self.discard(body, out)?;
                convert(Value::Conjured(Ty::Cow), &Ty::Cow, want, span)
            }
            Capture::Substitution => {
                let substitution = self.var(false);
                out.push(Statement::Open(substitution, Collector::Substitution).into());
                self.pattern(body, &Demand::new(Sink::Replace(substitution), false), out)?;
                convert(self.settle(Value::Substituted(substitution), &Ty::Cow, false, span, out), &Ty::Cow, want, span)
            }
            Capture::Template(pieces) => convert(self.template(id, pieces, out)?, &Ty::Cow, want, span),
            Capture::Apply(function) => {
                let value = Value::Apply {
                    function: function.clone(),
                    arguments: self.arguments(body, is_ghost, out)?,
                    result: want.clone(),
                };
                self.settle(value, want, is_ghost, function.span, out)
            }
            Capture::Block(block) => self.block(id, block, want, is_ghost, out)?,
            Capture::Query(table) => self.query(id, table, want, is_ghost, out)?,
            Capture::MatchTime(function) => {
                let result = Value::Var(self.decide(body, function, want, out)?);
                if is_ghost { self.settle(result, want, true, span, out) } else { result }
            }
            Capture::Fold(_) if !self.facts(body).yields => return self.no_first_value(id),
            Capture::Fold(_) => {
                self.pattern(body, &Demand::new(Sink::FoldStart(id, want.clone()), is_ghost), out)?.values.remove(0)
            }
            Capture::Group | Capture::Position | Capture::Named(_) | Capture::Accumulate(_) => {
                return self.given(body, wants, is_ghost, out);
            }
        };
        Ok(vec![value])
    }

    fn decide(&mut self, body: ExprId, function: &Function, ty: &Ty, out: &mut Vec<Node>) -> Result<Var> {
        let start = self.frame.explains.then(|| self.mark(out));
        let (arguments, result) = (self.arguments(body, false, out)?, self.var(false));
        out.push(
            Op::Decide(crate::ir::Decision { function: function.clone(), arguments, result, ty: ty.clone(), start })
                .into(),
        );
        Ok(result)
    }

    fn template(&mut self, id: ExprId, pieces: &[TemplatePiece], out: &mut Vec<Node>) -> Result<Value> {
        let (body, span) = (self.expr(id).children[0], self.span(id));
        let numbers: Vec<usize> = pieces.iter().filter_map(TemplatePiece::number).collected();
        let highest = numbers.iter().copied().max().unwrap_or(0);
        let mut wants = if highest > 0 { self.shapes.slots(body)? } else { Vec::new() };
        self.shapes.missing_value(id).map_or(Ok(()), Err)?;
        (1..)
            .zip(&mut wants)
            .filter(|(number, _)| !numbers.contains(number))
            .for_each(|(_, want)| *want = Ty::Unwanted);
        let start = self.mark(out);
        let found = self.pattern(body, &Demand::new(Sink::Slots(wants.clone()), false), out)?;
        let mut values = vec![Value::Slice { start, end: self.mark(out) }];
        for (value, ty) in found.values.into_iter().zip(&wants) {
            values.push(self.settle(value, ty, false, span, out));
        }
        let piece = |piece: &TemplatePiece| match piece {
            TemplatePiece::Text(text) => Value::Text(text.clone()),
            &TemplatePiece::Value(number) => values[number].clone(),
        };
        Ok(match pieces {
            [] => Value::Borrowed(Box::new(Value::Text(Vec::new()))),
            [only] if highest == 0 => Value::Borrowed(Box::new(piece(only))),
            _ => Value::Template(pieces.iter().map(piece).collected()),
        })
    }

    /// A block is a closure over the groups that it mentions, so that a `return` or `?` in it stays inside.
    fn block(&mut self, id: ExprId, block: &Code, want: &Ty, is_ghost: bool, out: &mut Vec<Node>) -> Result<Value> {
        let body = self.expr(id).children[0];
        let mut groups = self.shapes.fields(body)?;
        groups.retain(|field| mention(quote::quote!(#block), &field.name).is_some());
        let fields = groups.iter().map(|field| (field.name.clone(), field.ty.clone())).collected();
        let mut found = self.pattern(body, &Demand { fields, is_ghost, ..Demand::default() }, out)?;
        let arguments = groups.iter().map(|field| found.take_field(&field.name, field.is_optional)).collected();
        let names = groups.iter().filter_map(|field| {
            let home = mention(quote::quote!(#block), &field.name)?;
            Some(identifier(&field.name, self.span(field.group).resolved_at(home)))
        });
        let span = self.span(id);
        let function = Function {
            code: Code::generated(quote_spanned!(crate::emit::ours(span)=> |#(#names),*| #block)),
            is_closure: true,
            span,
        };
        Ok(self.settle(Value::Apply { function, arguments, result: want.clone() }, want, is_ghost, span, out))
    }

    fn query(&mut self, id: ExprId, table: &Code, want: &Ty, is_ghost: bool, out: &mut Vec<Node>) -> Result<Value> {
        let (body, span) = (self.expr(id).children[0], self.span(id));
        let mut wants = self.shapes.given(body)?;
        wants[1..].fill(Ty::Unwanted);
        let key = Box::new(self.given(body, &wants, is_ghost, out)?.remove(0));
        let ty = Ty::Option(Box::new(Ty::Action));
        let found = self.settle(
            Value::Query { table: table.clone(), key, is_text: matches!(wants[0], Ty::Slice | Ty::Cow) },
            &ty,
            is_ghost,
            span,
            out,
        );
        Ok(match want {
            Ty::Option(inside) if inside.is_known() => {
                Value::MapInto { option: Box::new(found), ty: (**inside).clone(), span }
            }
            _ => convert(found, &ty, want, span),
        })
    }
}
