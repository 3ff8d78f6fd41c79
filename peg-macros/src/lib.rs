//! The procedural macro behind `pegsmith::grammar!`. Use it through the `pegsmith` crate.
//!
//! It reads the Rust in a grammar for `pegsmith_compiler`, and writes what that makes of the grammar as Rust.

#[cfg(feature = "diagrams")]
mod diagrams;
mod emit;
mod expand;
mod header;
mod manifest;
mod rust;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream};

/// Compiles a grammar. The input begins with the path of `pegsmith_runtime::__private`, in brackets.
#[proc_macro]
pub fn grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(tokens.into()).into()
}

/// Compiles a grammar that comes with no path. It is `pegsmith::grammar!` in an editor that needs a direct call.
#[proc_macro]
pub fn unwrapped_grammar(tokens: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let span = Span::mixed_site();
    let (name, tokens) = (rust::identifier(&manifest::dependency_name(), span), TokenStream::from(tokens));
    expand::expand(quote::quote_spanned!(span=> [::#name::__private::runtime] #tokens)).into()
}
