//! Sixteen bytes compared at once: SSE2 on x86-64, NEON on 64-bit ARM, two machine words elsewhere.

#[cfg_attr(target_arch = "x86_64", path = "sse2.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg(has_vectors)]
mod native;
#[cfg(not(has_vectors))]
use portable as native;
#[allow(dead_code, reason = "where there are vectors, only the tests use it")]
mod portable;

pub use native::Block;

/// A range of bytes that is known only at run time, spread over sixteen lanes once and for all.
pub struct Bounds {
    low: [u8; 16],
    /// How far the highest member lies above the lowest.
    width: [u8; 16],
}

#[cfg(any(feature = "dynamic", test))]
impl Bounds {
    pub(super) fn new(low: u8, high: u8) -> Bounds {
        Bounds { low: [low; 16], width: [high - low; 16] }
    }
}

/// Sixteen bytes, or the sixteen verdicts of a comparison.
pub trait Lanes: Copy {
    /// Loads sixteen bytes.
    fn load(bytes: &[u8; 16]) -> Self;
    /// Which bytes equal `byte`.
    fn equal(self, byte: u8) -> Self;
    /// Which bytes lie in `low..=high`, where `low <= high`.
    fn between(self, low: u8, high: u8) -> Self;
    /// Which bytes lie within the `bounds`.
    #[inline(always)]
    fn within(self, bounds: &Bounds) -> Self {
        self.between(bounds.low[0], bounds.low[0] + bounds.width[0])
    }
    /// The verdicts that hold in either.
    fn or(self, other: Self) -> Self;
    /// The verdicts that hold in both.
    fn and(self, other: Self) -> Self;
    /// The verdicts as the low sixteen bits, the first byte's lowest.
    fn mask(self) -> u32;
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Otherwise the tests below would compare the portable code with itself.
    #[test]
    #[cfg(all(target_os = "linux", target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64")))]
    fn the_build_script_finds_the_vectors() {
        assert_ne!(core::any::TypeId::of::<Block>(), core::any::TypeId::of::<portable::Block>());
    }

    fn agrees_with_bytewise<L: Lanes>() {
        for start in 0..=255u8 {
            let bytes: [u8; 16] = core::array::from_fn(|lane| start.wrapping_add((lane as u8).wrapping_mul(start | 1)));
            let naive =
                |test: &dyn Fn(u8) -> bool| (0..16).map(|lane| u32::from(test(bytes[lane])) << lane).sum::<u32>();
            let block = L::load(&bytes);
            for low in 0..=255u8 {
                assert_eq!(block.equal(low).mask(), naive(&|byte| byte == low));
                for high in [low, low.saturating_add(9), low.max(127), low.max(128), 255] {
                    let inside = |byte| (low..=high).contains(&byte);
                    let (range, one) = (block.between(low, high), block.equal(start));
                    assert_eq!(range.mask(), naive(&inside));
                    assert_eq!(block.within(&Bounds::new(low, high)).mask(), range.mask());
                    assert_eq!(range.or(one).mask(), naive(&|byte| inside(byte) || byte == start));
                    assert_eq!(range.and(one).mask(), naive(&|byte| inside(byte) && byte == start));
                }
            }
        }
    }

    #[test]
    fn native_block() {
        agrees_with_bytewise::<Block>();
    }

    #[test]
    fn portable_block() {
        agrees_with_bytewise::<portable::Block>();
    }
}
