//! Finds the predicates that keep keywords from being taken for names, as in `!%keyword %a+`, so that an error can say
//! that a word is reserved.

use super::Analysed;
use crate::core::{Grammar, Kind, Pattern, PatternId};
use crate::notation::Terminal;
use crate::sets::Symbols;
use std::collections::{BTreeMap, BTreeSet};

impl Analysed {
    /// Each `!p` where `p` begins with words, such as `%keyword`, and the next pattern looks like a name.
    pub fn reservations(&self) -> BTreeSet<PatternId> {
        let grammar = &self.grammar;
        let is_like_name = |pattern: &Pattern| {
            let first = self.facts(pattern).first_sets.consuming;
            let letters = [b'a'..=b'z', b'A'..=b'Z'].map(Symbols::range);
            letters.into_iter().any(|letters| first.includes(letters)) && !first.meets(Symbols::range(b'('..=b'*'))
        };
        // Many a predicate calls one rule, which may be a long list.
        let mut of_rules = BTreeMap::new();
        let mut reserves = |body: &Pattern| match body.uncaptured().callee() {
            Some(rule) => *of_rules.entry(rule).or_insert_with(|| begins_with_words(body, grammar)),
            None => begins_with_words(body, grammar),
        };
        let mut found = BTreeSet::new();
        for pattern in grammar.patterns() {
            let Kind::Sequence(parts) = &pattern.kind else { continue };
            let mut precedes_name = false;
            for part in parts.iter().rev() {
                match &part.kind {
                    Kind::Predicate { body, negated: true } if precedes_name && reserves(body) => {
                        found.insert(part.id);
                    }
                    Kind::Predicate { .. } => {}
                    _ => precedes_name = is_like_name(part),
                }
            }
        }
        found
    }
}

fn begins_with_words(pattern: &Pattern, grammar: &Grammar) -> bool {
    let (mut pending, mut seen) = (vec![pattern], BTreeSet::new());
    let place = pattern.place;
    while let Some(pattern) = pending.pop().filter(|_| grammar.budget.spend_at(place, 1)) {
        match &pattern.uncaptured().kind {
            Kind::Terminal(Terminal::Word(..)) => {}
            Kind::Terminal(Terminal::Literal(literal)) if literal.bytes.len() > 1 => {}
            Kind::Call(rule) => pending.extend(seen.insert(rule.id).then_some(&grammar[rule.id].body)),
            Kind::Choice(alternatives) => pending.extend(alternatives),
            Kind::Sequence(parts) => pending.push(&parts[0]),
            _ => return false,
        }
    }
    true
}
