//! Scans that share their work: where strings lie close together, one look at the input finds the ends of several.

use super::block::{Block, Lanes};
use super::span::span;
use super::{Class, chunk};
use crate::compat::cold_path;

/// How many bytes are classified at once.
const WIDTH: usize = u64::BITS as usize;

/// Where the runs of a class stop, in the stretch of input that was classified last. It is for one input, and for
/// beginnings of that.
///
/// All that a parser does waits for the end of a scan. A shift finds that in a fraction of the time that it takes to
/// load a vector and get its verdicts out, and the next stretch can be loaded before the scan that needs it has begun.
pub struct Stops {
    /// The address of the table of the class's members, or 0.
    class: usize,
    start: usize,
    /// A bit for each byte that is no member.
    outsiders: u64,
}

impl Stops {
    pub(crate) const NONE: Stops = Stops { class: 0, start: 0, outsiders: 0 };

    /// The end of the run of members from `at`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn span<C: Class>(&mut self, class: C, bytes: &[u8], mut at: usize) -> usize {
        let (own, passed) = (class.members().as_ptr().addr(), at.wrapping_sub(self.start));
        // A window may end inside a stretch that was classified outside it.
        if passed < WIDTH && self.class == own && chunk::<WIDTH>(bytes, self.start).is_some() {
            match self.outsiders >> passed {
                0 => at = self.start + WIDTH,
                outsiders => return at + outsiders.trailing_zeros() as usize,
            }
        }
        while let Some(stretch) = chunk(bytes, at) {
            let outsiders = outsiders(class, stretch);
            if outsiders != 0 {
                *self = Stops { class: own, start: at, outsiders };
                return at + outsiders.trailing_zeros() as usize;
            }
            at += WIDTH;
        }
        cold_path();
        span::<C, 0>(class, bytes, at)
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn outsiders(class: impl Class, stretch: &[u8; WIDTH]) -> u64 {
    let blocks = stretch.as_chunks().0;
    let of = |index: usize| u64::from(class.outsiders(Block::load(&blocks[index]))) << (16 * index);
    of(0) | of(1) | of(2) | of(3)
}

#[cfg(test)]
mod tests {
    use super::super::span::span_bytewise;
    use super::super::tests::Between;
    use super::*;
    use alloc::vec::Vec;

    #[test]
    fn scans_in_any_order_agree_with_a_plain_loop() {
        let mut seed = 1_u32;
        let mut below = |bound: usize| {
            seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            (seed >> 16) as usize % bound
        };
        let (letters, signs) = (Between::<b'a', b'z'>, Between::<b'!', b'~'>);
        for length in 0..400 {
            let rarity = [3, 20, 150][length % 3];
            let input = Vec::from_iter((0..length).map(|_| *b" -".get(below(rarity)).unwrap_or(&b'a')));
            let (mut stops, mut at) = (Stops::NONE, 0);
            for _ in 0..300 {
                // Now and then a parser goes back, looks through a window, or scans another class.
                at = if at >= length || below(8) == 0 { below(length + 1) } else { at + 1 };
                let bytes = if below(6) == 0 { &input[..at + below(length - at + 1)] } else { &input };
                let (found, members) = match below(8) {
                    0 => (stops.span(signs, bytes, at), signs.members()),
                    _ => (stops.span(letters, bytes, at), letters.members()),
                };
                assert_eq!(found, span_bytewise(members, bytes, at), "{bytes:?} from {at}");
                at = found;
            }
        }
    }
}
