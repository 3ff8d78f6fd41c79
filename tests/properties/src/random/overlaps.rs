//! Alternatives that begin alike, in the shapes whose repeated work a compiler may share.

use super::generator::{Generator, Want};
use super::{Capture, Overlap, Pattern, Rule, Ty};

/// The start that alternatives have in common.
#[derive(Clone)]
struct Shared {
    pattern: Pattern,
    /// What `pattern` yields.
    want: Want,
}

fn overlap(kind: Overlap, pattern: Pattern) -> Pattern {
    Pattern::Overlapping(kind, Box::new(pattern))
}

fn is_string(want: &Want) -> bool {
    matches!(want, Want::Values(types) | Want::Row(types) if types[..] == [Ty::String])
}

impl Generator {
    pub(super) fn overlapping(&mut self, want: &Want, depth: usize) -> Pattern {
        let takes_any_number = !matches!(want, Want::Values(_) | Want::Row(_));
        match self.rng.u8(..10) {
            0..2 if takes_any_number => self.list_with_last(want, depth),
            2 if want.is_fixed() => self.after_predicate(want, depth),
            3..5 if *want == Want::Nothing || is_string(want) => self.literals(want),
            5 if *want == Want::Nothing || is_string(want) => self.nest(is_string(want), depth),
            _ => {
                let want_of_start = match self.rng.u8(..4) {
                    0 => Want::Nothing,
                    1 if is_string(want) => Want::Values(vec![self.ty(1)]),
                    _ => want.clone(),
                };
                let shared = self.shared(want_of_start, depth);
                self.alternatives(&shared, want, None)
            }
        }
    }

    /// An entry rule that is sure to overlap. Consecutive seeds give it different shapes.
    pub(super) fn overlapping_entry(&mut self, seed: u64) {
        let want = Want::Values(vec![Ty::String]);
        let list = Ty::Vec(Box::new(Ty::String));
        let entry = self.open_rule(&Want::Values(vec![list.clone()]), Some(list));
        let item = match seed % 7 {
            0..3 => self.nest(true, 2),
            3 => self.after_predicate(&want, 2),
            4 => self.literals(&want),
            _ => self.overlapping(&want, 2),
        };
        let item = self.helper(Rule::new(Some(Ty::String), item));
        let items = if self.rng.bool() { self.separated(item) } else { self.list(item) };
        self.grammar.rules[entry].body = items.capture(Capture::Table(1));
        self.open.pop();
    }

    /// A common start. It is written out in each alternative, so a large one is made a rule.
    fn shared(&mut self, want: Want, depth: usize) -> Shared {
        let roll = self.rng.u8(..6);
        let known = if roll < 2 { self.known_rule(&want, false) } else { None };
        let mut pattern = match (known, &want, roll) {
            (Some(call), ..) => call,
            (_, Want::Values(types) | Want::Row(types), 0..4) if types.len() == 1 => {
                Pattern::Call(self.typed_rule(&types[0], depth))
            }
            (_, Want::Nothing, 0..4) => {
                let ty = self.one_in(3).then_some(Ty::Tuple(Vec::new()));
                Pattern::Call(self.rule(&want, ty, depth))
            }
            _ => self.pattern(&want, depth.min(1)),
        };
        if self.one_in(4) {
            pattern = self.valueless(0).then(pattern);
        }
        if self.uses.labels && self.one_in(3) {
            pattern = self.terminal().then(Pattern::Label { body: Box::new(pattern), recovery: None });
        }
        Shared { pattern, want }
    }

    /// What follows the common start in one alternative, and mostly tells it from the others.
    fn divergence(&mut self) -> Pattern {
        if self.one_in(4) { self.lexical(1) } else { Pattern::literal(self.pick(&["+", "-", "++", "!", ";", "+-"])) }
    }

