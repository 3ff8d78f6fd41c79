//! Finds the predicates that keep keywords from being taken for names, as in `!%keyword %a+`, so that an error can say
//! that a word is reserved.

use super::Analysed;
use crate::core::{Grammar, Kind, Pattern, PatternId};
use crate::notation::Terminal;
use crate::sets::Symbols;
use std::collections::BTreeSet;

impl Analysed {
    /// Each `!p` where `p` begins with words, such as `%keyword`, and the next pattern looks like a name.
    pub fn reservations(&self) -> BTreeSet<PatternId> {
        let grammar = &self.grammar;
        let is_like_name = |pattern: &Pattern| {
            let first = self.facts(pattern).first_sets.consuming;
            let letters = [b'a'..=b'z', b'A'..=b'Z'].map(Symbols::range);
            letters.into_iter().any(|letters| first.includes(letters)) && !first.meets(Symbols::range(b'('..=b'*'))
        };
        let mut found = BTreeSet::new();
        for pattern in grammar.patterns() {
            let Kind::Sequence(parts) = &pattern.kind else { continue };
            for (index, part) in parts.iter().enumerate() {
                if let Kind::Predicate { body, negated: true } = &part.kind
                    && parts[index..]
                        .iter()
                        .find(|next| !matches!(next.kind, Kind::Predicate { .. }))
                        .is_some_and(is_like_name)
                    && begins_with_words(body, grammar)
                {
                    found.insert(part.id);
                }
            }
        }
        found
    }
}

fn begins_with_words(pattern: &Pattern, grammar: &Grammar) -> bool {
    let (mut pending, mut seen) = (vec![pattern], BTreeSet::new());
    while let Some(pattern) = pending.pop() {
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
