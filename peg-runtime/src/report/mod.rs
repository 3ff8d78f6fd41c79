//! What is recorded of a run, and how it is worded: errors, their places, and traces.

pub(crate) mod error;
pub(crate) mod excerpt;
pub(crate) mod failures;
pub(crate) mod farthest;
pub(crate) mod found;
pub(crate) mod place;
pub(crate) mod thrown;
#[cfg(feature = "trace")]
pub(crate) mod trace;
