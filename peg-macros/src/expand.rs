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
    let Compiled { grammar, flow, .. } = &compiled;
    match flow {
        Some(flow) => emit::parser(&header, tables, grammar, flow, diagnostics),
        None => emit::stub(&header, tables, grammar, diagnostics),
    }
}
