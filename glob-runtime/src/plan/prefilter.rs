//! A table that rules out characters faster than their ranges would, for a search that has to look at each.

use super::Characters;
use crate::{list::List, utf8::decode};
use alloc::vec;

/// A bit for each character of one or two bytes, and one for each 64 characters of three.
#[derive(PartialEq)]
pub struct Prefilter {
    /// Set where a member is, or may be. Whatever has no bit passes.
    pub bits: List<u64>,
}

const SINGLE: u32 = 0x800;
const WORDS: usize = (SINGLE as usize + 0x10000 / 64) / 64;

#[inline(always)]
fn bit_of(c: char) -> usize {
    let code = u32::from(c);
    (if code < SINGLE { code } else { SINGLE + code / 64 }) as usize
}

impl Prefilter {
    pub(super) const OPEN: Prefilter = Prefilter { bits: List::Static(&[]) };

    pub(super) fn new(members: &Characters) -> Self {
        let mut bits = vec![0; WORDS];
        for &(low, high) in members.ranges.iter() {
            let (first, last) = (bit_of(low), bit_of(high));
            for (index, word) in bits.iter_mut().enumerate().take(last / 64 + 1).skip(first / 64) {
                *word |= !0 << first.saturating_sub(64 * index) & !0 >> (64 * index + 63).saturating_sub(last);
            }
        }
        if members.negated {
            let (singles, blocks) = bits.split_at_mut(SINGLE as usize / 64);
            singles.iter_mut().for_each(|word| *word = !*word);
            blocks.fill(!0);
        } else if members.folds {
            bits.fill(!0);
        }
        bits[..2].copy_from_slice(&[members.ascii as u64, (members.ascii >> 64) as u64]);
        Prefilter { bits: bits.into() }
    }

    /// The first offset in `offset..limit` with a character that passes.
    #[inline(always)]
    pub(super) fn find(&self, bytes: &[u8], mut offset: usize, limit: usize) -> Option<usize> {
        let bits = &*self.bits;
        let is_out = |bit: usize| bits.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 0);
        while offset < limit {
            match decode(&bytes[offset..]) {
                (Some(c), length) if is_out(bit_of(c)) => offset += length,
                _ => return Some(offset),
            }
        }
        None
    }
}
