//! Tables: as a `Vec`, as an iterator lent to a function, or as a struct.

use super::Lowerer;
use super::demand::{Demand, Sink, convert};
use crate::collections::Collected;
use crate::diagnostic::Result;
use crate::ir::{Collector, Node, Statement, Value, Var};
use crate::rust::Function;
use crate::rust::identifier;
use crate::syntax::ExprId;
use crate::ty::Ty;
use proc_macro2::{Ident, Span};

impl Lowerer<'_> {
    pub(super) fn open_table(&mut self, item: &Ty, is_ghost: bool, out: &mut Vec<Node>) -> Var {
        let table = self.var(is_ghost);
        out.push(Statement::Open(table, Collector::Table(item.clone())).into());
        table
    }

    pub(super) fn close_table(&mut self, table: Var, item: Ty, want: &Ty, span: Span, out: &mut Vec<Node>) -> Value {
        let ty = Ty::Vec(Box::new(item));
        convert(Value::Var(self.bind(Value::Items(table), &ty, table.is_ghost, span, out)), &ty, want, span)
    }

    pub(super) fn table(&mut self, id: ExprId, want: &Ty, is_ghost: bool, out: &mut Vec<Node>) -> Result<Value> {
        let body = self.expr(id).children[0];
        let is_struct = self.shapes.is_struct(body)?;
        let declared = if matches!(want, Ty::Action | Ty::Inferred) && is_struct {
            self.frame.typed.and_then(|rule| self.shapes.declared(rule))
        } else {
            None
        };
        let row = match declared.as_ref().unwrap_or(want) {
            Ty::Written(ty) if !self.shapes.fields(body)?.is_empty() => {
                return self.structure(id, ty, is_ghost, out);
            }
            _ if is_struct => {
                return self.expr(id).place.error(
                    "a table with named groups builds the struct that its rule declares; give the rule that type, or use the groups in a block, `-> { … }`",
                );
            }
            Ty::Vec(item) => self.cut(body, item)?,
            _ => self.shapes.row(body)?,
        };
        let item = Ty::pack(row.clone());
        let table = self.open_table(&item, is_ghost, out);
        self.pattern(body, &Demand::new(Sink::Rows(table, row), is_ghost), out)?;
        Ok(self.close_table(table, item, want, self.span(id), out))
    }

    /// The values that make up each `item`: its parts, unless the values are whole items already.
    fn cut(&mut self, body: ExprId, item: &Ty) -> Result<Vec<Ty>> {
        Ok(match item {
            Ty::Tuple(parts) if parts.len() > 1 && self.shapes.count(body)?.divisor() % parts.len() == 0 => {
                let is_whole =
                    matches!(&self.shapes.columns(body, 1)?[0], Some(value @ Ty::Tuple(_)) if value.fits(item));
                if is_whole { vec![item.clone()] } else { parts.clone() }
            }
            _ => vec![item.clone()],
        })
    }

    pub(super) fn lend(
        &mut self,
        id: ExprId,
        function: &Function,
        want: &Ty,
        is_ghost: bool,
        out: &mut Vec<Node>,
    ) -> Result<Value> {
        let body = self.expr(id).children[0];
        if self.shapes.is_struct(body)? {
            return self
                .expr(id)
                .place
                .error("`->>` hands on a table's items, and has no place for its named groups; use `->`");
        }
        let row = self.shapes.row(body)?;
        let table = self.open_table(&Ty::pack(row.clone()), is_ghost, out);
        self.pattern(body, &Demand::new(Sink::Rows(table, row), is_ghost), out)?;
        let value =
            Value::Apply { function: function.clone(), arguments: vec![Value::Drained(table)], result: want.clone() };
        let result = self.bind(value, want, is_ghost, function.span, out);
        out.push(Statement::Recycle(table).into());
        Ok(Value::Var(result))
    }

    fn structure(
        &mut self,
        id: ExprId,
        ty: &std::rc::Rc<crate::ty::Written>,
        is_ghost: bool,
        out: &mut Vec<Node>,
    ) -> Result<Value> {
        let (body, span) = (self.expr(id).children[0], self.span(id));
        let groups = self.shapes.fields(body)?;
        let mut demand = Demand::new(Sink::Discard, is_ghost);
        demand.fields = groups.iter().map(|field| (field.name.clone(), field.ty.for_field())).collected();
        if self.facts(body).yields {
            if let Some(field) = groups.iter().find(|field| field.name == "items") {
                return self.expr(field.group).place.error(
                    "the field `items` takes this table's unnamed values; rename the group, or name those values too",
                );
            }
            let row: Vec<_> = self.shapes.row(body)?.iter().map(Ty::for_field).collected();
            demand.sink = Sink::Rows(self.open_table(&Ty::pack(row.clone()), is_ghost, out), row);
        }
        let mut found = self.pattern(body, &demand, out)?;
        let mut names: Vec<_> = groups.iter().map(|field| identifier(&field.name, self.span(field.group))).collected();
        let mut fields: Vec<_> =
            groups.iter().map(|field| found.take_field(&field.name, field.is_optional)).collected();
        if let Sink::Rows(table, row) = demand.sink {
            names.push(Ident::new("items", span));
            fields.push(self.close_table(table, Ty::pack(row), &Ty::Action, span, out));
        }
        let path = ty.constructor.clone();
        Ok(self.settle(Value::Struct { path, names, fields }, &Ty::Written(ty.clone()), is_ghost, span, out))
    }
}
