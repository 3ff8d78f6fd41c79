//! Whose arguments each pattern needs from outside itself.

use super::Analysed;
use crate::core::{Grammar, Kind, Pattern};
use crate::graph::{Graph, Rounds};
use crate::parameters::ParameterSet;
use std::rc::Rc;

/// What the body of each rule needs. It is empty if no rule has arguments.
pub fn derive(grammar: &Grammar, calls: &Graph, callees_first: &[usize]) -> Vec<ParameterSet> {
    if grammar.rules.iter().all(|rule| rule.declared.rust_parameters.is_none()) {
        return Vec::new();
    }
    let (mut needs, callers) = (vec![ParameterSet::new(); grammar.rules.len()], calls.reversed());
    let mut rounds = Rounds::new(callees_first);
    while let Some(rule) = rounds.next().filter(|_| !grammar.budget.is_spent()) {
        let found = of_pattern(&grammar.rules[rule].body, grammar, &needs);
        if found != needs[rule] {
            needs[rule] = found;
            callers.successors(rule).iter().for_each(|&caller| rounds.repeat(caller));
        }
    }
    needs
}

fn of_pattern(pattern: &Pattern, grammar: &Grammar, of_rules: &[ParameterSet]) -> ParameterSet {
    let mut needed = pattern.callee().map(|rule| of_rules[rule.0].clone()).unwrap_or_default();
    for part in pattern.kind.children() {
        needed.append(&mut of_pattern(part, grammar, of_rules));
    }
    if let Kind::With { parameters, .. } = &pattern.kind {
        needed.remove(parameters);
    }
    needed.extend(pattern.kind.code().and_then(|code| code.parameters.as_ref()).map(|used| Rc::clone(&used.of)));
    grammar.budget.spend_at(pattern.place, 1 + needed.len());
    needed
}

impl Analysed {
    pub fn has_arguments(&self) -> bool {
        !self.parameters.is_empty()
    }

    /// The parameters whose values `pattern` needs, and does not set itself.
    pub fn parameters(&self, pattern: &Pattern) -> ParameterSet {
        if self.has_arguments() { of_pattern(pattern, &self.grammar, &self.parameters) } else { ParameterSet::new() }
    }
}
