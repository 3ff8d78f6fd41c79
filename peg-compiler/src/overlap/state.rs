//! The patterns whose work cannot be shared, because their outcome depends on more than the input.

use crate::core::{Grammar, Kind, Pattern, RuleId};
use crate::notation::{Capture, Terminal};
use std::collections::BTreeSet;

#[derive(Clone, Copy)]
pub enum Obstacle {
    /// The pattern may run a function that keeps state, or Rust code that may read that state.
    State,
    /// The pattern uses a named group from outside itself as a variable.
    Variable,
}

pub struct State {
    /// The rules that may run code that mentions `self`. Empty unless a `=>` or a `->?` does, as only those keep state.
    rules: BTreeSet<RuleId>,
}

fn keeps_state(pattern: &Pattern) -> bool {
    matches!(&pattern.kind, Kind::Capture { capture: Capture::MatchTime(f) | Capture::Try(f), .. } if f.code.mentions_self())
}

fn touches_state(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Terminal(Terminal::Rust(parser)) | Kind::Borrowed { parser, .. } => parser.code.mentions_self(),
        kind => keeps_state(pattern) || kind.expression().is_some_and(|expression| expression.code.mentions_self()),
    }
}

/// Whether `grammar` may call another grammar's parser.
pub fn may_borrow(grammar: &Grammar) -> bool {
    grammar.patterns().any(|pattern| {
matches!(&pattern.kind, Kind::Terminal(Terminal::Rust(value)) | Kind::Borrowed { parser: value, .. } if value.may_be_parser())
})
}

impl State {
    pub fn new(grammar: &Grammar) -> State {
        if !grammar.patterns().any(keeps_state) {
            return State { rules: BTreeSet::new() };
        }
        let touching =
            grammar.rule_ids().filter(|&rule| grammar[rule].body.descendants().into_iter().any(touches_state));
        let reaching = grammar.full_graph().reversed().search(touching.map(|rule| rule.0)).postorder;
        State { rules: reaching.into_iter().map(RuleId).collect() }
    }

    pub fn is_kept(&self) -> bool {
        !self.rules.is_empty()
    }

    pub fn obstacle(&self, pattern: &Pattern) -> Option<Obstacle> {
        let parts = pattern.descendants();
        let reaches = |part: &&Pattern| {
            touches_state(part)
                || part.callee().into_iter().chain(part.inner_blanks()).any(|rule| self.rules.contains(&rule))
        };
        if self.is_kept() && parts.iter().any(reaches) {
            return Some(Obstacle::State);
        }
        pattern.has_outer_variable().then_some(Obstacle::Variable)
    }
}
