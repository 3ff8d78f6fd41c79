//! Calls of rules and of marked templates.

use super::analysis::{Certainty, Instance, Site};
use super::captures::Need;
use super::failures::Expected;
use super::operators::MinPrecedence;
use super::{Interpreter, Outcome};
use crate::coverage::Event;
use crate::random::{Mark, Pattern, Ty};

impl<'a> Interpreter<'a> {
    /// The call of `rule` that is written as `call`.
    pub(super) fn call(&mut self, call: &'a Pattern, rule: usize, levels: MinPrecedence, start: usize) -> Outcome<'a> {
        let outer = self.variables;
        let outcome = self.call_with_own_variables(call, rule, levels, start);
        self.variables = outer;
        outcome
    }

    fn call_with_own_variables(
        &mut self,
        call: &'a Pattern,
        rule: usize,
        levels: MinPrecedence,
        start: usize,
    ) -> Outcome<'a> {
        let (site, instance) = (self.site(call), self.analysis.instance(rule, self.mode()));
        if let Some(outcome) = self.match_so_far(site, instance, start) {
            return outcome;
        } else if self.is_inside_left_cycle(instance, start) {
            return self.enter(site, instance, levels, start);
        }
        self.look_at_blanks(start);
        let body = Site { pattern: &self.grammar.rules[rule].body, mode: instance.mode };
        let enter = |this: &mut Self| this.descend(site, body, start, |this| this.enter(site, instance, levels, start));
        match &self.grammar.rules[rule].recovery {
            Some(recovery) => self.recovering_rule(site, rule, recovery, start, enter),
            None => enter(self),
        }
    }

    /// The use of a template that has this `mark`, or of a Rust value.
    pub(super) fn marked(&mut self, used: &'a Pattern, mark: Mark, body: &'a Pattern, start: usize) -> Outcome<'a> {
        let (site, begin) = (self.site(used), self.past_blanks(start)?);
        let is_jump = self.analysis.call_facts(site).is_jump;
        let run = |this: &mut Self| this.under_mark(mark, start, |this| this.pattern(body, start));
        let body = Site { pattern: body, mode: self.analysis.mode(mark) };
        self.descend(site, body, start, |this| match (mark, is_jump) {
            (Mark::Token, Certainty::No) => this.as_token(None, begin, run),
            (Mark::Token, Certainty::Perhaps) => this.as_doubtful_token(None, begin, run),
            (Mark::Skip(_), _) => this.as_spaced(is_jump, run),
            _ => run(this),
        })
    }

    /// Runs a rule under its mark and its label.
    fn enter(&mut self, call: Site<'a>, instance: Instance, levels: MinPrecedence, start: usize) -> Outcome<'a> {
        let (rule, begin) = (&self.grammar.rules[instance.rule], self.past_blanks(start)?);
        let need = match self.need {
            _ if rule.ty == Some(Ty::Tuple(Vec::new())) => Need::No,
            Need::No if self.may_pass_seed_to_function(instance) => Need::Perhaps,
            need => need,
        };
        let (is_endless, is_inside) = (self.analysis.is_endless(instance), self.is_inside_left_cycle(instance, start));
        let body = |this: &mut Self| {
            // It may try no terminal, and fails all the same.
            if is_endless && !is_inside {
                this.expect(begin, Expected::Nothing);
            }
            this.needing(need, |this| this.rule_body(call.pattern, instance, levels, start))
        };
        let marked = |this: &mut Self| match rule.mark {
            Some(mark) => this.under_mark(mark, start, body),
            None => body(this),
        };
        let is_jump = self.analysis.call_facts(call).is_jump;
        self.coverage.note(Event::TailCallLooped, is_jump == Certainty::Yes);
        match (rule.mark, is_jump) {
            // It cannot stand here yet, so it is not expected.
            _ if is_inside && (is_endless || self.lacks_match_so_far(call, start)) => marked(self),
            // To errors, a token that a tail call reaches is a part of its caller.
            (Some(Mark::Token), Certainty::Yes) => marked(self),
            (Some(Mark::Token), Certainty::Perhaps) => self.as_doubtful_token(Some(instance.rule), begin, marked),
            (Some(Mark::Token), Certainty::No) => self.as_token(Some(instance.rule), begin, marked),
            _ if rule.has_label => self.as_labelled(instance.rule, begin, marked),
            (Some(Mark::Skip(_)), _) => self.as_spaced(is_jump, marked),
            _ => marked(self),
        }
    }
}
