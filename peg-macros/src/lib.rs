//! The compiler behind `pegsmith::grammar!`. Use it through the `pegsmith` crate.

mod check;
mod collections;
mod diagnostic;
#[cfg(feature = "diagrams")]
mod diagram;
mod emit;
mod flow;
mod header;
mod ir;
mod lower;
mod optimise;
mod reach;
mod read;
mod rust;
mod sets;
mod syntax;
#[cfg(test)]
mod tests;
mod ty;

use diagnostic::Diagnostics;
use proc_macro2::TokenStream;

/// Compiles a grammar. The input begins with the path of `pegsmith_runtime::__private`, in brackets.
#[proc_macro]
pub fn grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    compile(tokens.into()).into()
}

fn compile(tokens: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    let (header, written) = match read::read(tokens, &mut diagnostics) {
        Ok(read) => read,
        Err(error) => return emit::error(&error, &diagnostics),
    };
    #[cfg(feature = "diagrams")]
    let header = {
        let mut header = header;
        diagram::document(&mut header, &written);
        header
    };
    let checked = check::check(written, &header, &mut diagnostics);
    let program = lower::lower(&checked, header.optimise, &mut diagnostics);
    if !diagnostics.errors.is_empty() {
        return emit::stub(&header, &checked, &diagnostics);
    }
    let flow = optimise::optimise(program, header.input, header.optimise);
    emit::parser(&header, &checked, &flow, &diagnostics)
}
