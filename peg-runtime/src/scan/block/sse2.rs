//! [`Lanes`] in one SSE2 register.
#![allow(unsafe_code)]

use super::{Bounds, Lanes};
use core::arch::x86_64::{
    __m128i, _mm_and_si128, _mm_cmpeq_epi8, _mm_loadu_si128, _mm_min_epu8, _mm_movemask_epi8, _mm_or_si128,
    _mm_set1_epi8, _mm_sub_epi8,
};

/// Sixteen bytes in a vector register.
#[derive(Clone, Copy)]
pub struct Block(__m128i);

impl Lanes for Block {
    #[inline(always)]
    fn load(bytes: &[u8; 16]) -> Self {
        // SAFETY: the reference covers the sixteen bytes read, and this load needs no alignment.
        Block(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
    }

    #[inline(always)]
    fn equal(self, byte: u8) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Block(unsafe { _mm_cmpeq_epi8(self.0, _mm_set1_epi8(byte as i8)) })
    }

    #[inline(always)]
    fn between(self, low: u8, high: u8) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Block(unsafe {
            let above_low = _mm_sub_epi8(self.0, _mm_set1_epi8(low as i8));
            _mm_cmpeq_epi8(_mm_min_epu8(above_low, _mm_set1_epi8((high - low) as i8)), above_low)
        })
    }

    #[inline(always)]
    fn within(self, bounds: &Bounds) -> Self {
        let (low, width) = (Block::load(&bounds.low), Block::load(&bounds.width));
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Block(unsafe {
            let above_low = _mm_sub_epi8(self.0, low.0);
            _mm_cmpeq_epi8(_mm_min_epu8(above_low, width.0), above_low)
        })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Block(unsafe { _mm_or_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        Block(unsafe { _mm_and_si128(self.0, other.0) })
    }

    #[inline(always)]
    fn mask(self) -> u32 {
        // SAFETY: this module is compiled only where SSE2 is enabled.
        unsafe { _mm_movemask_epi8(self.0) as u32 }
    }
}
