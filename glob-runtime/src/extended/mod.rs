//! The groups of extended globs, such as `+([0-9])` and `!(*.test)`, each of which matches within one name.
//!
//! `@(…)` and `?(…)` become braces. The others are matched by a [`Dfa`] or, where that would be too large, by the
//! [`Nfa`] from which it would be built.

mod alphabet;
mod determinise;
mod dfa;
mod nfa;

use crate::list::List;
use crate::program::{Program, Token, branch_end};
use alloc::vec::Vec;
pub use alphabet::Alphabet;
pub(crate) use determinise::DfaBuilder;
pub use dfa::Dfa;
pub(crate) use nfa::{Nfa, StateId};

/// What the sign before a group's `(` asks of its branches.
#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    /// `@`
    One,
    /// `?`
    Optional,
    /// `*`
    ZeroOrMore,
    /// `+`
    OneOrMore,
    /// `!`
    Not,
}

impl Operator {
    pub(crate) fn of(sign: char) -> Option<Operator> {
        match sign {
            '@' => Some(Operator::One),
            '?' => Some(Operator::Optional),
            '*' => Some(Operator::ZeroOrMore),
            '+' => Some(Operator::OneOrMore),
            '!' => Some(Operator::Not),
            _ => None,
        }
    }
}

/// A sign, and what its parentheses hold.
#[derive(Clone)]
pub struct Group {
    /// The sign.
    pub operator: Operator,
    /// The branches, with a [`Token::Comma`] between each two. None holds a slash or a `**`.
    pub branches: List<Token>,
    /// `None` if it would be too large, or of no use.
    pub dfa: Option<Dfa>,
}

impl Group {
    fn is_choice(&self) -> bool {
        matches!(self.operator, Operator::One | Operator::Optional)
    }

    /// Roughly the effort of copying it and of planning a pattern that holds it.
    #[cfg(feature = "walk")]
    pub(crate) fn size(&self) -> usize {
        let automaton = self.dfa.as_ref().map_or(if self.is_word_list() { 0 } else { 1 << 12 }, |dfa| dfa.table.len());
        self.branches.len() + automaton
    }

    /// Whether it chooses among spellings of a fixed length, which are compared without an automaton.
    pub(crate) fn is_word_list(&self) -> bool {
        self.is_choice()
            && self
                .branches
                .iter()
                .all(|token| matches!(token, Token::Char(_) | Token::Any | Token::Class(_) | Token::Comma))
    }
}

/// Appends `tokens` to `braced`, with each `@(…)` and `?(…)` as braces.
pub(crate) fn write_as_braces(tokens: &[Token], groups: &[Group], braced: &mut Vec<Token>) {
    for &token in tokens {
        match token {
            Token::Group(index) if groups[index as usize].is_choice() => {
                let Group { operator, branches, .. } = &groups[index as usize];
                let is_optional = *operator == Operator::Optional;
                let needs_braces = is_optional || branch_end(branches, 0) < branches.len();
                braced.extend(needs_braces.then_some(Token::Open));
                braced.extend(is_optional.then_some(Token::Comma));
                write_as_braces(branches, groups, braced);
                braced.extend(needs_braces.then_some(Token::Close));
            }
            _ => braced.push(token),
        }
    }
}

impl Program {
    /// Gives a DFA to each group that the general matcher or the search for captures will meet.
    pub(crate) fn add_group_dfas(&mut self) {
        let (mut groups, mut builder) = (self.groups.to_vec(), DfaBuilder::new(self));
        for &token in self.tokens.iter().chain(self.written.iter()) {
            if let Token::Group(index) = token
                && let group @ Group { dfa: None, .. } = &mut groups[index as usize]
                && !group.is_word_list()
            {
                group.dfa = builder.build(&[token]);
            }
        }
        self.groups = groups.into();
    }
}
