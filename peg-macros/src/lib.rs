//! The compiler behind `pegsmith::grammar!`. Use it through the `pegsmith` crate.

// The stages.
mod analyse;
mod check;
mod desugar;
mod emit;
mod lower;
mod optimise;
mod overlap;
mod read;
mod resolve;
mod settle;
mod typing;

// The trees between them.
mod core;
mod flow;
mod header;
mod ir;
mod syntax;

// What several of them share.
mod diagnostic;
#[cfg(feature = "diagrams")]
mod diagram;
mod graph;
#[cfg(not(feature = "as-library"))]
mod manifest;
mod notation;
mod opening;
mod rust;
mod sets;
#[cfg(test)]
mod tests;
mod ty;

use diagnostic::Diagnostics;
use proc_macro2::TokenStream;

/// Compiles a grammar. The input begins with the path of `pegsmith_runtime::__private`, in brackets.
#[cfg(not(feature = "as-library"))]
#[proc_macro]
pub fn grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(tokens.into()).into()
}

/// Compiles a grammar that comes with no path. It is `pegsmith::grammar!` in an editor that needs a direct call.
#[cfg(not(feature = "as-library"))]
#[proc_macro]
pub fn unwrapped_grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let span = proc_macro2::Span::mixed_site();
    let (name, tokens) = (rust::identifier(&manifest::dependency_name(), span), TokenStream::from(tokens));
    compile(quote::quote_spanned!(span=> [::#name::__private::runtime] #tokens)).into()
}

// `fuzz/` builds this crate as an ordinary library.
#[cfg(feature = "as-library")]
extern crate proc_macro;

/// The expansion of `source`, if Rust could lex it.
#[cfg(feature = "as-library")]
pub fn expand(source: &str) -> Option<String> {
    Some(compile(source.parse().ok()?).to_string())
}

/// A mistake is reported and replaced by something harmless, so that the stages up to `typing` find the others too.
fn compile(tokens: TokenStream) -> TokenStream {
    let diagnostics = &mut Diagnostics::default();
    let (header, written) = match read::read(tokens, diagnostics) {
        Ok(read) => read,
        Err(error) => return emit::error(&error, diagnostics),
    };
    let resolved = resolve::resolve(written, diagnostics);
    #[cfg(feature = "diagrams")]
    let header = diagram::document(header, &resolved);
    let core = desugar::desugar(&resolved, header.input, diagnostics);
    let analysed = analyse::analyse(core);
    check::check(&analysed, diagnostics);
    let settled = settle::settle(analysed, diagnostics);
    let grammar = &settled.analysed.grammar;
    let Some(typed) = typing::assign_types(&settled, diagnostics) else {
        return emit::stub(&header, grammar, diagnostics);
    };
    let overlaps = overlap::find(&settled, diagnostics);
    let program = lower::lower(&settled, &typed, &overlaps, header.optimise);
    let flow = optimise::optimise(program, header.input, header.optimise);
    emit::parser(&header, grammar, &flow, diagnostics)
}
