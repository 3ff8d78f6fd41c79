//! The modules of `pegsmith-macros`, behind a plain function.

extern crate proc_macro;

#[path = "../../peg-macros/src/diagrams.rs"]
mod diagrams;
#[path = "../../peg-macros/src/emit/mod.rs"]
mod emit;
#[path = "../../peg-macros/src/expand.rs"]
mod expand;
#[path = "../../peg-macros/src/header/mod.rs"]
mod header;
#[path = "../../peg-macros/src/rust/mod.rs"]
mod rust;

/// The expansion of `source`, if Rust could lex it.
pub fn expand(source: &str) -> Option<String> {
    Some(expand::expand(source.parse().ok()?).to_string())
}
