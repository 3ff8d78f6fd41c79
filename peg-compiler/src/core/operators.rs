//! Operator tables in the core, with their alternatives sorted into leading and trailing ones for precedence climbing.

use super::{Callee, Pattern};
use crate::notation::{Fixity, Terminal};

/// Ends the message of an error that a template around an alternative may have caused.
pub const TEMPLATES_ARE_OPAQUE: &str =
    "; templates are not looked through, so write the table's own calls outside them";

#[derive(Clone, PartialEq)]
pub struct Operators {
    pub rule: Callee,
    /// The operands and the prefix alternatives. A call of the table first matches one of these.
    pub leading: Vec<Alternative>,
    /// The infix and postfix alternatives. The call then applies these for as long as one matches.
    pub trailing: Vec<Alternative>,
}

#[derive(Clone, PartialEq)]
pub struct Alternative {
    pub body: Pattern,
    /// `None` for an operand.
    pub level: Option<Level>,
    /// A predicate that fails where a longer operator of the table matches: `!"<<"` for `e '<' e`.
    pub longest_match: Option<Pattern>,
    /// The literals and classes that the operator can begin with. Empty if it can also begin in another way.
    pub signs: Vec<Terminal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Level {
    /// From 0 for the loosest.
    pub index: usize,
    pub fixity: Fixity,
}

impl Level {
    /// After an alternative of this level, only those with an index below the ceiling may apply. A postfix level has no
    /// ceiling.
    pub fn ceiling(self) -> Option<usize> {
        match self.fixity {
            Fixity::Left => Some(self.index + 1),
            Fixity::Right | Fixity::Nonassoc | Fixity::Prefix => Some(self.index),
            Fixity::Postfix => None,
        }
    }
}

/// Which levels of an operator table a call of it may apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum MinPrecedence {
    Any,
    /// This level and the tighter ones: the right operand of a `#[right]` or `#[prefix]` alternative.
    From(usize),
    /// Only the levels tighter than this one: the right operand of a `#[left]` or `#[nonassoc]` alternative. Such calls
    /// nest no deeper than there are levels.
    Above(usize),
    /// As `From`, but looser prefixes are ruled out too: a call of `sum` after `#[left(sum)]`.
    Named(usize),
}

impl MinPrecedence {
    /// The loosest infix or postfix level that the call may apply.
    pub fn loosest(self) -> usize {
        match self {
            MinPrecedence::Any => 0,
            MinPrecedence::From(level) | MinPrecedence::Named(level) => level,
            MinPrecedence::Above(level) => level + 1,
        }
    }

    /// The canonical form, which is the same for all values that allow the same levels.
    pub fn simplest(self) -> MinPrecedence {
        if self.loosest_prefix() == 0 { MinPrecedence::From(self.loosest()) } else { self }
    }

    /// The loosest prefix level that the call may begin with.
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
