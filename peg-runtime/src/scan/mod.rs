//! The byte tests and scanners that generated code calls.
#![allow(unsafe_code)]

pub(crate) mod block;
pub(crate) mod digits;
pub(crate) mod runs;
pub(crate) mod trie;
pub(crate) mod wide;
pub(crate) mod window;
pub(crate) mod words;

use crate::input::Encoding;
use block::{Block, Lanes};
use core::hint::cold_path;
use window::{WIDTH, few_members};

/// What [`peek`] returns at the end of the input.
pub const END: usize = 256;

/// A set of bytes that `grammar!` has written out.
pub trait Class {
    /// One at each member, and else zero, indexed by what [`peek`] returns.
    const MEMBERS: &'static [u8; END + 1];
    /// The first and the last member, if they are one range of ASCII that begins above zero.
    const RANGE: Option<[u8; 2]> = None;
    /// A mask of the bytes that are not members.
    fn outsiders(block: Block) -> u32;
}

/// The byte at `at`, or [`END`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn peek(bytes: &[u8], at: usize) -> usize {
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
    members[peek(bytes, at)] != 0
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

/// The end of the character at `at`, if it is a member. `ascii` has a bit for each such member, and `ranges` all others.
#[inline]
pub fn member(ascii: u128, ranges: &[(u32, u32)], text: &str, at: usize) -> Option<usize> {
    #[inline(never)]
    fn beyond_ascii(ranges: &[(u32, u32)], text: &str, at: usize) -> Option<usize> {
        let (code, end) = code_point(text, at)?;
        let (low, _) = *ranges.get(ranges.partition_point(|&(_, high)| high < code))?;
        (low <= code).then_some(end)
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

/// The end of the run of members from `at`, a byte at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_bytewise(members: &[u8; END + 1], bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && members[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

/// The end of the run of members from `at`. The first `LEAD` bytes are tested singly, which is quicker for short runs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span<C: Class, const LEAD: usize>(bytes: &[u8], mut at: usize) -> usize {
    if LEAD > 1 {
        if !among(C::MEMBERS, bytes, at) {
            return at;
        }
        at += 1;
    }
    // Near the end, as in a short input, the tail finds the end of the run with no branch to foresee.
    if LEAD > 0
        && let Some([first, ..]) = chunk::<17>(bytes, at)
    {
        if C::MEMBERS[usize::from(*first)] == 0 {
            return at;
        }
        at += 1;
    }
    while let Some(block) = chunk(bytes, at) {
        let outsiders = C::outsiders(Block::load(block));
        if outsiders != 0 {
            return at + outsiders.trailing_zeros() as usize;
        }
        at += 16;
    }
    span_tail::<C>(bytes, at)
}

/// [`span`] in little code, for a large grammar: only the test for an empty run is written into the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_apart<C: Class, const LEAD: usize>(bytes: &[u8], at: usize) -> usize {
    #[inline(never)]
    fn rest<C: Class, const LEAD: usize>(bytes: &[u8], at: usize) -> usize {
        span::<C, LEAD>(bytes, at)
    }

    match LEAD {
        0 => rest::<C, 0>(bytes, at),
        _ if !among(C::MEMBERS, bytes, at) => at,
        1 => rest::<C, 0>(bytes, at + 1),
        _ => rest::<C, 1>(bytes, at + 1),
    }
}

/// [`span`] within the last fifteen bytes.
#[cold]
#[inline(never)]
fn span_tail<C: Class>(bytes: &[u8], mut at: usize) -> usize {
    let Some(block) = bytes.last_chunk() else {
        loop {
            match few_members::<C>(bytes, at, WIDTH) {
                WIDTH => at += WIDTH,
                count => return at + count,
            }
        }
    };
    let outsiders = (C::outsiders(Block::load(block)) | 1 << 16) >> (16 - (bytes.len() - at));
    at + outsiders.trailing_zeros() as usize
}

