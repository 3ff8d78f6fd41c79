//! Makes rules, and calls of those that are there already.

use super::generator::{Generator, Want};
use super::{Capture, Pattern, Rule, Ty};

impl Generator {
    /// Adds a finished rule that nothing else calls, and gives a call of it.
    pub fn helper(&mut self, rule: Rule) -> Pattern {
        self.grammar.rules.push(rule);
        self.offers.resize(self.grammar.rules.len(), Want::Withheld);
        Pattern::Call(self.offers.len() - 1)
    }

    /// Adds a rule whose body is still to be made.
    pub fn open_rule(&mut self, want: &Want, ty: Option<Ty>) -> usize {
        let index = self.grammar.rules.len();
        let is_closed = ty.is_some() || *want == Want::Nothing;
        self.offers.push(match &ty {
            Some(ty) if *ty != Ty::Tuple(Vec::new()) => Want::Row(vec![ty.clone()]),
            _ => want.clone(),
        });
        let (is_memo, has_label) = (is_closed && !self.uses.back_references && self.one_in(5), self.one_in(8));
        let mark = if self.one_in(if index == 0 { 5 } else { 2 }) { self.mark() } else { None };
        self.grammar.rules.push(Rule { is_memo, has_label, mark, ..Rule::new(ty, Pattern::any()) });
        self.open.push(index);
        index
    }

    pub fn rule(&mut self, want: &Want, ty: Option<Ty>, depth: usize) -> usize {
        let index = self.open_rule(want, ty);
        let mut body = self.pattern(want, depth);
        if self.one_in(3)
            && let Some(recursive) = self.recursive_alternative(index, want, depth)
        {
            body = match self.rng.u8(..8) {
                0..2 => body.or(recursive),
                2 if matches!(self.offers[index], Want::Nothing | Want::Replacements) => recursive.optional(),
                _ => recursive.or(body),
            };
        }
        self.consider_recovery(index, want);
        self.open.pop();
        self.grammar.rules[index].body = body;
        index
    }

    /// A tail call or a left recursion, in the shapes that people write.
    fn recursive_alternative(&mut self, rule: usize, want: &Want, depth: usize) -> Option<Pattern> {
        let is_string = self.grammar.rules[rule].ty == Some(Ty::String) && *want == Want::Values(vec![Ty::String]);
        if self.uses.left_recursion && (is_string || self.offers[rule] == Want::Nothing) {
            let is_offered = |&open: &usize| self.offers[open] == self.offers[rule] && self.may_grow(open);
            let target = self.pick(&Vec::from_iter(self.open.iter().copied().filter(is_offered)));
            self.grammar.rules[target].is_left_recursive = true;
            let is_applied = is_string && !self.one_in(3);
            let rest = if is_applied {
                want
            } else if is_string {
                &Want::Updates
            } else {
                &Want::Nothing
            };
            let rest = self.pattern(rest, depth.min(2));
            let step = Pattern::Call(target).then(self.consuming(rest));
            let body = match is_applied {
                true if self.one_in(3) => step.capture(Capture::Span).capture(Capture::Apply(self.action(3))),
                true => step.capture(Capture::Apply(self.action(2))),
                false => step,
            };
            if self.rng.bool() {
                return Some(body);
            }
            let is_typed = is_string && self.rng.bool();
            self.offers.push(if is_typed { Want::Row(vec![Ty::String]) } else { Want::Row(Vec::new()) });
            let ty = is_typed.then_some(Ty::String);
            self.grammar.rules.push(Rule::new(ty, body));
            return Some(Pattern::Call(self.offers.len() - 1));
        }
        matches!(self.offers[rule], Want::Nothing | Want::Replacements).then(|| {
            let step = self.pattern(want, depth.min(1));
            Pattern::Sequence(vec![self.terminal(), step, Pattern::Call(rule)])
        })
    }

    fn may_grow(&self, rule: usize) -> bool {
        self.grammar.rules[rule].ty.is_some() || self.offers[rule] == Want::Nothing
    }

    pub fn typed_rule(&mut self, ty: &Ty, depth: usize) -> usize {
        if self.uses.operators && matches!(ty, Ty::String | Ty::Cow) && self.budget > 0 && self.rng.bool() {
            return self.operator_table(Some(ty.clone()), depth.min(2));
        }
        let want = match ty {
            Ty::Slice | Ty::Cow if self.one_in(3) => Want::Nothing,
            Ty::Cow if self.one_in(4) => Want::Values(vec![Ty::Slice]),
            Ty::Tuple(parts) => Want::Values(parts.clone()),
            _ => Want::Values(vec![ty.clone()]),
        };
        self.rule(&want, Some(ty.clone()), depth)
    }

    /// A call of a rule that is there already. The call may be recursive.
    pub fn known_rule(&mut self, want: &Want, must_be_typed: bool) -> Option<Pattern> {
        if self.is_lenient && !self.one_in(4) {
            return None;
        }
        let fits = |&rule: &usize| {
            let offer = &self.offers[rule];
            (offer == want || matches!((offer, want), (Want::Row(a), Want::Values(b) | Want::Rows(b)) if a == b))
                && (self.grammar.rules[rule].ty.is_some() || !must_be_typed)
                && (!self.open.contains(&rule) || self.may_grow(rule) || *want == Want::Replacements)
        };
        let rule = self.rng.choice(Vec::from_iter((0..self.offers.len()).filter(fits)))?;
        if !self.open.contains(&rule) {
            Some(Pattern::Call(rule))
        } else if self.uses.left_recursion && self.may_grow(rule) && self.rng.bool() {
            self.grammar.rules[rule].is_left_recursive = true;
            Some(Pattern::Call(rule))
        } else {
            Some(self.terminal().then(Pattern::Call(rule)))
        }
    }
}
