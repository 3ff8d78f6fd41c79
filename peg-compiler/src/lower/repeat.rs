//! Loops.

use super::Lowerer;
use super::values::{Accumulator, FieldValue, Targets, Yield, pack};
use crate::code::{Function, FunctionForm, Identifier};
use crate::core::{Count, Kind, Pattern};
use crate::first::Prefixes;
use crate::handle::Span;
use crate::ir::{Node, Op, Statement, Value, Var};
use crate::notation::Terminal;
use crate::sets::Symbols;
use crate::ty::Ty;
use crate::typing::plan::{Loop, LoopTable, Use};

impl<'a> Lowerer<'a> {
    pub(super) fn repeat(&mut self, repeat: &'a Loop, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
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
        let body = Box::new(self.spaced_turn(turn, &used.pattern, out));
        if let Some(count) = &repeat.count {
            let turns = self.turns_of(count, span, out);
            out.push(Op::Counted { body, turns, passed: Symbols::NONE }.into());
        } else {
            let sought = self.sought(&repeat.turn.pattern).map(|sought| sought.prefix()).unwrap_or_default();
            out.push(Op::Repeat { body, min: repeat.min, max: repeat.max, sought, skip: None }.into());
        }
        let items = table.map(|(table, var)| self.close_table(var, &table.item, &demand.slots()[0], span, out));
        let fields = repeat.fields.iter().map(|field| {
            let value =
                latest.iter().find(|(name, _)| **name == field.name).map_or(Value::None, |&(_, var)| Value::Var(var));
            let value = if field.is_optional { value } else { Value::Certain(Box::new(value)) };
            FieldValue { name: field.name.clone(), value, is_optional: field.is_optional }
        });
        Yield { values: Vec::from_iter(items), fields: fields.collect() }
    }

    /// Evaluates a count, as a closure over its variables.
    fn turns_of(&mut self, Count { code, variables }: &Count, span: Span, out: &mut Vec<Node>) -> Var {
        let names = variables.iter().map(|variable| Identifier::new(&variable.name, variable.span));
        let function = Function::new(code.clone(), FunctionForm::Over(names.collect()), span);
        let arguments = variables.iter().map(|variable| Value::CopyOf(self.variables[&variable.id])).collect();
        let count = Value::Apply { function, arguments, result: Ty::Action, integer: None };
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

    /// How `p` begins, if `turn` is `!p .` or `p / .`. Several alternatives before the `.` are one `p`.
    fn sought(&self, turn: &'a Pattern) -> Option<Prefixes> {
        let input = self.analysed.grammar.input;
        let is_any =
            |part| matches!(&self.matched(part).kind, Kind::Terminal(Terminal::Class(class)) if class.is_any(input));
        let turn = self.matched(turn);
        if let Kind::Sequence(parts) = &turn.kind
            && let [first, last] = &parts[..]
            && let Kind::Predicate { body, negated: true } = &self.matched(first).kind
        {
            return is_any(last).then(|| self.analysed.prefixes(body).clone());
        }
        let Kind::Choice(alternatives) = &turn.kind else { return None };
        let [first, others @ .., last] = &alternatives[..] else { return None };
        let others = others.iter().map(|other| self.analysed.prefixes(other));
        is_any(last).then(|| others.fold(self.analysed.prefixes(first).clone(), Prefixes::or))
    }

    /// What `pattern` matches, seen through calls and the captures that cannot refuse.
    fn matched(&self, mut pattern: &'a Pattern) -> &'a Pattern {
        loop {
            pattern = match (&pattern.kind, pattern.callee()) {
                (_, Some(rule)) => &self.analysed.grammar[rule].body,
                (Kind::Capture { body, capture }, _) if !capture.can_refuse() => body,
                _ => return pattern,
            };
        }
    }
}
