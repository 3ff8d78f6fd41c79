//! What the start of the input says about a pattern. Checks, tail calls and every shortcut of the optimiser rest on it.
//!
//! [`FirstSets`] covers the next symbol, and [`Prefixes`] adds the bytes after it. This module has the two types and
//! the ways to combine them; `analyse` works them out for each pattern.

mod prefix;
mod sets;
mod stems;
mod strand;

pub use prefix::Prefix;
pub use sets::FirstSets;
pub use stems::ByStem;

use crate::sets::{CharSet, Input, Literal, Symbols};
use strand::Strand;

/// Limits on the number and the length of a pattern's prefixes. Beyond them precision is lost, never soundness.
const MOST_PREFIXES: usize = 32;
const LONGEST_PREFIX: usize = 64;

/// What the first few bytes of the input say about a pattern. `"ab" / "cd"` has the prefixes `ab` and `cd`.
#[derive(Clone)]
pub struct Prefixes {
    first_sets: FirstSets,
    /// Unless the input begins with one of these, the pattern fails with no effect. They may admit too much.
    needed: Vec<Strand>,
    /// Where the input begins with one of these, the pattern does not fail. Some may be missing.
    sufficient: Vec<Strand>,
}

/// The prefixes for the inputs whose first symbol is in `first`.
fn prefixes_of(first: Symbols) -> Vec<Prefix> {
    let bytes = if first.meets(Symbols::END) { Vec::new() } else { vec![first] };
    if first.is_empty() { Vec::new() } else { vec![Prefix { bytes, is_whole: false }] }
}

fn strands(prefixes: impl IntoIterator<Item = Prefix>) -> Vec<Strand> {
    prefixes.into_iter().map(Strand::from).collect()
}

/// As [`Prefix::chain`].
fn chain(strands: &[Strand], endings: &[Strand], keeps_open: bool) -> impl Iterator<Item = Strand> {
    strands.iter().flat_map(move |strand| {
        let joined = endings.iter().take_while(|_| strand.is_whole).map(|next| strand.then(next));
        joined.chain((keeps_open && !strand.is_whole).then(|| strand.clone()))
    })
}

impl Prefixes {
    fn new(first_sets: FirstSets, mut needed: Vec<Strand>, mut sufficient: Vec<Strand>) -> Prefixes {
        if needed.len() > MOST_PREFIXES {
            needed = strands(Prefix::widest(&Vec::from_iter(needed.iter().map(Strand::spelt_out))));
        }
        needed.iter_mut().for_each(|strand| strand.cut(LONGEST_PREFIX));
        sufficient.retain(|strand| strand.len() <= LONGEST_PREFIX);
        sufficient.truncate(MOST_PREFIXES);
        Prefixes { first_sets, needed, sufficient }
    }