    /// A choice whose alternatives begin with `shared`, but for an unrelated one now and then. Some may end with `recursion`.
    fn alternatives(&mut self, shared: &Shared, want: &Want, recursion: Option<&Pattern>) -> Pattern {
        let (count, mut all, mut is_interrupted) = (self.pick(&[2, 2, 3, 3, 4]), Vec::new(), false);
        for index in 0..count {
            let is_bare = index + 1 == count && (recursion.is_some() || !self.one_in(3));
            let recursion = recursion.filter(|_| !is_bare && !self.one_in(4));
            let divergence = (!is_bare).then(|| self.divergence());
            let (alternative, mut overlaps) = self.alternative(shared, want, divergence, recursion);
            overlaps.extend(is_interrupted.then_some(Overlap::Interrupted));
            all.push(
                overlaps.into_iter().filter(|_| index > 0).fold(alternative, |inside, kind| overlap(kind, inside)),
            );
            if index + 1 < count && (self.one_in(4) || index == 1) {
                let unrelated = self.pattern(want, 0);
                all.push(self.terminal().then(unrelated));
                is_interrupted = true;
            }
        }
        Pattern::Choice(all)
    }

    /// One alternative of such a choice, and the ways in which it holds the common start.
    fn alternative(
        &mut self,
        shared: &Shared,
        want: &Want,
        divergence: Option<Pattern>,
        recursion: Option<&Pattern>,
    ) -> (Pattern, Vec<Overlap>) {
        let (start, has_value) = (shared.pattern.clone(), shared.want != Want::Nothing);
        let is_bare = divergence.is_none() && shared.want == *want;
        if is_bare && matches!(start, Pattern::Call(rule) if self.grammar.rules[rule].ty.is_some()) {
            return (start, vec![Overlap::Direct]);
        }
        let is_applied =
            is_string(want) && has_value && (shared.want != *want || recursion.is_some() || self.rng.bool());
        let mut rest = Vec::from_iter(divergence.into_iter().chain(recursion.cloned()));
        if !is_applied && shared.want != *want {
            rest.push(self.pattern(want, 0));
        }
        // Even an empty rest keeps the alternatives of a choice in `start` apart from these.
        let rest = if rest.is_empty() { Pattern::literal("") } else { Pattern::Sequence(rest) };
        let (mut whole, mut overlaps) = (start.clone().then(rest.clone()), Vec::new());
        if !self.uses.left_recursion && self.one_in(3) {
            whole = Pattern::Instance("both", vec![start, rest], Box::new(whole));
            overlaps.push(Overlap::InTemplate);
        }
        if is_applied {
            whole = self.applied(whole, 1 + usize::from(recursion.is_some()));
            overlaps.push(Overlap::Captured);
        }
        if !self.uses.left_recursion && want.is_fixed() && self.one_in(3) {
            let ty = (is_string(want) && self.rng.bool()).then_some(Ty::String);
            whole = self.helper(Rule::new(ty, whole));
            overlaps.push(Overlap::InRule);
        }
        (whole, if overlaps.is_empty() { vec![Overlap::Direct] } else { overlaps })
    }

    /// Makes one `String` of the values of `pattern`.
    fn applied(&mut self, pattern: Pattern, values: usize) -> Pattern {
        let (pattern, action) = match self.rng.u8(..6) {
            0 => (pattern.capture(Capture::Span), self.action(values + 1)),
            1 => (pattern.capture(Capture::Text), self.action(values + 1)),
            _ => (pattern, self.action(values)),
        };
        pattern.capture(match self.rng.u8(..4) {
            0 if self.uses.match_time => Capture::MatchTime(action),
            1 if self.uses.fallible => Capture::Try(action),
            _ => Capture::Apply(action),
        })
    }

