//! The [`Prefixes`] of every pattern, in one pass over the rules.

use super::Facts;
use crate::core::{Grammar, Kind, Pattern};
use crate::first::{FirstSets, Prefixes};
use crate::notation::Terminal;
use std::rc::Rc;

/// The prefixes of all patterns, indexed by id.
pub fn derive(grammar: &Grammar, facts: &[Facts], callees_first: &[usize]) -> Vec<Rc<Prefixes>> {
    // Each body starts with just its FIRST sets, which is what a recursive call then finds.
    let unknown = Rc::new(Prefixes::from_first_sets(FirstSets::UNKNOWN));
    let mut prefixes = vec![unknown; facts.len()];
    for rule in &grammar.rules {
        prefixes[rule.body.id.0] = Rc::new(Prefixes::from_first_sets(facts[rule.body.id.0].first_sets));
    }
    let patterns = callees_first.iter().flat_map(|&rule| grammar.rules[rule].body.descendants().into_iter().rev());
    for pattern in patterns.chain(grammar.entries.iter().map(|entry| &entry.call)) {
        if grammar.budget.spend_at(pattern.place, 1) {
            prefixes[pattern.id.0] = of_pattern(pattern, facts[pattern.id.0], grammar, &prefixes);
        }
    }
    prefixes
}

fn of_pattern(pattern: &Pattern, facts: Facts, grammar: &Grammar, known: &[Rc<Prefixes>]) -> Rc<Prefixes> {
    let of = |part: &Pattern| &*known[part.id.0];
    let same_as = |part: &Pattern| Rc::clone(&known[part.id.0]);
    // If blanks may stand between two parts, the second has no fixed offset, so its prefixes cannot be appended.
    let before_blanks = |part: Prefixes| if pattern.blanks.is_some() { part.open() } else { part };
    let then =
        |all: Prefixes, next: &Prefixes| if grammar.budget.spend(all.joinings(next)) { all.then(next) } else { all };
    let repeated = |body: &Pattern, min: u32, max| {
        let turn = before_blanks(of(body).clone());
        // Each turn is appended to as many prefixes as there can be.
        grammar.budget.spend(turn.count() * min.min(64) as usize);
        turn.repeated(min, max)
    };
    let of_pattern = match &pattern.kind {
        Kind::Terminal(Terminal::Literal(literal)) => Prefixes::literal(literal),
        Kind::Terminal(Terminal::Word(literal, _)) => Prefixes::literal(literal).then(&Prefixes::test(FirstSets::TEST)),
        Kind::Terminal(Terminal::Class(class)) => Prefixes::class(&class.set, grammar.input),
        Kind::Call(rule) => return same_as(&grammar[rule.id].body),
        Kind::Sequence(parts) => {
            parts[1..].iter().map(of).fold(of(&parts[0]).clone(), |all, next| then(before_blanks(all), next))
        }
        Kind::Choice(alternatives) => {
            let later = alternatives[1..].iter().map(of).take_while(|next| grammar.budget.spend(next.count() / 4));
            later.fold(of(&alternatives[0]).clone(), Prefixes::or)
        }
        Kind::Repeat { body, min, max } => repeated(body, *min, *max),
        Kind::Times { body, count } => repeated(body, *count, Some(*count)),
        Kind::Predicate { .. } if !facts.acts => Prefixes::test(facts.first_sets),
        Kind::Assertion(_) => Prefixes::test(facts.first_sets),
        Kind::Within { text, .. } => of(text).clone().then(&Prefixes::from_first_sets(FirstSets::UNKNOWN)),
        Kind::Position | Kind::Left(_) => Prefixes::literal(&Default::default()),
        Kind::Capture { body, capture } if capture.can_refuse() => {
            of(body).clone().then(&Prefixes::from_first_sets(FirstSets::UNKNOWN))
        }
        Kind::Capture { body, .. } | Kind::Inline { body, .. } | Kind::With { call: body, .. } => return same_as(body),
        Kind::Grow { seed, .. } => of(seed).clone().open(),
        Kind::Invalid
        | Kind::Terminal(Terminal::Rust(_) | Terminal::BackReference(_) | Terminal::Number(_))
        | Kind::Borrowed { .. }
        | Kind::Optional(_)
        | Kind::Counted { .. }
        | Kind::Operators(_)
        | Kind::Predicate { .. }
        | Kind::Label { .. }
        | Kind::Recover { .. }
        | Kind::Seed { .. }
        | Kind::Marker { .. } => Prefixes::from_first_sets(facts.first_sets),
    };
    grammar.budget.spend(of_pattern.count());
    Rc::new(of_pattern.with_first_sets(facts.first_sets))
}
