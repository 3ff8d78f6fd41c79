//! Sixty-four bytes in four NEON registers.
#![allow(unsafe_code)]

use core::arch::aarch64::*;

/// This module is compiled only where NEON is enabled.
#[inline]
pub fn is_available() -> bool {
    true
}

/// Sixty-four bytes, or the verdicts of a test on them, where zero means no.
#[derive(Clone, Copy)]
pub struct Vector([uint8x16_t; 4]);

impl Vector {
    #[inline]
    #[target_feature(enable = "neon")]
    pub fn load(bytes: &[u8; 64]) -> Vector {
        // SAFETY: the reference covers the bytes read, and this load needs no alignment.
        let uint8x16x4_t(a, b, c, d) = unsafe { vld1q_u8_x4(bytes.as_ptr()) };
        Vector([a, b, c, d])
    }

    /// Which bytes equal `byte` once the `ignored` bits are set.
    #[inline]
    #[target_feature(enable = "neon")]
    pub fn equal(self, byte: u8, ignored: u8) -> Vector {
        Vector(self.0.map(|quarter| vceqq_u8(vorrq_u8(quarter, vdupq_n_u8(ignored)), vdupq_n_u8(byte))))
    }

    /// What the entries for the `low` and the `high` four bits of each byte have in common.
    #[inline]
    #[target_feature(enable = "neon")]
    pub fn look_up(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
        // SAFETY: each reference covers the sixteen bytes read, and this load needs no alignment.
        let (low, high) = unsafe { (vld1q_u8(low.as_ptr()), vld1q_u8(high.as_ptr())) };
        Vector(self.0.map(|quarter| {
            vandq_u8(vqtbl1q_u8(low, vandq_u8(quarter, vdupq_n_u8(15))), vqtbl1q_u8(high, vshrq_n_u8::<4>(quarter)))
        }))
    }

    #[inline]
    #[target_feature(enable = "neon")]
    pub fn and(self, other: Vector) -> Vector {
        Vector(core::array::from_fn(|index| vandq_u8(self.0[index], other.0[index])))
    }

    /// The index of the first byte that is not zero.
    #[inline]
    #[target_feature(enable = "neon")]
    pub fn first(self) -> Option<usize> {
        let [a, b, c, d] = self.0;
        if vmaxvq_u32(vreinterpretq_u32_u8(vorrq_u8(vorrq_u8(a, b), vorrq_u8(c, d)))) == 0 {
            return None;
        }
        self.0.into_iter().enumerate().find_map(|(index, quarter)| {
            // Narrowing leaves four bits of each verdict.
            let narrowed = vshrn_n_u16::<4>(vreinterpretq_u16_u8(vtstq_u8(quarter, quarter)));
            let nibbles = vget_lane_u64::<0>(vreinterpret_u64_u8(narrowed));
            (nibbles != 0).then(|| 16 * index + nibbles.trailing_zeros() as usize / 4)
        })
    }
}
