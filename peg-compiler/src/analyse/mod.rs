//! What is known of every pattern of the core, worked out once.

mod facts;
mod firsts;
mod groups;
mod openings;
mod reservations;

pub use facts::Facts;
pub use firsts::First;
pub use groups::{GroupSet, Groups, MOST_GROUPS};

use crate::core::{Grammar, Pattern};
use crate::opening::Opening;
use std::rc::Rc;

pub struct Analysed {
    pub grammar: Grammar,
    pub groups: Groups,
    facts: Vec<Facts>,
    openings: Vec<Rc<Opening>>,
}

pub fn analyse(grammar: Grammar) -> Analysed {
    let groups = Groups::referred_to(&grammar);
    let graph = grammar.full_graph();
    // Each pattern after its parts and, cycles aside, after the rules that it calls.
    let callees_first = graph.search(0..grammar.rules.len()).postorder;
    let facts = facts::derive(&grammar, &groups, &graph, &callees_first);
    let openings = openings::derive(&grammar, &facts, &callees_first);
    Analysed { grammar, groups, facts, openings }
}

impl Analysed {
    pub fn facts(&self, pattern: &Pattern) -> Facts {
        self.facts[pattern.id.0]
    }

    pub fn opening(&self, pattern: &Pattern) -> &Opening {
        &self.openings[pattern.id.0]
    }
}
