//! Tables: as a `Vec`, as an iterator lent to a function, or as a struct.

use super::Lowerer;
use super::capture::{Goal, named_values};
use super::values::{Targets, convert};
use crate::code::{Function, Identifier};
use crate::handle::Span;
use crate::ir::{Collector, Node, Op, Statement, Undo, Value, Var};
use crate::ty::{Ty, Written};
use crate::typing::plan::{Use, WantedGroup};
use std::rc::Rc;

impl<'a> Lowerer<'a> {
    pub(super) fn open_table(&mut self, item: &Ty, is_ghost: bool, out: &mut Vec<Node>) -> Var {
        let table = self.var(is_ghost);
        out.push(Statement::Open(table, Collector::Table(item.clone())).into());
        table
    }

    pub(super) fn close_table(&mut self, table: Var, item: &Ty, want: &Ty, span: Span, out: &mut Vec<Node>) -> Value {
        let ty = Ty::Vec(Box::new(item.clone()));
        convert(Value::Var(self.bind(Value::Items(table), &ty, table.is_ghost, span, out)), &ty, want, span)
    }

    /// Fills `table`. A first item that uses up a seed has to outlive every failure, so it is returned instead.
    fn fill(&mut self, table: Var, body: &'a Use, out: &mut Vec<Node>) -> Option<Value> {
        let mut nodes = Vec::new();
        self.pattern(body, &Targets::only(table), &mut nodes);
        let (node, first) = without_first_item(Node::sequence(nodes), table);
        out.extend(node.into_parts());
        first
    }

    pub(super) fn table(&mut self, body: &'a Use, item: &Ty, goal: Goal, out: &mut Vec<Node>) -> Value {
        let table = self.open_table(item, goal.is_ghost, out);
        let Some(first) = self.fill(table, body, out) else {
            return self.close_table(table, item, goal.want, goal.span, out);
        };
        let items = Value::Prepending(table, Box::new([first, Value::Items(table)]));
        convert(items, &Ty::Vec(Box::new(item.clone())), goal.want, goal.span)
    }

    pub(super) fn lend(
        &mut self,
        body: &'a Use,
        item: &Ty,
        function: &Function,
        goal: Goal,
        out: &mut Vec<Node>,
    ) -> Value {
        let table = self.open_table(item, goal.is_ghost, out);
        if let Some(first) = self.fill(table, body, out) {
            let items = Value::Prepending(table, Box::new([first, Value::Drained(table)]));
            return self.apply(function.clone(), vec![items], goal, out);
        }
        let result = self.apply(function.clone(), vec![Value::Drained(table)], goal, out);
        out.push(Statement::Recycle(table).into());
        result
    }

    pub(super) fn structure(
        &mut self,
        body: &'a Use,
        ty: &Rc<Written>,
        groups: &[WantedGroup],
        item: Option<&Ty>,
        goal: Goal,
        out: &mut Vec<Node>,
    ) -> Value {
        let table = item.map(|item| self.open_table(item, goal.is_ghost, out));
        let found = self.pattern(body, &table.map(Targets::only).unwrap_or_default(), out);
        let (mut names, mut fields) = named_values(groups, found);
        if let (Some(table), Some(item)) = (table, item) {
            names.push(Identifier::new("items", goal.span));
            fields.push(self.close_table(table, item, &Ty::Action, goal.span, out));
        }
        let value = Value::Struct { path: ty.constructor, names, fields };
        self.evaluate(value, &Ty::Written(Rc::clone(ty)), goal.is_ghost, goal.span, out)
    }
}

/// If the first thing that `node` adds to `table` is always there and uses up a seed: the node less that, and the item.
fn without_first_item(node: Node, table: Var) -> (Node, Option<Value>) {
    match &node.op {
        Op::Do(Statement::Push { value, layers: 0, .. }) if !value.seeds().is_empty() => {
            (Node::sequence(Vec::new()), Some(value.clone()))
        }
        Op::Sequence(_) | Op::Spaced { .. } => {
            let (mut item, mut is_first) = (None, true);
            let op = node.op.map(|mut part| {
                if part.effects.touched.contains(&Undo::Collector(table)) && std::mem::take(&mut is_first) {
                    (part, item) = without_first_item(part, table);
                }
                part
            });
            (if let Op::Sequence(parts) = op { Node::sequence(parts) } else { op.into() }, item)
        }
        _ => (node, None),
    }
}
