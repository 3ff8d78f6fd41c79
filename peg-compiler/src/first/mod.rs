//! What the start of the input says about a pattern. Checks, tail calls and every shortcut of the optimiser rest on it.
//!
//! [`FirstSets`] covers the next symbol, and [`Prefixes`] adds the bytes after it. This module has the two types and
//! the ways to combine them; `analyse` works them out for each pattern.

mod prefix;
mod sets;

pub use prefix::Prefix;
pub use sets::FirstSets;

use crate::sets::{CharSet, Input, Literal, Symbols};

/// Limits on the number and the length of a pattern's prefixes. Beyond them precision is lost, never soundness.
const MOST_PREFIXES: usize = 32;
const LONGEST_PREFIX: usize = 64;

/// What the first few bytes of the input say about a pattern. `"ab" / "cd"` has the prefixes `ab` and `cd`.
#[derive(Clone)]
pub struct Prefixes {
    first_sets: FirstSets,
    /// Unless the input begins with one of these, the pattern fails with no effect. They may admit too much.
    needed: Vec<Prefix>,
    /// Where the input begins with one of these, the pattern does not fail. Some may be missing.
    sufficient: Vec<Prefix>,
}

/// The prefixes for the inputs whose first symbol is in `first`.
fn prefixes_of(first: Symbols) -> Vec<Prefix> {
    let bytes = if first.meets(Symbols::END) { Vec::new() } else { vec![first] };
    if first.is_empty() { Vec::new() } else { vec![Prefix { bytes, is_whole: false }] }
}

impl Prefixes {
    fn new(first_sets: FirstSets, mut needed: Vec<Prefix>, mut sufficient: Vec<Prefix>) -> Prefixes {
        if needed.len() > MOST_PREFIXES {
            needed = Vec::from_iter(Prefix::widest(&needed));
        }
        for prefix in &mut needed {
            prefix.is_whole &= prefix.bytes.len() <= LONGEST_PREFIX;
            prefix.bytes.truncate(LONGEST_PREFIX);
        }
        sufficient.retain(|prefix| prefix.bytes.len() <= LONGEST_PREFIX);
        sufficient.truncate(MOST_PREFIXES);
        Prefixes { first_sets, needed, sufficient }
    }

    /// The prefixes of a pattern of which only the FIRST sets are known.
    pub fn from_first_sets(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, prefixes_of(first_sets.guard()), prefixes_of(first_sets.certain))
    }

    pub fn literal(literal: &Literal) -> Prefixes {
        let prefixes = vec![Prefix::literal(literal)];
        Prefixes::new(FirstSets::literal(literal), prefixes.clone(), prefixes)
    }

    pub fn class(set: &CharSet, input: Input) -> Prefixes {
        let first_sets = FirstSets::class(set, input);
        Prefixes::new(first_sets, Prefix::unit(first_sets.consuming, input), Prefix::unit(first_sets.certain, input))
    }

    /// The prefixes of a pattern that consumes nothing and calls no Rust, so that what follows begins in the same
    /// place.
    pub fn test(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, vec![Prefix::EMPTY], prefixes_of(first_sets.certain))
    }

    pub fn then(self, next: &Prefixes) -> Prefixes {
        let needed = Prefix::chain(self.needed, &next.needed, true);
        let sufficient = Prefix::chain(self.sufficient, &next.sufficient, !next.first_sets.can_fail());
        Prefixes::new(self.first_sets.then(next.first_sets), needed, sufficient)
    }

    pub fn or(mut self, later: &Prefixes) -> Prefixes {
        // Where an earlier alternative may match too, the choice still matches, but may consume something else.
        let tried = self.first_sets.guard();
        let is_alone =
            |prefix: &Prefix| tried.is_empty() || prefix.bytes.first().is_some_and(|first| !first.meets(tried));
        self.needed.extend_from_slice(&later.needed);
        self.sufficient.extend(
            later.sufficient.iter().map(|prefix| if is_alone(prefix) { prefix.clone() } else { prefix.clone().open() }),
        );
        Prefixes::new(self.first_sets.or(later.first_sets), self.needed, self.sufficient)
    }

    pub fn repeated(&self, min: u32, max: Option<u32>) -> Prefixes {
        let mut turns = Prefixes::test(FirstSets::EMPTY);
        for done in 0..min {
            if done as usize > LONGEST_PREFIX || turns.needed.iter().all(|prefix| !prefix.is_whole) {
                return turns.then(&Prefixes::from_first_sets(self.first_sets.repeated(min - done))).open();
            }
            turns = if done == 0 { self.clone() } else { turns.then(self) };
        }
        if max == Some(min) { turns } else { turns.then(&Prefixes::from_first_sets(self.first_sets.repeated(0))) }
    }

    /// The prefixes of a pattern that matches this one and may then consume more, so that nothing can be appended.
    pub fn open(self) -> Prefixes {
        let open = |prefixes: Vec<Prefix>| prefixes.into_iter().map(Prefix::open).collect();
        Prefixes { first_sets: self.first_sets, needed: open(self.needed), sufficient: open(self.sufficient) }
    }

    /// Replaces the FIRST sets with those from the fixed point over all rules.
    pub fn with_first_sets(self, first_sets: FirstSets) -> Prefixes {
        Prefixes { first_sets, ..self }
    }

    /// `needed`, with each first byte narrowed to what the FIRST sets allow.
    fn narrowed(&self) -> Vec<Prefix> {
        let guard = self.first_sets.guard();
        let mut prefixes = Vec::new();
        for prefix in &self.needed {
            match prefix.bytes.split_first() {
                Some((&first, _)) if !first.meets(guard) => {}
                Some((&first, rest)) => prefixes.push(Prefix { bytes: [&[first & guard], rest].concat(), ..*prefix }),
                None => prefixes.extend(prefixes_of(guard)),
            }
        }
        prefixes
    }

    /// One prefix that covers all the needed ones: unless each set holds the byte at its offset, the pattern fails with
    /// no effect.
    pub fn common_prefix(&self) -> Vec<Symbols> {
        Prefix::widest(&self.narrowed()).map(|prefix| prefix.bytes).unwrap_or_default()
    }

    /// Unless the input, in lower case, begins with one of these strings, the pattern fails with no effect.
    pub fn stems(&self) -> Vec<Vec<u8>> {
        self.needed.iter().map(Prefix::stem).collect()
    }

    /// Whether there may be an input on which neither pattern fails at once.
    pub fn overlaps(&self, other: &Prefixes) -> bool {
        let others = other.narrowed();
        self.first_sets.guard().meets(other.first_sets.guard())
            && self.narrowed().iter().any(|prefix| others.iter().any(|other| prefix.meets(other)))
    }

    /// Whether this pattern could match, but only on input where one of `earlier` is sure to.
    pub fn is_shadowed_by(&self, earlier: &[&Prefixes]) -> bool {
        let certain = earlier.iter().fold(Symbols::NONE, |certain, each| certain | each.first_sets.certain);
        let is_taken = |prefix: &Prefix| {
            prefix.bytes.first().is_some_and(|&first| certain.includes(first))
                || earlier.iter().any(|each| each.sufficient.iter().any(|wide| wide.includes(prefix)))
        };
        let prefixes = self.narrowed();
        !prefixes.is_empty() && prefixes.iter().all(is_taken)
    }
}
