//! Plans loops: `p*` and its kin, and `p^3`, which may have to be written out as a sequence.

use super::capture::no_first_value;
use super::demand::{AccumulatorHome, Demand, Sink, spread};
use super::plan::{Loop, LoopTable, Packing, Plan};
use super::{MOST_VALUES, Typer};
use crate::core::{Kind, Pattern};
use crate::diagnostic::Result;
use crate::ty::Ty;

impl Typer<'_> {
    pub(super) fn times(&mut self, pattern: &Pattern, body: &Pattern, count: u32, demand: &Demand) -> Result<Plan> {
        let width = if let Sink::Rows(row) | Sink::Columns(row) = &demand.sink { row.len() } else { 1 };
        let facts = self.facts(body);
        let is_unaligned = width > 1 && !self.shapes.stream(body)?.count.least.is_multiple_of(width);
        let updates_each_turn = facts.yields && facts.accumulates && !self.marks_captures;
        if !(is_unaligned || matches!(demand.sink, Sink::Slots(_)) || updates_each_turn) {
            self.repeat(pattern, body, count, Some(count), demand)
        } else if count as usize > MOST_VALUES {
            pattern.place.error(format!(
                "this yields over {MOST_VALUES} values one by one; repeat a whole item of the table instead"
            ))
        } else {
            self.sequence(&vec![body.clone(); count as usize], demand)
        }
    }

    pub(super) fn repeat(
        &mut self,
        pattern: &Pattern,
        body: &Pattern,
        min: u32,
        max: Option<u32>,
        demand: &Demand,
    ) -> Result<Plan> {
        let facts = self.facts(body);
        if max == Some(0) {
            return Ok(Plan::Nothing);
        } else if facts.yields && facts.accumulates && *demand != Demand::default() {
            return pattern.place.error(
                "a `>>` in this loop would update a different value on each turn, since the loop also yields values; take them out of the loop",
            );
        } else if let Sink::FoldStart(fold, _) = &demand.sink {
            let Some(min) = min.checked_sub(1) else { return no_first_value(fold) };
            let first = self.ask(body, demand)?;
            let demand = Demand { accumulator: Some(AccumulatorHome::Here), ..demand.with(Sink::Fold(fold.clone())) };
            let rest = self.repeat(pattern, body, min, max.map(|max| max - 1), &demand)?;
            return Ok(Plan::FoldingLoop { first, rest: self.add_use(pattern, demand, rest) });
        }
        let (table, sink) = if let Sink::Slots(wants) = &demand.sink {
            self.loop_table(body, &wants[0]).map(|(table, sink)| (Some(table), sink))?
        } else {
            (None, demand.sink.clone())
        };
        let turn = self.ask(body, &demand.with(sink))?;
        let count = if let Kind::Counted { count, .. } = &pattern.kind { Some(count.clone()) } else { None };
        Ok(Plan::Loop(Box::new(Loop { turn, min, max, count, table, fields: self.wanted_fields(pattern, demand)? })))
    }

    /// The `Vec` of a loop whose value is asked for as `want`, and the sink for each turn's values.
    fn loop_table(&self, body: &Pattern, want: &Ty) -> Result<(LoopTable, Sink)> {
        let (natural, layers) = self.shapes.turn(body)?;
        let item = if let Ty::Vec(item) = want { (**item).clone() } else { natural.clone() };
        // An item declared as an `Option` of the value asks for a `None` where a turn has none.
        let keeps_none = layers > 0
            && matches!(item, Ty::Option(_))
            && !matches!(natural, Ty::Option(_) | Ty::Action | Ty::Inferred { .. });
        if !keeps_none && let Some(row) = self.row_of_turn(body, &item)? {
            return Ok((LoopTable { item, packing: None, layers: 0 }, Sink::Rows(row)));
        }
        let layers = layers - usize::from(keeps_none);
        let whole = (0..layers).fold(item.clone(), |ty, _| Ty::Maybe(Box::new(ty)));
        let parts = spread(self.shapes.list(body)?, &whole);
        Ok((LoopTable { item, packing: Some(Packing { parts: parts.clone(), whole }), layers }, Sink::Slots(parts)))
    }

    /// The parts of `item`, if `body` is a choice in which each alternative either adds a whole item or yields nothing.
    /// The latter then need not build a `None`, so the optimiser can scan over them.
    fn row_of_turn(&self, body: &Pattern, item: &Ty) -> Result<Option<Vec<Ty>>> {
        let mut choice = body;
        while let Some(rule) = choice.callee().map(|rule| &self.grammar[rule]).filter(|rule| rule.ty.is_none()) {
            choice = &rule.body;
        }
        let Kind::Choice(alternatives) = &choice.kind else { return Ok(None) };
        if !self.shapes.is_optional(choice) {
            return Ok(None);
        }
        for alternative in alternatives {
            if matches!(self.shapes.list(alternative)?, [Ty::Maybe(_)])
                || !self.shapes.stream(alternative)?.count.is_fixed()
            {
                return Ok(None);
            }
        }
        let row = spread(&self.shapes.common(choice)?, item);
        Ok((Ty::pack(row.clone()) == *item).then_some(row))
    }
}
