//! What every match holds, read off its prefilter: how it begins, and what is rarest in it.

use super::rarity::share;
use super::vector_search::FARTHEST;
use crate::first::Prefix;
use crate::ir::{Node, Op};
use crate::sets::{Literal, Symbols};

/// With more prefixes than this, they are merged into one.
const MOST_PREFIXES: usize = 256;
/// How many bytes of a literal are looked at.
const LONGEST: usize = 256;
/// How many bytes can be gone back over for the price of trying the rule once.
const BYTES_PER_TRY: f64 = 20.0;

/// Unless one of the `prefixes` stands somewhere, with only these bytes `before` it, the prefilter fails.
pub struct Needed {
    pub prefixes: Vec<Prefix>,
    pub before: Symbols,
}

impl Needed {
    /// How many tries, or their worth of going back, a search for it takes for a byte of input.
    fn cost(&self) -> f64 {
        let by_two_rarest = |prefix: &Prefix| {
            let mut shares = Vec::from_iter(prefix.bytes.iter().map(|&set| share(set)));
            shares.sort_by(f64::total_cmp);
            shares.iter().take(2).product::<f64>()
        };
        let found: f64 = self.prefixes.iter().map(by_two_rarest).sum();
        let way_back = if self.before.is_empty() { 0.0 } else { 1.0 / (found + share(!self.before)) };
        found * (1.0 + way_back / BYTES_PER_TRY)
    }
}

/// The cheapest thing to look for, of those that a match of `node` holds before any [`Op::Candidate`].
pub fn needed(node: &Node) -> Needed {
    match &node.op {
        Op::Repeat { body, min: 1.., .. } => needed(body),
        Op::Choice(alternatives) => {
            let each = Vec::from_iter(alternatives.iter().map(needed));
            let before = each.iter().fold(Symbols::NONE, |all, needed| all | needed.before);
            Needed { prefixes: bounded(each.into_iter().flat_map(|needed| needed.prefixes).collect()), before }
        }
        Op::Sequence(parts) if !parts.is_empty() => {
            let (mut candidates, mut consumed) = (Vec::new(), Some(Symbols::NONE));
            for (index, part) in parts.iter().enumerate() {
                let Some(before) = consumed else { break };
                let inside = needed(part);
                candidates.push(Needed { prefixes: one_after_another(&parts[index..]), before });
                candidates.push(Needed { before: before | inside.before, ..inside });
                consumed = alphabet(part).map(|own| before | own);
            }
            let priced = candidates.into_iter().map(|needed| (needed.cost(), needed));
            priced.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("the first part is a candidate").1
        }
        _ => Needed { prefixes: beginnings(node), before: Symbols::NONE },
    }
}

/// Unless the input begins with one of these, `node` fails before any [`Op::Candidate`].
pub fn beginnings(node: &Node) -> Vec<Prefix> {
    let literals =
        |literals: &[Literal]| bounded(literals.iter().map(|literal| Prefix::literal(literal, LONGEST)).collect());
    let run = |bytes, length: u32, is_whole| {
        vec![Prefix {
            bytes: vec![bytes; FARTHEST.min(length as usize)],
            is_whole: is_whole && length as usize <= FARTHEST,
        }]
    };
    match &node.op {
        Op::Literal(literal) => vec![Prefix::literal(literal, LONGEST)],
        Op::WordAmong { words, .. } => literals(words),
        &Op::Class(_, input) => Prefix::unit(node.first_sets.consuming, input),
        &Op::CountedScan { bytes, least, most } => run(bytes, least, least == most),
        Op::Sequence(parts) => one_after_another(parts),
        Op::Choice(alternatives) | Op::Switch { alternatives, .. } => {
            bounded(alternatives.iter().flat_map(beginnings).collect())
        }
        &Op::Repeat { ref body, min, max, .. } => {
            let (turn, turns) = (beginnings(body), FARTHEST.min(min as usize));
            let prefixes = (0..turns).fold(vec![Prefix::EMPTY], |prefixes, _| then(prefixes, &turn));
            if max == Some(turns as u32) { prefixes } else { prefixes.into_iter().map(Prefix::open).collect() }
        }
        Op::Do(_) | Op::Test(_) | Op::Ahead(_) | Op::NotAfter(_) | Op::Predicate { .. } if alphabet(node).is_some() => {
            vec![Prefix::EMPTY]
        }
        _ => vec![Prefix::EMPTY.open()],
    }
}

fn one_after_another(parts: &[Node]) -> Vec<Prefix> {
    let mut prefixes = vec![Prefix::EMPTY];
    for part in parts {
        if prefixes.iter().all(|prefix| !prefix.is_whole) {
            break;
        }
        prefixes = then(prefixes, &beginnings(part));
    }
    prefixes
}

/// Each of the `prefixes` followed by each of the `endings`, but cut short where they would grow too many or too long.
fn then(prefixes: Vec<Prefix>, endings: &[Prefix]) -> Vec<Prefix> {
    let is_full = prefixes.len() * endings.len() > MOST_PREFIXES;
    let ended = |prefix: Prefix| if is_full || prefix.bytes.len() >= FARTHEST { prefix.open() } else { prefix };
    Prefix::chain(prefixes.into_iter().map(ended).collect(), endings, true)
}

fn bounded(prefixes: Vec<Prefix>) -> Vec<Prefix> {
    if prefixes.len() > MOST_PREFIXES { Vec::from_iter(Prefix::widest(&prefixes)) } else { prefixes }
}

/// The bytes that `node` may consume, unless it has an [`Op::Candidate`].
fn alphabet(node: &Node) -> Option<Symbols> {
    node.descendants().try_fold(Symbols::NONE, |all, part| match &part.op {
        Op::Candidate(_) => None,
        Op::Literal(literal) => Some(literal.symbols().fold(all, |all, set| all | set)),
        Op::Class(..) => Some(all | part.first_sets.consuming),
        &Op::CountedScan { bytes, .. } | &Op::WordAmong { bytes, .. } => Some(all | bytes),
        _ => Some(all),
    })
}
