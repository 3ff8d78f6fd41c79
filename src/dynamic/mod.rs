//! Grammars that are read at run time.
//!
//! The compiler behind `grammar!` makes their flow. `assemble` lays that out as instructions, `machine` runs those,
//! and `values` makes values of the captures that it has marked.

mod assemble;
mod entry;
mod grammar;
mod machine;
mod values;

pub use grammar::{Grammar, GrammarBuilder, builder_of};
pub use pegsmith_compiler::standalone::{Diagnostic, GrammarError};
