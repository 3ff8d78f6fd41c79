//! Finds in which of pest's modes each rule is called. A rule without a modifier runs in its caller's.

use super::entries::Entry;
use super::syntax::{Expr, Grammar, Kind, Modifier, RuleId};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mode {
    /// Blanks are skipped, and rules make nodes.
    Spaced,
    /// No blanks are skipped, and rules make nodes.
    Compound,
    /// No blanks are skipped, and only `$` and `!` rules make nodes.
    Atomic,
    /// No blanks are skipped, and nodes do not matter, since this is in a predicate.
    Ahead,
}

impl Mode {
    /// The mode of the body of a rule that is called in this one.
    pub fn inside(self, grammar: &Grammar, id: RuleId) -> Mode {
        match grammar.rules[id].modifier {
            Modifier::NonAtomic => Mode::Spaced,
            _ if self == Mode::Ahead || grammar.inherits(id) => self,
            Modifier::Compound => Mode::Compound,
            Modifier::Plain | Modifier::Silent | Modifier::Atomic => Mode::Atomic,
        }
    }
}

pub struct Uses(Vec<BTreeSet<Mode>>);

impl Uses {
    pub fn of(grammar: &Grammar, entries: &[Entry]) -> Uses {
        let mut uses = vec![BTreeSet::new(); grammar.rules.len()];
        let roots = entries.iter().map(|entry| entry.rule).chain(grammar.blanks.iter().copied());
        let mut pending: Vec<_> = roots.map(|id| (id, Mode::Spaced)).collect();
        while let Some((id, mode)) = pending.pop() {
            if uses[id].insert(mode) {
                add_calls(&grammar.rules[id].body, mode.inside(grammar, id), &mut pending);
            }
        }
        Uses(uses)
    }

    pub fn is_called_in(&self, id: RuleId, mode: Mode) -> bool {
        self.0[id].contains(&mode)
    }

    /// The modes that the rule's body runs in.
    pub fn inside(&self, grammar: &Grammar, id: RuleId) -> BTreeSet<Mode> {
        self.0[id].iter().map(|mode| mode.inside(grammar, id)).collect()
    }
}

fn add_calls(expr: &Expr, mut mode: Mode, calls: &mut Vec<(RuleId, Mode)>) {
    match expr.kind {
        Kind::Call(id) => calls.push((id, mode)),
        Kind::Predicate { .. } if mode != Mode::Spaced => mode = Mode::Ahead,
        _ => {}
    }
    expr.children().iter().for_each(|child| add_calls(child, mode, calls));
}
