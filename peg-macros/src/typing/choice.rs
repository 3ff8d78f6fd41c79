//! Choices and loops: the places that try again after a failure.

use super::call::Job;
use super::demand::{Accumulator, Demand, Sink, WantedField, spread};
use super::plan::{Choice, Loop, LoopTable, Packing, Plan, Probes, Use, Way};
use super::{MOST_VALUES, Typer};
use crate::core::{Kind, Pattern, RuleId};
use crate::diagnostic::Result;
use crate::notation::Message;
use crate::settle::CallKind;
use crate::ty::Ty;

/// The kinds of pattern that have several ways to go.
#[derive(Clone, Copy)]
pub enum Ways<'a> {
    Choice(&'a [Pattern]),
    Optional(&'a Pattern),
    Label { body: &'a Pattern, message: &'a Message, recovery: Option<&'a Pattern> },
    Recover { call: &'a Pattern, recovery: &'a Pattern, followers: RuleId },
}

pub fn no_first_value<T>(fold: &Pattern) -> Result<T> {
    fold.place.error("`~>` folds into the first value of its pattern, which may be missing here; begin with a capture that is always there, as in `(number (',' number)*) ~> f`")
}

impl Typer<'_> {
    pub(super) fn choice(&mut self, choice: &Pattern, ways: Ways, demand: &Demand) -> Result<Plan> {
        let option = self.option(choice, demand)?;
        let inner = match &option {
            Some(option) => demand.with(Sink::Slots(option.parts.clone())),
            None => demand.clone(),
        };
        let fields = self.wanted_fields(choice, demand)?;
        let is_sure = |typer: &Self, body| !typer.facts(body).reach.can_fail();
        let way = |typer: &mut Self, body: &Pattern| {
            let is_left_out = option.is_some() && !typer.facts(body).yields;
            typer.alternative(body, &if is_left_out { inner.with(Sink::Discard) } else { inner.clone() })
        };
        let (mut planned, mut probes) = (Vec::new(), None);
        match ways {
            Ways::Choice(alternatives) => {
                let live = self.live(alternatives);
                let keeps_dead = self.lacks_a_type(&live, inner.slots(), option.as_ref(), &fields)?;
                for alternative in if keeps_dead { alternatives.iter().collect() } else { live } {
                    planned.push(Way::Pattern(way(self, alternative)?));
                }
            }
            Ways::Optional(body) => {
                planned.push(Way::Pattern(way(self, body)?));
                if !is_sure(self, body) {
                    planned.push(Way::Empty);
                }
            }
            Ways::Label { body, message, recovery } => {
                planned.push(Way::Pattern(way(self, body)?));
                if !is_sure(self, body) {
                    if let Some(recovery) = recovery {
                        planned.push(Way::Recover { message: message.clone(), recovery: way(self, recovery)? });
                    }
                    planned.push(Way::Throw { message: message.clone() });
                }
            }
            Ways::Recover { call, recovery, followers } => {
                planned.extend([way(self, call)?, way(self, recovery)?].map(Way::Pattern));
                let rule = call.callee().expect("only calls recover");
                probes = Some(Probes {
                    followers: self.quietly(|this| this.later(Job::Check(followers))),
                    explain: self.quietly(|this| this.part(rule, call, &Demand::default()))?,
                });
            }
        }
        Ok(Plan::Choice(Box::new(Choice { ways: planned, option, fields, probes })))
    }

    /// With a way that yields nothing, the others' values go into one `Option`.
    fn option(&self, choice: &Pattern, demand: &Demand) -> Result<Option<Packing>> {
        if !self.shapes.is_optional(choice) {
            return Ok(None);
        } else if let Sink::FoldStart(fold, _) = &demand.sink {
            return no_first_value(fold);
        }
        let Sink::Slots(wants) = &demand.sink else { return Ok(None) };
        let natural = self.shapes.common(choice)?;
        let whole = match &wants[0] {
            Ty::Option(inside) | Ty::Maybe(inside) => (**inside).clone(),
            _ => Ty::pack(natural.clone()),
        };
        Ok(Some(Packing { parts: spread(&natural, &whole), whole }))
    }

    /// The alternatives that can be reached and can match, or else the first.
    fn live<'p>(&self, alternatives: &'p [Pattern]) -> Vec<&'p Pattern> {
        let mut live: Vec<_> = alternatives.iter().filter(|each| !self.facts(each).reach.guard().is_empty()).collect();
        if let Some(sure) = live.iter().position(|each| !self.facts(each).reach.can_fail()) {
            live.truncate(sure + 1);
        }
        if live.is_empty() { vec![&alternatives[0]] } else { live }
    }

    /// Whether a value that Rust has to infer may get its type from no `live` alternative, so that the dead must stay.
    fn lacks_a_type(
        &self,
        live: &[&Pattern],
        slots: &[Ty],
        option: Option<&Packing>,
        fields: &[WantedField],
    ) -> Result<bool> {
        // Where unlike values meet, a dead alternative's action may be all that names their type.
        if slots.iter().chain(fields.iter().map(|field| &field.ty)).any(Ty::is_mixed) {
            return Ok(true);
        }
        let mut unknown: Vec<_> = fields.iter().filter(|field| !field.ty.is_known()).collect();
        for alternative in live {
            if !unknown.is_empty() {
                let offered = self.shapes.fields(alternative)?;
                unknown.retain(|wanted| offered.iter().all(|field| field.name != wanted.name));
            }
        }
        let is_always_none = live.iter().all(|alternative| !self.facts(alternative).yields);
        Ok(!unknown.is_empty() || (is_always_none && option.is_some_and(|option| !option.whole.is_known())))
    }

    /// A branch gets a unit of its own where that can be a plain function.
    fn alternative(&mut self, alternative: &Pattern, demand: &Demand) -> Result<Use> {
        let calls = &self.settled.calls;
        let is_simple = !demand.sink.is_streamed() && demand.has_known_signature() && demand.fields.is_empty();
        let is_apart_already = alternative.callee().is_some_and(|rule| self.grammar[rule].ty.is_some())
            && calls.kind(alternative) != CallKind::Turn;
        match calls.branch_of(alternative) {
            Some(rule) if is_simple && !is_apart_already => {
                let unit = self.part(rule, alternative, demand)?;
                Ok(self.add_use(alternative, demand.clone(), Plan::Branch(unit)))
            }
            _ => self.ask(alternative, demand),
        }
    }

    pub(super) fn times(&mut self, pattern: &Pattern, body: &Pattern, count: u32, demand: &Demand) -> Result<Plan> {
        let width = if let Sink::Rows(row) | Sink::Columns(row) = &demand.sink { row.len() } else { 1 };
        let facts = self.facts(body);
        let is_unaligned = width > 1 && !self.shapes.stream(body)?.count.least.is_multiple_of(width);
        if !(is_unaligned || matches!(demand.sink, Sink::Slots(_)) || (facts.yields && facts.accumulates)) {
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
            let demand = Demand { accumulator: Some(Accumulator::Here), ..demand.with(Sink::Fold(fold.clone())) };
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

    /// The table of a loop that yields a `want`, and where the values of each turn go.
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

    /// The parts of `item`, if `body` is a choice whose alternatives can each add theirs to a table or add nothing.
    /// Those that add nothing then stay plain, and the optimiser can scan over them.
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
