//! The byte tests and scanners that generated code calls.
#![allow(unsafe_code)]

pub(crate) mod block;
#[cfg(any(feature = "dynamic", test))]
pub(crate) mod byte_set;
pub(crate) mod digits;
pub mod floats;
pub(crate) mod loop_memo;
pub mod numbers;
pub(crate) mod span;
pub(crate) mod stops;
pub(crate) mod trie;
pub(crate) mod wide;
pub(crate) mod window;
pub(crate) mod words;

use crate::compat::cold_path;
use crate::input::Encoding;
use block::{Block, Lanes};

/// What [`byte_at`] returns at the end of the input.
pub const END: usize = 256;

/// A set of bytes. `grammar!` writes each out as a type of its own, whose values take no room.
pub trait Class: Copy {
    /// How a run of members is best crossed.
    const STRIDE: Stride = Stride::Blocks;
    /// 1 for each member and 0 for any other byte, indexed by what [`byte_at`] returns.
    fn members(&self) -> &[u8; END + 1];
    /// A mask of the bytes that are not members.
    fn outsiders(self, block: Block) -> u32;
}

/// A way to find the end of a run of members. All that a parser does next depends on that end, so the best way is the
/// one with the least latency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    /// A vector at a time.
    Blocks,
    /// A vector at a time, where most runs end at this byte. The end is computed from that byte alone, and a branch
    /// that is seldom taken checks for the other outsiders.
    BlocksUpTo(u8),
    /// A machine word at a time. The members are this one range of ASCII, which begins above zero.
    Range(u8, u8),
    /// A machine word at a time, where most runs repeat one byte, as indentation does.
    Repeats,
}

/// The byte at `at`, or [`END`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn byte_at(bytes: &[u8], at: usize) -> usize {
    if at < bytes.len() {
        usize::from(bytes[at])
    } else {
        cold_path();
        END
    }
}

/// Whether the byte at `at`, or the end, is marked in `members`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn among(members: &[u8; END + 1], bytes: &[u8], at: usize) -> bool {
    members[byte_at(bytes, at)] != 0
}

/// The `N` bytes from `at` on, behind a single comparison.
#[cfg_attr(not(debug_assertions), inline(always))]
fn chunk<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    const { assert!(N > 0) };
    // SAFETY: `at + N <= bytes.len()` was just tested, in a form that cannot overflow.
    (at < bytes.len().saturating_sub(N - 1)).then(|| unsafe { &*bytes.as_ptr().add(at).cast() })
}

/// Whether `text`, which is not empty, stands at `at`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn literal<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    chunk(bytes, at) == Some(text)
}

/// Whether `text`, which is in lower case and not empty, stands at `at` in any ASCII case.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn literal_in_any_case<const N: usize>(bytes: &[u8], at: usize, text: &[u8; N]) -> bool {
    let same = |(&found, &wanted): (&u8, &u8)| found | (u8::from(wanted.is_ascii_lowercase()) << 5) == wanted;
    chunk::<N>(bytes, at).is_some_and(|found| found.iter().zip(text).all(same))
}

/// The code of the character at `at`, and its end.
#[inline]
pub fn code_point(text: &str, at: usize) -> Option<(u32, usize)> {
    text.unit(at).map(|(character, end)| (character.into(), end))
}

/// The end of the character at `at`, if it is a member. `ascii` has a bit for each ASCII member, and `ranges`
/// holds all others.
#[inline]
pub fn member(ascii: u128, ranges: &[(u32, u32)], text: &str, at: usize) -> Option<usize> {
    #[inline(never)]
    fn beyond_ascii(ranges: &[(u32, u32)], text: &str, at: usize) -> Option<usize> {
        let (code, end) = code_point(text, at)?;
        crate::ranges::contains(ranges, code).then_some(end)
    }

    match *text.as_bytes().get(at)? {
        byte @ ..0x80 => (ascii >> byte & 1 == 1).then_some(at + 1),
        _ => beyond_ascii(ranges, text, at),
    }
}

/// The end of the character that starts at `at` in UTF-8 text.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn after_character(bytes: &[u8], at: usize) -> usize {
    let lead = bytes[at];
    if lead < 0x80 { at + 1 } else { at + lead.leading_ones() as usize }
}

/// The lesser of the two numbers.
#[inline]
pub fn at_most(count: usize, most: usize) -> usize {
    count.min(most)
}

