//! Patterns without captures, among them the shapes that the optimiser rewrites.

use super::generator::Generator;
use super::{Mark, Pattern};

fn class(ranges: &[(char, char)], negated: bool) -> Box<Pattern> {
    Box::new(Pattern::class(ranges, negated))
}

impl Generator {
    pub(super) fn character(&mut self) -> char {
        self.pick(self.grammar.alphabet())
    }

    pub(super) fn word(&mut self, length: usize) -> Pattern {
        Pattern::Literal { text: (0..length).map(|_| self.character()).collect(), any_case: self.one_in(6) }
    }

    pub(super) fn class(&mut self) -> Pattern {
        let count = self.pick(&[1, 1, 2, 2, 3, 7]);
        let range = |_| {
            let (a, b) = (self.character(), self.character());
            if self.one_in(3) { (a.min(b), a.max(b)) } else { (a, a) }
        };
        Pattern::Class { ranges: (0..count).map(range).collect(), negated: self.one_in(3) }
    }

    /// The meanings of what `actions` defines.
    fn rust_pattern(&mut self) -> Pattern {
        let pairs = Pattern::literal("a")
            .then(Pattern::literal("b").repeat(0, None))
            .then(Pattern::literal(",").predicate(true));
        let (spelling, meaning) = match self.rng.u8(..4) {
            0 => ("%is_early", Pattern::class(&[('a', 'b')], false)),
            1 => ("%(\"ab\")", Pattern::literal("ab")),
            2 => ("borrowed", pairs),
            _ => ("%(Other.rule())", pairs),
        };
        Pattern::Spelt(spelling, Box::new(Pattern::Marked(Mark::Foreign, Box::new(meaning))))
    }

    /// A pattern that consumes.
    pub(super) fn terminal(&mut self) -> Pattern {
        match self.rng.u8(..16) {
            _ if self.is_lenient && !self.one_in(8) => Pattern::any(),
            0..5 => self.word(1),
            5..7 => self.word(2),
            7 => self.word(3),
            8..10 => Pattern::any(),
            10 => Pattern::Spelt("%l", class(&[('a', 'z')], false)),
            11 => Pattern::Spelt("%A", class(&[('a', 'z'), ('A', 'Z')], true)),
            12 if self.uses.rust_patterns => self.rust_pattern(),
            13 if self.grammar.word.is_some() => Pattern::Keyword,
            14 if self.grammar.word.is_some() => self.name(),
            _ => self.class(),
        }
    }

    /// A run of a class, which a search may skip.
    fn run(&mut self) -> Pattern {
        let class = self.class();
        match self.rng.u8(..6) {
            0 => class.repeat(0, None),
            1 => class.clone().then(class.or(self.class()).repeat(0, None)),
            2 => self.class().then(class.repeat(0, None)),
            3 => self.looped(class),
            _ => class.repeat(1, None),
        }
    }

    /// A loop that may become a scan, in which `special` is what stops it.
    pub(super) fn scan(&mut self, special: Pattern) -> Pattern {
        let special = if self.one_in(3) { self.run().then(special) } else { special };
        let body = match self.rng.u8(..7) {
            0 => special.predicate(true).then(Pattern::any()),
            1 => Pattern::Sequence(vec![special.predicate(true), self.terminal().predicate(true), self.terminal()]),
            2 => self.class().or(special),
            3 => special.or(self.class()),
            4 => Pattern::Choice(vec![self.terminal(), self.class().repeat(1, None), special]),
            5 => self.word(2).then(special).or(Pattern::any()),
            _ => special.or(Pattern::any()),
        };
        self.looped(body)
    }

    /// `item (separator item)*`.
    pub(super) fn list(&mut self, item: Pattern) -> Pattern {
        item.clone().then(self.terminal().then(item).repeat(0, None))
    }

    pub(super) fn lexical(&mut self, depth: usize) -> Pattern {
        let inner = depth.saturating_sub(1);
        match if depth == 0 || (self.is_lenient && !self.one_in(4)) { 0 } else { self.rng.u8(..20) } {
            0..5 => self.terminal(),
            5..7 => self.lexical(inner).then(self.lexical(inner)),
            7..9 => self.lexical(inner).or(self.lexical(inner)),
            9 => self.lexical(inner).optional(),
            10 => self.lexical(inner).predicate(self.rng.bool()),
            11 => Pattern::Times(Box::new(self.lexical(inner)), self.pick(&[0, 1, 2, 2, 3, 7])),
            16 => self.run().then(self.lexical(inner)),
            17 => Pattern::Choice((0..self.rng.usize(3..9)).map(|_| self.lexical(inner.min(1))).collect()),
            18 => {
                let item = self.lexical(inner);
                self.list(item)
            }
            19 => Pattern::Times(Box::new(self.class()), self.pick(&[2, 6, 17])),
            12..14 => {
                let body = self.lexical(inner);
                self.looped(body)
            }
            _ => {
                let special = self.lexical(inner);
                self.scan(special)
            }
        }
    }
}
