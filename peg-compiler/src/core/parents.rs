//! Links from each pattern up to the patterns that hold or call it, for walks that ask what comes after a pattern.

use super::{Grammar, Pattern, PatternId, RuleId};
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub enum Parent<'a> {
    /// The pattern is the child of this one, with this index.
    Pattern(&'a Pattern, usize),
    /// The pattern is the body of the rule that this call calls.
    Call(&'a Pattern),
    /// The pattern is the call of an entry, which has these blanks around it.
    Entry(Option<RuleId>),
}

pub struct Parents<'a>(BTreeMap<PatternId, Vec<Parent<'a>>>);

impl<'a> Parents<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut parents: BTreeMap<_, Vec<_>> = BTreeMap::new();
        let mut hold = |part: &Pattern, parent| parents.entry(part.id).or_default().push(parent);
        for pattern in grammar.patterns().chain(grammar.entries.iter().flat_map(|entry| entry.call.descendants())) {
            for (index, child) in pattern.kind.children().into_iter().enumerate() {
                hold(child, Parent::Pattern(pattern, index));
            }
            if let Some(rule) = pattern.callee() {
                hold(&grammar[rule].body, Parent::Call(pattern));
            }
        }
        grammar.entries.iter().for_each(|entry| hold(&entry.call, Parent::Entry(entry.blanks)));
        Parents(parents)
    }

    pub fn of(&self, pattern: &Pattern) -> &[Parent<'a>] {
        self.0.get(&pattern.id).map_or(&[], Vec::as_slice)
    }
}
