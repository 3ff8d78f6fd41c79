//! The ends of runs of a class.

use super::block::{Block, Lanes};
use super::window::{WIDTH, few_members, few_unpadded};
use super::{Class, END, Stride, among, chunk};
use crate::compat::cold_path;

/// The end of the run of members from `at`, a byte at a time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_bytewise(members: &[u8; END + 1], bytes: &[u8], mut at: usize) -> usize {
    while at < bytes.len() && members[usize::from(bytes[at])] != 0 {
        at += 1;
    }
    at
}

/// [`span_bytewise`] for a class that is slow to test a block with, which goes over to blocks in a long run.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_bytewise_first<C: Class>(class: C, bytes: &[u8], at: usize) -> usize {
    let Some(block) = ahead(bytes, at) else { return span_bytewise(class.members(), bytes, at) };
    // A loop of a fixed length is unrolled, so each byte costs one branch and no test of the bound.
    match block.iter().position(|&byte| class.members()[usize::from(byte)] == 0) {
        Some(length) => at + length,
        None => span_apart::<C, 0>(class, bytes, at + block.len()),
    }
}

/// The end of the run of members from `at`. The first `LEAD` bytes are tested singly, which is quicker for short runs.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span<C: Class, const LEAD: usize>(class: C, bytes: &[u8], mut at: usize) -> usize {
    if LEAD > 1 {
        if !among(class.members(), bytes, at) {
            return at;
        }
        at += 1;
    }
    // Near the end, as in a short input, the tail finds the end of the run with no branch to predict.
    if LEAD > 0
        && let Some([first, ..]) = ahead(bytes, at)
    {
        if class.members()[usize::from(*first)] == 0 {
            return at;
        } else if matches!(C::STRIDE, Stride::Repeats) {
            return by_repeats(class, bytes, at);
        }
        at += 1;
    }
    match C::STRIDE {
        Stride::Range(low, high) => by_words(class, bytes, at, low, high),
        _ => by_blocks(class, bytes, at),
    }
}

