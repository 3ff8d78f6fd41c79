//! What a search tests at each offset, in place of trying the pattern that it seeks.

use crate::sets::Symbols;
use pegsmith_runtime::__private::{ByteProbe, GroupProbe};

/// What the input must have where a sought pattern begins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProbePair {
    pub first: Symbols,
    /// Two offsets from the beginning, each with the bytes that it may have.
    pub pair: [(usize, Symbols); 2],
    /// What takes over once the pair has found nothing nearby.
    pub wide: Option<WideProbes>,
}

/// The probes of a vector search.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum WideProbes {
    Bytes(Vec<ByteProbe>),
    Groups(Vec<GroupProbe>),
}
