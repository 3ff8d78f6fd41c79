//! One call of the macro, from its tokens to its expansion.

use crate::rust::{Reader, Tables};
use crate::{emit, header};
use pegsmith_compiler::diagnostic::Diagnostics;
use pegsmith_compiler::{Compiled, compile};
use proc_macro2::TokenStream;

pub fn expand(tokens: TokenStream) -> TokenStream {
    let (tables, diagnostics) = (&Tables::new(), &mut Diagnostics::default());
    let (mut header, source) = match header::read(tokens, tables, diagnostics) {
        Ok(read) => read,
        Err(error) => return emit::error(&error, tables, diagnostics),
    };
    let reader = Reader::new(tables, header.receiver, header.options.input);
    let compiled = compile(source, &reader, header.options, diagnostics);
    header.files = reader.into_files();
    #[cfg(feature = "diagrams")]
    crate::diagrams::document(&mut header, &compiled.written);
    let Compiled { written, grammar, flow } = &compiled;
    let schema = flow.iter().flat_map(|flow| &flow.tree).map(|(tree, _)| &tree.schema).next();
    if header.syntax_enum.is_some() {
        header.variants = header::variants(written, schema, diagnostics);
    }
    match flow.as_ref().filter(|_| diagnostics.errors.is_empty()) {
        Some(flow) => emit::parser(&header, tables, grammar, flow, diagnostics),
        None => emit::stub(&header, tables, grammar, diagnostics),
    }
}