    /// A call of `e` in `e <- t '+' e / t '-' e / t` and `t <- '[' e ']' / atom`.
    fn nest(&mut self, has_value: bool, depth: usize) -> Pattern {
        let want = if has_value { Want::Values(vec![Ty::String]) } else { Want::Nothing };
        let ty = if has_value { Some(Ty::String) } else { self.rng.bool().then_some(Ty::Tuple(Vec::new())) };
        let outer = self.open_rule(&want, ty.clone());
        let is_typed = self.uses.left_recursion || !self.one_in(4);
        let inner = self.open_rule(&want, ty.filter(|_| is_typed));
        // A random atom often takes the closing bracket, so most are a letter.
        let mut atom = Pattern::class(&[('a', 'c')], false);
        if self.one_in(4) {
            atom = atom.then(self.pattern(&want, depth.min(2)));
        } else if has_value {
            atom = self.applied(atom.capture(Capture::Text), 1);
        }
        let mut close = Pattern::literal("]");
        if self.uses.labels && self.rng.bool() {
            close = Pattern::Label { body: Box::new(close), recovery: None };
        }
        let bracket = Pattern::Sequence(vec![Pattern::literal("["), Pattern::Call(outer), close]);
        self.grammar.rules[inner].body = overlap(Overlap::Recursive, bracket).or(atom);
        self.consider_recovery(inner, &want);
        self.open.pop();
        let shared = Shared { pattern: Pattern::Call(inner), want: want.clone() };
        let recursion = Pattern::Call(outer);
        self.grammar.rules[outer].body = self.alternatives(&shared, &want, Some(&recursion));
        self.open.pop();
        recursion
    }

    /// `&(x '!') x`, and perhaps `/ x '+'`.
    fn after_predicate(&mut self, want: &Want, depth: usize) -> Pattern {
        let Shared { pattern, .. } = self.shared(want.clone(), depth);
        let (divergence, negated) = (self.divergence(), self.one_in(4));
        let guard = pattern.clone().then(divergence.clone()).predicate(negated);
        let guarded = guard.then(overlap(Overlap::AfterPredicate, pattern.clone()));
        let guarded = if negated { guarded } else { guarded.then(divergence) };
        if self.rng.bool() { guarded.or(pattern.then(self.divergence())) } else { guarded }
    }

    fn list_with_last(&mut self, want: &Want, depth: usize) -> Pattern {
        let Shared { pattern, .. } = self.shared(want.clone(), depth);
        self.separated(pattern)
    }

    /// `(x ';')* x?` or `(x ',')* x`.
    fn separated(&mut self, item: Pattern) -> Pattern {
        let turns =
            item.clone().then(Pattern::literal(self.pick(&[";", ";", ","]))).repeat(self.pick(&[0, 0, 1]), None);
        let last = overlap(Overlap::AfterLoop, item);
        turns.then(if self.rng.bool() { last.optional() } else { last })
    }

    /// A choice of many literals, most of which begin as an earlier one does.
    fn literals(&mut self, want: &Want) -> Pattern {
        let (mut texts, mut all) = (Vec::<String>::new(), Vec::new());
        let (mixes_cases, is_each_applied) = (self.rng.bool(), is_string(want) && self.one_in(3));
        for _ in 0..self.pick(&[8, 9, 12, 17, 24, 40]) {
            let earlier = self.rng.choice(&texts).cloned().filter(|_| !self.one_in(6)).unwrap_or_default();
            let mut text = String::from_iter(earlier.chars().take(self.rng.usize(1..5)));
            let overlaps = !text.is_empty();
            for _ in 0..self.rng.usize(if overlaps { 0..3 } else { 2..5 }) {
                text.push(if self.one_in(6) { self.character() } else { self.pick(&['a', 'b', 'c', 'A']) });
            }
            let mut literal = Pattern::Literal { text: text.clone(), any_case: mixes_cases && self.one_in(3) };
            if is_each_applied {
                literal = literal.capture(Capture::Apply(self.action(1)));
            }
            all.push(if overlaps { overlap(Overlap::Literal, literal) } else { literal });
            texts.push(text);
        }
        let choice = Pattern::Choice(all);
        if is_string(want) && !is_each_applied { choice.capture(Capture::Apply(self.action(1))) } else { choice }
    }
}
