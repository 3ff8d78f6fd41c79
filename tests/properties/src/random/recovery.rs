//! `#[recover]`, on rules and on a template.

use super::generator::{Generator, Want};
use super::{Capture, Grammar, Mark, Pattern, Rule, Ty};

impl Grammar {
    pub fn recovers(&self) -> bool {
        let has_template = |body: &Pattern| body.descendants().iter().any(|part| matches!(part, Pattern::Recover(_)));
        self.rules.iter().any(|rule| rule.recovery.is_some() || has_template(&rule.body))
    }
}

impl Want {
    /// Whether a fixed number of values is wanted, so that a recovery can yield as many.
    pub(super) fn is_fixed(&self) -> bool {
        matches!(self, Want::Nothing | Want::Values(_) | Want::Row(_))
    }
}

impl Generator {
    /// The pattern of a `#[recover]`. Most take nearly any input, or else there would seldom be a second error.
    fn recovery_pattern(&mut self, want: &Want) -> Pattern {
        let (is_lenient, depth) = (!self.one_in(6), self.pick(&[0, 0, 0, 1, 2]));
        let outer = std::mem::replace(&mut self.is_lenient, is_lenient);
        let values = self.pattern(want, depth);
        self.is_lenient = outer;
        match self.rng.u8(..6) {
            0..3 => values,
            3 => Pattern::any().then(values),
            4 => values.then(Pattern::any()),
            _ => values.then(self.terminal().predicate(true).then(Pattern::any()).repeat(0, None)),
        }
    }

    /// Now and then gives a `#[recover]` to a rule that is still open, and whose body yields `want`.
    pub(super) fn consider_recovery(&mut self, rule: usize, want: &Want) {
        let is_statement = self.statement == Some(rule);
        if self.uses.recovery && want.is_fixed() && (is_statement || self.one_in(if rule == 0 { 3 } else { 2 })) {
            self.grammar.rules[rule].recovery = Some(self.recovery_pattern(want));
        }
    }

    pub(super) fn recovering_template(&mut self, want: &Want, body: Pattern) -> Pattern {
        let recovery = self.recovery_pattern(want);
        let ways = [body.clone(), Pattern::Marked(Mark::Token, Box::new(recovery.clone()))];
        Pattern::Instance("recovered", vec![body, recovery], Box::new(Pattern::Recover(Box::new(ways))))
    }

    /// Ends a plain rule with a label or a `->?`, which would seldom be reached by chance.
    fn add_raises(&mut self, rule: usize) {
        let Rule { ty, is_left_recursive, body, .. } = &self.grammar.rules[rule];
        if *is_left_recursive || matches!(body, Pattern::Operators(..)) {
            return;
        }
        let (is_string, mut body) = (*ty == Some(Ty::String), body.clone());
        if self.uses.labels && self.rng.bool() {
            body = body.then(Pattern::Label { body: Box::new(self.terminal()), recovery: None });
        }
        if self.uses.fallible && is_string {
            body = body.capture(Capture::Try(self.action(1)));
        }
        self.grammar.rules[rule].body = body;
    }

    /// An entry rule that is a loop over a rule that recovers.
    pub(super) fn statements(&mut self) {
        let item = self.pick(&[Ty::String, Ty::String, Ty::String, Ty::Cow, Ty::Slice]);
        let list = Ty::Vec(Box::new(item.clone()));
        let want = Want::Values(vec![list.clone()]);
        let entry = self.open_rule(&want, Some(list));
        self.statement = Some(entry + 1);
        let is_table = self.uses.operators && item != Ty::Slice && self.rng.bool();
        let rule = if is_table { self.operator_table(Some(item.clone()), 2) } else { self.typed_rule(&item, 3) };
        self.add_raises(rule);
        let mut statement = Pattern::Call(rule);
        if self.one_in(3) {
            // The rule's failure is then often no error.
            let other = self.capture(&item, 0);
            statement = statement.or(Pattern::literal(";").then(other));
        }
        let turn = if self.one_in(3) && !self.uses.left_recursion {
            let closed = statement.then(self.terminal());
            self.recovering_template(&Want::Row(vec![item]), closed)
        } else {
            self.consuming(statement)
        };
        let all = turn.repeat(self.pick(&[0, 0, 1, 2, 3]), None).capture(Capture::Table(1));
        self.consider_recovery(entry, &want);
        let must_fail_at_times = self.grammar.rules[entry].recovery.is_some() || self.one_in(5);
        self.grammar.rules[entry].body = if must_fail_at_times { all.then(self.terminal()) } else { all };
        self.open.pop();
    }
}
