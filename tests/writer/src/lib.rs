//! Procedural macros that write grammars, whose tokens then have spans that say nothing of blanks.

use proc_macro::TokenStream;
use proc_macro2::Ident;
use quote::quote;

/// The tokens in a string.
#[proc_macro]
pub fn parsed(string: TokenStream) -> TokenStream {
    syn::parse2::<syn::LitStr>(string.into()).unwrap().value().parse().unwrap()
}

/// The grammar `Quoted`, made by `quote!` around the name of a predefined class.
#[proc_macro]
pub fn quoted(class: TokenStream) -> TokenStream {
    let class: Ident = syn::parse2(class.into()).unwrap();
    quote! {
        pegsmith::grammar! {
            struct Quoted { unit: String }
            pub made_up <- [%d _ a-c]+
            pub given <- [%#class]+
            pub field <- %self.unit
            pub sum: usize <- ({} ('+' {})*) ~> usize::saturating_add
            pub count: usize <- {| { . }* |} ->> Iterator::count
        }
    }
    .into()
}
