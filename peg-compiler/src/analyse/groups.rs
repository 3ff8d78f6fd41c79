//! The named groups that some `=name` refers to. Each has a slot at run time.

use crate::core::{Grammar, Kind, Pattern};
use crate::notation::{Capture, Terminal};
use crate::numbered::Numbered;
use std::ops::{BitAnd, BitOr, Sub};

pub const MOST_GROUPS: usize = u64::BITS as usize;

pub struct Groups {
    /// The name of every group, whether or not a `=name` refers to it.
    pub defined: Numbered<String>,
    /// The names of the groups that are variables.
    variables: Vec<String>,
    /// The names that a `=name` refers to, indexed by slot.
    referred_to: Vec<String>,
}

impl Groups {
    /// Gives a slot to each name that a `=name` refers to, unless no group has that name or the slots have run out.
    pub fn referred_to(grammar: &Grammar) -> Groups {
        let mut patterns: Vec<&Pattern> = grammar.patterns().collect();
        patterns.sort_by_key(|pattern| pattern.id);
        let mut groups = Groups { defined: Numbered::default(), variables: Vec::new(), referred_to: Vec::new() };
        for pattern in &patterns {
            if let Kind::Capture { capture: Capture::Named(name), .. } = &pattern.kind {
                groups.defined.add(name.clone());
            } else if let Some(expression) = pattern.kind.expression() {
                groups.variables.extend(expression.variables.iter().map(|variable| variable.name.clone()));
            }
        }
        for pattern in &patterns {
            if let Kind::Terminal(Terminal::BackReference(name)) = &pattern.kind
                && groups.defined.has(name)
                && groups.slot(name).is_none()
                && groups.count() < MOST_GROUPS
            {
                groups.referred_to.push(name.clone());
            }
        }
        groups
    }

    pub fn count(&self) -> usize {
        self.referred_to.len()
    }

    /// Whether the group `name` is a variable, or a back-reference uses it.
    pub fn serves_matching(&self, name: &String) -> bool {
        self.referred_to.contains(name) || self.variables.contains(name)
    }

    pub fn slot(&self, name: &str) -> Option<usize> {
        self.referred_to.iter().position(|known| known == name)
    }

    /// The set of this one group, or the empty one if it has no slot.
    pub fn only(&self, name: &str) -> GroupSet {
        GroupSet(self.slot(name).map_or(0, |slot| 1 << slot))
    }

    /// The name of some group in `set`.
    pub fn one_of(&self, set: GroupSet) -> Option<&str> {
        set.slots().next().map(|slot| self.referred_to[slot].as_str())
    }
}

/// A set of groups, with a bit for each slot.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct GroupSet(u64);

impl GroupSet {
    pub const NONE: GroupSet = GroupSet(0);

    pub fn is_empty(self) -> bool {
        self == GroupSet::NONE
    }

    pub fn slots(self) -> impl Iterator<Item = usize> {
        let end = (u64::BITS - self.0.leading_zeros()) as usize;
        (0..end).filter(move |slot| self.0 >> slot & 1 == 1)
    }
}

impl BitOr for GroupSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        GroupSet(self.0 | other.0)
    }
}

impl BitAnd for GroupSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        GroupSet(self.0 & other.0)
    }
}

impl Sub for GroupSet {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        GroupSet(self.0 & !other.0)
    }
}
