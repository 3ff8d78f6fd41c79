//! Errors and warnings, as code that makes the Rust compiler show them.

use crate::header::Header;
use crate::rust::{Tables, identifier, source_order};
use pegsmith_compiler::diagnostic::{Diagnostic, Diagnostics, Warning, WarningKind};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote_spanned;

pub fn error(error: &Diagnostic, tables: &Tables, diagnostics: &Diagnostics) -> TokenStream {
    let span = tables.span(error.place.span);
    let mut message = Literal::string(&diagnostics.render(error));
    message.set_span(span);
    quote_spanned!(span=> ::core::compile_error! { #message })
}

/// The errors, from the top of the source down.
pub fn errors(tables: &Tables, diagnostics: &Diagnostics) -> Vec<TokenStream> {
    let mut errors: Vec<_> = diagnostics.errors.iter().collect();
    errors.sort_by_key(|error| (source_order(tables.span(error.place.span)), error.place.offset));
    errors.into_iter().map(|each| error(each, tables, diagnostics)).collect()
}

pub fn warnings(header: &Header, tables: &Tables, diagnostics: &Diagnostics) -> TokenStream {
    diagnostics.warnings.iter().filter_map(|each| warning(each, header, tables, diagnostics)).collect()
}

/// Stable Rust lets a macro warn only through the compiler's own lints.
fn warning(warning: &Warning, header: &Header, tables: &Tables, diagnostics: &Diagnostics) -> Option<TokenStream> {
    let Warning { diagnostic, kind, lints } = warning;
    let allows = |names| lints.allows(names).or(header.lints.allows(names));
    let allows_unreachable = allows(&["deprecated"]).or(allows(&["unreachable_patterns", "unused"])) == Some(true);
    let span = tables.span(diagnostic.place.span);
    let item = match kind {
        WarningKind::UnusedRule(name) => {
            // An `allow` that is not needed could still clash with the user's `forbid`.
            let is_snake_case = !name.contains(char::is_uppercase) && !name.contains("__");
            let allowance = (!is_snake_case).then(|| quote_spanned!(span=> #[allow(non_snake_case)]));
            let name = identifier(name, span);
            quote_spanned!(span=> #allowance fn #name() {})
        }
        WarningKind::Unreachable if allows_unreachable => return None,
        WarningKind::Unreachable | WarningKind::Suspect => {
            let (name, message) = (Ident::new("PATTERN", span), diagnostics.render(diagnostic));
            code!(#[deprecated(note = #message)] const #name: () = (); #name)
        }
    };
    let lints = tables.attributes(&lints.0);
    Some(code!(#lints const _: () = { #item };))
}
