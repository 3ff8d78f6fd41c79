//! The columns of a DFA's table.

use super::{Nfa, dfa::HEADER};
use crate::{list::List, utf8::decode};
use alloc::{vec, vec::Vec};

/// Characters that a pattern does not tell apart share a column.
#[derive(Clone, PartialEq)]
pub struct Alphabet {
    /// The column of each character in ASCII.
    pub ascii: List<u8>,
    /// In order, the characters beyond ASCII at which the column changes, each with its column.
    pub wide: List<(char, u8)>,
}

/// The column of stray bytes, and of the characters that the pattern treats like them.
const OTHERS: u8 = HEADER as u8;

impl Alphabet {
    /// Also gives a character of each column. `None` if there are too many, or cases that are not listed.
    pub(super) fn new(nfa: &Nfa) -> Option<(Alphabet, Vec<Option<char>>)> {
        // Each block is a set of ASCII characters. The first is that of the others.
        let (mut blocks, mut bounds) = (vec![!0_u128], Vec::new());
        for set in nfa.character_sets() {
            let listed = set.listed_ascii();
            for index in 0..blocks.len() {
                let (inside, outside) = (blocks[index] & listed, blocks[index] & !listed);
                if inside != 0 && outside != 0 {
                    blocks[index] = outside;
                    blocks.push(inside);
                }
            }
            if set.folds {
                return None;
            }
            bounds.extend(set.ranges.iter().flat_map(|&(low, high)| [Some(low), (high..=char::MAX).nth(1)]).flatten());
        }
        bounds.sort_unstable();
        bounds.dedup();
        u8::try_from(HEADER + blocks.len() + bounds.len()).ok()?;

        let (mut ascii, mut samples) = (vec![OTHERS; 0x80], vec![None]);
        for mut block in blocks.into_iter().skip(1) {
            let column = OTHERS + samples.len() as u8;
            samples.push(Some(char::from(block.trailing_zeros() as u8)));
            while block != 0 {
                ascii[block.trailing_zeros() as usize] = column;
                block &= block - 1;
            }
        }
        let mut wide = Vec::with_capacity(bounds.len());
        for bound in bounds {
            let is_listed = nfa.character_sets().any(|set| set.contains(Some(bound)) != set.negated);
            wide.push((bound, if is_listed { OTHERS + samples.len() as u8 } else { OTHERS }));
            samples.extend(is_listed.then_some(Some(bound)));
        }
        Some((Alphabet { ascii: ascii.into(), wide: wide.into() }, samples))
    }

    /// The column and the length of the first character of `text`, which is beyond ASCII.
    #[inline]
    pub(super) fn wide_column(&self, text: &[u8]) -> (u8, usize) {
        let (character, length) = decode(text);
        let passed = &self.wide[..self.wide.partition_point(|&(bound, _)| Some(bound) <= character)];
        (passed.last().map_or(OTHERS, |&(_, column)| column), length)
    }
}
