//! Plans operator tables. Each alternative is planned as a whole body of the rule, and yields the rule's value.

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
            leading: Vec::new(),
            trailing: Vec::new(),
            built: self.grammar[rule].ty.clone().filter(|_| is_wanted),
        };
        for alternative in &table.leading {
            // As a variant, the alternative has the same types whether or not it is inlined into the table.
            let variant = self.later(Job::Leading { rule, body: alternative.body.clone(), is_wanted });
            plan.leading.push(self.with_body(alternative, variant)?);
        }
        for alternative in &table.trailing {
            let body = self.rule_body(rule, &alternative.body, is_wanted)?;
            plan.trailing.push(self.with_body(alternative, body)?);
        }
        Ok(Plan::Operators(rule, plan))
    }

    fn with_body<Body>(&mut self, written: &Alternative, body: Body) -> Result<plan::Alternative<Body>> {
        let longest_match = written.longest_match.as_ref().map(|predicate| self.discard(predicate)).transpose()?;
        Ok(plan::Alternative { body, pattern: written.body.clone(), level: written.level, longest_match })
    }
}
