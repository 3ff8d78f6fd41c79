//! Parsing expression grammars and globs, compiled to Rust at build time or read at run time.
//!
//! One grammar gives a typed parser, errors that say what was expected, and a syntax tree of any input.
//!
//! ```
//! pegsmith::grammar! {
//!     #[tree]
//!     struct Version;
//!     pub version: Vec<u32> <- {| number ('.' number)* |}
//!     #[token] number: u32 <- [0-9]+ ->? str::parse
//! }
//!
//! assert_eq!(Version.version().parse("1.95.0")?, [1, 95, 0]);
//! assert_eq!(Version.version().parse("1.x").unwrap_err().to_string(), "1:3: expected number, found 'x'");
//! assert_eq!(Version.version().tree("1.95").to_string(), r#"(version (number "1") "." (number "95"))"#);
//! # Ok::<(), pegsmith::Error>(())
//! ```
//!
//! | Start at | For | Feature |
//! |---|---|---|
//! | [`grammar!`] | A [`Parser`] of text or bytes, from a grammar in LPeg's notation | |
//! | [`Tree`], [`Suggestion`] | Syntax trees and completion, of broken input too | |
//! | [`Decoder`], `Stream` | Records from input that arrives in pieces | `std` for `Stream` |
//! | `Grammar` | The same notation, read at run time | `dynamic` |
//! | `glob!`, `Glob`, `GlobSet` | Matching paths, and walking directory trees | `glob`; `walk` |
//! | `json` | An RFC 8259 parser whose syntax is one `grammar!` | `json` |
//!
//! The features `std`, `glob` and `json` are on by default. The [`guide`] has a [tutorial](guide::tutorial) and a page
//! for each job. [The program `pegsmith`](guide::cli) runs and tests a grammar with no crate, and has a playground.
#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "json")]
extern crate alloc;
#[cfg(feature = "dynamic")]
extern crate std;
// The arena example shares `json/decimal.rs`, which so names this crate as a user would.
#[cfg(feature = "json")]
extern crate self as pegsmith;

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
