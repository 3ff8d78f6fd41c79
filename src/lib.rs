//! Parsing expression grammars and globs, compiled to Rust at build time.
//!
//! - [`grammar!`] turns a grammar in LPeg's notation into a typed [`Parser`].
//! - With `#[tree]`, the same grammar makes a syntax [`Tree`] of any input, broken or not.
//! - `Grammar::new` reads the same notation at run time.
//! - `glob!` turns a glob into a specialised matcher, and `Glob::new` reads one at run time.
//! - `json` is an RFC 8259 parser whose syntax is one `grammar!`.
//!
//! ```
//! pegsmith::grammar! {
//!     struct Version;
//!     pub version: Vec<u32> <- {| number ('.' number)* |}
//!     number: u32 <- [0-9]+ ->? str::parse
//! }
//!
//! assert_eq!(Version.version().parse("1.95.0")?, [1, 95, 0]);
//! # Ok::<(), pegsmith::Error>(())
//! ```
//!
//! The [`guide`] has a [tutorial](guide::tutorial), and a page for each topic.
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "json")]
extern crate alloc;
#[cfg(feature = "dynamic")]
extern crate std;

#[cfg(feature = "dynamic")]
mod dynamic;
#[cfg(feature = "glob")]
mod glob;
mod grammar;
#[cfg(any(doc, doctest))]
pub mod guide;
#[cfg(feature = "json")]
pub mod json;

#[cfg(feature = "dynamic")]
pub use dynamic::{Diagnostic, Grammar, GrammarBuilder, GrammarError};
#[cfg(feature = "glob")]
pub use pegsmith_glob::{AsPath, Glob, GlobBuilder, GlobError, GlobErrorKind, GlobSet, GlobSetBuilder};
#[cfg(feature = "walk")]
pub use pegsmith_glob::{Entry, Walk, WalkError};
#[cfg(feature = "std")]
pub use pegsmith_runtime::Stream;
// This is empty unless the procedural macro stands in for `grammar!`.
#[allow(unused_imports)]
pub use self::grammar::*;
pub use pegsmith_runtime::{Cursor, Decoder, Error, ErrorKind, Input, Items, Parser, Rule, Yields};
pub use pegsmith_runtime::{Event, HasTree, Node, NodeKind, Suggestion, Tree};

/// What the macros' expansions reach through `$crate`, and what the program `pegsmith` needs. Not a stable interface.
#[doc(hidden)]
pub mod __private {
    #[cfg(feature = "dynamic")]
    pub use crate::dynamic::builder_of;
    pub use pegsmith_macros::grammar;
    pub use pegsmith_runtime::__private as runtime;
    #[cfg(feature = "glob")]
    pub use {pegsmith_glob::__private as glob, pegsmith_glob_macro as glob_macro};
}
