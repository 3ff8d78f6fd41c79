//! [`Lanes`] in two machine words. A verdict is the top bit of its byte.

use super::Lanes;

const ONES: u64 = u64::from_ne_bytes([1; 8]);
const TOPS: u64 = ONES << 7;

/// Sixteen bytes in two words.
#[derive(Clone, Copy)]
pub struct Block([u64; 2]);

/// Which bytes of `a` are at least those of `b`.
#[inline(always)]
fn at_least(a: u64, b: u64) -> u64 {
    let by_low_bits = (a | TOPS) - (b & !TOPS);
    ((a & !b) | (!(a ^ b) & by_low_bits)) & TOPS
}

impl Lanes for Block {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        let both = u128::from_le_bytes(*bytes);
        Block([both as u64, (both >> 64) as u64])
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> Self {
        Block(self.0.map(|word| {
            let difference = word ^ (ONES * u64::from(byte));
            !(((difference & !TOPS) + !TOPS) | difference) & TOPS
        }))
    }

    #[inline(always)]
    fn between(self, low: u8, high: u8) -> Self {
        Block(self.0.map(|word| at_least(word, ONES * u64::from(low)) & at_least(ONES * u64::from(high), word)))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Block([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Block([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // The product gathers the eight top bits in the highest byte.
        let [low, high] = self.0.map(|word| ((word >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56) as u32);
        low | high << 8
    }
}