    /// The prefixes of a pattern of which only the FIRST sets are known.
    pub fn from_first_sets(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, strands(prefixes_of(first_sets.guard())), strands(prefixes_of(first_sets.certain)))
    }

    pub fn literal(literal: &Literal) -> Prefixes {
        // One byte too many shows that it has to be cut short.
        let prefixes = strands([Prefix::literal(literal, LONGEST_PREFIX + 1)]);
        Prefixes::new(FirstSets::literal(literal), prefixes.clone(), prefixes)
    }

    pub fn class(set: &CharSet, input: Input) -> Prefixes {
        let first_sets = FirstSets::class(set, input);
        let [needed, sufficient] =
            [first_sets.consuming, first_sets.certain].map(|first| strands(Prefix::unit(first, input)));
        Prefixes::new(first_sets, needed, sufficient)
    }

    /// The prefixes of a pattern that consumes nothing and calls no Rust, so that what follows begins in the same
    /// place.
    pub fn test(first_sets: FirstSets) -> Prefixes {
        Prefixes::new(first_sets, strands([Prefix::EMPTY]), strands(prefixes_of(first_sets.certain)))
    }

    pub fn then(self, next: &Prefixes) -> Prefixes {
        let needed = chain(&self.needed, &next.needed, true).collect();
        let sufficient = chain(&self.sufficient, &next.sufficient, !next.first_sets.can_fail());
        let sufficient = sufficient.filter(|strand| strand.len() <= LONGEST_PREFIX).take(MOST_PREFIXES).collect();
        Prefixes::new(self.first_sets.then(next.first_sets), needed, sufficient)
    }

    pub fn or(mut self, later: &Prefixes) -> Prefixes {
        // Where an earlier alternative may match too, the choice still matches, but may consume something else.
        let tried = self.first_sets.guard();
        let is_alone = |strand: &Strand| tried.is_empty() || strand.first().is_some_and(|first| !first.meets(tried));
        self.needed.extend_from_slice(&later.needed);
        for mut strand in later.sufficient.iter().take(MOST_PREFIXES - self.sufficient.len()).cloned() {
            strand.is_whole &= is_alone(&strand);
            self.sufficient.push(strand);
        }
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
    pub fn open(mut self) -> Prefixes {
        self.needed.iter_mut().chain(&mut self.sufficient).for_each(|strand| strand.is_whole = false);
        self
    }

    /// Replaces the FIRST sets with those from the fixed point over all rules.
    pub fn with_first_sets(mut self, first_sets: FirstSets) -> Prefixes {
        // These are kept for every pattern.
        self.needed.shrink_to_fit();
        self.sufficient.shrink_to_fit();
        Prefixes { first_sets, ..self }
    }

    /// `needed`, with each first byte narrowed to what the FIRST sets allow.
    fn narrowed(&self) -> Vec<Prefix> {
        let guard = self.first_sets.guard();
        let mut prefixes = Vec::new();
        for mut prefix in self.needed.iter().map(Strand::spelt_out) {
            match prefix.bytes.first_mut() {
                Some(first) if !first.meets(guard) => {}
                Some(first) => {
                    *first = *first & guard;
                    prefixes.push(prefix);
                }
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
        self.needed.iter().map(|strand| strand.spelt_out().stem()).collect()
    }

    /// Whether there may be an input on which neither pattern fails at once.
    pub fn overlaps(&self, other: &Prefixes) -> bool {
        if !self.first_sets.guard().meets(other.first_sets.guard()) {
            return false;
        }
        let others = other.narrowed();
        self.narrowed().iter().any(|prefix| others.iter().any(|other| prefix.meets(other)))
    }

    /// How many prefixes it holds.
    pub fn count(&self) -> usize {
        self.needed.len() + self.sufficient.len()
    }

    /// About how many steps it takes to append `next`.
    pub fn joinings(&self, next: &Prefixes) -> usize {
        let whole = self.needed.iter().chain(&self.sufficient).filter(|strand| strand.is_whole).count();
        1 + (self.count() + whole * next.count()) / 4
    }

    /// About how many steps it takes to compare the two.
    pub fn comparisons(&self, other: &Prefixes) -> usize {
        let sets: usize =
            [self, other].iter().flat_map(|each| each.needed.iter().chain(&each.sufficient)).map(Strand::len).sum();
        1 + (sets + self.count() * other.count()) / 16
    }

    /// Whether this pattern could match, but only on input where one of `earlier` is sure to.
    pub fn is_shadowed_by(&self, earlier: &[&Prefixes]) -> bool {
        let certain = earlier.iter().fold(Symbols::NONE, |certain, each| certain | each.first_sets.certain);
        let sufficient = Vec::from_iter(earlier.iter().flat_map(|each| &each.sufficient).map(Strand::spelt_out));
        let is_taken = |prefix: &Prefix| {
            prefix.bytes.first().is_some_and(|&first| certain.includes(first))
                || sufficient.iter().any(|wide| wide.includes(prefix))
        };
        let prefixes = self.narrowed();
        !prefixes.is_empty() && prefixes.iter().all(is_taken)
    }
}
