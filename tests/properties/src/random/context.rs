//! Puts `|>`, `!<`, `%if` and arguments into a grammar that is otherwise finished, so that they meet all that it holds.
//!
//! No change here alters the values of a pattern, lets one match nothing that could not, or adds left recursion.

use super::generator::{Generator, Want};
use super::windows::within;
use super::{Capture, Condition, Count, Operand, Parameters, Pattern, Rule, Term, Ty};

const COUNTS_OF_ARGUMENT: [Count; 3] = [
    Count { spelling: "k", term: Some(Term::Parameter), bounds: |k| (k, Some(k)) },
    Count { spelling: "..=k + 1", term: Some(Term::Parameter), bounds: |k| (0, Some(k + 1)) },
    Count { spelling: "k..", term: Some(Term::Parameter), bounds: |k| (k, None) },
];

/// What a pattern knows of the group `v`.
#[derive(Clone, Copy, PartialEq)]
pub enum Variable {
    /// It may have one of its own.
    Absent,
    /// There is one outside the template that it is given to.
    OutOfReach,
    Text,
    Number,
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
pub struct Place {
    pub rule: usize,
    /// Whether a call here may be left-recursive.
    pub is_left: bool,
    pub variable: Variable,
    /// The larger, the fewer patterns are changed.
    rarity: usize,
}

pub fn holds(pattern: &Pattern, is_wanted: impl Fn(&Pattern) -> bool) -> bool {
    pattern.descendants().into_iter().any(is_wanted)
}

pub fn has_call(pattern: &Pattern) -> bool {
    holds(pattern, |part| matches!(part, Pattern::Call(_) | Pattern::Operand(..) | Pattern::Label { .. }))
}

/// Whether `pattern` gives an alternative of an operator table its shape.
fn has_operand(pattern: &Pattern) -> bool {
    holds(pattern, |part| matches!(part, Pattern::Operand(_, Operand::First | Operand::Last)))
}

impl Generator {
    pub(super) fn add_context(&mut self) {
        let count = self.grammar.rules.len();
        if self.uses.arguments {
            (0..count).for_each(|rule| self.choose_parameters(rule));
        }
        // The rules that are made from here on are left as they are, and call no others.
        self.offers = vec![Want::Withheld; count];
        let mut rules = self.grammar.rules.clone();
        // Each change makes a match less likely, so a large grammar gets hardly more than a small one.
        let rarity = 20 + self.grammar.patterns().count() / self.pick(&[1, 2, 6]);
        for (index, rule) in rules.iter_mut().enumerate() {
            let place = Place { rule: index, is_left: self.uses.left_recursion, variable: Variable::Absent, rarity };
            rule.body = self.in_context(&rule.body, place);
            rule.recovery = rule.recovery.as_ref().map(|recovery| self.in_context(recovery, place));
            self.consider_guarded_recursion(index, rule);
        }
        self.grammar.rules.splice(..count, rules);
        for index in 0..self.grammar.blanks.len() {
            let blank = self.grammar.blanks[index].clone();
            self.grammar.blanks[index] = match self.rng.u8(..8) {
                0 if self.uses.look_behind => self.look_behind().then(blank),
                1 if self.uses.windows => {
                    within(Pattern::Times(Box::new(Pattern::any()), 2), Pattern::literal(" a")).or(blank)
                }
                _ => blank,
            };
        }
    }

    fn in_context(&mut self, pattern: &Pattern, place: Place) -> Pattern {
        let has_text = self.grammar.rules[place.rule].parameters == Parameters::NumberAndText;
        let changed = match pattern {
            _ if pattern.is_empty_literal() => return pattern.clone(),
            &Pattern::Call(rule) if self.one_in(6) => self.retried(rule, place),
            &Pattern::Call(rule) => self.call_in_context(rule, place),
            Pattern::Literal { .. } if has_text && self.one_in(6) => Pattern::given_text(),
            Pattern::Sequence(parts) => self.sequence_in_context(parts, place),
            _ => self.parts_in_context(pattern, place),
        };
        if has_operand(pattern) {
            return changed;
        }
        let may_grow = place.is_left && has_call(pattern);
        // A terminal is the most common pattern, and the one that shows the least.
        match self.rng.usize(..place.rarity * if pattern.parts().is_empty() && !has_call(pattern) { 3 } else { 1 }) {
            0..3 if self.uses.windows => self.enclosed(pattern, changed, may_grow, place),
            3 if self.uses.look_behind => self.look_behind().then(changed),
            4 if self.uses.look_behind => changed.then(self.look_behind()),
            // A condition on an argument would hide left recursion.
            5 if self.uses.arguments && !may_grow => self.condition(place).then(changed),
            6 if self.uses.arguments && !place.is_left => changed.then(self.condition(place)),
            7 if self.uses.arguments && !self.uses.left_recursion && place.variable == Variable::Absent => {
                self.unless(pattern, changed, place)
            }
            _ => changed,
        }
    }

