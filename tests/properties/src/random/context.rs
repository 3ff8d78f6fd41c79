//! Puts `|>`, `!<`, `%if` and arguments into a grammar that is otherwise finished, so that they meet all that it holds.
//!
//! No change here alters the values of a pattern, lets one match nothing that could not, or adds left recursion.

use super::generator::{Generator, Want};
use super::{Arguments, Capture, Condition, Count, Operand, Parameters, Pattern, Rule, Term, Text, Ty};

const COUNTS_OF_ARGUMENT: [Count; 3] = [
    Count { spelling: "k", term: Some(Term::Parameter), bounds: |k| (k, Some(k)) },
    Count { spelling: "..=k + 1", term: Some(Term::Parameter), bounds: |k| (0, Some(k + 1)) },
    Count { spelling: "k..", term: Some(Term::Parameter), bounds: |k| (k, None) },
];

/// What a pattern knows of the group `v`.
#[derive(Clone, Copy, PartialEq)]
enum Variable {
    /// It may have one of its own.
    Absent,
    /// There is one outside the template that it is given to.
    OutOfReach,
    Text,
    Number,
}

/// Where a pattern stands.
#[derive(Clone, Copy)]
struct Place {
    rule: usize,
    /// Whether a call here may be left-recursive.
    is_left: bool,
    variable: Variable,
    /// The larger, the fewer patterns are changed.
    rarity: usize,
}

fn within(text: Pattern, body: Pattern) -> Pattern {
    Pattern::Within(Box::new([text, body]))
}

fn holds(pattern: &Pattern, is_wanted: impl Fn(&Pattern) -> bool) -> bool {
    pattern.descendants().into_iter().any(is_wanted)
}

fn has_call(pattern: &Pattern) -> bool {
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

    fn choose_parameters(&mut self, rule: usize) {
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
    fn consider_guarded_recursion(&mut self, index: usize, rule: &mut Rule) {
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

    fn condition(&mut self, place: Place) -> Pattern {
        Pattern::Condition(Condition::Differs(self.term(place), self.rng.usize(..5)))
    }

    /// `changed` in the template that takes an argument.
    fn unless(&mut self, original: &Pattern, changed: Pattern, place: Place) -> Pattern {
        // A count and its group cannot be parted.
        if holds(original, |part| matches!(part, Pattern::Capture(Capture::Named("n"), _) | Pattern::Counted(..))) {
            return changed;
        }
        let body = Pattern::Condition(Condition::Differs(Term::OfTemplate, 1)).then(changed.clone());
        let expansion = Pattern::With(Arguments::Template(self.term(place)), Box::new(body));
        Pattern::Instance("unless", vec![changed], Box::new(expansion))
    }

    fn look_behind(&mut self) -> Pattern {
        let class = match self.rng.u8(..4) {
            0 => self.class(),
            1 => Pattern::literal(" "),
            _ => self.word(1),
        };
        Pattern::NotAfter(Box::new(class))
    }

    fn call_in_context(&mut self, rule: usize, place: Place) -> Pattern {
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

    /// The `p` of a `p |> q`. It consumes something.
    fn text(&mut self, place: Place) -> Pattern {
        let any = Pattern::any;
        let text = match self.rng.u8(..10) {
            0..4 if place.variable == Variable::Number => {
                let count =
                    Count { spelling: "size(v) + 1", term: Some(Term::GroupSize), bounds: |v| (v + 1, Some(v + 1)) };
                Pattern::Counted(Box::new(any()), count)
            }
            0 => any().repeat(1, None),
            1..4 => Pattern::Times(Box::new(any()), self.pick(&[1, 2, 2, 3, 4])),
            4 if self.grammar.rules[place.rule].parameters != Parameters::None => {
                let count = Count { spelling: "k + 1", term: Some(Term::Parameter), bounds: |k| (k + 1, Some(k + 1)) };
                Pattern::Counted(Box::new(any()), count)
            }
            4..8 => Pattern::class(&[(';', ';'), (',', ',')], true).repeat(1, None),
            _ => {
                let lexical = self.lexical(2);
                self.consuming(lexical)
            }
        };
        match self.rng.u8(..12) {
            0 => text.capture(Capture::Text),
            1 if self.uses.fallible => text.capture(Capture::Try(self.action(1))),
            2 if self.uses.match_time => text.capture(Capture::MatchTime(self.action(1))),
            3 if self.uses.back_references => text.capture(Capture::Named("g")),
            _ => text,
        }
    }

    /// `changed`, which was the `original`, on one side of a `|>` or on both.
    fn enclosed(&mut self, original: &Pattern, changed: Pattern, may_grow: bool, place: Place) -> Pattern {
        let rest = Pattern::any().repeat(0, None);
        let is_closed = !self.grammar.has_captures(original);
        match self.rng.u8(..8) {
            0..2 if is_closed => {
                let check = self.lexical(1);
                let body = if self.rng.bool() { check.optional() } else { check.predicate(true) };
                within(changed, if self.one_in(4) { body } else { body.then(rest) })
            }
            // The text lacks the `;` that it needs after it, so the recursion ends.
            _ if may_grow => {
                let run = Pattern::class(&[(';', ';')], true).repeat(1, None);
                within(run.then(Pattern::literal(";").predicate(false)), changed).then(Pattern::literal(";"))
            }
            0..4 if !has_call(original) && !holds(original, |part| matches!(part, Pattern::Counted(..))) => {
                let updates = holds(original, |part| matches!(part, Pattern::Capture(Capture::Accumulate(_), _)));
                within(if updates { self.text(place) } else { original.clone() }, changed)
            }
            2..6 => {
                let run = Pattern::class(&[(';', ';')], true).repeat(usize::from(!self.may_be_empty(original)), None);
                // Only a token takes the blanks at its end.
                let is_token = !self.grammar.blanks.is_empty() && !self.uses.left_recursion && !self.one_in(4);
                let run = if is_token { run.glued() } else { run };
                let end = if self.one_in(4) { Pattern::literal(";").optional() } else { Pattern::literal(";") };
                within(run, changed).then(end)
            }
            6 if self.rng.bool() => within(self.text(place), changed),
            6 if self.uses.arguments && place.variable == Variable::Absent => {
                let run = Pattern::class(&[(';', ';')], true).repeat(1, None).capture(Capture::Named("v"));
                let condition = Pattern::Condition(Condition::Differs(Term::GroupSize, 0));
                within(run, condition.then(changed)).then(Pattern::literal(";"))
            }
            _ => within(self.text(place), changed.then(rest)),
        }
    }
}
