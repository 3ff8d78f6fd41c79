//! Short runs, read from one machine word, so that no branch depends on how long they are.

use super::span::{outside, span_bytewise};
use super::{Class, END, Stride};
use core::hint::select_unpredictable;

/// How many bytes a window has.
pub(super) const WIDTH: usize = 4;

/// The bytes from `at` on, the first lowest, with zeros for those past the end. It is all zeros if the input is shorter
/// than a window. `at` is not past the end.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn window(bytes: &[u8], at: usize) -> u32 {
    // Reading from further back, where the end is near, saves a short input a branch that is hard to predict.
    let padded = if bytes.len() >= WIDTH { bytes } else { &[0; WIDTH] };
    let from = at.min(padded.len() - WIDTH);
    // SAFETY: `from + WIDTH <= padded.len()`, and an array of bytes needs no alignment.
    let word = u32::from_le_bytes(unsafe { *padded.as_ptr().add(from).cast() });
    u64::from(word).wrapping_shr(8 * (at - from) as u32) as u32
}

/// How many of the `most` bytes from `at` on are members in a row, where `most` is at most [`WIDTH`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn few_members<C: Class>(class: C, bytes: &[u8], at: usize, most: usize) -> usize {
    let word = window(bytes, at);
    if bytes.len() < WIDTH {
        return in_tiny_input(class.members(), bytes, at, None, most);
    }
    leading_members(class, word, most, bytes.len() - at)
}

/// [`few_members`] in the window `word`, from whose start the input has `left` bytes.
#[cfg_attr(not(debug_assertions), inline(always))]
fn leading_members<C: Class>(class: C, word: u32, most: usize, left: usize) -> usize {
    let Stride::Range(low, high) = C::STRIDE else {
        let [a, b, c, d] = word.to_le_bytes().map(|byte| usize::from(class.members()[usize::from(byte)]));
        return (a + (a & b) + (a & b & c) + (a & b & c & d)).min(most).min(left);
    };
    let outsiders = outside(word.into(), low, high) as u32;
    (u64::from(outsiders) | 1 << (8 * most)).trailing_zeros() as usize / 8
}

/// [`few_members`], but only 1 if the first byte is `zero`: a number has no leading zeros.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn few_unpadded<C: Class>(class: C, bytes: &[u8], at: usize, zero: u8, most: usize) -> usize {
    let word = window(bytes, at);
    if bytes.len() < WIDTH {
        return in_tiny_input(class.members(), bytes, at, Some(zero), most);
    }
    leading_members(class, word, select_unpredictable(word as u8 == zero, 1, most), bytes.len() - at)
}

#[cold]
#[inline(never)]
fn in_tiny_input(members: &[u8; END + 1], bytes: &[u8], at: usize, zero: Option<u8>, most: usize) -> usize {
    let is_zero = zero.is_some() && bytes.get(at) == zero.as_ref();
    (span_bytewise(members, bytes, at) - at).min(if is_zero { 1 } else { most })
}
