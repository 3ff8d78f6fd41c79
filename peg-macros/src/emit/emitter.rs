//! The state of the emitter. Each file beside this one adds the methods for its kind of step.

use super::exit::Exit;
use super::names::numbered;
use crate::header::Header;
use crate::rust::Tables;
use crate::rust::identifier;
use pegsmith_compiler::code::{Code, Identifier};
use pegsmith_compiler::core::PatternId;
use pegsmith_compiler::flow::{Flow, Routine, TrieTable, WordTable};
use pegsmith_compiler::handle;
use pegsmith_compiler::ir::{Form, ProcedureId, Var};
use pegsmith_compiler::parameters::RustParameters;
use pegsmith_compiler::sets::{CharSet, Symbols};
use proc_macro2::{Ident, Span, TokenStream};
use std::collections::BTreeSet;
use std::rc::Rc;

pub struct Emitter<'a> {
    pub header: &'a Header,
    pub tables: &'a Tables,
    pub flow: &'a Flow,
    /// Whether functions take `__lx`.
    pub has_locals: bool,
    /// The collectors that the routine being written was handed, and so holds by reference.
    pub borrowed: Vec<Var>,
    /// How many scopes of memoised attempts are open at this point of that routine. A tail call has to close them.
    pub open_scopes: usize,
    /// The exit from that routine.
    pub leave: Exit,
    pub last_number: usize,
    /// The supporting items that the code has asked for.
    pub classes: Vec<Symbols>,
    pub searched_sets: Vec<CharSet>,
    pub word_tables: Vec<WordTable>,
    pub tries: Vec<TrieTable>,
    pub recovering_calls: BTreeSet<PatternId>,
    pub closure_arities: BTreeSet<usize>,
    pub log_sizes: BTreeSet<usize>,
    /// The parameters whose values `__Key` can hold.
    pub keyed_parameters: Vec<Rc<RustParameters>>,
}

impl<'a> Emitter<'a> {
    pub fn new(header: &'a Header, tables: &'a Tables, flow: &'a Flow) -> Self {
        let has_cache =
            flow.routines.values().any(|routine| matches!(routine.signature.form, Form::Memo | Form::Blanks));
        Emitter {
            header,
            tables,
            flow,
            has_locals: flow.group_count > 0 || has_cache || flow.has_failure_memo || !flow.shared_targets.is_empty(),
            borrowed: Vec::new(),
            open_scopes: 0,
            leave: Exit::from_function(),
            last_number: 0,
            classes: Vec::new(),
            searched_sets: Vec::new(),
            word_tables: Vec::new(),
            tries: Vec::new(),
            recovering_calls: BTreeSet::new(),
            closure_arities: BTreeSet::new(),
            log_sizes: BTreeSet::new(),
            keyed_parameters: Vec::new(),
        }
    }

    pub fn routine(&self, id: ProcedureId) -> &'a Routine {
        &self.flow.routines[&id]
    }

    pub fn span(&self, span: handle::Span) -> Span {
        self.tables.span(span)
    }

    /// The user's own tokens.
    pub fn written(&self, code: &Code) -> TokenStream {
        self.tables.fragment(code.tokens)
    }

    pub fn identifier(&self, Identifier { name, span, usage }: &Identifier) -> Ident {
        identifier(name, self.span(*span).resolved_at(self.span(*usage)))
    }

    pub fn fresh(&mut self, prefix: &str) -> Ident {
        self.last_number += 1;
        numbered(prefix, self.last_number)
    }
}
