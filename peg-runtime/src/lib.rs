//! Run-time support for the parsers that `pegsmith::grammar!` generates.
#![no_std]

mod block;

/// What generated code and the other pegsmith crates call. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use crate::block::{Block, Lanes};
}
