//! Lint levels, which are copied to every item that is generated for a rule or a grammar.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, TokenStreamExt};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{Attribute, Meta, Token};

#[derive(Clone, Default)]
pub struct Lints(Vec<Attribute>);

impl Lints {
    /// Whether an attribute of this name sets a lint level.
    pub fn is_level(name: &str) -> bool {
        matches!(name, "allow" | "warn" | "deny" | "forbid" | "expect")
    }

    pub fn push(&mut self, mut attribute: Attribute) {
        // An expectation could not hold on each copy.
        if let Meta::List(list) = &mut attribute.meta
            && list.path.is_ident("expect")
        {
            list.path = Ident::new("allow", list.path.span()).into();
        }
        self.0.push(attribute);
    }

    /// Whether the last level that is set for any of the lints `names` allows it, if one is set.
    pub fn allows(&self, names: &[&str]) -> Option<bool> {
        let names_one = |attribute: &&Attribute| {
            let lints = attribute.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap_or_default();
            lints.iter().any(|lint| names.iter().any(|name| lint.path().is_ident(name)))
        };
        self.0.iter().rfind(names_one).map(|attribute| attribute.path().is_ident("allow"))
    }
}

impl ToTokens for Lints {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.append_all(&self.0);
    }
}
