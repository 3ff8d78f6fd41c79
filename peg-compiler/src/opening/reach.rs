//! What the next symbol of the input says about a pattern.

use crate::sets::{CharSet, Input, Literal, Symbols};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Reach {
    /// Where the pattern may consume input, throw a label or call the user's code. May be too large.
    pub first: Symbols,
    /// Where it may succeed without consuming. May be too large.
    pub through: Symbols,
    /// Where it does not fail. May be too small.
    pub certain: Symbols,
}

impl Reach {
    /// A pattern that always fails, and does nothing else.
    pub const NEVER: Reach = Reach { first: Symbols::NONE, through: Symbols::NONE, certain: Symbols::NONE };
    /// The empty pattern.
    pub const EMPTY: Reach = Reach { first: Symbols::NONE, through: Symbols::ALL, certain: Symbols::ALL };
    /// A pattern that may do anything.
    pub const UNKNOWN: Reach = Reach { first: Symbols::ALL, through: Symbols::ALL, certain: Symbols::NONE };
    /// A test that consumes nothing.
    pub const TEST: Reach = Reach { certain: Symbols::NONE, ..Reach::EMPTY };
    /// A move to another offset.
    pub const MOVE: Reach = Reach { first: Symbols::ALL, ..Reach::EMPTY };
    /// Throwing a label.
    pub const THROW: Reach = Reach { first: Symbols::ALL, ..Reach::NEVER };

    pub fn one_of(bytes: Symbols) -> Reach {
        Reach { first: bytes, through: Symbols::NONE, certain: bytes }
    }

    pub fn literal(literal: &Literal) -> Reach {
        let Some(first) = literal.symbols().next() else { return Reach::EMPTY };
        Reach { first, through: Symbols::NONE, certain: if literal.bytes.len() == 1 { first } else { Symbols::NONE } }
    }

    pub fn class(set: &CharSet, input: Input) -> Reach {
        Reach { first: set.first_bytes(input), through: Symbols::NONE, certain: set.certain_bytes(input) }
    }

    /// Outside this set, trying the pattern fails and has no effect.
    pub fn guard(self) -> Symbols {
        self.first | self.through
    }

    pub fn can_fail(self) -> bool {
        self.certain != Symbols::ALL
    }

    /// Whether a loop over the pattern could stand still.
    pub fn may_stall(self) -> bool {
        !self.through.is_empty()
    }

    pub fn then(self, next: Reach) -> Reach {
        let certain = if next.can_fail() { Symbols::NONE } else { self.certain };
        Reach { first: self.first | (self.through & next.first), through: self.through & next.through, certain }
    }

    pub fn or(self, other: Reach) -> Reach {
        let through = self.through | other.through;
        Reach { first: self.first | other.first, through, certain: self.certain | other.certain }
    }

    pub fn repeated(self, min: u32) -> Reach {
        match min {
            0 => self.or(Reach::EMPTY),
            1 => self,
            _ => self.then(self),
        }
    }

    /// `acts` is whether the pattern may call the user's code.
    pub fn peeked(self, negated: bool, acts: bool) -> Reach {
        let first = if acts { self.guard() } else { Symbols::NONE };
        if negated {
            Reach { first, through: !self.certain, certain: Symbols::NONE }
        } else {
            Reach { first, through: self.guard(), certain: self.certain }
        }
    }
}
