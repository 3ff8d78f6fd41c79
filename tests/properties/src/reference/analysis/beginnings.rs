//! Whether a pattern can begin to match at all. A left recursion cannot, if every way into it leads back to itself.

use super::{Analysis, Instance};
use crate::random::Pattern;

/// What a pattern may do where it begins.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Beginning {
    may_consume: bool,
    may_be_empty: bool,
    cannot_fail: bool,
}

impl Beginning {
    const NEVER: Beginning = Beginning { may_consume: false, may_be_empty: false, cannot_fail: false };
    const EMPTY: Beginning = Beginning { may_consume: false, may_be_empty: true, cannot_fail: true };

    fn is_possible(self) -> bool {
        self.may_consume || self.may_be_empty
    }

    fn then(self, next: Beginning) -> Beginning {
        Beginning {
            may_consume: self.may_consume || (self.may_be_empty && next.may_consume),
            may_be_empty: self.may_be_empty && next.may_be_empty,
            cannot_fail: self.cannot_fail && next.cannot_fail,
        }
    }

    fn or(self, other: Beginning) -> Beginning {
        Beginning {
            may_consume: self.may_consume || other.may_consume,
            may_be_empty: self.may_be_empty || other.may_be_empty,
            cannot_fail: self.cannot_fail || other.cannot_fail,
        }
    }
}

impl Analysis<'_> {
    /// Whether `rule` is a left recursion that has no first match.
    pub fn is_endless(&self, rule: Instance) -> bool {
        !self.beginnings[rule.rule].is_possible() && self.share_left_cycle(rule, rule)
    }

    pub(super) fn find_beginnings(&mut self) {
        loop {
            let rules = self.grammar.rules.iter().zip(&self.beginnings);
            let grown = Vec::from_iter(rules.map(|(rule, known)| known.or(self.beginning(&rule.body))));
            if grown == self.beginnings {
                return;
            }
            self.beginnings = grown;
        }
    }

    fn beginning(&self, pattern: &Pattern) -> Beginning {
        let parts = pattern.children().iter().map(|part| self.beginning(part));
        let consuming = Beginning { may_consume: true, ..Beginning::NEVER };
        match pattern {
            _ if pattern.is_empty_literal() => Beginning::EMPTY,
            Pattern::Times(_, 0) => Beginning::EMPTY,
            Pattern::Keyword if self.keywords.is_empty() => Beginning::NEVER,
            Pattern::Literal { .. }
            | Pattern::Class { .. }
            | Pattern::Keyword
            | Pattern::Operators(..)
            | Pattern::Number(_) => consuming,
            Pattern::Condition(_) | Pattern::NotAfter(_) => Beginning { may_be_empty: true, ..Beginning::NEVER },
            Pattern::Within(sides) => Beginning { cannot_fail: false, ..self.beginning(&sides[0]) },
            Pattern::BackReference(_) => Beginning { may_be_empty: true, ..consuming },
            // To raise a label is to do something.
            Pattern::Label { body, .. } => self.beginning(body).or(consuming),
            Pattern::Recover(ways) => self.beginning(&ways[0]),
            &Pattern::Call(rule) | &Pattern::Operand(rule, _) => self.beginnings[rule],
            Pattern::Predicate { body, negated } => {
                let body = self.beginning(body);
                let may_be_empty = if *negated { !body.cannot_fail } else { body.is_possible() };
                Beginning { may_consume: false, may_be_empty, cannot_fail: body.cannot_fail && !negated }
            }
            Pattern::Choice(_) => parts.fold(Beginning::NEVER, Beginning::or),
            Pattern::Repeat { body, min: 0, .. } => self.beginning(body).or(Beginning::EMPTY),
            Pattern::Counted(body, count) if (count.bounds)(0).0 == 0 => self.beginning(body).or(Beginning::EMPTY),
            _ => parts.fold(Beginning::EMPTY, Beginning::then),
        }
    }
}
