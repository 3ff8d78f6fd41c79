//! From procedures to Rust. Nothing here can fail.
//!
//! Generated functions share these names: `__cx` the context, `__lx` the grammar's groups and caches, `__in` the input,
//! `__b` its bytes, `__p` the position, `__d` the turns of recursion left, and `__rt` the runtime. They begin with
//! underscores because hygiene does not keep a user's constant from being taken for a pattern.

/// `quote!` with our hygiene, at the macro call or at a given span.
macro_rules! code {
    (at $span:expr => $($tokens:tt)*) => { quote::quote_spanned!($crate::emit::ours($span)=> $($tokens)*) };
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod api;
mod control;
mod procedure;
mod terminal;
mod value;

pub use api::{error, parser, stub};

use crate::collections::Set;
use crate::ir::{Procedure, Program, Var};
use crate::sets::Symbols;
use crate::syntax::Header;
use proc_macro2::{Ident, Literal, Span};

/// A span that points at the user's token, but whose names are the macro's own.
pub fn ours(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

fn numbered(prefix: &str, number: usize) -> Ident {
    Ident::new(&format!("__{prefix}{number}"), Span::mixed_site())
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn variable(var: Var, span: Span) -> Ident {
    Ident::new(&format!("__v{}", var.id), ours(span))
}

struct Emitter<'a> {
    header: &'a Header,
    program: &'a Program,
    /// The one being written.
    procedure: &'a Procedure,
    /// Whether functions take `__lx`.
    has_locals: bool,
    /// What the next symbol is known to be among, at the point being written.
    known: Symbols,
    last_number: usize,
    /// The supporting items that the code has asked for.
    classes: Vec<Symbols>,
    closure_arities: Set<usize>,
    log_sizes: Set<usize>,
}

impl Emitter<'_> {
    fn fresh(&mut self, prefix: &str) -> Ident {
        self.last_number += 1;
        numbered(prefix, self.last_number)
    }

    /// Whether code may be skipped where the next symbol shows that it would fail.
    fn takes_shortcuts(&self) -> bool {
        self.header.optimise && !self.procedure.explains
    }

    fn learn(&mut self, known: Symbols) {
        self.known = if self.takes_shortcuts() { known } else { Symbols::ALL };
    }
}