/// The first offset from `at` on that has a byte of `firsts`, a member of `one` at `near` bytes from it, and one of
/// `other` at `far` bytes; or the end. It looks at 32 offsets at a time, and when it has found nothing nearby, lets
/// `skip` move on by a search that is faster but dearer to begin.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn seek(
    (near, one): (usize, impl Class),
    (far, other): (usize, impl Class),
    firsts: &[u8; END + 1],
    skip: impl Fn(usize) -> usize,
    bytes: &[u8],
    mut at: usize,
) -> usize {
    const NEARBY: usize = 128;

    #[inline]
    fn outsiders(class: impl Class, bytes: &[u8; 32]) -> u32 {
        let halves = bytes.as_chunks::<16>().0;
        class.outsiders(Block::load(&halves[0])) | class.outsiders(Block::load(&halves[1])) << 16
    }

    let mut start = at;
    while let Some(a) = chunk(bytes, at + near)
        && let Some(b) = chunk(bytes, at + far)
    {
        let mut candidates = !(outsiders(one, a) | outsiders(other, b));
        while candidates != 0 {
            let candidate = at + candidates.trailing_zeros() as usize;
            if among(firsts, bytes, candidate) {
                return candidate;
            }
            candidates &= candidates - 1;
        }
        at += 32;
        if at - start >= NEARBY {
            at = skip(at);
            start = at;
        }
    }
    while at < bytes.len()
        && !(among(one.members(), bytes, at + near)
            && among(other.members(), bytes, at + far)
            && among(firsts, bytes, at))
    {
        at += 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    /// The class of the bytes in `LOW..=HIGH`.
    #[derive(Clone, Copy)]
    pub struct Between<const LOW: u8, const HIGH: u8>;

    impl<const LOW: u8, const HIGH: u8> Class for Between<LOW, HIGH> {
        const STRIDE: Stride = Stride::Range(LOW, HIGH);

        fn members(&self) -> &[u8; END + 1] {
            const { &members(&[[LOW, HIGH]]) }
        }

        fn outsiders(self, block: Block) -> u32 {
            block.between(LOW, HIGH).mask() ^ 0xffff
        }
    }

    const LOWER: Between<b'a', b'z'> = Between;

    pub const fn members(mut ranges: &[[u8; 2]]) -> [u8; END + 1] {
        let mut members = [0; END + 1];
        while let [[low, high], rest @ ..] = ranges {
            let mut byte = *low as usize;
            while byte <= *high as usize {
                members[byte] = 1;
                byte += 1;
            }
            ranges = rest;
        }
        members
    }

    /// Every length, start and place of a mark, around one and two vectors.
    fn each_layout(mark: &[u8], check: impl Fn(&[u8], usize)) {
        for length in 0..=70 {
            for place in 0..=length {
                let mut bytes = vec![b'a'; length];
                bytes[place..].iter_mut().zip(mark).for_each(|(byte, mark)| *byte = *mark);
                (0..=length).for_each(|start| check(&bytes, start));
            }
        }
    }

    #[test]
    fn searches_agree_with_a_plain_loop() {
        each_layout(b"--1x--1x-1x", |bytes, start| {
            let lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
            let mut dashes = [0; END + 1];
            dashes[usize::from(b'-')] = 1;
            let found = (start..bytes.len()).find(|&at| bytes[at] == b'-' && lower(at + 2) && lower(at + 4));
            assert_eq!(seek((4, LOWER), (2, LOWER), &dashes, |at| at, bytes, start), found.unwrap_or(bytes.len()));
        });
    }

    #[test]
    fn a_long_search_goes_on_from_where_it_has_skipped_to() {
        let mut dashes = [0; END + 1];
        dashes[usize::from(b'-')] = 1;
        for place in 0..500 {
            let mut bytes = vec![b'a'; 505];
            bytes[place] = b'-';
            let skipped = core::cell::Cell::new(false);
            let halfway = |at: usize| {
                skipped.set(true);
                at.midpoint(place)
            };
            assert_eq!(seek((4, LOWER), (2, LOWER), &dashes, halfway, &bytes, 0), place);
            assert_eq!(skipped.get(), place >= 128);
        }
    }

    #[test]
    fn chunks_stay_inside() {
        let bytes = [1, 2, 3, 4];
        for at in (0..7).chain([usize::MAX - 1, usize::MAX]) {
            assert_eq!(chunk::<3>(&bytes, at), bytes.get(at..).and_then(<[u8]>::first_chunk));
            assert_eq!(chunk::<5>(&bytes, at), None);
        }
    }

    #[test]
    fn only_letters_fold() {
        for (found, wanted) in (0..=255).flat_map(|found| (0..=255u8).map(move |wanted| (found, wanted))) {
            let lower = [wanted.to_ascii_lowercase()];
            assert_eq!(literal_in_any_case(&[found], 0, &lower), found.eq_ignore_ascii_case(&wanted));
        }
    }
}
