//! The vector searches that skip input for `find` and for loops that seek, 64 offsets at a time, where the processor
//! has AVX2 or NEON.
//!
//! `grammar!` lays the probes out at build time, so a search has nothing to set up. Such a search only ever skips
//! offsets at which a probe fails, and may stop anywhere before the first at which none does. A plain scan goes on from
//! there.

#[cfg_attr(target_arch = "x86_64", path = "avx2.rs")]
#[cfg_attr(target_arch = "aarch64", path = "neon.rs")]
#[cfg(has_vectors)]
mod vector;

/// A test for one byte, or for the few that differ from it only in some bits, as a capital does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ByteProbe {
    /// How far from the candidate offset the probe looks.
    pub offset: usize,
    /// The bits that do not count.
    pub ignored: u8,
    /// The byte, with the ignored bits set.
    pub byte: u8,
}

/// A test for eight groups of literals at once, as in the Teddy algorithm. An offset passes if all probes have a group
/// in common there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupProbe {
    /// How far from the candidate offset the probe looks.
    pub offset: usize,
    /// For each value of a byte's low four bits, a bit for each group that allows it.
    pub low: [u8; 16],
    /// The same for a byte's high four bits.
    pub high: [u8; 16],
}

#[cfg(has_vectors)]
mod search;
#[cfg(not(has_vectors))]
mod search {
    /// Without vectors nothing is skipped.
    pub fn skip_to_bytes<const N: usize>(_: &[super::ByteProbe; N], _: &[u8], _: &mut usize) -> bool {
        false
    }

    /// Without vectors nothing is skipped.
    pub fn skip_to_groups<const N: usize>(_: &[super::GroupProbe; N], _: &[u8], _: &mut usize) -> bool {
        false
    }
}

pub use search::{skip_to_bytes, skip_to_groups};
