//! How large a grammar may be.

use crate::diagnostic::{Diagnostic, Place};

#[derive(Clone, Copy)]
pub struct Limits {
    /// How deep brackets, predicates and a template's arguments may nest. Later stages recurse over them.
    pub depth: usize,
    /// The most patterns that may stand one inside another, the innermost included.
    pub height: usize,
}

impl Limits {
    /// For a grammar in a program's own source. The Rust compiler has to recurse over it too.
    pub const MACRO: Limits = Limits { depth: 200, height: 200 };
    /// For a grammar from anyone.
    pub const STANDALONE: Limits = Limits { depth: 256, height: 257 };
}

pub fn too_deep(place: Place, limits: Limits) -> Diagnostic {
    place.says(format!("this pattern is nested over {} deep; move a part of it into a rule", limits.depth))
}
