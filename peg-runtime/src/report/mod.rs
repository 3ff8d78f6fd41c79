//! What is recorded of a run, and how it is worded: errors, their places, and traces.

pub(crate) mod error;
pub(crate) mod excerpt;
pub(crate) mod failures;
pub(crate) mod farthest;
pub(crate) mod fault;
pub(crate) mod found;
mod hex;
#[cfg(feature = "miette")]
mod miette;
pub(crate) mod place;
pub(crate) mod recovered;
pub(crate) mod refusal;
#[cfg(feature = "trace")]
pub(crate) mod trace;
mod wording;
