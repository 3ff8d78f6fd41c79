//! Text of a fixed length, compared eight bytes at a time and searched for a vector at a time.

use super::Wide;
use super::text::{Text, Window};
use crate::list::List;
use pegsmith_runtime::__private::{Block, Lanes};

/// Some bits of eight bytes, the first byte's lowest.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Masked {
    /// Which bits matter.
    pub mask: u64,
    /// What they must be.
    pub value: u64,
}

impl Masked {
    /// The bits of `bytes` that are wrong.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn miss(self, bytes: u64) -> u64 {
        bytes & self.mask ^ self.value
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn both_admit(masks: &[Masked; 2], bytes: [u64; 2]) -> bool {
    masks[0].miss(bytes[0]) | masks[1].miss(bytes[1]) == 0
}

/// A vector test that passes at least the bytes allowed at one place of a word.
#[derive(Clone, Copy, PartialEq)]
pub enum Probe {
    /// This byte.
    Byte(u8),
    /// Either of these.
    Either(u8, u8),
    /// Any from the one to the other.
    Between(u8, u8),
}

impl Probe {
    /// The tightest that passes all of `bytes`.
    pub(super) fn passing(bytes: impl Iterator<Item = u8> + Clone) -> Probe {
        let (low, high) = bytes.clone().fold((u8::MAX, 0), |(low, high), byte| (low.min(byte), high.max(byte)));
        if low >= high {
            Probe::Byte(low)
        } else if bytes.into_iter().all(|byte| byte == low || byte == high) {
            Probe::Either(low, high)
        } else {
            Probe::Between(low, high)
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn test<const N: usize>(self, mut blocks: [Block; N]) -> [Block; N] {
        match self {
            Probe::Byte(byte) => blocks.iter_mut().for_each(|block| *block = block.equal(byte)),
            Probe::Either(one, other) => {
                blocks.iter_mut().for_each(|block| *block = block.equal(one).or(block.equal(other)));
            }
            Probe::Between(low, high) => blocks.iter_mut().for_each(|block| *block = block.between(low, high)),
        }
        blocks
    }
}

/// The probes of a word lie within this many bytes of its start.
pub(crate) const PROBE_REACH: usize = 8;

/// A fixed number of bytes, each from a set.
#[derive(PartialEq)]
pub struct Word {
    /// How many bytes.
    pub length: usize,
    /// The first sixteen.
    pub start: [Masked; 2],
    /// The last sixteen.
    pub end: [Masked; 2],
    /// Whether either of those says all.
    pub is_plain: bool,
    /// The bytes after the first sixteen.
    pub rest: List<Masked>,
    /// The places whose sets no mask describes, each with a bit for every ASCII byte allowed.
    pub classes: List<(usize, [u64; 2])>,
    /// For the first byte.
    pub lead: Probe,
    /// For two places: in a word that is searched for, those whose bytes are rarest in paths.
    pub rare: [(u8, Probe); 2],
    /// The place of the first slash, if there is one among the first 64 bytes and its place cannot vary.
    pub slash: Option<u8>,
    /// How to match it where its length can vary. Such a word is not plain.
    pub wide: Option<Wide>,
}

impl Word {
    /// Asks first what the comparisons ask anyway, so that a plain word meets one branch and not two.
    #[inline(always)]
    pub(crate) fn wide(&self) -> Option<&Wide> {
        if self.is_plain {
            return None;
        }
        self.wide.as_ref()
    }

    /// Whether the word stands at `offset`, where `bytes` follow. The caller checks that it ends within the path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn starts_at(&self, text: Text<'_>, offset: usize, bytes: [u64; 2]) -> bool {
        // For a plain word no branch depends on the path: a mispredicted one costs more than all the comparisons.
        let found = both_admit(&self.start, bytes);
        if self.is_plain { found } else { found && self.is_all_at(text, offset) }
    }

    /// Whether the word ends at `offset`, after `bytes`. The caller checks that it starts within the path.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn ends_at(&self, text: Text<'_>, offset: usize, bytes: [u64; 2]) -> bool {
        let found = both_admit(&self.end, bytes);
        if self.is_plain { found } else { found && self.is_all_at(text, offset.saturating_sub(self.length)) }
    }

    #[inline]
    fn is_all_at(&self, text: Text<'_>, offset: usize) -> bool {
        // The masks check that a class's byte is ASCII.
        let is_member = |byte: u8, members: &[u64; 2]| members[usize::from(byte >> 6 & 1)] >> (byte & 63) & 1 != 0;
        let rest_is_there = || {
            both_admit(&self.start, text.after(offset))
                && self
                    .rest
                    .iter()
                    .enumerate()
                    .all(|(index, bytes)| bytes.miss(text.eight(offset + 16 + 8 * index)) == 0)
        };
        (self.length <= 16 || rest_is_there())
            && self.classes.iter().all(|(place, members)| is_member(text.byte(offset + place), members))
    }

    /// The offsets in `window` at which both rare bytes are in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn candidates<const N: usize>(&self, window: &Window<N>) -> u64 {
        let [(one_place, one), (other_place, other)] = self.rare;
        if one_place == other_place {
            return window.mask(one.test(window.blocks));
        }
        window.mask(one.test(window.blocks)) >> one_place & window.mask(other.test(window.blocks)) >> other_place
    }
}

/// Words of which any one will do: a slice in the interpreter, and nested pairs in generated code, where the loop
/// over them is thus unrolled and each is a constant.
pub trait Choice: Copy {
    /// Whether there is just one word.
    fn is_single(self) -> bool;
    /// Calls `step` for each word in turn.
    fn fold<T>(self, first: T, step: impl Fn(T, &Word) -> T + Copy) -> T;
}

impl Choice for &[Word] {
    #[inline(always)]
    fn is_single(self) -> bool {
        self.len() == 1
    }

    #[inline(always)]
    fn fold<T>(self, mut value: T, step: impl Fn(T, &Word) -> T + Copy) -> T {
        for word in self {
            value = step(value, word);
        }
        value
    }
}

impl Choice for &Word {
    #[inline(always)]
    fn is_single(self) -> bool {
        true
    }

    #[inline(always)]
    fn fold<T>(self, first: T, step: impl Fn(T, &Word) -> T + Copy) -> T {
        step(first, self)
    }
}

impl<Rest: Choice> Choice for (&Word, Rest) {
    #[inline(always)]
    fn is_single(self) -> bool {
        false
    }

    #[inline(always)]
    fn fold<T>(self, first: T, step: impl Fn(T, &Word) -> T + Copy) -> T {
        self.1.fold(step(first, self.0), step)
    }
}
