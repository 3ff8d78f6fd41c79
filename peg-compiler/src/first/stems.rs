//! An index of patterns by the text that they begin with, so that a long list of words is not compared pair by pair.

use std::collections::BTreeMap;
use std::ops::Bound::{Included, Unbounded};

/// The numbers of some patterns, by their [stems](super::Prefixes::stems).
#[derive(Default)]
pub struct ByStem(BTreeMap<Vec<u8>, Vec<usize>>);

impl ByStem {
    /// The patterns have to be added in the order of their numbers.
    pub fn add(&mut self, number: usize, stems: Vec<Vec<u8>>) {
        for stem in stems {
            let numbers = self.0.entry(stem).or_default();
            if numbers.last() != Some(&number) {
                numbers.push(number);
            }
        }
    }

    /// The patterns that may begin with the same text as one with these `stems`, in several sorted lists. One may be
    /// in more than one of those.
    pub fn rivals<'a>(&'a self, stems: &'a [Vec<u8>]) -> impl Iterator<Item = &'a [usize]> {
        stems.iter().flat_map(|stem| {
            let shorter = (0..stem.len()).filter_map(|length| self.0.get(&stem[..length]));
            let longer = self.0.range::<[u8], _>((Included(&stem[..]), Unbounded));
            let longer = longer.take_while(|(other, _)| other.starts_with(stem)).map(|(_, numbers)| numbers);
            shorter.chain(longer).map(Vec::as_slice)
        })
    }
}

/// Numbers the patterns from 0.
impl FromIterator<Vec<Vec<u8>>> for ByStem {
    fn from_iter<I: IntoIterator<Item = Vec<Vec<u8>>>>(patterns: I) -> ByStem {
        let mut index = ByStem::default();
        patterns.into_iter().enumerate().for_each(|(number, stems)| index.add(number, stems));
        index
    }
}
