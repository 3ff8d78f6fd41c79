//! Operator tables, with their alternatives sorted by shape.

use super::{Callee, Pattern};
use crate::notation::{Fixity, Terminal};

/// Ends the message of an error that a template around an alternative may have caused.
pub const TEMPLATES_ARE_OPAQUE: &str =
    "; templates are not looked through, so write the table's own calls outside them";

#[derive(Clone, PartialEq)]
pub struct Operators {
    pub rule: Callee,
    /// The operands and the prefix alternatives, one of which a call begins with.
    pub leading: Vec<Alternative>,
    /// The infix and postfix alternatives, which it then applies for as long as one matches.
    pub trailing: Vec<Alternative>,
}

#[derive(Clone, PartialEq)]
pub struct Alternative {
    pub body: Pattern,
    /// An operand has none.
    pub level: Option<Level>,
    /// A predicate that fails where a longer operator stands.
    pub longest_match: Option<Pattern>,
    /// The literals and classes that its operator begins with, if it always begins with one.
    pub signs: Vec<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level {
    /// From 0 for the loosest.
    pub index: usize,
    pub fixity: Fixity,
}

impl Level {
    /// Only levels below this one may follow an alternative of this level. Any may follow a postfix one.
    pub fn ceiling(self) -> Option<usize> {
        match self.fixity {
            Fixity::Left => Some(self.index + 1),
            Fixity::Right | Fixity::Nonassoc | Fixity::Prefix => Some(self.index),
            Fixity::Postfix => None,
        }
    }
}

/// The levels that a call of an operator table takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MinPrecedence {
    Any,
    /// Those from this one on.
    From(usize),
    /// Those after this one. Such calls nest no deeper than there are levels.
    Above(usize),
    /// Those from this one on, for prefixes too.
    Named(usize),
}

impl MinPrecedence {
    /// The loosest level that it takes.
    pub fn loosest(self) -> usize {
        match self {
            MinPrecedence::Any => 0,
            MinPrecedence::From(level) | MinPrecedence::Named(level) => level,
            MinPrecedence::Above(level) => level + 1,
        }
    }

    /// One way to say it, among those that take the same.
    pub fn simplest(self) -> MinPrecedence {
        if self.loosest_prefix() == 0 { MinPrecedence::From(self.loosest()) } else { self }
    }

    pub fn loosest_prefix(self) -> usize {
        if let MinPrecedence::Named(level) = self { level } else { 0 }
    }
}

impl Operators {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.leading.iter().chain(&self.trailing)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.alternatives().flat_map(|each| each.longest_match.iter().chain([&each.body]))
    }

    pub fn patterns_mut(&mut self) -> impl Iterator<Item = &mut Pattern> {
        self.leading
            .iter_mut()
            .chain(&mut self.trailing)
            .flat_map(|each| each.longest_match.iter_mut().chain([&mut each.body]))
    }
}
