//! The error of a `->?` function.

use alloc::boxed::Box;
use core::error::Error;
use core::ops::Range;
use core::panic::AssertUnwindSafe;

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::string::ToString;

pub(crate) type AnyError = dyn Error + Send + Sync;

#[derive(Clone)]
pub(crate) struct Refusal {
    /// Tells the `->?` from the others of its grammar.
    pub(crate) site: usize,
    pub(crate) text: Range<usize>,
    /// The end of the text of the `|>` that it lies in.
    pub(crate) limit: Option<usize>,
    pub(crate) reason: Reason,
}

impl Refusal {
    /// Whether the `->?` at `site` made this refusal, of this `text`.
    pub(crate) fn is_of(&self, site: usize, text: &Range<usize>) -> bool {
        self.site == site && self.text == *text
    }
}

/// The function's own error. It is only ever read, so a panic cannot leave it half changed.
#[cfg(target_has_atomic = "ptr")]
pub(crate) struct Reason(AssertUnwindSafe<alloc::sync::Arc<AnyError>>);

/// Without atomics the error cannot be shared, and a clone keeps only its text.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) struct Reason(AssertUnwindSafe<Box<AnyError>>);

impl Reason {
    pub(crate) fn new(error: Box<AnyError>) -> Reason {
        Reason(AssertUnwindSafe(error.into()))
    }

    pub(crate) fn get(&self) -> &AnyError {
        &*self.0.0
    }
}

impl Clone for Reason {
    #[cfg(target_has_atomic = "ptr")]
    fn clone(&self) -> Reason {
        Reason(AssertUnwindSafe(self.0.0.clone()))
    }

    #[cfg(not(target_has_atomic = "ptr"))]
    fn clone(&self) -> Reason {
        Reason::new(self.get().to_string().into())
    }
}
