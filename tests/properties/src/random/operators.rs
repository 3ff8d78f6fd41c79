//! Operator tables that yield a `String`, a `Cow` or nothing.

use super::generator::{Generator, Want};
use super::{Capture, Fixity, Level, Operand, Pattern, Rule, Ty};

/// The operators. They are few, and some begin others, so that they meet in one table.
const SIGNS: [&str; 10] = ["+", "+", "++", "+<", "<", "<<", "<+<", "*", "c", "cb"];
const FIXITIES: [Fixity; 6] =
    [Fixity::Left, Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix, Fixity::Postfix];

struct Table {
    rule: usize,
    /// The type of its value, if it yields one.
    ty: Option<Ty>,
    named_levels: Vec<usize>,
}

impl Generator {
    pub(super) fn operator_table(&mut self, ty: Option<Ty>, depth: usize) -> usize {
        // Only a type keeps a rule's groups to itself.
        let ty = ty.or(self.uses.back_references.then_some(Ty::Tuple(Vec::new())));
        let value = ty.clone().filter(|ty| *ty != Ty::Tuple(Vec::new()));
        let want = value.clone().map_or(Want::Nothing, |ty| Want::Values(vec![ty]));
        let rule = self.open_rule(&want, ty);
        // A stray call at either end of an alternative would change its shape.
        let offer = std::mem::replace(&mut self.offers[rule], Want::Withheld);
        let level = |number| Level { number, fixity: self.pick(&FIXITIES), is_named: self.one_in(3) };
        let mut levels = Vec::from_iter((0..5).map(level));
        levels.truncate(self.rng.usize(1..6));
        let named_levels = levels.iter().filter(|level| level.is_named).map(|level| level.number).collect();
        let (table, mut rows) = (Table { rule, ty: value, named_levels }, Vec::new());
        for level in levels {
            for _ in 0..self.pick(&[1, 1, 2]) {
                rows.push((self.operation(&table, level.fixity), Some(level)));
            }
        }
        let mut operands = vec![self.operand(&want, depth)];
        if self.rng.bool() {
            operands.push(Pattern::Sequence(vec![Pattern::literal("["), Pattern::Call(rule), Pattern::literal("]")]));
        }
        for operand in operands {
            let place = if self.one_in(3) { self.rng.usize(..=rows.len()) } else { rows.len() };
            rows.insert(place, (operand, None));
        }
        let (alternatives, levels) = rows.into_iter().unzip();
        self.grammar.rules[rule].body = Pattern::Operators(alternatives, levels);
        self.offers[rule] = offer;
        self.consider_recovery(rule, &want);
        self.open.pop();
        rule
    }

    fn operand(&mut self, want: &Want, depth: usize) -> Pattern {
        // A short operand leaves the input to the operators.
        let depth = if self.rng.bool() { 0 } else { depth };
        let operand = self.pattern(want, depth);
        // The table itself stays off left-recursive cycles.
        if self.uses.left_recursion { self.terminal().then(operand) } else { self.consuming(operand) }
    }

    fn sign(&mut self) -> Pattern {
        match self.rng.u8(..8) {
            0 => Pattern::class(&[('+', '+'), ('<', '<')], false),
            1 => Pattern::Literal { text: self.pick(&SIGNS).into(), any_case: true },
            _ => Pattern::literal(self.pick(&SIGNS)),
        }
    }

    fn operator(&mut self) -> Pattern {
        match self.rng.u8(..16) {
            0..2 => self.sign().or(self.sign()),
            2 => self.sign().then(self.sign()),
            3 => self.sign().then(self.lexical(1)),
            4 => self.sign().predicate(true).then(self.sign()),
            5 => self.sign().optional().then(self.sign()),
            6 => self.terminal(),
            7..9 => {
                let body = if self.rng.bool() { self.sign() } else { self.sign().then(self.sign()) };
                let rule = Rule { mark: self.mark(), ..Rule::new(None, body) };
                self.helper(rule)
            }
            _ => self.sign(),
        }
    }