    fn parts_in_context(&mut self, pattern: &Pattern, mut place: Place) -> Pattern {
        if pattern.parts().is_empty() {
            return pattern.clone();
        } else if matches!(pattern, Pattern::Instance(..)) && place.variable != Variable::Absent {
            place.variable = Variable::OutOfReach;
        }
        let parts = pattern.parts().iter().map(|part| self.in_context(part, place)).collect();
        let mut changed = pattern.with_parts(parts);
        if self.grammar.rules[place.rule].parameters == Parameters::None || self.rng.bool() {
            return changed;
        }
        match &mut changed {
            Pattern::Capture(
                Capture::Apply(action)
                | Capture::Try(action)
                | Capture::MatchTime(action)
                | Capture::Accumulate(action)
                | Capture::Fold(action),
                _,
            ) => action.adds_argument = true,
            // Such a count is trusted to consume something, so it too would hide left recursion.
            Pattern::Repeat { body, min: 0, max: None } if !self.uses.left_recursion => {
                return Pattern::Counted(body.clone(), self.pick(&COUNTS_OF_ARGUMENT));
            }
            _ => {}
        }
        changed
    }

    /// A sequence in which a terminal may become the group `v`, for the parts after it to use.
    fn sequence_in_context(&mut self, parts: &[Pattern], mut place: Place) -> Pattern {
        let (mut changed, mut group) = (Vec::new(), None);
        for part in parts {
            let is_terminal = matches!(part, Pattern::Class { .. } | Pattern::Spelt(".", _));
            if is_terminal && self.uses.arguments && place.variable == Variable::Absent && self.one_in(3) {
                let (variable, body) = match self.rng.u8(..4) {
                    0 => {
                        let size = part.clone().capture(Capture::Size { may_fail: self.uses.fallible });
                        (Variable::Number, self.helper(Rule::new(Some(Ty::Offset), size)))
                    }
                    1..3 if self.uses.numbers => {
                        let primitive = self.pick(&["u8", "i16", "u64"]);
                        (Variable::Number, self.number(primitive))
                    }
                    _ => (Variable::Text, part.clone()),
                };
                (place.variable, group) = (variable, Some(changed.len()));
                changed.push(body.capture(Capture::Named("v")));
            } else if changed
                .iter()
                .any(|before| holds(before, |own| matches!(own, Pattern::Operand(_, Operand::Last))))
            {
                // Whatever follows the last operand must be seen to consume nothing.
                changed.push(part.clone());
            } else {
                changed.push(self.in_context(part, place));
            }
            place.is_left &= self.may_be_empty(part);
        }
        // A group that nothing uses would make a struct of a table around it.
        if let Some(group) = group {
            let condition = Condition::Differs(Term::GroupSize, self.rng.usize(..6));
            changed.insert(self.rng.usize(group + 1..=changed.len()), Pattern::Condition(condition));
        }
        Pattern::Sequence(changed)
    }

    fn look_behind(&mut self) -> Pattern {
        let class = match self.rng.u8(..4) {
            0 => self.class(),
            1 => Pattern::literal(" "),
            _ => self.word(1),
        };
        Pattern::NotAfter(Box::new(class))
    }

    /// Two calls of `rule` at one place, which a cache has to tell apart by their arguments or their texts.
    fn retried(&mut self, rule: usize, place: Place) -> Pattern {
        let mut calls = [(); 2].map(|()| self.call_in_context(rule, place));
        if self.uses.windows && !place.is_left {
            let index = self.rng.usize(..2);
            calls[index] = within(self.text(place), calls[index].clone());
        } else if !matches!(calls[0], Pattern::With(..)) {
            return calls[0].clone();
        }
        let [first, second] = calls;
        Pattern::literal("").then(first.then(self.terminal()).or(second))
    }
}
