//! Choices and loops: the places that try again after a failure.

use super::Lowerer;
use super::call::Key;
use super::values::{Accumulator, FieldValue, Targets, Yield, convert, pack};
use crate::core::{Count, Kind, Pattern};
use crate::ir::{Mending, Node, Op, Run, Statement, Value, Var};
use crate::notation::Terminal;
use crate::opening::Opening;
use crate::rust::{Code, Function, identifier, ours};
use crate::sets::Symbols;
use crate::ty::Ty;
use crate::typing::plan::{Choice, Loop, LoopTable, Probes, Use, Way};
use proc_macro2::Span;
use quote::quote_spanned;

impl<'a> Lowerer<'a> {
    pub(super) fn choice(&mut self, choice: &'a Choice, used: &Use, targets: &Targets, out: &mut Vec<Node>) -> Yield {
        let (demand, span) = (&used.demand, used.pattern.start().span);
        let mut types = match &choice.option {
            Some(option) => vec![Ty::Maybe(Box::new(option.whole.clone()))],
            None => demand.slots().to_vec(),
        };
        types.extend(choice.fields.iter().map(|field| field.ty.clone()));
        let mut values = if let [only] = &choice.ways[..] {
            let values = self.way(only, true, choice, used, targets, out);
            // A `None` has no other alternative to take its type from.
            values
                .into_iter()
                .zip(&types)
                .map(|(value, ty)| self.settle(value, ty, demand.is_ghost, span, out))
                .collect()
        } else {
            self.ways(choice, &types, used, targets, out)
        };
        let fields = choice.fields.iter().zip(values.split_off(types.len() - choice.fields.len()));
        let fields =
            fields.map(|(field, value)| FieldValue { name: field.name.clone(), value, is_optional: field.is_optional });
        if choice.option.is_some() {
            values = vec![convert(values.remove(0), &types[0], &demand.slots()[0], span)];
        }
        Yield { values, fields: fields.collect() }
    }

    /// Each way assigns its results, of these `types`, to the same variables.
    fn ways(
        &mut self,
        choice: &'a Choice,
        types: &[Ty],
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let span = used.pattern.start().span;
        let vars: Vec<Var> = types.iter().map(|_| self.var(used.demand.is_ghost)).collect();
        let mut ways = Vec::new();
        for (index, way) in choice.ways.iter().enumerate() {
            let mut nodes = Vec::new();
            let values = self.way(way, index + 1 == choice.ways.len(), choice, used, targets, &mut nodes);
            ways.push((nodes, values));
        }
        // A seed that every way hands on as it is need not be moved yet.
        let result = |(index, &var): (usize, &Var)| {
            let mut given = ways.iter().filter_map(|(_, values)| values.get(index));
            match given.next() {
                Some(&Value::Seed(seed)) if given.all(|other| other.is_seed(seed)) => Value::Seed(seed),
                _ => Value::Var(var),
            }
        };
        let results: Vec<Value> = vars.iter().enumerate().map(result).collect();
        let assigned = || vars.iter().zip(&results).map(|(&var, result)| result.seeds().is_empty().then_some(var));
        out.extend(
            assigned()
                .zip(types)
                .filter_map(|(var, ty)| Some(Statement::Let { var: var?, ty: ty.clone(), value: None, span }.into())),
        );
        let alternatives = ways.into_iter().zip(&choice.ways).map(|((mut nodes, values), way)| {
            let span = match way {
                Way::Pattern(body) | Way::Recover { recovery: body, .. } => body.pattern.place.span,
                Way::Empty | Way::Throw { .. } => span,
            };
            nodes.extend(
                assigned()
                    .zip(values)
                    .filter_map(|(var, value)| Some(Statement::Assign { var: var?, value, span }.into())),
            );
            match way {
                Way::Pattern(body) if choice.probes.is_none() => self.retried(body, Node::sequence(nodes)),
                Way::Pattern(_) | Way::Empty | Way::Recover { .. } | Way::Throw { .. } => Node::sequence(nodes),
            }
        });
        let alternatives = alternatives.collect();
        out.push(match choice.probes {
            Some(probes) => self.mend(alternatives, probes, &used.pattern),
            None => Op::Choice(alternatives).into(),
        });
        results
    }

    fn mend(&mut self, ways: Vec<Node>, Probes { followers, explain }: Probes, pattern: &Pattern) -> Node {
        let Ok(ways) = ways.try_into() else { unreachable!("they are the call and its recovery") };
        let probes = (self.frame.run == Run::Match).then(|| {
            [Key::new(followers, Run::Match), Key::new(explain, Run::Explain)].map(|key| self.procedure_id(key))
        });
        Op::Mend { ways, site: Mending { pattern: pattern.id, reads: self.facts(pattern).reads, probes } }.into()
    }

    /// Matches one way, and returns the values and then the fields of the choice; or nothing if it cannot match.
    fn way(
        &mut self,
        way: &'a Way,
        is_last: bool,
        choice: &Choice,
        used: &Use,
        targets: &Targets,
        out: &mut Vec<Node>,
    ) -> Vec<Value> {
        let mut found = match way {
            Way::Pattern(body) if is_last => self.pattern(body, targets, out),
            Way::Pattern(body) => self.attempt(body, targets, out),
            Way::Empty => Yield::default(),
            Way::Recover { message, recovery } => {
                out.push(Op::Recover(message.clone()).into());
                self.attempt(recovery, targets, out)
            }
            Way::Throw { message } => {
                out.push(Op::Throw(message.clone()).into());
                return Vec::new();
            }
        };
        let mut values = std::mem::take(&mut found.values);
        if let Some(option) = &choice.option {
            let is_none = values.is_empty();
            values = vec![if is_none {
                Value::None
            } else {
                Value::Some(Box::new(pack(values, option, used.pattern.start().span)))
            }];
        }
        values.extend(choice.fields.iter().map(|field| found.take_field(&field.name, field.is_optional)));
        values
    }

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
        let turn = self.retried(&repeat.turn, Node::sequence(turn));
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
        let names = variables.iter().map(|variable| identifier(&variable.name, variable.span));
        let code = Code::generated(quote_spanned!(ours(span)=> |#(#names),*| #code));
        let arguments = variables.iter().map(|variable| Value::CopyOf(self.variables[&variable.id])).collect();
        let count = Value::Apply {
            function: Function { code, is_closure: true, span },
            arguments,
            result: Ty::Action,
            integer: None,
        };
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
    fn sought(&self, turn: &'a Pattern) -> Option<Opening> {
        let input = self.analysed.grammar.input;
        let is_any =
            |part| matches!(&self.matched(part).kind, Kind::Terminal(Terminal::Class(class)) if class.is_any(input));
        let turn = self.matched(turn);
        if let Kind::Sequence(parts) = &turn.kind
            && let [first, last] = &parts[..]
            && let Kind::Peek { body, negated: true } = &self.matched(first).kind
        {
            return is_any(last).then(|| self.analysed.opening(body).clone());
        }
        let Kind::Choice(alternatives) = &turn.kind else { return None };
        let [first, others @ .., last] = &alternatives[..] else { return None };
        let others = others.iter().map(|other| self.analysed.opening(other));
        is_any(last).then(|| others.fold(self.analysed.opening(first).clone(), Opening::or))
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
