//! What is known of every pattern of the core, worked out once.

mod facts;
mod groups;
mod leaders;
mod parameters;
mod prefixes;
mod reservations;
mod rivals;
mod sought;

pub use facts::Facts;
pub use groups::{GroupSet, Groups, MOST_GROUPS};
pub use leaders::Leader;
pub use rivals::Rivals;

use crate::core::{Grammar, Pattern, PatternId};
use crate::first::Prefixes;
use crate::parameters::ParameterSet;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

pub struct Analysed {
    pub grammar: Grammar,
    pub groups: Groups,
    facts: Vec<Facts>,
    prefixes: Vec<Rc<Prefixes>>,
    /// By rule.
    parameters: Vec<ParameterSet>,
    /// The answers so far of [`Self::expected`] and [`Self::sought`], which may look through much of the grammar.
    expectations: RefCell<BTreeMap<PatternId, Vec<String>>>,
    searches: RefCell<BTreeMap<PatternId, Prefixes>>,
}

pub fn analyse(grammar: Grammar) -> Analysed {
    let groups = Groups::referred_to(&grammar);
    let graph = grammar.full_graph();
    // Each pattern after its parts and, cycles aside, after the rules that it calls.
    let callees_first = graph.search(0..grammar.rules.len()).postorder;
    let facts = facts::derive(&grammar, &groups, &graph, &callees_first);
    let prefixes = prefixes::derive(&grammar, &facts, &callees_first);
    let parameters = parameters::derive(&grammar, &graph, &callees_first);
    Analysed {
        grammar,
        groups,
        facts,
        prefixes,
        parameters,
        expectations: RefCell::default(),
        searches: RefCell::default(),
    }
}

impl Analysed {
    pub fn facts(&self, pattern: &Pattern) -> Facts {
        self.facts[pattern.id.0]
    }

    /// Takes `steps` from the budget, for work on `pattern`. Returns whether it had them.
    pub fn spend(&self, pattern: &Pattern, steps: usize) -> bool {
        self.grammar.budget.spend_at(pattern.place, steps)
    }

    pub fn prefixes(&self, pattern: &Pattern) -> &Prefixes {
        &self.prefixes[pattern.id.0]
    }
}
