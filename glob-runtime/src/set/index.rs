//! A hash table from a few bytes at some place of a path to the members that require them.

use crate::list::List;
use crate::plan::text::{Text, ends};
use alloc::{vec, vec::Vec};

/// Where in a path a key stands.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// At its end.
    End,
    /// At the start of its last segment.
    Name,
    /// As one of its other segments.
    Directory,
    /// Anywhere. Such a key has four bytes.
    Anywhere,
}

pub(super) const GRAM: usize = 4;

/// Text that a path must hold.
#[derive(Clone, Copy, PartialEq)]
pub struct Key {
    /// Where.
    pub place: Place,
    /// Its length: at most 8, or for a directory at most 63, which stands for any greater length too.
    pub length: u8,
    /// Its first eight bytes, the first in the lowest bits. Where case is ignored, each has its case bit set.
    pub bytes: u64,
}

impl Key {
    /// The key for text of `length > 0` bytes that starts with `bytes`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(place: Place, length: usize, bytes: u64) -> Key {
        Key { place, length: length.min(63) as u8, bytes: bytes & !0 >> (64 - 8 * length.min(8)) }
    }

    /// One of `count` buckets.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn bucket(self, count: usize) -> usize {
        let mixed = self.bytes.rotate_left(8) ^ u64::from(self.length) ^ (self.place as u64) << 6;
        (((mixed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * count as u64) >> 32) as usize
    }
}

/// What makes the keys of both cases of a letter the same, if case is ignored.
#[inline(always)]
pub(super) fn case_bits(case_insensitive: bool) -> u64 {
    if case_insensitive { u64::from_ne_bytes([0x20; 8]) } else { 0 }
}

/// A member, under one of its keys.
#[derive(Clone, Copy)]
pub struct IndexedPattern {
    /// What the member requires.
    pub key: Key,
    /// Its index in the set.
    pub member: u32,
    /// Whether every path that holds the key matches.
    pub is_certain: bool,
}

/// Finds the members that may match a path.
pub struct Index {
    /// For each [`Place`], a bit for every length that a key has there.
    pub lengths: [u64; 4],
    /// Where each bucket starts among the entries, and where the last ends.
    pub buckets: List<u32>,
    /// Sorted by bucket; in each the certain ones come first, and later members before earlier.
    pub entries: List<IndexedPattern>,
    /// The members that require nothing that a key can say.
    pub unkeyed: List<u32>,
}

impl Index {
    /// `entries` are in the order of their members.
    pub(super) fn new(entries: &[IndexedPattern], unkeyed: Vec<u32>) -> Index {
        // Most look-ups find nothing, and are quickest in an empty bucket.
        let count = (8 * entries.len() + 64).next_power_of_two();
        let (mut lengths, mut buckets) = ([0; 4], vec![0; count + 1]);
        for entry in entries {
            lengths[entry.key.place as usize] |= 1 << entry.key.length;
            buckets[entry.key.bucket(count)] += 1;
        }
        for bucket in 0..count {
            buckets[bucket + 1] += buckets[bucket];
        }
        // Each bucket is filled from its end, which leaves its start behind.
        let mut sorted = entries.to_vec();
        for is_certain in [false, true] {
            for entry in entries.iter().filter(|entry| entry.is_certain == is_certain) {
                let free = &mut buckets[entry.key.bucket(count)];
                *free -= 1;
                sorted[*free as usize] = *entry;
            }
        }
        Index { lengths, buckets: buckets.into(), entries: sorted.into(), unkeyed: unkeyed.into() }
    }

    /// Calls `meet` with each member that may match `path`, some perhaps twice, and whether it surely does, until it
    /// returns `true`.
    pub(super) fn visit(&self, path: &[u8], case_insensitive: bool, meet: Meet<'_>) -> bool {
        let case_bits = case_bits(case_insensitive);
        let [mut at_end, mut at_name, of_directories, anywhere] = self.lengths;
        let tail = ends(path).1 | case_bits;
        while let Some(length) = take_lowest(&mut at_end) {
            if self.look_up(Key::new(Place::End, length, tail >> (64 - 8 * length)), meet) {
                return true;
            }
        }

        let mut spare = [0; 16];
        let text = Text::new(path, &mut spare);
        let name = if at_name | of_directories == 0 { 0 } else { text.segment_start(path.len()) };
        while let Some(length) = take_lowest(&mut at_name) {
            if self.look_up(Key::new(Place::Name, length, text.eight(name) | case_bits), meet) {
                return true;
            }
        }

        let (mut from, mut start) = (0, 0);
        while of_directories != 0 && from < name {
            let mut slashes = text.window::<4>(from).slashes();
            while let Some(slash) = take_lowest(&mut slashes) {
                let length = from + slash - start;
                if length > 0 && self.look_up(Key::new(Place::Directory, length, text.eight(start) | case_bits), meet) {
                    return true;
                }
                start += length + 1;
            }
            from += 64;
        }

        let mut rest = if anywhere == 0 { &[] } else { path };
        while let Some(gram) = rest.first_chunk::<GRAM>() {
            if self.look_up(Key::new(Place::Anywhere, GRAM, u64::from(u32::from_le_bytes(*gram)) | case_bits), meet) {
                return true;
            }
            rest = &rest[1..];
        }
        self.unkeyed.iter().any(|&member| meet(member as usize, false))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up(&self, key: Key, meet: Meet<'_>) -> bool {
        let bucket = key.bucket(self.buckets.len() - 1);
        for entry in self.buckets[bucket]..self.buckets[bucket + 1] {
            let entry = &self.entries[entry as usize];
            if entry.key == key && meet(entry.member as usize, entry.is_certain) {
                return true;
            }
        }
        false
    }
}

type Meet<'m> = &'m mut dyn FnMut(usize, bool) -> bool;

/// Clears the lowest set bit, and says which it was.
#[inline(always)]
fn take_lowest(bits: &mut u64) -> Option<usize> {
    let lowest = (*bits != 0).then(|| bits.trailing_zeros() as usize);
    *bits &= bits.wrapping_sub(1);
    lowest
}
