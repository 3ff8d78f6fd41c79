//! The failures that end a parse at once.

/// A failure that no choice or predicate absorbs, or that a recovery rule has mended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Thrown {
    pub(crate) at: usize,
    pub(crate) cause: Cause,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Cause {
    Label(&'static str),
    /// A `->?` function's error, which the context holds.
    Refusal,
    Depth,
    Stack,
}
