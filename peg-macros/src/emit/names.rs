//! The names and numbers in generated code.

use crate::rust::ours;
use pegsmith_compiler::ir::Var;
use proc_macro2::{Ident, Literal, Span};

pub fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("__{prefix}{number}"), Span::mixed_site())
}

pub fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

pub fn variable(var: Var, span: Span) -> Ident {
    Ident::new(&format!("__v{}", var.id), ours(span))
}
