//! Where the `Option` around a rule's outcome keeps its tag.

/// A word with more spare bit patterns than any value has, so that `None` is stored here.
///
/// Stored in the value's own tag, it makes each caller take the value apart and put it together, and stall on that.
#[derive(Clone, Copy)]
#[repr(usize)]
pub enum Niche {
    /// The rule has matched.
    Some = 1,
}
