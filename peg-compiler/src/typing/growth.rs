//! Plans unrolled left recursion, and decides whether the value of the seed, the match so far, is built.

use super::Typer;
use super::demand::{Demand, Sink};
use super::plan::{Growth, Plan};
use crate::core::{Kind, Pattern, RuleId};
use crate::diagnostic::Result;
use crate::notation::Capture;

fn is_built(demand: &Demand) -> bool {
    demand.sink != Sink::Discard && !demand.is_ghost
}

impl Typer<'_> {
    pub(super) fn grow(
        &mut self,
        pattern: &Pattern,
        rule: RuleId,
        seed: &Pattern,
        step: &Pattern,
        demand: &Demand,
    ) -> Result<Plan> {
        let is_wanted = self.builds_seed(pattern, demand);
        let is_nested = step.descendants().iter().any(|part| matches!(part.kind, Kind::Grow { .. }));
        // In a predicate a `->?` may make the step fail, and a dry run, which runs no `->?`, would miss that.
        let may_dry_run = is_wanted && is_nested && !(self.is_quiet && self.facts(step).tries);
        let dry_run = self.quietly(|this| {
            (may_dry_run && !this.builds_seed(pattern, &Demand::default())).then(|| this.rule_body(rule, step, false))
        });
        let growth = Growth::Grow {
            dry_run: dry_run.transpose()?.map(Box::new),
            seed: self.rule_body(rule, seed, is_wanted)?,
            step: self.rule_body(rule, step, is_wanted)?,
            is_sure_to_grow: self.begins_with_seed(step, rule) && !self.facts(step).nullable,
        };
        self.check_type(pattern, demand)?;
        Ok(Plan::Growth(rule, Box::new(growth)))
    }

    pub(super) fn seed(&mut self, pattern: &Pattern, rule: RuleId, is_present: bool, demand: &Demand) -> Result<Plan> {
        self.check_type(pattern, demand)?;
        Ok(Plan::Growth(rule, Box::new(Growth::Seed { is_present })))
    }

    pub(super) fn inline(&mut self, rule: RuleId, body: &Pattern, demand: &Demand) -> Result<Plan> {
        let growth = match self.grammar[rule].ty {
            Some(_) => Growth::Typed(self.rule_body(rule, body, is_built(demand))?),
            None => Growth::Untyped(self.ask(body, demand)?),
        };
        Ok(Plan::Growth(rule, Box::new(growth)))
    }

    /// Fails if `demand` wants the value of a left recursion or operator table whose rule has no type.
    pub(super) fn check_type(&self, pattern: &Pattern, demand: &Demand) -> Result<()> {
        if demand.sink == Sink::Discard { Ok(()) } else { self.shapes.list(pattern).map(drop) }
    }

    pub(super) fn builds_seed(&self, pattern: &Pattern, demand: &Demand) -> bool {
        is_built(demand) || (self.builds_values() && self.needs_seed(pattern))
    }

    /// Whether matching needs the seed's value: for a `=>` or `->?` that is given it, or for a count.
    pub(super) fn needs_seed(&self, pattern: &Pattern) -> bool {
        let is_valued =
            |part: &&Pattern| matches!(part.kind, Kind::Seed { .. } | Kind::Left(_)) && self.facts(part).yields;
        let judges = |part: &Pattern| match &part.kind {
            Kind::Capture { capture: Capture::Try(_), .. } if self.is_quiet => false,
            Kind::Capture { body, capture } if capture.can_refuse() || matches!(capture, Capture::Variable { .. }) => {
                body.descendants().iter().any(is_valued)
            }
            _ => false,
        };
        self.facts(pattern).yields && pattern.descendants().into_iter().any(judges)
    }

    /// Whether every match of `pattern` passes through the seed of `rule`.
    fn begins_with_seed(&self, pattern: &Pattern, rule: RuleId) -> bool {
        if !self.facts(pattern).first_sets.can_match() {
            return true;
        }
        match &pattern.kind {
            Kind::Seed { rule: own, .. } => own.id == rule,
            Kind::Capture { body, .. } | Kind::Inline { body, .. } => self.begins_with_seed(body, rule),
            Kind::Sequence(parts) => parts.iter().any(|part| self.begins_with_seed(part, rule)),
            Kind::Choice(alternatives) => {
                let sure = alternatives.iter().position(|each| !self.facts(each).first_sets.can_fail());
                let reached = sure.map_or(&alternatives[..], |sure| &alternatives[..=sure]);
                reached.iter().all(|alternative| self.begins_with_seed(alternative, rule))
            }
            Kind::Invalid
            | Kind::Terminal(_)
            | Kind::Borrowed { .. }
            | Kind::Call(_)
            | Kind::Counted { .. }
            | Kind::Operators(_)
            | Kind::Left(_)
            | Kind::Position
            | Kind::Recover { .. }
            | Kind::Grow { .. }
            | Kind::Marker { .. } => false,
            Kind::Assertion(_) | Kind::Within { .. } | Kind::With { .. } => false,
            Kind::Optional(_)
            | Kind::Repeat { .. }
            | Kind::Times { .. }
            | Kind::Predicate { .. }
            | Kind::Label { .. } => false,
        }
    }
}
