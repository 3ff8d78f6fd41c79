//! [`Lanes`] in one NEON register.
#![allow(unsafe_code)]

use super::Lanes;
use core::arch::aarch64::{
    uint8x16_t, vandq_u8, vceqq_u8, vcleq_u8, vdupq_n_u8, vgetq_lane_u16, vld1q_u8, vorrq_u8, vpaddq_u8,
    vreinterpretq_u16_u8, vsubq_u8,
};

/// Sixteen bytes in a vector register.
#[derive(Clone, Copy)]
pub struct Block(uint8x16_t);

impl Lanes for Block {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the reference covers the sixteen bytes read, and this load needs no alignment.
        Block(unsafe { vld1q_u8(bytes.as_ptr()) })
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only where NEON is enabled.
        Block(unsafe { vceqq_u8(self.0, vdupq_n_u8(byte)) })
    }

    #[inline(always)]
    fn between(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only where NEON is enabled.
        Block(unsafe { vcleq_u8(vsubq_u8(self.0, vdupq_n_u8(low)), vdupq_n_u8(high - low)) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where NEON is enabled.
        Block(unsafe { vorrq_u8(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where NEON is enabled.
        Block(unsafe { vandq_u8(self.0, other.0) })
    }

    /// NEON has no instruction for this, so each verdict keeps one bit, and neighbours are added until two bytes
    /// remain.
    #[inline(always)]
    fn mask(self) -> u32 {
        let Block(bits) = self.and(Block::load(&[1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128]));
        // SAFETY: this module is compiled only where NEON is enabled.
        unsafe {
            let pairs = vpaddq_u8(bits, bits);
            let fours = vpaddq_u8(pairs, pairs);
            vgetq_lane_u16::<0>(vreinterpretq_u16_u8(vpaddq_u8(fours, fours))).into()
        }
    }
}
