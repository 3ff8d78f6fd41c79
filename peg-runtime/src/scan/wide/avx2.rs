//! Sixty-four bytes in two AVX2 registers.
#![allow(unsafe_code)]

use core::arch::x86_64::*;

/// Without `std` the processor cannot be asked, so only the flags of the build count.
#[inline]
pub fn is_available() -> bool {
    #[cfg(any(feature = "std", test))]
    return std::is_x86_feature_detected!("avx2");
    #[cfg(not(any(feature = "std", test)))]
    return cfg!(target_feature = "avx2");
}

/// Sixty-four bytes, or the verdicts of a test on them, where zero means no.
#[derive(Clone, Copy)]
pub struct Vector(__m256i, __m256i);

impl Vector {
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn load(bytes: &[u8; 64]) -> Vector {
        // SAFETY: the reference covers the bytes read, and these loads need no alignment.
        unsafe { Vector(_mm256_loadu_si256(bytes.as_ptr().cast()), _mm256_loadu_si256(bytes[32..].as_ptr().cast())) }
    }

    /// Which bytes equal `byte` once the `ignored` bits are set.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn equal(self, byte: u8, ignored: u8) -> Vector {
        let (byte, ignored) = (_mm256_set1_epi8(byte as i8), _mm256_set1_epi8(ignored as i8));
        let equal = |half| _mm256_cmpeq_epi8(_mm256_or_si256(half, ignored), byte);
        Vector(equal(self.0), equal(self.1))
    }

    /// What the entries for the `low` and the `high` four bits of each byte have in common.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn look_up(self, low: &[u8; 16], high: &[u8; 16]) -> Vector {
        // SAFETY: the reference covers the sixteen bytes read, and this load needs no alignment.
        let table =
            |entries: &[u8; 16]| _mm256_broadcastsi128_si256(unsafe { _mm_loadu_si128(entries.as_ptr().cast()) });
        let entry = |entries, bits| _mm256_shuffle_epi8(table(entries), _mm256_and_si256(bits, _mm256_set1_epi8(15)));
        let both = |half| _mm256_and_si256(entry(low, half), entry(high, _mm256_srli_epi16::<4>(half)));
        Vector(both(self.0), both(self.1))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn and(self, other: Vector) -> Vector {
        Vector(_mm256_and_si256(self.0, other.0), _mm256_and_si256(self.1, other.1))
    }

    /// The index of the first byte that is not zero.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn first(self) -> Option<usize> {
        let zeros = |half| _mm256_movemask_epi8(_mm256_cmpeq_epi8(half, _mm256_setzero_si256())) as u32;
        if zeros(_mm256_or_si256(self.0, self.1)) == u32::MAX {
            return None;
        }
        Some((u64::from(zeros(self.0)) | u64::from(zeros(self.1)) << 32).trailing_ones() as usize)
    }
}