/// The sixteen bytes from `at` on. Every stride asks for that many, so that a rule keeps one bound in a register and
/// not several.
#[cfg_attr(not(debug_assertions), inline(always))]
fn ahead(bytes: &[u8], at: usize) -> Option<&[u8; 16]> {
    chunk(bytes, at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn word(bytes: &[u8]) -> u64 {
    bytes.first_chunk().map_or(0, |&word| u64::from_le_bytes(word))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn by_blocks<C: Class>(class: C, bytes: &[u8], mut at: usize) -> usize {
    while let Some(block) = ahead(bytes, at) {
        let block = Block::load(block);
        let outsiders = class.outsiders(block);
        if outsiders != 0 {
            if let Stride::BlocksUpTo(usual) = C::STRIDE {
                let usual = block.equal(usual).mask();
                if outsiders & usual.wrapping_sub(1) & !usual == 0 {
                    return at + usual.trailing_zeros() as usize;
                }
                cold_path();
            }
            return at + outsiders.trailing_zeros() as usize;
        }
        at += 16;
    }
    span_tail(class, bytes, at)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn by_words<C: Class>(class: C, bytes: &[u8], mut at: usize, low: u8, high: u8) -> usize {
    while let Some(block) = ahead(bytes, at) {
        let outsiders = outside(word(block), low, high);
        if outsiders != 0 {
            return at + outsiders.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    span_tail(class, bytes, at)
}

/// The top bit of each byte of `word` that is outside the range, right up to the first such byte. Only a byte outside
/// the range borrows or carries, which may spoil the bits after it.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn outside(word: u64, low: u8, high: u8) -> u64 {
    let each = |byte| u64::from_ne_bytes([byte; 8]);
    (word.wrapping_sub(each(low)) | word.wrapping_add(each(127 - high))) & each(128)
}

/// The end of the run that has a member at `last`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn by_repeats<C: Class>(class: C, bytes: &[u8], mut last: usize) -> usize {
    while let Some(block) = ahead(bytes, last) {
        let changes = word(block) ^ word(&block[1..]);
        if changes == 0 {
            last += 8;
            continue;
        }
        let next = changes.trailing_zeros() as usize / 8 + 1;
        if class.members()[usize::from(block[next])] == 0 {
            return last + next;
        }
        last += next;
    }
    span_tail(class, bytes, last)
}

/// [`span`] in little code, for a large grammar: only the test for an empty run is written into the caller.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_apart<C: Class, const LEAD: usize>(class: C, bytes: &[u8], at: usize) -> usize {
    #[inline(never)]
    fn rest<C: Class, const LEAD: usize>(class: C, bytes: &[u8], at: usize) -> usize {
        span::<C, LEAD>(class, bytes, at)
    }

    match LEAD {
        0 => rest::<C, 0>(class, bytes, at),
        _ if !among(class.members(), bytes, at) => at,
        1 => rest::<C, 0>(class, bytes, at + 1),
        _ => rest::<C, 1>(class, bytes, at + 1),
    }
}

/// [`span`] within the last fifteen bytes.
#[cold]
#[inline(never)]
fn span_tail<C: Class>(class: C, bytes: &[u8], mut at: usize) -> usize {
    let Some(block) = bytes.last_chunk() else {
        loop {
            match few_members(class, bytes, at, WIDTH) {
                WIDTH => at += WIDTH,
                count => return at + count,
            }
        }
    };
    let outsiders = (class.outsiders(Block::load(block)) | 1 << 16) >> (16 - (bytes.len() - at));
    at + outsiders.trailing_zeros() as usize
}

/// The end of the run of at most `most` members from `start`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_up_to<C: Class>(class: C, bytes: &[u8], start: usize, most: usize) -> usize {
    if most <= WIDTH {
        return start + few_members(class, bytes, start, most);
    }
    let mut at = start;
    // A run that ends in its first word needs no cutting short.
    if let (Stride::Range(low, high), 8.., Some(block)) = (C::STRIDE, most, ahead(bytes, at)) {
        match outside(word(block), low, high) {
            0 => at += 8,
            outsiders => return at + outsiders.trailing_zeros() as usize / 8,
        }
    }
    while at - start < most {
        let Some(block) = ahead(bytes, at) else {
            at = span_tail(class, bytes, at);
            break;
        };
        let (members, width) = match C::STRIDE {
            Stride::Range(low, high) => (outside(word(block), low, high).trailing_zeros() as usize / 8, 8),
            _ => (class.outsiders(Block::load(block)).trailing_zeros() as usize, 16),
        };
        if members < width {
            at += members;
            break;
        }
        at += width;
    }
    if at - start > most {
        cold_path();
        return start + most;
    }
    at
}

/// The end of a number without leading zeros: of the digit `zero` if that stands at `at`, and otherwise of a run of up
/// to `most` members. `zero` is a member, and is not the byte 0.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn span_unpadded<C: Class>(class: C, bytes: &[u8], at: usize, zero: u8, most: usize) -> usize {
    // In a long input the lengths of numbers have patterns, and a branch that is predicted adds no latency.
    let taken = match ahead(bytes, at).filter(|_| most > WIDTH) {
        Some(&[first, ..]) if class.members()[usize::from(first)] == 0 => return at,
        Some(&[first, second, ..]) if first == zero || class.members()[usize::from(second)] == 0 => return at + 1,
        Some(_) => 2,
        None => match few_unpadded(class, bytes, at, zero, most.min(WIDTH)) {
            count if count < WIDTH || most <= WIDTH => return at + count,
            count => return span_tail(class, bytes, at + count).min(at.saturating_add(most)),
        },
    };
    if most == usize::MAX {
        span::<C, 0>(class, bytes, at + taken)
    } else {
        span_up_to(class, bytes, at + taken, most - taken)
    }
}

/// The start of the run of members that ends at `at`, but not before `least`.
#[inline]
pub fn span_back(members: &[u8; END + 1], bytes: &[u8], least: usize, at: usize) -> usize {
    at - bytes[least..at].iter().rev().take_while(|&&byte| members[usize::from(byte)] != 0).count()
}

#[cfg(test)]
mod tests {
    use super::super::byte_set::ByteSet;
    use super::super::tests::{Between, members};
    use super::*;
    use alloc::vec::Vec;

    #[derive(Clone, Copy)]
    struct Blank;

    impl Class for Blank {
        const STRIDE: Stride = Stride::Repeats;

        fn members(&self) -> &[u8; END + 1] {
            const { &members(&[*b"\t\n", *b"  "]) }
        }

        fn outsiders(self, block: Block) -> u32 {
            block.between(b'\t', b'\n').or(block.equal(b' ')).mask() ^ 0xffff
        }
    }

    #[derive(Clone, Copy)]
    struct Unquoted;

    impl Class for Unquoted {
        const STRIDE: Stride = Stride::BlocksUpTo(b'"');

        fn members(&self) -> &[u8; END + 1] {
            const { &members(&[[0, b'!'], [b'#', b'['], [b']', 255]]) }
        }

        fn outsiders(self, block: Block) -> u32 {
            block.equal(b'"').or(block.equal(b'\\')).mask()
        }
    }

    /// Compares from every start in seeded texts of every length, which are stretches of the `letters`. The first of
    /// those is a member.
    fn agrees_with_a_plain_loop<C: Class>(class: C, letters: &[u8]) {
        let mut seed = 1_u32;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) as usize % bound
        };
        for length in (0..=70).cycle().take(1500) {
            let mut bytes = Vec::new();
            while bytes.len() < length {
                let longest = [2, 5, 30][below(3)];
                bytes.resize(length.min(bytes.len() + 1 + below(longest)), letters[below(letters.len())]);
            }
            for start in 0..=length {
                let end =
                    start + bytes[start..].iter().take_while(|&&byte| class.members()[usize::from(byte)] != 0).count();
                let spans = [span::<C, 0>, span::<C, 1>, span::<C, 2>, span_apart::<C, 1>, span_apart::<C, 2>];
                assert_eq!(spans.map(|span| span(class, &bytes, start)), [end; 5], "{bytes:?} from {start}");
                assert_eq!(span_bytewise(class.members(), &bytes, start), end);
                assert_eq!(span_bytewise_first(class, &bytes, start), end);
                let unpadded = if bytes.get(start) == Some(&letters[0]) { start + 1 } else { end };
                for most in [1, 3, 4, 5, 8, 15, 16, 17, 40, usize::MAX] {
                    let last = start.saturating_add(most);
                    assert_eq!(span_up_to(class, &bytes, start, most), end.min(last));
                    assert_eq!(span_unpadded(class, &bytes, start, letters[0], most), unpadded.min(last));
                }
            }
        }
    }

    #[test]
    fn every_stride_agrees_with_a_plain_loop() {
        agrees_with_a_plain_loop(Between::<b'0', b'9'>, b"0199/:\0\xb0\xff");
        agrees_with_a_plain_loop(Between::<1, 127>, b"\x01\x7f\0\x80\xff");
        agrees_with_a_plain_loop(Blank, b"  \t\nx\0");
        agrees_with_a_plain_loop(Unquoted, b"a\0\xff\"\\");
    }

    #[test]
    fn a_set_made_at_run_time_agrees_with_a_plain_loop() {
        let words = ByteSet::new(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (0x80, 0xff)], true, false);
        assert!((0..=255).all(|byte: u8| ((&words).members()[usize::from(byte)] == 1)
            == (byte.is_ascii_digit() || byte.is_ascii_uppercase() || byte == b'_' || !byte.is_ascii())));
        agrees_with_a_plain_loop(&words, b"09AZ_\xff/:a\0");
        agrees_with_a_plain_loop(&ByteSet::new(&[(b' ', b' ')], false, false), b"a\0\xff ");
    }
}
