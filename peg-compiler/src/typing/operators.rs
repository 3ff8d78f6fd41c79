//! Operator tables, in which each alternative is a body of the rule.

use super::Typer;
use super::call::Job;
use super::demand::Demand;
use super::plan::{self, Plan};
use crate::core::{Alternative, Operators, Pattern};
use crate::diagnostic::Result;

impl Typer<'_> {
    pub(super) fn operators(&mut self, pattern: &Pattern, table: &Operators, demand: &Demand) -> Result<Plan> {
        let (rule, is_wanted) = (table.rule.id, self.builds_seed(pattern, demand));
        self.check_type(pattern, demand)?;
        let mut plan = plan::Operators {
            firsts: Vec::new(),
            turns: Vec::new(),
            built: self.grammar[rule].ty.clone().filter(|_| is_wanted),
        };
        for first in &table.firsts {
            // As units, they have the same types whether or not they are written into the table.
            let unit = self.later(Job::First { rule, body: first.body.clone(), is_wanted });
            plan.firsts.push(self.with_body(first, unit)?);
        }
        for turn in &table.turns {
            let body = self.rule_body(rule, &turn.body, is_wanted)?;
            plan.turns.push(self.with_body(turn, body)?);
        }
        Ok(Plan::Operators(rule, plan))
    }

    fn with_body<Body>(&mut self, written: &Alternative, body: Body) -> Result<plan::Alternative<Body>> {
        let unhidden = written.unhidden.as_ref().map(|predicate| self.discard(predicate)).transpose()?;
        Ok(plan::Alternative { body, pattern: written.body.clone(), level: written.level, unhidden })
    }
}
