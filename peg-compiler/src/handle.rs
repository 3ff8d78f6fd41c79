//! Indexes into the tables of the embedder. The compiler hands them on, and never looks behind them.

/// Where a token was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span(pub u32);

impl Span {
    /// The grammar as a whole. An embedder keeps its first index for this.
    pub const WHOLE: Span = Span(0);
}

/// Some Rust, as it was written: an action, a type, an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fragment(pub u32);
