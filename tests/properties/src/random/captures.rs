//! The captures that yield a given type.

use super::generator::{COMPUTED_COUNTS, Generator, Want};
use super::{Action, Capture, Mark, Pattern, Rule, Ty};

/// The values that make one `ty`.
fn parts(ty: &Ty) -> Vec<Ty> {
    if let Ty::Tuple(parts) = ty { parts.clone() } else { vec![ty.clone()] }
}

impl Generator {
    pub(super) fn action(&mut self, arity: usize) -> Action {
        Action { id: self.rng.u8(1..100), arity, adds_argument: false }
    }

    fn types(&mut self) -> Vec<Ty> {
        (0..self.pick(&[1, 1, 2, 3])).map(|_| self.ty(1)).collect()
    }

    /// A pattern, and an action that takes its given values.
    pub(super) fn arguments(&mut self, depth: usize) -> (Pattern, Action) {
        if depth == 0 || self.one_in(3) {
            return (self.pattern(&Want::Nothing, depth), self.action(1));
        }
        let types = self.types();
        let values = self.pattern(&Want::Values(types.clone()), depth);
        if self.grammar.is_dynamic && self.one_in(4) {
            return (self.untyped(values, types.len()), self.action(1));
        }
        (values, self.action(types.len()))
    }

    /// Puts `values`, which would be `count` typed ones, in a shape that has no Rust type, and so is for run time alone.
    fn untyped(&mut self, values: Pattern, count: usize) -> Pattern {
        let ty = self.ty(1);
        let other = self.pattern(&Want::Values(vec![ty]), 0);
        match self.rng.u8(..4) {
            0 => values.then(other.optional()).capture(Capture::Nth(self.rng.usize(1..=count + 1))),
            1 => values.then(self.terminal()).or(other),
            2 => values.capture(Capture::Named("x")).then(other.optional()).capture(Capture::Table(1)),
            _ => Pattern::Sequence(vec![self.pattern(&Want::Variables, 1), values, self.pattern(&Want::Variables, 1)])
                .capture(Capture::Table(1)),
        }
    }

    pub(super) fn valueless(&mut self, depth: usize) -> Pattern {
        match self.rng.u8(..10) {
            0..2 if self.uses.back_references => self.lexical(1).capture(Capture::Named(self.pick(&["g", "g", "h"]))),
            2..4 if self.uses.back_references => {
                let name = self.pick(&["g", "g", "h"]);
                let group = self.lexical(1).capture(Capture::Named(name));
                let reference = Pattern::BackReference(name);
                if self.one_in(3) {
                    reference.optional()
                } else {
                    group.then(self.pattern(&Want::Nothing, depth)).then(reference)
                }
            }
            4 if depth > 0 => self.arguments(depth).0.capture(Capture::Nth(0)),
            5 if depth > 0 => self.arguments(depth).0.predicate(self.one_in(3)),
            6..9 if self.uses.fallible && self.rng.bool() => self.unused_check(depth.saturating_sub(1)),
            9 => self.named_lookahead(),
            _ => self.lexical(depth.clamp(1, 2)),
        }
    }

    /// `&r r`, where errors know `r` by a name.
    fn named_lookahead(&mut self) -> Pattern {
        let (has_label, body) = (self.rng.bool(), self.lexical(1));
        let call = self.helper(Rule { has_label, mark: (!has_label).then_some(Mark::Token), ..Rule::new(None, body) });
        call.clone().predicate(false).then(call)
    }

    /// A `->?` whose value goes no further, in or out of a predicate.
    fn unused_check(&mut self, depth: usize) -> Pattern {
        let (arguments, action) = self.arguments(depth);
        let checked = arguments.capture(Capture::Try(action));
        let predicate = match self.rng.u8(..5) {
            0..2 => return checked.capture(Capture::Nth(0)),
            2 => checked,
            _ => checked.capture(Capture::MatchTime(self.action(1))),
        };
        // Whichever way the predicate goes, the parse goes on from a place that shows it.
        predicate.predicate(self.one_in(4)).then(Pattern::any()).optional()
    }

    /// One value, outside a table.
    pub(super) fn value(&mut self, ty: &Ty, depth: usize) -> Pattern {
        let inner = depth.saturating_sub(1);
        match ty {
            Ty::Option(inside) => {
                let present = self.pattern(&Want::Values(parts(inside)), inner);
                match self.rng.u8(..3) {
                    0 => present.or(self.pattern(&Want::Nothing, inner)),
                    1 => self.terminal().or(present),
                    _ => present.optional(),
                }
            }
            Ty::Vec(item) if self.rng.bool() => {
                let turn = self.pattern(&Want::Values(parts(item)), inner);
                let turn = if self.one_in(3) { turn.or(self.terminal()) } else { turn };
                self.repeated(turn)
            }
            _ => self.capture(ty, depth),
        }
    }

