//! Parsing expression grammars and globs, compiled to Rust at build time.
#![no_std]

/// What the macros' expansions reach through `$crate`. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use pegsmith_runtime::__private as runtime;
}
