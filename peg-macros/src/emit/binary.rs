//! The numbers of binary formats, and what an error says of bytes that are lacking.

use super::exit::Exit;
use super::names::{number, variable};
use pegsmith_compiler::ir::{Least, RunKind, Var};
use pegsmith_compiler::number::NumberFormat;
use proc_macro2::{Ident, Span, TokenStream};

pub fn read_number(format: NumberFormat, result: Option<Var>, run: RunKind, exit: &Exit) -> TokenStream {
    let read = Ident::new(format.name, Span::mixed_site());
    let result = result.map(|result| variable(result, Span::call_site())).map_or(code!(_), |name| code!(#name));
    let note = run.notes_failures().then(|| match format.width {
        Some(width) => code!(__rt::expect_room(__cx, __b, __p, #width);),
        None => code!(__rt::expect_leb128(__cx, __b, __p);),
    });
    code!(let __rt::Some((#result, __end)) = __rt::numbers::#read(__b, __p) else { #note #exit }; __p = __end;)
}

pub fn room(least: Least, exit: &Exit) -> TokenStream {
    let least = match least {
        Least::Fixed(least) => {
            let least = number(least as usize);
            code!(#least)
        }
        Least::Computed(turns) => {
            let turns = variable(turns, Span::call_site());
            code!(#turns.needed())
        }
    };
    code!(if !__rt::expect_room(__cx, __b, __p, #least) { #exit })
}