/// The end of the run of at most `most` members from `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_up_to<C: Class>(bytes: &[u8], start: usize, most: usize) -> usize {
    if most <= WIDTH {
        return start + few_members::<C>(bytes, start, most);
    }
    let mut at = start;
    while at - start < most {
        let Some(block) = chunk(bytes, at) else {
            at = span_tail::<C>(bytes, at);
            break;
        };
        let outsiders = C::outsiders(Block::load(block));
        if outsiders != 0 {
            at += outsiders.trailing_zeros() as usize;
            break;
        }
        at += 16;
    }
    if at - start > most {
        cold_path();
        return start + most;
    }
    at
}

/// The start of the run of members that ends at `at`, but not before `least`.
#[inline]
pub fn span_back(members: &[u8; END + 1], bytes: &[u8], least: usize, at: usize) -> usize {
    at - bytes[least..at].iter().rev().take_while(|&&byte| members[usize::from(byte)] != 0).count()
}

/// The lesser number.
#[inline]
pub fn at_most(count: usize, most: usize) -> usize {
    count.min(most)
}

/// The first offset from `at` on that has a byte of `firsts`, a member of `A` at `I` bytes from it, and one of `B` at
/// `J` bytes; or the end. It looks at 32 offsets at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn seek<A: Class, const I: usize, B: Class, const J: usize>(
    firsts: &[u8; END + 1],
    bytes: &[u8],
    mut at: usize,
) -> usize {
    #[inline]
    fn outsiders<C: Class>(bytes: &[u8; 32]) -> u32 {
        let halves = bytes.as_chunks::<16>().0;
        C::outsiders(Block::load(&halves[0])) | C::outsiders(Block::load(&halves[1])) << 16
    }

    while let Some(a) = chunk(bytes, at + I)
        && let Some(b) = chunk(bytes, at + J)
    {
        let mut candidates = !(outsiders::<A>(a) | outsiders::<B>(b));
        while candidates != 0 {
            let candidate = at + candidates.trailing_zeros() as usize;
            if among(firsts, bytes, candidate) {
                return candidate;
            }
            candidates &= candidates - 1;
        }
        at += 32;
    }
    while at < bytes.len()
        && !(among(A::MEMBERS, bytes, at + I) && among(B::MEMBERS, bytes, at + J) && among(firsts, bytes, at))
    {
        at += 1;
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec;

    struct Lower;

    impl Class for Lower {
        const MEMBERS: &'static [u8; END + 1] = &{
            let (mut members, mut byte) = ([0; END + 1], b'a');
            while byte <= b'z' {
                members[byte as usize] = 1;
                byte += 1;
            }
            members
        };

        fn outsiders(block: Block) -> u32 {
            block.between(b'a', b'z').mask() ^ 0xffff
        }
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
    fn spans_agree_with_a_plain_loop() {
        each_layout(b"{", |bytes, start| {
            let end = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
            assert_eq!(span::<Lower, 0>(bytes, start), end);
            assert_eq!(span::<Lower, 2>(bytes, start), end);
            assert_eq!(span_apart::<Lower, 2>(bytes, start), end);
            for most in [0, 1, 3, 4, 5, 15, 16, 17, 40] {
                assert_eq!(span_up_to::<Lower>(bytes, start, most), end.min(start + most));
            }
            assert_eq!(span_bytewise(Lower::MEMBERS, bytes, start), end);
        });
    }

    #[test]
    fn searches_agree_with_a_plain_loop() {
        each_layout(b"--1x--1x-1x", |bytes, start| {
            let lower = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_lowercase);
            let mut dashes = [0; END + 1];
            dashes[usize::from(b'-')] = 1;
            let found = (start..bytes.len()).find(|&at| bytes[at] == b'-' && lower(at + 2) && lower(at + 4));
            assert_eq!(seek::<Lower, 4, Lower, 2>(&dashes, bytes, start), found.unwrap_or(bytes.len()));
        });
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
