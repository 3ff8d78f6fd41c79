//! Words that are matched a character at a time, since some place of theirs can take one of several lengths.

use super::{Characters, Prefilter};
use crate::list::List;
use crate::utf8::{decode, decode_last, is_boundary};

/// What a [`Word`](super::Word) has besides, if a `?`, a class or a folded letter in it can take a character beyond
/// ASCII. Its length and masks describe only the text in which none does.
#[derive(PartialEq)]
pub struct Wide {
    /// What each place takes.
    pub places: List<Characters>,
    /// The place that a search looks for. The word's rare bytes are counted from its first.
    pub anchor: usize,
    /// For the anchor, where its rare bytes rule out too little.
    pub prefilter: Prefilter,
    /// The top bit of each of the first eight bytes at which such a character can start. Where a path has none of
    /// these bits set, the word's mask for those bytes holds.
    pub start_doubts: u64,
    /// The same for the last eight bytes, and where such a character can end.
    pub end_doubts: u64,
}

enum Mismatch {
    Character,
    /// The text ran out, as it would from any later start.
    Length,
}

impl Wide {
    /// The length of the word, if `bytes` start with it.
    #[inline(never)]
    pub(super) fn length_at_start(&self, bytes: &[u8]) -> Option<usize> {
        forwards(&self.places, bytes).ok()
    }

    /// The length of the word, if `bytes` end with it.
    #[inline(never)]
    pub(super) fn length_at_end(&self, bytes: &[u8]) -> Option<usize> {
        backwards(&self.places, bytes)
    }

    /// The earliest end of the word in `bytes`, where `candidates` has a bit for each offset from `from` on at which
    /// the anchor may stand.
    #[inline(never)]
    pub(super) fn earliest_end(&self, bytes: &[u8], from: usize, mut candidates: u64) -> Option<usize> {
        let limit = bytes.len().min(from + 64 - candidates.leading_zeros() as usize);
        let (before, after) = self.places.split_at(self.anchor);
        let mut offset = from;
        while candidates != 0 {
            offset = offset.max(from + candidates.trailing_zeros() as usize);
            candidates &= candidates - 1;
            if !is_boundary(bytes, offset) {
                continue;
            }
            offset = self.prefilter.find(bytes, offset, limit)?;
            match forwards(after, &bytes[offset..]) {
                Ok(length) if backwards(before, &bytes[..offset]).is_some() => return Some(offset + length),
                Err(Mismatch::Length) => return None,
                _ => offset += 1,
            }
        }
        None
    }
}

#[inline(always)]
fn forwards(places: &[Characters], bytes: &[u8]) -> Result<usize, Mismatch> {
    if bytes.len() < places.len() {
        return Err(Mismatch::Length);
    }
    let mut rest = bytes;
    for place in places {
        let (character, length) = decode(rest);
        rest = rest.get(length..).ok_or(Mismatch::Length)?;
        if !place.contains(character) {
            return Err(Mismatch::Character);
        }
    }
    Ok(bytes.len() - rest.len())
}

#[inline(always)]
fn backwards(places: &[Characters], bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    for place in places.iter().rev() {
        let (character, length) = decode_last(rest);
        rest = &rest[..rest.len().checked_sub(length).filter(|_| place.contains(character))?];
    }
    Some(bytes.len() - rest.len())
}
