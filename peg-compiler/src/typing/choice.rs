//! Plans choices, options, labels and recoveries: the patterns with several ways to match.

use super::Typer;
use super::call::Job;
use super::capture::no_first_value;
use super::demand::{Demand, Sink, WantedField, spread};
use super::plan::{Choice, Packing, Plan, RecoveryProbes, Use, Way};
use crate::core::{Kind, Marker, Pattern, RuleId};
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

impl Typer<'_> {
    pub(super) fn choice(&mut self, choice: &Pattern, ways: Ways, demand: &Demand) -> Result<Plan> {
        let option = self.option(choice, demand)?;
        let inner = match &option {
            Some(option) => demand.with(Sink::Slots(option.parts.clone())),
            None => demand.clone(),
        };
        let fields = self.wanted_fields(choice, demand)?;
        let is_sure = |typer: &Self, body| !typer.facts(body).first_sets.can_fail();
        let way = |typer: &mut Self, body: &Pattern| {
            let is_left_out = option.is_some() && !typer.facts(body).yields;
            typer.alternative(body, &if is_left_out { inner.with(Sink::Discard) } else { inner.clone() })
        };
        let (mut planned, mut probes) = (Vec::new(), None);
        match ways {
            Ways::Choice(alternatives) => {
                let live = self.live(alternatives);
                let keeps_dead = self.lacks_a_type(&live, inner.slots(), option.as_ref(), &fields)?;
                let mut live = live.into_iter().peekable();
                for alternative in alternatives {
                    let is_live = live.next_if(|next| std::ptr::eq(*next, alternative)).is_some();
                    if is_live || keeps_dead {
                        planned.push(Way::Pattern(way(self, alternative)?));
                        if !keeps_dead && is_sure(self, alternative) {
                            break;
                        }
                    } else if !is_ruled_out_by_unrolling(alternative) {
                        planned.push(Way::Failing(self.discard(alternative)?));
                    }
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
                probes = Some(RecoveryProbes {
                    followers: self.quietly(|this| this.later(Job::Check(followers))),
                    explain: self.quietly(|this| this.part(rule, call, &Demand::default()))?,
                });
            }
        }
        Ok(Plan::Choice(Box::new(Choice { ways: planned, option, fields, probes })))
    }

    /// If some way of `choice` yields nothing, how the values of the other ways are packed into one `Option`.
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
        let mut live: Vec<_> = alternatives.iter().filter(|each| self.facts(each).first_sets.can_match()).collect();
        if let Some(sure) = live.iter().position(|each| !self.facts(each).first_sets.can_fail()) {
            live.truncate(sure + 1);
        }
        if live.is_empty() { vec![&alternatives[0]] } else { live }
    }

    /// Whether Rust may be unable to infer some type from the `live` alternatives alone, so that the dead ones must
    /// stay.
    fn lacks_a_type(
        &self,
        live: &[&Pattern],
        slots: &[Ty],
        option: Option<&Packing>,
        fields: &[WantedField],
    ) -> Result<bool> {
        // Where values of different types meet, a dead alternative's action may be all that names the target type.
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

    /// Plans one alternative. A branch (see `Calls::branch_of`) gets its own variant, if that can be a plain function.
    fn alternative(&mut self, alternative: &Pattern, demand: &Demand) -> Result<Use> {
        let calls = &self.settled.calls;
        let is_simple = !demand.sink.is_streamed() && demand.has_known_signature() && demand.fields.is_empty();
        let is_apart_already = alternative.callee().is_some_and(|rule| self.grammar[rule].ty.is_some())
            && calls.kind(alternative) != CallKind::Recursive;
        match calls.branch_of(alternative) {
            Some(rule) if is_simple && !is_apart_already => {
                let variant = self.part(rule, alternative, demand)?;
                Ok(self.add_use(alternative, demand.clone(), Plan::Branch(variant)))
            }
            _ => self.ask(alternative, demand),
        }
    }
}

/// Whether `alternative`, which can never match, is a part of an unrolled left recursion and not the author's slip.
fn is_ruled_out_by_unrolling(alternative: &Pattern) -> bool {
    alternative.descendants().iter().any(|part| match part.kind {
        Kind::Marker { marker, .. } => !matches!(marker, Marker::SeedFrom(_)),
        _ => matches!(part.kind, Kind::Seed { .. }),
    })
}
