//! Where the `Option` around a rule's outcome keeps its tag.

/// A word with more spare bit patterns than any value has, so that `None` is stored here.
///
/// If `None` were stored in the value's own tag, each caller would take the value apart and put it together again, and
/// the processor would stall on those loads.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Niche {
    /// The rule has matched.
    Some = 1,
}
