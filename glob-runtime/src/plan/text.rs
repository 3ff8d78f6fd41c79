//! A path that can be read a word or a vector at a time, at any offset, without a branch.
//!
//! A read that would pass the end is moved back and its result shifted. What lies past the end is then unspecified:
//! callers check lengths themselves.
#![allow(unsafe_code)]

use pegsmith_runtime::__private::{Block, Lanes, cold_path};

/// A path's bytes, followed by zeroes if there are fewer than sixteen.
#[derive(Clone, Copy)]
pub(crate) struct Text<'t> {
    /// Never shorter than sixteen bytes.
    bytes: &'t [u8],
}

impl<'t> Text<'t> {
    /// A short path is copied to `spare`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(path: &'t [u8], spare: &'t mut [u8; 16]) -> Self {
        if path.len() >= 16 {
            return Text { bytes: path };
        }
        cold_path();
        *spare = padded(path).to_le_bytes();
        Text { bytes: spare }
    }

    /// The bytes in `start..end`, which lies within the path.
    #[inline(always)]
    pub(crate) fn part(self, start: usize, end: usize) -> &'t [u8] {
        self.bytes.get(start..end).unwrap_or_default()
    }

    /// The `N <= 16` bytes at `offset` or else the last `N`, and where they start.
    #[inline(always)]
    fn clamped<const N: usize>(self, offset: usize) -> (&'t [u8; N], usize) {
        const { assert!(N <= 16) };
        let last = self.bytes.len() - N;
        let start = if offset < last { offset } else { last };
        // SAFETY: there are at least sixteen bytes, so `last` did not wrap, and `start + N` is within them.
        (unsafe { &*self.bytes.as_ptr().add(start).cast() }, start)
    }

    #[inline(always)]
    pub(crate) fn byte(self, offset: usize) -> u8 {
        self.clamped::<1>(offset).0[0]
    }

    /// Eight bytes, the first in the lowest bits.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn eight(self, offset: usize) -> u64 {
        let (bytes, start) = self.clamped(offset);
        u64::from_le_bytes(*bytes).wrapping_shr(((offset - start) as u32).wrapping_mul(8))
    }

    /// The sixteen bytes from `offset` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after(self, offset: usize) -> [u64; 2] {
        [self.eight(offset), self.eight(offset + 8)]
    }

    /// The sixteen bytes up to `end`. Those before the path's start are unspecified.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn before(self, end: usize) -> [u64; 2] {
        let eight_before = |end: usize| {
            let start = end.saturating_sub(8);
            u64::from_le_bytes(*self.clamped(start).0).wrapping_shl(8 * (8 + start - end) as u32)
        };
        [eight_before(end.saturating_sub(8)), eight_before(end)]
    }

    /// The `16 * N` bytes from `offset` on, for `N <= 4`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn window<const N: usize>(self, offset: usize) -> Window<N> {
        let (first, origin) = self.clamped(offset);
        let mut window = Window { blocks: [Block::load(first); N], shifts: [0; N], skipped: (offset - origin) as u32 };
        for index in 1..N {
            let (bytes, start) = self.clamped(offset + 16 * index);
            window.blocks[index] = Block::load(bytes);
            window.shifts[index] = (start - origin) as u32;
        }
        window
    }

    /// The first slash in `start..end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn first_slash(self, mut start: usize, end: usize) -> Option<usize> {
        loop {
            let slashes = self.window::<2>(start).slashes();
            if slashes != 0 {
                let slash = start + slashes.trailing_zeros() as usize;
                return (slash < end).then_some(slash);
            }
            start += 32;
            if start >= end {
                return None;
            }
        }
    }

    /// Where the segment that reaches up to `end` starts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn segment_start(self, mut end: usize) -> usize {
        loop {
            let from = end.saturating_sub(48);
            let slashes = self.window::<3>(from).slashes() & ((1 << (end - from)) - 1);
            // As arithmetic, the test for the path's start does not become a second branch, and a mispredicted one.
            if let Some(start) = (slashes << 1 | u64::from(from == 0)).checked_ilog2() {
                return from + start as usize;
            }
            end = from;
        }
    }
}

