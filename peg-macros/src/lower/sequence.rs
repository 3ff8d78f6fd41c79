//! Sequences, in which a `>>` finds the value before it and a table's rows are put together.

use super::Lowerer;
use super::demand::{Accumulator, Demand, Sink, Yield};
use super::shape::MOST_VALUES;
use crate::collections::{Collected, Collection};
use crate::diagnostic::Result;
use crate::ir::{Collector, Node, Statement, Value};
use crate::syntax::{Capture, ExprId, Kind};
use crate::ty::Ty;

impl Lowerer<'_> {
    pub(super) fn sequence(&mut self, parts: &[ExprId], demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        match &demand.sink {
            Sink::Slots(wants) => self.slots_sequence(parts, wants, demand, out),
            _ => self.streamed_sequence(parts, demand, out),
        }
    }

    fn slots_sequence(
        &mut self,
        parts: &[ExprId],
        wants: &[Ty],
        demand: &Demand,
        out: &mut Vec<Node>,
    ) -> Result<Yield> {
        let (mut found, mut accumulator) = (Yield::default(), demand.accumulator);
        // How many values there were when `accumulator` was chosen.
        let mut accumulated = 0;
        let mut at_end = Vec::new();
        for &part in parts {
            let done = found.values.len();
            if self.facts(part).accumulates && accumulated < done {
                let (last, want) = (std::mem::replace(&mut found.values[done - 1], Value::UNIT), &wants[done - 1]);
                accumulator = (*want != Ty::Unwanted)
                    .then(|| self.start_accumulator(last, want, demand.is_ghost, part, out, &mut at_end));
                found.values[done - 1] = accumulator.map_or(Value::UNIT, |accumulator| Value::Var(accumulator.value));
                accumulated = done;
            }
            let sink = Sink::Slots(wants[done..done + self.shapes.slots(part)?.len()].to_vec());
            found.extend(self.pattern(part, &Demand { accumulator, ..demand.with(sink) }, out)?);
        }
        out.add_all(at_end);
        Ok(found)
    }

    /// A left-recursive rule's value so far must outlive every failure, so its operands wait until `at_end`.
    fn start_accumulator(
        &mut self,
        first: Value,
        ty: &Ty,
        is_ghost: bool,
        part: ExprId,
        out: &mut Vec<Node>,
        at_end: &mut Vec<Node>,
    ) -> Accumulator {
        let log = (!first.seeds().is_empty()).then(|| self.open_log(is_ghost, out));
        let value = self.bind(first, ty, is_ghost, self.span(part), if log.is_some() { at_end } else { out });
        at_end.add_all(log.map(|log| Node::from(Statement::Replay { log, accumulator: value })));
        Accumulator { value, log }
    }

    fn streamed_sequence(&mut self, mut parts: &[ExprId], demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let (mut found, mut demand, mut at_end) = (Yield::default(), demand.clone(), Vec::new());
        while let [first, ..] = *parts {
            let length = if self.facts(first).yields && demand.sink != Sink::Discard {
                self.run_length(parts, &demand.sink)?
            } else {
                1
            };
            let (run, rest) = parts.split_at(length);
            let mut next = match demand.sink {
                Sink::FoldStart(..) if !self.facts(first).yields => {
                    self.pattern(first, &demand.with(Sink::Discard), out)?
                }
                _ if length == 1 => self.pattern(first, &demand, out)?,
                _ => self.gather(run, &demand, out)?,
            };
            if self.facts(first).yields {
                match &mut demand.sink {
                    Sink::Discard => demand.accumulator = None,
                    Sink::Columns(columns) => {
                        let turn = self.count_of(run)?.0 % columns.len();
                        columns.rotate_left(turn);
                    }
                    Sink::FoldStart(fold, want) => {
                        let value = next.values.remove(0);
                        let accumulator = self.start_accumulator(value, want, demand.is_ghost, first, out, &mut at_end);
                        next.values.push(Value::Var(accumulator.value));
                        (demand.sink, demand.accumulator) = (Sink::Fold(*fold), Some(accumulator));
                    }
                    _ => {}
                }
            }
            found.extend(next);
            parts = rest;
        }
        out.add_all(at_end);
        Ok(found)
    }

    /// How many of `parts` have to be taken together: to complete a row, or because a `>>` updates an earlier value.
    fn run_length(&mut self, parts: &[ExprId], sink: &Sink) -> Result<usize> {
        let width = if let Sink::Rows(_, row) = sink { row.len() } else { 1 };
        let (mut length, mut filled) = (0, 0);
        while length < parts.len() {
            let next =
                parts[length..].iter().map(|&part| self.facts(part)).find(|facts| facts.yields || facts.accumulates);
            if length > 0 && filled == 0 && !next.is_some_and(|facts| facts.accumulates) {
                break;
            }
            if width > 1 {
                filled = (filled + self.shapes.count(parts[length])?.least % width) % width;
            }
            length += 1;
        }
        Ok(length)
    }

    /// The least number of values of `parts`, and whether there are never more.
    fn count_of(&mut self, parts: &[ExprId]) -> Result<(usize, bool)> {
        let (mut least, mut is_fixed) = (0, true);
        for &part in parts {
            let count = self.shapes.count(part)?;
            (least, is_fixed) = (count.least.saturating_add(least), is_fixed && count.step == 0);
        }
        Ok((least, is_fixed))
    }

    /// Gives a sink that takes values as they come those of `parts`, all at once, as if they were one capture.
    pub(super) fn gather(&mut self, parts: &[ExprId], demand: &Demand, out: &mut Vec<Node>) -> Result<Yield> {
        let (count, is_fixed) = self.count_of(parts)?;
        if let Sink::Rows(table, row) = &demand.sink
            && row.len() > 1
            && (!is_fixed || count > MOST_VALUES)
        {
            let columns: Vec<_> = row.iter().map(|ty| (self.var(demand.is_ghost), ty.clone())).collected();
            out.add_all(
                columns.iter().map(|(column, ty)| Statement::Open(*column, Collector::Table(ty.clone())).into()),
            );
            let found = self.sequence(parts, &demand.with(Sink::Columns(columns.clone())), out)?;
            out.push(
                Statement::Zip { columns: columns.into_iter().map(|(column, _)| column).collected(), table: *table }
                    .into(),
            );
            return Ok(found);
        } else if !is_fixed {
            return self.checked.grammar.start(parts[0]).error(
                "the `>>` after this must update one particular value, but the number of values here varies; put that value and the `>>` in parentheses",
            );
        }
        let natural = self.shapes.slots_of(parts)?;
        let only_first = |want: &Ty| [vec![want.clone()], vec![Ty::Unwanted; count - 1]].concat();
        let wants = match &demand.sink {
            Sink::Rows(_, row) => row.iter().cycle().take(count).cloned().collected(),
            Sink::Columns(columns) => columns.iter().cycle().take(count).map(|(_, ty)| ty.clone()).collected(),
            Sink::Replace(_) => only_first(&natural[0]),
            Sink::FoldStart(_, want) => only_first(want),
            _ => natural,
        };
        let start = matches!(demand.sink, Sink::Replace(_)).then(|| self.mark(out));
        let mut found = self.slots_sequence(parts, &wants, demand, out)?;
        let (values, span) = (std::mem::take(&mut found.values), self.span(parts[0]));
        let push = |table, value| Node::from(Statement::Push { table, value, layers: 0, span });
        match (&demand.sink, start) {
            (Sink::Rows(table, row), _) if row.len() == 1 => {
                out.add_all(values.into_iter().map(|value| push(*table, value)))
            }
            (Sink::Rows(table, row), _) => {
                out.add_all(values.chunks(row.len()).map(|row| push(*table, Value::Tuple(row.to_vec()))))
            }
            (Sink::Columns(columns), _) => out
                .add_all(values.into_iter().zip(columns.iter().cycle()).map(|(value, (table, _))| push(*table, value))),
            (&Sink::Replace(substitution), Some(start)) => {
                out.push(Statement::Replace { substitution, start, value: values[0].clone(), span }.into());
            }
            (&Sink::Fold(fold), _) => {
                if let (Kind::Capture(Capture::Fold(function)), Some(accumulator)) =
                    (&self.expr(fold).kind, demand.accumulator)
                {
                    self.accumulate(accumulator, function, values, out);
                }
            }
            _ => found.values = values[..1].to_vec(),
        }
        Ok(found)
    }
}
