//! From control flow to Rust. Nothing here can fail, and nothing is decided.
//!
//! Generated functions share these names: `__cx` the context, `__lx` the grammar's groups and caches, `__in` the input,
//! `__b` its bytes, `__p` the position, `__d` the depth of recursion that is left unless `__lx` has it,
//! `__min_precedence` the levels that an operator table takes, `__tape` the tape of a tree, and `__rt` the runtime.
//! They begin with underscores because hygiene does not keep a user's constant from being taken for a pattern.

/// `quote!` with our hygiene, at the macro call or at a given span.
macro_rules! code {
    (at $span:expr => $($tokens:tt)*) => { quote::quote_spanned!($crate::rust::ours($span)=> $($tokens)*) };
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod api;
mod arguments;
mod binary;
mod call;
mod control;
mod emitter;
mod exit;
mod explain;
mod locals;
mod machine;
mod names;
mod overlap;
mod recovery;
mod report;
mod resume;
mod routine;
mod search;
mod statement;
mod switch;
mod terminal;
mod tree;
mod value;

pub use api::{parser, stub};
pub use report::error;
