//! FIRST sets: what the next symbol of the input says about a pattern.

use crate::number::NumberFormat;
use crate::sets::{CharSet, Input, Literal, Symbols};

/// Three sets of next symbols. For `'a' / "bc"`, `consuming` is `a` and `b`, `empty` has nothing, and `certain` is `a`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FirstSets {
    /// The symbols at which the pattern may consume input, throw a label or call the user's code. May be too large.
    pub consuming: Symbols,
    /// The symbols at which the pattern may succeed without consuming. May be too large.
    pub empty: Symbols,
    /// The symbols at which the pattern cannot fail. May be too small.
    pub certain: Symbols,
}

impl FirstSets {
    /// A pattern that always fails, and does nothing else.
    pub const NEVER: FirstSets = FirstSets { consuming: Symbols::NONE, empty: Symbols::NONE, certain: Symbols::NONE };
    /// The empty pattern.
    pub const EMPTY: FirstSets = FirstSets { consuming: Symbols::NONE, empty: Symbols::ALL, certain: Symbols::ALL };
    /// A pattern that may do anything.
    pub const UNKNOWN: FirstSets = FirstSets { consuming: Symbols::ALL, empty: Symbols::ALL, certain: Symbols::NONE };
    /// A test that consumes nothing, and may fail anywhere.
    pub const TEST: FirstSets = FirstSets { certain: Symbols::NONE, ..FirstSets::EMPTY };
    /// A move to another offset, which cannot fail.
    pub const MOVE: FirstSets = FirstSets { consuming: Symbols::ALL, ..FirstSets::EMPTY };
    /// Throwing a label.
    pub const THROW: FirstSets = FirstSets { consuming: Symbols::ALL, ..FirstSets::NEVER };

    pub fn one_of(bytes: Symbols) -> FirstSets {
        FirstSets { consuming: bytes, empty: Symbols::NONE, certain: bytes }
    }

    pub fn literal(literal: &Literal) -> FirstSets {
        let Some(consuming) = literal.symbols().next() else { return FirstSets::EMPTY };
        FirstSets {
            consuming,
            empty: Symbols::NONE,
            certain: if literal.bytes.len() == 1 { consuming } else { Symbols::NONE },
        }
    }

    pub fn class(set: &CharSet, input: Input) -> FirstSets {
        FirstSets { consuming: set.first_bytes(input), empty: Symbols::NONE, certain: set.certain_bytes(input) }
    }

    pub fn number(format: NumberFormat) -> FirstSets {
        let certain = match format.width {
            Some(1) => !Symbols::END,
            Some(_) => Symbols::NONE,
            None => Symbols::range(0..=0x7f),
        };
        FirstSets { consuming: !Symbols::END, empty: Symbols::NONE, certain }
    }

    /// Outside this set, trying the pattern fails and has no effect.
    pub fn guard(self) -> Symbols {
        self.consuming | self.empty
    }

    pub fn can_match(self) -> bool {
        !self.guard().is_empty()
    }

    pub fn can_fail(self) -> bool {
        self.certain != Symbols::ALL
    }

    /// Whether the pattern may succeed without consuming.
    pub fn may_be_empty(self) -> bool {
        !self.empty.is_empty()
    }

    pub fn then(self, next: FirstSets) -> FirstSets {
        let certain = if next.can_fail() { Symbols::NONE } else { self.certain };
        FirstSets { consuming: self.consuming | (self.empty & next.consuming), empty: self.empty & next.empty, certain }
    }

    pub fn or(self, other: FirstSets) -> FirstSets {
        let empty = self.empty | other.empty;
        FirstSets { consuming: self.consuming | other.consuming, empty, certain: self.certain | other.certain }
    }

    pub fn repeated(self, min: u32) -> FirstSets {
        match min {
            0 => self.or(FirstSets::EMPTY),
            1 => self,
            _ => self.then(self),
        }
    }

    /// The sets of `&p`, or of `!p` if `negated`, given those of `p`. `acts` is whether `p` may call the user's code.
    pub fn as_predicate(self, negated: bool, acts: bool) -> FirstSets {
        let consuming = if acts { self.guard() } else { Symbols::NONE };
        if negated {
            FirstSets { consuming, empty: !self.certain, certain: Symbols::NONE }
        } else {
            FirstSets { consuming, empty: self.guard(), certain: self.certain }
        }
    }
}
