//! Leaping over input in a search, 64 offsets at a time, where the processor has AVX2 or NEON.
//!
//! `grammar!` lays the probes out at build time, so a search has nothing to set up. A leap only ever passes offsets at
//! which a probe fails, and may stop anywhere before the first at which none does. A plain scan goes on from there.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[path = "avx2.rs"]
mod vector;
#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[path = "neon.rs"]
mod vector;

/// A test for one byte, or for the few that differ from it only in some bits, as a capital does.
pub struct ByteProbe {
    /// How far from the candidate it looks.
    pub offset: usize,
    /// The bits that do not count.
    pub ignored: u8,
    /// The byte, with those set.
    pub byte: u8,
}

/// A test for eight groups of beginnings at once. An offset passes if all probes have a group in common there.
pub struct GroupProbe {
    /// How far from the candidate it looks.
    pub offset: usize,
    /// For each value of a byte's low four bits, a bit for each group that allows it.
    pub low: [u8; 16],
    /// The same for its high four bits.
    pub high: [u8; 16],
}

#[cfg(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
))]
mod leap;
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
mod leap {
    /// This processor cannot leap.
    pub fn leap_to_bytes<const N: usize>(_: &[super::ByteProbe; N], _: &[u8], _: &mut usize) -> bool {
        false
    }

    /// This processor cannot leap.
    pub fn leap_to_groups<const N: usize>(_: &[super::GroupProbe; N], _: &[u8], _: &mut usize) -> bool {
        false
    }
}

pub use leap::{leap_to_bytes, leap_to_groups};