    fn last_operand(&mut self, table: &Table) -> Pattern {
        let call = Pattern::Operand(table.rule, Operand::Last);
        if !self.uses.labels || !self.one_in(4) {
            return call;
        }
        let recovery = match &table.ty {
            Some(Ty::String) => self.lexical(1).capture(Capture::Apply(self.action(1))),
            Some(_) => self.lexical(1).capture(Capture::Template("?")),
            None => self.lexical(1),
        };
        self.helper(Rule::new(table.ty.clone(), recovery));
        Pattern::Label { body: Box::new(call), recovery: Some(self.offers.len() - 1) }
    }

    /// An alternative with an operator.
    fn operation(&mut self, table: &Table, fixity: Fixity) -> Pattern {
        let mut parts = vec![self.operator()];
        let mut operands = 0;
        match self.rng.u8(..8) {
            0 => parts.extend([Pattern::Call(table.rule), self.sign()]),
            1..4 if !table.named_levels.is_empty() => {
                let level = *self.rng.choice(&table.named_levels).unwrap();
                parts.push(Pattern::Operand(table.rule, Operand::Named(level)));
                parts.extend((fixity != Fixity::Postfix || self.rng.bool()).then(|| self.sign()));
            }
            _ => {}
        }
        operands += usize::from(parts.len() > 1);
        if fixity != Fixity::Postfix {
            parts.push(self.last_operand(table));
            operands += 1;
        }
        let left = (fixity != Fixity::Prefix).then_some(Pattern::Operand(table.rule, Operand::First));
        match table.ty {
            Some(Ty::String) => self.recorded(left, parts, operands),
            Some(_) => {
                if self.rng.bool() {
                    parts[0] = parts[0].clone().capture(Capture::Template("<%0%%>"));
                }
                Pattern::Sequence(left.into_iter().chain(parts).collect()).capture(Capture::Substitution)
            }
            None => Pattern::Sequence(left.into_iter().chain(parts).collect()),
        }
    }

    /// Makes one `String` of the left operand and of `parts`, which begin with the operator and yield `arity` more.
    fn recorded(&mut self, left: Option<Pattern>, mut parts: Vec<Pattern>, mut arity: usize) -> Pattern {
        let whole = |left: Option<Pattern>, parts| Pattern::Sequence(left.into_iter().chain(parts).collect());
        let kind = self.rng.u8(..12);
        match kind {
            0 => return whole(left, parts).capture(Capture::Lend(1)),
            1 => return whole(left, parts).capture(Capture::Table(1)).capture(Capture::Apply(self.action(1))),
            2 if left.is_some() && arity > 0 => return whole(left, parts).capture(Capture::Fold(self.action(1))),
            3 if left.is_some() => {
                parts[0] = parts[0].clone().capture(Capture::Named("x"));
                let left = left.map(|left| left.capture(Capture::Named("y")));
                if arity == 0 {
                    return whole(left, parts).capture(Capture::Block);
                }
                return whole(left, vec![Pattern::Sequence(parts).capture(Capture::Nth(0))]).capture(Capture::Block);
            }
            _ => {}
        }
        let capture = match self.rng.u8(..6) {
            0 if self.uses.match_time => Some(Capture::MatchTime(self.action(1))),
            1 if self.uses.fallible => Some(Capture::Try(self.action(1))),
            0..3 => None,
            _ => Some(self.pick(&[Capture::Text, Capture::Text, Capture::Span])),
        };
        if let Some(capture) = capture {
            parts[0] = parts[0].clone().capture(capture);
            arity += 1;
        }
        if self.one_in(5) {
            parts.insert(self.pick(&[0, 1, parts.len()]), Pattern::position());
            arity += 1;
        }
        if self.one_in(8) {
            parts.push(self.sign().predicate(true));
        }
        if kind == 4 && left.is_some() {
            return whole(left, vec![Pattern::Sequence(parts).capture(Capture::Accumulate(self.action(arity.max(1))))]);
        }
        arity += usize::from(left.is_some());
        let around = self.pick(&[Capture::Span, Capture::Span, Capture::Text]);
        let (given, more) = match kind {
            5..8 => (whole(left, parts).capture(around), 1),
            8 if left.is_some() => (whole(left.map(|left| left.capture(around)), parts), 1),
            _ => (whole(left, parts), 0),
        };
        let action = self.action(arity + more);
        given.capture(if self.uses.fallible && self.one_in(3) { Capture::Try(action) } else { Capture::Apply(action) })
    }
}
