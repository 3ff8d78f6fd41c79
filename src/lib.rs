//! Parsing expression grammars and globs, compiled to Rust at build time.
#![no_std]

#[cfg(feature = "json")]
extern crate alloc;

#[cfg(feature = "glob")]
mod glob;
mod grammar;
#[cfg(feature = "json")]
pub mod json;

#[cfg(feature = "walk")]
pub use pegsmith_glob::Walk;
#[cfg(feature = "glob")]
pub use pegsmith_glob::{AsPath, Glob, GlobBuilder, GlobError, GlobErrorKind, GlobSet, GlobSetBuilder};
pub use pegsmith_runtime::{Cursor, Error, ErrorKind, Input, Items, Parser, Rule, Yields};

/// What the macros' expansions reach through `$crate`. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    pub use pegsmith_macros::grammar;
    pub use pegsmith_runtime::__private as runtime;
    #[cfg(feature = "glob")]
    pub use {pegsmith_glob::__private as glob, pegsmith_glob_macro as glob_macro};
}
