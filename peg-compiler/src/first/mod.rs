//! How a pattern begins. Checks, tail calls and every shortcut of the optimiser rest on this one account.
//!
//! [`FirstSets`] is what the next symbol shows, and [`Prefixes`] adds the bytes after it.

mod prefix;
mod sets;

pub use prefix::Prefix;
pub use sets::FirstSets;

use crate::sets::{CharSet, Input, Literal, Symbols};

/// Past these bounds less is known.
const MOST_PATHS: usize = 32;
const LONGEST_PATH: usize = 64;

#[derive(Clone)]
pub struct Prefixes {
    first_sets: FirstSets,
    /// Unless the input begins with one of these, the pattern fails before it does anything. They may be too wide.
    needed: Vec<Prefix>,
    /// Where the input begins with one of these, the pattern does not fail. Some may be missing.
    sufficient: Vec<Prefix>,
}

/// The inputs whose first symbol is in `first`.
fn paths_of(first: Symbols) -> Vec<Prefix> {
    let bytes = if first.meets(Symbols::END) { Vec::new() } else { vec![first] };
    if first.is_empty() { Vec::new() } else { vec![Prefix { bytes, is_whole: false }] }
}

impl Prefixes {
    fn new(first_sets: FirstSets, mut needed: Vec<Prefix>, mut sufficient: Vec<Prefix>) -> Prefixes {
        if needed.len() > MOST_PATHS {
            needed = Vec::from_iter(Prefix::widest(&needed));
        }
        for path in &mut needed {
            path.is_whole &= path.bytes.len() <= LONGEST_PATH;
            path.bytes.truncate(LONGEST_PATH);
        }
        sufficient.retain(|path| path.bytes.len() <= LONGEST_PATH);
        sufficient.truncate(MOST_PATHS);
        Prefixes { first_sets, needed, sufficient }
    }

    /// Of a pattern of which only the first symbol is known.
    pub fn rough(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, paths_of(first_sets.guard()), paths_of(first_sets.certain))
    }

    pub fn literal(literal: &Literal) -> Prefixes {
        let paths = vec![Prefix::literal(literal)];
        Prefixes::new(FirstSets::literal(literal), paths.clone(), paths)
    }

    pub fn class(set: &CharSet, input: Input) -> Prefixes {
        let first_sets = FirstSets::class(set, input);
        Prefixes::new(first_sets, Prefix::unit(first_sets.consuming, input), Prefix::unit(first_sets.certain, input))
    }

    /// Of a pattern that consumes nothing and calls no Rust, so that what follows it begins in the same place.
    pub fn test(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, vec![Prefix::EMPTY], paths_of(first_sets.certain))
    }

    pub fn then(self, next: &Prefixes) -> Prefixes {
        let needed = Prefix::chain(self.needed, &next.needed, true);
        let sufficient = Prefix::chain(self.sufficient, &next.sufficient, !next.first_sets.can_fail());
        Prefixes::new(self.first_sets.then(next.first_sets), needed, sufficient)
    }

    pub fn or(mut self, later: &Prefixes) -> Prefixes {
        // Where an earlier alternative may match too, the choice still matches, but may consume something else.
        let tried = self.first_sets.guard();
        let is_alone = |path: &Prefix| tried.is_empty() || path.bytes.first().is_some_and(|first| !first.meets(tried));
        self.needed.extend_from_slice(&later.needed);
        self.sufficient.extend(
            later.sufficient.iter().map(|path| if is_alone(path) { path.clone() } else { path.clone().open() }),
        );
        Prefixes::new(self.first_sets.or(later.first_sets), self.needed, self.sufficient)
    }

    pub fn repeated(&self, min: u32, max: Option<u32>) -> Prefixes {
        let mut turns = Prefixes::test(FirstSets::EMPTY);
        for done in 0..min {
            if done as usize > LONGEST_PATH || turns.needed.iter().all(|path| !path.is_whole) {
                return turns.then(&Prefixes::rough(self.first_sets.repeated(min - done))).open();
            }
            turns = if done == 0 { self.clone() } else { turns.then(self) };
        }
        if max == Some(min) { turns } else { turns.then(&Prefixes::rough(self.first_sets.repeated(0))) }
    }

    /// Of a pattern that matches this one, and may then go on.
    pub fn open(self) -> Prefixes {
        let open = |paths: Vec<Prefix>| paths.into_iter().map(Prefix::open).collect();
        Prefixes { first_sets: self.first_sets, needed: open(self.needed), sufficient: open(self.sufficient) }
    }

    /// With what the fixed point over all rules has shown of the first symbol.
    pub fn with_first_sets(self, first_sets: FirstSets) -> Prefixes {
        Prefixes { first_sets, ..self }
    }

    /// `needed`, made as narrow as the first symbol allows.
    fn narrowed(&self) -> Vec<Prefix> {
        let guard = self.first_sets.guard();
        let mut paths = Vec::new();
        for path in &self.needed {
            match path.bytes.split_first() {
                Some((&first, _)) if !first.meets(guard) => {}
                Some((&first, rest)) => paths.push(Prefix { bytes: [&[first & guard], rest].concat(), ..*path }),
                None => paths.extend(paths_of(guard)),
            }
        }
        paths
    }

    /// Unless each of these sets holds the byte at its offset, the pattern fails before it does anything.
    pub fn prefix(&self) -> Vec<Symbols> {
        Prefix::widest(&self.narrowed()).map(|path| path.bytes).unwrap_or_default()
    }

    /// Unless the input, in lower case, begins with one of these, the pattern fails before it does anything.
    pub fn stems(&self) -> Vec<Vec<u8>> {
        self.needed.iter().map(Prefix::stem).collect()
    }

    /// Whether on some input neither may fail at once.
    pub fn overlaps(&self, other: &Prefixes) -> bool {
        let others = other.narrowed();
        self.first_sets.guard().meets(other.first_sets.guard())
            && self.narrowed().iter().any(|path| others.iter().any(|other| path.meets(other)))
    }

    /// Whether it could match, but only where one of `earlier` surely does.
    pub fn is_shadowed_by(&self, earlier: &[&Prefixes]) -> bool {
        let certain = earlier.iter().fold(Symbols::NONE, |certain, each| certain | each.first_sets.certain);
        let is_taken = |path: &Prefix| {
            path.bytes.first().is_some_and(|&first| certain.includes(first))
                || earlier.iter().any(|each| each.sufficient.iter().any(|wide| wide.includes(path)))
        };
        let paths = self.narrowed();
        !paths.is_empty() && paths.iter().all(is_taken)
    }
}