/// The first and the last eight bytes of `path`. Zeroes follow the first and precede the last if it is shorter.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn ends(path: &[u8]) -> (u64, u64) {
    if let (Some(head), Some(tail)) = (path.first_chunk(), path.last_chunk()) {
        return (u64::from_le_bytes(*head), u64::from_le_bytes(*tail));
    }
    cold_path();
    let all = padded(path) as u64;
    (all, all.wrapping_shl(64 - 8 * path.len() as u32))
}

/// Fewer than sixteen bytes as a number, the first in the lowest bits.
#[cfg_attr(not(debug_assertions), inline(always))]
fn padded(short: &[u8]) -> u128 {
    // Two reads that overlap cover any length up to twice theirs.
    let length = short.len();
    if let (Some(first), Some(last)) = (short.first_chunk(), short.last_chunk()) {
        u128::from(u64::from_le_bytes(*first)) | u128::from(u64::from_le_bytes(*last)) << (8 * (length - 8))
    } else if let (Some(first), Some(last)) = (short.first_chunk(), short.last_chunk()) {
        u128::from(u64::from(u32::from_le_bytes(*first)) | u64::from(u32::from_le_bytes(*last)) << (8 * (length - 4)))
    } else if length > 0 {
        let placed = |index: usize| u32::from(short[index]) << (8 * index);
        u128::from(placed(0) | placed(length / 2) | placed(length - 1))
    } else {
        0
    }
}

/// Up to 64 bytes of a path, in blocks that overlap near its end.
#[derive(Clone, Copy)]
pub(crate) struct Window<const N: usize> {
    pub(crate) blocks: [Block; N],
    shifts: [u32; N],
    skipped: u32,
}

impl<const N: usize> Window<N> {
    /// A bit for each byte, from the verdicts on each block. The bits past the text's end are clear.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn mask(&self, verdicts: [Block; N]) -> u64 {
        let mut mask = 0;
        for (verdict, shift) in verdicts.iter().zip(&self.shifts) {
            mask |= u64::from(verdict.mask()).wrapping_shl(*shift);
        }
        mask.wrapping_shr(self.skipped)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn slashes(&self) -> u64 {
        let mut verdicts = self.blocks;
        for block in &mut verdicts {
            *block = block.equal(b'/');
        }
        self.mask(verdicts)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn agrees_with_bytewise_reading_at_every_length_and_offset() {
        for (length, period) in (0..100).flat_map(|length| [1, 3, 17, 53, 200].map(|period| (length, period))) {
            let path: Vec<u8> =
                (1..=length).map(|count| if count % period == 0 { b'/' } else { 128 + count }).collect();
            let mut spare = [0xff; 16];
            let text = Text::new(&path, &mut spare);
            for offset in 0..=path.len() {
                let (before, after) = path.split_at(offset);
                let bytes = |words: [u64; 2]| words.map(u64::to_le_bytes).concat();
                assert!(bytes(text.after(offset)).starts_with(&after[..after.len().min(16)]));
                assert!(bytes(text.before(offset)).ends_with(&before[offset.saturating_sub(16)..]));
                assert!(after.first().is_none_or(|&byte| byte == text.byte(offset)));
                let slashes = after.iter().take(64).enumerate().map(|(bit, &byte)| u64::from(byte == b'/') << bit);
                assert_eq!(text.window::<4>(offset).slashes(), slashes.sum());
                let is_slash = |&byte: &u8| byte == b'/';
                assert_eq!(text.first_slash(offset, path.len()), after.iter().position(is_slash).map(|at| offset + at));
                assert_eq!(text.first_slash(0, offset), before.iter().position(is_slash));
                assert_eq!(text.segment_start(offset), before.iter().rposition(is_slash).map_or(0, |at| at + 1));
            }
        }
    }
}
