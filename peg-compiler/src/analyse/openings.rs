//! How each pattern begins, in one pass over the rules.

use super::Facts;
use crate::core::{Grammar, Kind, Pattern};
use crate::notation::Terminal;
use crate::opening::{Opening, Reach};
use std::rc::Rc;

/// By the id of the pattern.
pub fn derive(grammar: &Grammar, facts: &[Facts], callees_first: &[usize]) -> Vec<Rc<Opening>> {
    // A call that closes a cycle finds this for the rule's body.
    let unknown = Rc::new(Opening::rough(Reach::UNKNOWN));
    let mut openings = vec![unknown; facts.len()];
    for rule in &grammar.rules {
        openings[rule.body.id.0] = Rc::new(Opening::rough(facts[rule.body.id.0].reach));
    }
    let patterns = callees_first.iter().flat_map(|&rule| grammar.rules[rule].body.descendants().into_iter().rev());
    for pattern in patterns.chain(grammar.entries.iter().map(|entry| &entry.call)) {
        openings[pattern.id.0] = opening(pattern, facts[pattern.id.0], grammar, &openings);
    }
    openings
}

fn opening(pattern: &Pattern, facts: Facts, grammar: &Grammar, known: &[Rc<Opening>]) -> Rc<Opening> {
    let of = |part: &Pattern| &*known[part.id.0];
    let same_as = |part: &Pattern| Rc::clone(&known[part.id.0]);
    // With blanks between two parts, the first says nothing of where the second lies.
    let leading = |part: Opening| if pattern.blanks.is_some() { part.open() } else { part };
    let opening = match &pattern.kind {
        Kind::Terminal(Terminal::Literal(literal)) => Opening::literal(literal),
        Kind::Terminal(Terminal::Word(literal, _)) => Opening::literal(literal).then(&Opening::test(Reach::TEST)),
        Kind::Terminal(Terminal::Class(class)) => Opening::class(&class.set, grammar.input),
        Kind::Call(rule) => return same_as(&grammar[rule.id].body),
        Kind::Sequence(parts) => {
            parts[1..].iter().map(of).fold(of(&parts[0]).clone(), |all, next| leading(all).then(next))
        }
        Kind::Choice(alternatives) => alternatives[1..].iter().map(of).fold(of(&alternatives[0]).clone(), Opening::or),
        Kind::Repeat { body, min, max } => leading(of(body).clone()).repeated(*min, *max),
        Kind::Times { body, count } => leading(of(body).clone()).repeated(*count, Some(*count)),
        Kind::Peek { .. } if !facts.acts => Opening::test(facts.reach),
        Kind::Position | Kind::Left(_) => Opening::literal(&Default::default()),
        Kind::Capture { body, capture } if capture.can_refuse() => {
            of(body).clone().then(&Opening::rough(Reach::UNKNOWN))
        }
        Kind::Capture { body, .. } | Kind::Inline { body, .. } => return same_as(body),
        Kind::Grow { seed, .. } => of(seed).clone().open(),
        Kind::Invalid
        | Kind::Terminal(Terminal::Rust(_) | Terminal::BackReference(_))
        | Kind::Borrowed { .. }
        | Kind::Optional(_)
        | Kind::Counted { .. }
        | Kind::Operators(_)
        | Kind::Peek { .. }
        | Kind::Label { .. }
        | Kind::Recover { .. }
        | Kind::Seed { .. }
        | Kind::Marker { .. } => Opening::rough(facts.reach),
    };
    Rc::new(opening.with_reach(facts.reach))
}