    /// Rows whose number varies, so that a table without a declared type is cut into the same ones.
    fn rows(&mut self, row: Vec<Ty>, depth: usize) -> Pattern {
        let one = self.pattern(&Want::Row(row.clone()), depth);
        let some = if self.one_in(4) { one.optional() } else { self.repeated(one) };
        match &row[..] {
            [key, value] if self.one_in(4) => {
                let [key, value] = [key, value].map(|ty| self.capture(ty, 0));
                let shifted = self.looped(value.clone().then(key.clone()));
                Pattern::Sequence(vec![key, shifted, value, some])
            }
            _ if self.rng.bool() => self.pattern(&Want::Rows(row), depth).then(some),
            _ => some,
        }
    }

    fn string(&mut self, depth: usize) -> Pattern {
        match self.rng.u8(..if depth == 0 { 5 } else { 10 }) {
            0..2 if self.uses.match_time => {
                let (arguments, action) = self.arguments(depth);
                arguments.capture(Capture::MatchTime(action))
            }
            2..4 if self.uses.fallible => {
                let (arguments, action) = self.arguments(depth);
                arguments.capture(Capture::Try(action))
            }
            4 if self.uses.fallible && self.uses.match_time => {
                let (arguments, action) = self.arguments(depth);
                arguments.capture(Capture::Try(action)).capture(Capture::MatchTime(self.action(1)))
            }
            5..7 => self.pattern(&Want::Variables, depth + 1).capture(Capture::Block),
            7 => {
                let row = self.types();
                self.rows(row.clone(), depth).capture(Capture::Lend(row.len()))
            }
            8.. => {
                let (first, types) = (self.pattern(&Want::Row(vec![Ty::String]), depth), self.types());
                let action = self.action(types.len());
                first.then(self.pattern(&Want::Operands(types), depth + 1)).capture(Capture::Fold(action))
            }
            _ => {
                let (arguments, action) = self.arguments(depth);
                arguments.capture(Capture::Apply(action))
            }
        }
    }

    fn cow(&mut self, depth: usize) -> Pattern {
        match self.rng.u8(..5) {
            0 => self.pattern(&Want::Nothing, depth).capture(Capture::Template(self.pick(&["", "k", "%0", "<%0%%>"]))),
            1 if depth > 0 => {
                let types = vec![self.pick(&[Ty::Slice, Ty::Cow]), self.pick(&[Ty::String, Ty::Offset])];
                self.pattern(&Want::Values(types), depth)
                    .capture(Capture::Template(self.pick(&["%1", "%2-%1", "%2%0"])))
            }
            2 if !self.grammar.blanks.is_empty() => {
                // An empty capture lies past the blanks, which may or may not come to be consumed.
                let [before, after] = [(); 2].map(|()| self.pattern(&Want::Replacements, depth));
                let before = before.then(Pattern::position());
                let before =
                    if self.uses.left_recursion || self.rng.bool() { before } else { self.marked_template(before) };
                before.then(after.optional()).capture(Capture::Substitution)
            }
            _ => self.pattern(&Want::Replacements, depth + usize::from(depth > 0)).capture(Capture::Substitution),
        }
    }

    /// One capture with one value.
    pub(super) fn capture(&mut self, ty: &Ty, depth: usize) -> Pattern {
        let (inner, want) = (depth.saturating_sub(1), Want::Values(vec![ty.clone()]));
        let (roll, is_dynamic) = (self.rng.u8(..12), self.grammar.is_dynamic);
        if roll < 2
            && let Some(call) = self.known_rule(&want, true)
        {
            return call;
        }
        match (ty, roll) {
            (_, 2..4) if depth > 0 => Pattern::Call(self.typed_rule(ty, depth)),
            (_, 4) if depth > 0 => self.pattern(&want, inner).capture(Capture::Group),
            // At run time a loop or an option would shift the values, and the second might be one that fits no text.
            (_, 5) if depth > 0 && !(is_dynamic && matches!(ty, Ty::Vec(_) | Ty::Option(_))) => {
                let types = vec![self.ty(usize::from(!is_dynamic)), ty.clone(), self.ty(0)];
                self.pattern(&Want::Values(types), inner).capture(Capture::Nth(2))
            }
            (Ty::Slice, 6..8) if self.uses.computed_counts => {
                let units = Pattern::Counted(Box::new(Pattern::any()), self.pick(&COMPUTED_COUNTS));
                self.count_group().then(units.capture(Capture::Text))
            }
            (Ty::Span, _) => self.pattern(&Want::Nothing, inner).capture(Capture::Span),
            (Ty::Slice, _) => {
                self.pattern(&Want::Nothing, inner).capture(self.pick(&[Capture::Text, Capture::Text, Capture::Group]))
            }
            (Ty::Offset, _) => Pattern::position(),
            (Ty::Number("i64"), 6..8) => {
                let body = self.narrow_numbers();
                self.helper(Rule::new(Some(ty.clone()), body))
            }
            (Ty::Number(primitive), _) => self.number(primitive),
            (Ty::Cow, _) => self.cow(inner),
            (Ty::String, _) => self.string(inner),
            (Ty::Tuple(_), _) => Pattern::Call(self.typed_rule(ty, inner)),
            (Ty::Vec(item), _) => self.rows(parts(item), inner).capture(Capture::Table(parts(item).len())),
            (Ty::Option(inside), 6..) if **inside == Ty::Offset => self.lexical(1).capture(Capture::Query),
            (Ty::Option(_), _) => self.value(ty, inner).capture(Capture::Group),
        }
    }
}
