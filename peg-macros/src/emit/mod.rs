//! From control flow to Rust. Nothing here can fail, and nothing is decided.
//!
//! Generated functions share these names: `__cx` the context, `__lx` the grammar's groups and caches, `__in` the input,
//! `__b` its bytes, `__p` the position, `__d` the turns of recursion left unless `__lx` has them, `__floor` the levels
//! that an operator table takes, and `__rt` the runtime. They begin with underscores because hygiene does not keep a
//! user's constant from being taken for a pattern.

/// `quote!` with our hygiene, at the macro call or at a given span.
macro_rules! code {
    (at $span:expr => $($tokens:tt)*) => { quote::quote_spanned!($crate::rust::ours($span)=> $($tokens)*) };
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}

mod api;
mod call;
mod control;
mod explain;
mod locals;
mod overlap;
mod recovery;
mod report;
mod resume;
mod routine;
mod search;
mod statement;
mod switch;
mod terminal;
mod value;

pub use api::{parser, stub};
pub use report::error;

use crate::core::PatternId;
use crate::flow::{Flow, Routine, TrieTable, WordTable};
use crate::header::Header;
use crate::ir::{Form, ProcedureId, Var};
use crate::rust::ours;
use crate::sets::{CharSet, Symbols};
use proc_macro2::{Ident, Literal, Span};
use std::collections::BTreeSet;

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
    flow: &'a Flow,
    /// Whether functions take `__lx`.
    has_locals: bool,
    /// The collectors that the routine being written was handed, and so holds by reference.
    borrowed: Vec<Var>,
    /// How many scopes of retried attempts are open in it, which a jump has to close.
    open_scopes: usize,
    last_number: usize,
    /// The supporting items that the code has asked for.
    classes: Vec<Symbols>,
    searched_sets: Vec<CharSet>,
    word_tables: Vec<WordTable>,
    tries: Vec<TrieTable>,
    mended_calls: BTreeSet<PatternId>,
    closure_arities: BTreeSet<usize>,
    log_sizes: BTreeSet<usize>,
}

impl<'a> Emitter<'a> {
    fn new(header: &'a Header, flow: &'a Flow) -> Self {
        let has_cache =
            flow.routines.values().any(|routine| matches!(routine.signature.form, Form::Memo | Form::Blanks));
        Emitter {
            header,
            flow,
            has_locals: flow.group_count > 0 || has_cache || flow.has_retries || !flow.spares.is_empty(),
            borrowed: Vec::new(),
            open_scopes: 0,
            last_number: 0,
            classes: Vec::new(),
            searched_sets: Vec::new(),
            word_tables: Vec::new(),
            tries: Vec::new(),
            mended_calls: BTreeSet::new(),
            closure_arities: BTreeSet::new(),
            log_sizes: BTreeSet::new(),
        }
    }

    fn routine(&self, id: ProcedureId) -> &'a Routine {
        &self.flow.routines[&id]
    }

    fn fresh(&mut self, prefix: &str) -> Ident {
        self.last_number += 1;
        numbered(prefix, self.last_number)
    }
}
