//! Turns a grammar of pest into a `grammar!` call.

use std::ops::Range;

/// A part of a pest grammar that is wrong, or that cannot be carried over.
pub struct Refusal {
    /// Its bytes in the source.
    pub span: Range<usize>,
    pub message: String,
}

/// The text of a Rust file with one `grammar!` call, whose struct is named after the `stem` of the pest file's name.
pub fn convert(source: &str, stem: &str) -> Result<String, Vec<Refusal>> {
    Err(vec![Refusal { span: 0..source.len(), message: stem.into() }])
}
