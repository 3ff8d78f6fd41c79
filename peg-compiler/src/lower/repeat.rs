//! Loops.

use super::Lowerer;
use super::values::{Accumulator, FieldValue, Targets, Yield, pack};
use crate::code::FunctionForm;
use crate::core::{Expression, Kind};
use crate::handle::Span;
use crate::ir::{Least, Node, Op, Statement, Value, Var};
use crate::notation::Terminal;
use crate::sets::{Input, Symbols};
use crate::ty::Ty;
use crate::typing::plan::{Loop, LoopTable, Use};

impl<'a> Lowerer<'a> {
    pub(super) fn repeat(&mut self, repeat: &'a Loop, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        // Without Rust, the only count that is taken to be computed is 0.
        if repeat.count.is_some() && self.marks_captures && !self.frame.is_interpreted {
            return Yield::default();
        }
        let (demand, span) = (&used.demand, used.pattern.place.span);
        let table = repeat.table.as_ref().map(|table| (table, self.open_table(&table.item, demand.is_ghost, out)));
        let targets = match table {
            Some((_, var)) => Targets { collectors: vec![var], ..*targets },
            None => targets.clone(),
        };
        // What each named group held in the latest turn that had it.
        let mut latest = Vec::new();
        for (name, want) in &demand.fields {
            latest
                .push((name, self.bind(Value::None, &Ty::Option(Box::new(want.clone())), demand.is_ghost, span, out)));
        }
        let mut turn = Vec::new();
        let mut found = self.attempt(&repeat.turn, &targets, &mut turn);
        if let Some((&LoopTable { packing: Some(ref packing), layers, .. }, table)) = table {
            let value = pack(std::mem::take(&mut found.values), packing, span);
            turn.push(Statement::Push { table, value, layers, span }.into());
        }
        for &(name, var) in &latest {
            let value = Value::Or(Box::new([found.take_field(name, true), Value::Var(var)]));
            turn.push(Statement::Assign { var, value, span }.into());
        }
        let turn = self.memoised(&repeat.turn, Node::sequence(turn));
        let body = Box::new(self.annotated_turn(turn, &repeat.turn.pattern, used.pattern.blanks));
        let op = if let Some(count) = &repeat.count {
            // The repair machine cannot work out a count, and fails there.
            let turns = if self.frame.is_interpreted { self.var(false) } else { self.turns_of(count, span, out) };
            out.extend(self.room(repeat, used, Least::Computed(turns)));
            Op::Counted { body, turns, passed: Symbols::NONE }
        } else {
            out.extend(self.room(repeat, used, Least::Fixed(repeat.min)).filter(|_| repeat.min > 1));
            let sought =
                self.analysed.sought(&repeat.turn.pattern).map(|sought| sought.common_prefix()).unwrap_or_default();
            Op::Repeat { body, min: repeat.min, max: repeat.max, sought, skip: None }
        };
        out.push(self.spaced_loop(op, &used.pattern));
        let items = table.map(|(table, var)| self.close_table(var, &table.item, &demand.slots()[0], span, out));
        let fields = repeat.fields.iter().map(|field| {
            let value =
                latest.iter().find(|(name, _)| **name == field.name).map_or(Value::None, |&(_, var)| Value::Var(var));
            let value = if field.is_optional { value } else { Value::Certain(Box::new(value)) };
            FieldValue { name: field.name.clone(), value, is_optional: field.is_optional }
        });
        Yield { values: Vec::from_iter(items), fields: fields.collect() }
    }

    /// If `repeat` takes any bytes and failures are noted, the test that says how many of the `least` are lacking.
    fn room(&self, repeat: &Loop, used: &Use, least: Least) -> Option<Node> {
        let is_any_byte =
            matches!(&repeat.turn.pattern.kind, Kind::Terminal(Terminal::Class(class)) if class.is_any(Input::Bytes));
        let is_on_bytes = self.analysed.grammar.input == Input::Bytes && used.pattern.blanks.is_none();
        (is_any_byte && is_on_bytes && self.frame.run.notes_failures() && !self.frame.is_interpreted)
            .then(|| Op::Room(least).into())
    }

    fn turns_of(&mut self, count: &Expression, span: Span, out: &mut Vec<Node>) -> Var {
        let count = self.evaluated(count, FunctionForm::Over, Ty::Action, span);
        self.bind(Value::Turns(Box::new(count)), &Ty::Action, false, span, out)
    }

    pub(super) fn folding_loop(
        &mut self,
        first: &'a Use,
        rest: &'a Use,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Yield {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let first = self.pattern(first, targets, &mut before).values.remove(0);
        let value =
            self.bind(first, &used.demand.slots()[0], used.demand.is_ghost, used.pattern.place.span, &mut before);
        self.pattern(rest, &targets.with_accumulator(Accumulator { value, log: None }), &mut after);
        self.join(vec![before, after], &used.pattern, out);
        Yield::of(vec![Value::Var(value)])
    }
}
