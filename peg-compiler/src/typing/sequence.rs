//! Plans sequences, in which a `>>` finds the value before it and a table's rows are put together.

use super::demand::{AccumulatorHome, Demand, Sink};
use super::plan::{After, Listed, Plan, Streamed};
use super::stream::ValueCount;
use super::{MOST_VALUES, Typer};
use crate::core::Pattern;
use crate::diagnostic::Result;
use crate::ty::Ty;

impl Typer<'_> {
    pub(super) fn sequence(&mut self, parts: &[Pattern], demand: &Demand) -> Result<Plan> {
        if let Sink::Slots(wants) = &demand.sink {
            self.listed(parts, wants, demand).map(Plan::Listed)
        } else {
            self.streamed(parts, demand.clone()).map(Plan::Streamed)
        }
    }

    fn listed(&mut self, parts: &[Pattern], wants: &[Ty], demand: &Demand) -> Result<Vec<Listed>> {
        let mut listed = Vec::new();
        let mut accumulator = demand.accumulator;
        // How many values there are so far, and how many there were when the accumulator was chosen.
        let (mut done, mut accumulated) = (0, 0);
        for (index, part) in parts.iter().enumerate() {
            let demand = &self.less_replaced_fields(demand, &parts[index + 1..])?;
            let mut starts_accumulator = None;
            if self.facts(part).accumulates && accumulated < done {
                starts_accumulator = Some(wants[done - 1].clone()).filter(|want| *want != Ty::Unwanted);
                accumulator = starts_accumulator.is_some().then_some(AccumulatorHome::Here);
                accumulated = done;
            }
            let own = &wants[done..done + self.shapes.list(part)?.len()];
            done += own.len();
            let part = self.ask(part, &Demand { accumulator, ..demand.with(Sink::Slots(own.to_vec())) })?;
            listed.push(Listed { starts_accumulator, part });
        }
        Ok(listed)
    }

    fn streamed(&mut self, mut parts: &[Pattern], mut demand: Demand) -> Result<Vec<Streamed>> {
        let mut streamed = Vec::new();
        while let [first, ..] = parts {
            let yields = self.facts(first).yields;
            let length = if yields && demand.sink != Sink::Discard { self.run_length(parts, &demand.sink)? } else { 1 };
            let run;
            (run, parts) = parts.split_at(length);
            let own = self.less_replaced_fields(&demand, parts)?;
            let part = if length > 1 {
                let gathered = self.gather(run, &own)?;
                self.add_use(first, own, gathered)
            } else if yields {
                self.ask(first, &own)?
            } else {
                self.ask(first, &own.with(Sink::Discard))?
            };
            let after = if yields { self.move_on(run, &mut demand)? } else { After::Nothing };
            streamed.push(Streamed { part, after });
        }
        Ok(streamed)
    }

    /// `demand`, less the named groups that one of the `later` parts is sure to replace.
    fn less_replaced_fields(&self, demand: &Demand, later: &[Pattern]) -> Result<Demand> {
        let mut demand = demand.clone();
        for part in later {
            if demand.fields.is_empty() {
                break;
            }
            let own = self.shapes.fields(part)?;
            demand.fields.retain(|(name, _)| own.iter().all(|field| field.name != *name || field.is_optional));
        }
        Ok(demand)
    }

    /// Updates `demand` for the parts after `run`, which has yielded something.
    fn move_on(&self, run: &[Pattern], demand: &mut Demand) -> Result<After> {
        match &mut demand.sink {
            Sink::Discard => demand.accumulator = None,
            Sink::Columns(columns) => {
                let shift = self.count_of(run)?.least % columns.len();
                columns.rotate_left(shift);
                return Ok(After::RotateColumns(shift));
            }
            Sink::FoldStart(fold, want) => {
                let after = After::StartAccumulator(want.clone());
                demand.sink = Sink::Fold(fold.clone());
                demand.accumulator = Some(AccumulatorHome::Here);
                return Ok(after);
            }
            Sink::Slots(_) | Sink::Rows(_) | Sink::Replace | Sink::Fold(_) => {}
        }
        Ok(After::Nothing)
    }

    /// How many of the first `parts` have to be planned together: to complete a row, or because a `>>` updates an
    /// earlier value.
    fn run_length(&self, parts: &[Pattern], sink: &Sink) -> Result<usize> {
        let width = if let Sink::Rows(row) = sink { row.len() } else { 1 };
        let mut filled = 0;
        for (length, part) in parts.iter().enumerate() {
            let mut rest = parts[length..].iter().map(|part| self.facts(part));
            let is_updated = rest.find(|facts| facts.yields || facts.accumulates).is_some_and(|next| next.accumulates);
            if length > 0 && filled == 0 && !is_updated {
                return Ok(length);
            } else if width > 1 {
                filled = (filled + self.shapes.stream(part)?.count.least % width) % width;
            }
        }
        Ok(parts.len())
    }

    fn count_of(&self, parts: &[Pattern]) -> Result<ValueCount> {
        parts.iter().try_fold(ValueCount::exactly(0), |count, part| Ok(count.then(self.shapes.stream(part)?.count)))
    }

    /// Plans `parts` so that their values are collected first, and handed to the streamed sink as if they were one
    /// capture's.
    pub(super) fn gather(&mut self, parts: &[Pattern], demand: &Demand) -> Result<Plan> {
        let count = self.count_of(parts)?;
        if let Sink::Rows(row) = &demand.sink
            && row.len() > 1
            && (!count.is_fixed() || count.least > MOST_VALUES)
        {
            let columns = demand.with(Sink::Columns(row.clone()));
            let plan = self.sequence(parts, &columns)?;
            return Ok(Plan::Zipped(self.add_use(&parts[0], columns, plan)));
        } else if !count.is_fixed() {
            return parts[0].start().error(
                "the `>>` after this must update one particular value, but the number of values here varies; put that value and the `>>` in parentheses",
            );
        }
        let natural = self.shapes.list_of(parts)?;
        let only_first = |want: &Ty| [vec![want.clone()], vec![Ty::Unwanted; natural.len() - 1]].concat();
        let wants = match &demand.sink {
            Sink::Rows(row) | Sink::Columns(row) => row.iter().cycle().take(natural.len()).cloned().collect(),
            Sink::Replace => only_first(&natural[0]),
            Sink::FoldStart(_, want) => only_first(want),
            Sink::Fold(_) | Sink::Discard | Sink::Slots(_) => natural,
        };
        self.listed(parts, &wants, demand).map(Plan::Gathered)
    }
}
