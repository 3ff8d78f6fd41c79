//! Which rules take arguments, what their calls give them, and conditions.

use super::context::{Place, Variable, holds};
use super::generator::Generator;
use super::{Arguments, Capture, Condition, Parameters, Pattern, Rule, Term, Text, Ty};

impl Generator {
    pub(super) fn choose_parameters(&mut self, rule: usize) {
        let names_it = |part: &Pattern| matches!(*part, Pattern::Label { recovery: Some(own), .. } if own == rule);
        // A call that gives arguments cannot be left-recursive, and a label gives none.
        if !self.grammar.patterns().any(names_it) && !self.may_share_left_cycle(rule) && !self.one_in(3) {
            let has_text = rule > 0 && self.one_in(3);
            self.grammar.rules[rule].parameters = if has_text { Parameters::NumberAndText } else { Parameters::Number };
        }
    }

    fn may_share_left_cycle(&self, rule: usize) -> bool {
        let callees = |caller: usize| self.left_callees(&self.grammar.rules[caller].body);
        let (mut pending, mut seen) = (callees(rule), Vec::new());
        pending.retain(|&callee| callee != rule);
        while let Some(callee) = pending.pop() {
            if !seen.contains(&callee) {
                seen.push(callee);
                pending.extend(callees(callee));
            }
        }
        seen.contains(&rule)
    }

    fn left_callees(&self, pattern: &Pattern) -> Vec<usize> {
        let mut parts = pattern.children();
        match pattern {
            &Pattern::Call(rule) => return vec![rule],
            Pattern::Sequence(_) => {
                parts = parts.split_inclusive(|part| !self.may_be_empty(part)).next().unwrap_or_default();
            }
            _ => {}
        }
        parts.iter().flat_map(|part| self.left_callees(part)).collect()
    }

    /// Now and then lets a rule call itself where it began, for as long as a condition on its argument allows.
    pub(super) fn consider_guarded_recursion(&mut self, index: usize, rule: &mut Rule) {
        let Some(Arguments::Rule(_, text)) = rule.parameters.passed_on() else { return };
        let has_its_type = rule.ty == Some(Ty::String) && self.grammar.yields(&rule.body);
        let is_plain = !self.uses.left_recursion && !matches!(rule.body, Pattern::Operators(..));
        if has_its_type && is_plain && self.one_in(3) {
            let call = Pattern::With(Arguments::Rule(Term::Successor, text), Box::new(Pattern::Call(index)));
            let guard = Pattern::Condition(Condition::IsBelow(Term::Parameter, 2));
            let deeper = Pattern::Sequence(vec![guard, call, self.terminal().optional()]);
            rule.body = deeper.or(Pattern::literal("").then(rule.body.clone()));
        }
    }

    fn term(&mut self, place: Place) -> Term {
        let parameters = self.grammar.rules[place.rule].parameters;
        match self.rng.u8(..8) {
            0..4 if matches!(place.variable, Variable::Text | Variable::Number) => Term::GroupSize,
            2..4 if parameters == Parameters::NumberAndText => Term::TextSize,
            0..5 if parameters != Parameters::None => Term::Parameter,
            5..7 if parameters != Parameters::None => Term::Successor,
            _ if self.one_in(4) => Term::Field(self.rng.usize(..4)),
            _ => Term::Constant(self.rng.usize(..4)),
        }
    }

    pub(super) fn condition(&mut self, place: Place) -> Pattern {
        Pattern::Condition(Condition::Differs(self.term(place), self.rng.usize(..5)))
    }

    /// `changed` in the template that takes an argument.
    pub(super) fn unless(&mut self, original: &Pattern, changed: Pattern, place: Place) -> Pattern {
        // A count and its group cannot be parted.
        if holds(original, |part| matches!(part, Pattern::Capture(Capture::Named("n"), _) | Pattern::Counted(..))) {
            return changed;
        }
        let body = Pattern::Condition(Condition::Differs(Term::OfTemplate, 1)).then(changed.clone());
        let expansion = Pattern::With(Arguments::Template(self.term(place)), Box::new(body));
        Pattern::Instance("unless", vec![changed], Box::new(expansion))
    }

    pub(super) fn call_in_context(&mut self, rule: usize, place: Place) -> Pattern {
        let Some(own) = self.grammar.rules[rule].parameters.passed_on() else { return Pattern::Call(rule) };
        let text = matches!(own, Arguments::Rule(_, Some(_))).then(|| match self.rng.u8(..4) {
            0..3 if place.variable == Variable::Text => Text::Group,
            0..3 if self.grammar.rules[place.rule].parameters == Parameters::NumberAndText => Text::Parameter,
            _ => Text::Constant(self.rng.usize(..4)),
        });
        let arguments = Arguments::Rule(self.term(place), text);
        if rule == place.rule && (place.is_left || arguments == own || self.rng.bool()) {
            Pattern::Call(rule)
        } else {
            Pattern::With(arguments, Box::new(Pattern::Call(rule)))
        }
    }
}
