//! The functions that the grammar calls. Those that return a `Result` check what is simpler to check in a tree.

mod expressions;
mod patterns;
mod statements;

pub use {expressions::*, patterns::*, statements::*};

type Checked<T> = Result<T, &'static str>;
