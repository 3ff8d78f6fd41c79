//! The compiler behind `pegsmith::glob!` and `pegsmith::glob_set!`. Depend on `pegsmith`, whose macros call these.

mod call;
mod code;
mod data;
mod emit;

use call::Call;
use proc_macro::TokenStream;

/// Takes `[$crate] [pattern] option…`.
#[doc(hidden)]
#[proc_macro]
pub fn glob(input: TokenStream) -> TokenStream {
    expand(input, emit::glob)
}

/// Takes `[$crate] [pattern]… option…`.
#[doc(hidden)]
#[proc_macro]
pub fn glob_set(input: TokenStream) -> TokenStream {
    expand(input, emit::set)
}

fn expand(input: TokenStream, emit: fn(&mut Call) -> proc_macro2::TokenStream) -> TokenStream {
    let mut call = Call::read(input.into());
    let value = emit(&mut call);
    call.with_messages(value).into()
}
