//! What every match holds, read off a sieve: how it begins, and what is rarest in it.

use super::rarity::share;
use super::vector_search::FARTHEST;
use crate::first::Prefix;
use crate::ir::{Node, Op};
use crate::sets::{Literal, Symbols};

/// With more, they are taken as one.
const MOST_PATHS: usize = 256;
/// How many bytes can be gone back over for the price of trying the rule once.
const BYTES_PER_TRY: f64 = 20.0;

/// Unless one of the `paths` stands somewhere, with only these bytes `before` it, the sieve fails.
pub struct Needed {
    pub paths: Vec<Prefix>,
    pub before: Symbols,
}

impl Needed {
    /// How many tries, or their worth of going back, a search for it takes for a byte of input.
    fn cost(&self) -> f64 {
        let by_two_rarest = |path: &Prefix| {
            let mut shares = Vec::from_iter(path.bytes.iter().map(|&set| share(set)));
            shares.sort_by(f64::total_cmp);
            shares.iter().take(2).product::<f64>()
        };
        let found: f64 = self.paths.iter().map(by_two_rarest).sum();
        let way_back = if self.before.is_empty() { 0.0 } else { 1.0 / (found + share(!self.before)) };
        found * (1.0 + way_back / BYTES_PER_TRY)
    }
}

/// The cheapest thing to look for, of those that a match of `node` holds before anything unsure.
pub fn needed(node: &Node) -> Needed {
    match &node.op {
        Op::Repeat { body, min: 1.., .. } => needed(body),
        Op::Choice(alternatives) => {
            let each = Vec::from_iter(alternatives.iter().map(needed));
            let before = each.iter().fold(Symbols::NONE, |all, needed| all | needed.before);
            Needed { paths: bounded(each.into_iter().flat_map(|needed| needed.paths).collect()), before }
        }
        Op::Sequence(parts) if !parts.is_empty() => {
            let (mut candidates, mut consumed) = (Vec::new(), Some(Symbols::NONE));
            for (index, part) in parts.iter().enumerate() {
                let Some(before) = consumed else { break };
                let inside = needed(part);
                candidates.push(Needed { paths: one_after_another(&parts[index..]), before });
                candidates.push(Needed { before: before | inside.before, ..inside });
                consumed = alphabet(part).map(|own| before | own);
            }
            let priced = candidates.into_iter().map(|needed| (needed.cost(), needed));
            priced.min_by(|(a, _), (b, _)| a.total_cmp(b)).expect("the first part is a candidate").1
        }
        _ => Needed { paths: beginnings(node), before: Symbols::NONE },
    }
}

/// Unless the input begins with one of these, `node` fails before anything unsure.
pub fn beginnings(node: &Node) -> Vec<Prefix> {
    let literals = |literals: &[Literal]| bounded(literals.iter().map(Prefix::literal).collect());
    let run = |bytes, length: u32, is_whole| {
        vec![Prefix {
            bytes: vec![bytes; FARTHEST.min(length as usize)],
            is_whole: is_whole && length as usize <= FARTHEST,
        }]
    };
    match &node.op {
        Op::Literal(literal) => vec![Prefix::literal(literal)],
        Op::WordAmong { words, .. } => literals(words),
        &Op::Class(_, input) => Prefix::unit(node.first_sets.consuming, input),
        &Op::CountedScan { bytes, least, most } => run(bytes, least, least == most),
        Op::Sequence(parts) => one_after_another(parts),
        Op::Choice(alternatives) | Op::Switch { alternatives, .. } => {
            bounded(alternatives.iter().flat_map(beginnings).collect())
        }
        &Op::Repeat { ref body, min, max, .. } => {
            let (turn, turns) = (beginnings(body), FARTHEST.min(min as usize));
            let paths = (0..turns).fold(vec![Prefix::EMPTY], |paths, _| then(paths, &turn));
            if max == Some(turns as u32) { paths } else { paths.into_iter().map(Prefix::open).collect() }
        }
        Op::Do(_) | Op::Test(_) | Op::Ahead(_) | Op::Predicate { .. } if alphabet(node).is_some() => {
            vec![Prefix::EMPTY]
        }
        _ => vec![Prefix::EMPTY.open()],
    }
}

fn one_after_another(parts: &[Node]) -> Vec<Prefix> {
    let mut paths = vec![Prefix::EMPTY];
    for part in parts {
        if paths.iter().all(|path| !path.is_whole) {
            break;
        }
        paths = then(paths, &beginnings(part));
    }
    paths
}

/// It ends the `paths` where they would grow too many or too long.
fn then(paths: Vec<Prefix>, endings: &[Prefix]) -> Vec<Prefix> {
    let is_full = paths.len() * endings.len() > MOST_PATHS;
    let ended = |path: Prefix| if is_full || path.bytes.len() >= FARTHEST { path.open() } else { path };
    Prefix::chain(paths.into_iter().map(ended).collect(), endings, true)
}

fn bounded(paths: Vec<Prefix>) -> Vec<Prefix> {
    if paths.len() > MOST_PATHS { Vec::from_iter(Prefix::widest(&paths)) } else { paths }
}

/// The bytes that `node` may consume, unless it has something unsure.
fn alphabet(node: &Node) -> Option<Symbols> {
    node.descendants().try_fold(Symbols::NONE, |all, part| match &part.op {
        Op::Candidate(_) => None,
        Op::Literal(literal) => Some(literal.symbols().fold(all, |all, set| all | set)),
        Op::Class(..) => Some(all | part.first_sets.consuming),
        &Op::CountedScan { bytes, .. } | &Op::WordAmong { bytes, .. } => Some(all | bytes),
        _ => Some(all),
    })
}
