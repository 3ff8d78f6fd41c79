//! What the generated code needs of the struct.

use super::Variant;
use crate::rust::ours;
use pegsmith_compiler::Options;
use pegsmith_compiler::code::Lints;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Attribute, GenericParam, Generics, Lifetime, LifetimeParam, Visibility};

pub struct Header {
    /// The path of `pegsmith_runtime::__private` in the user's crate.
    pub runtime: TokenStream,
    /// Those that are Rust's.
    pub attributes: Vec<Attribute>,
    /// The definition, after its attributes.
    pub item: TokenStream,
    /// The lint levels and `cfg`s, which hold for the generated items too.
    pub lints: Lints,
    pub visibility: Visibility,
    pub name: Ident,
    pub generics: Generics,
    /// The hygiene of `self` in the generated methods.
    pub receiver: Span,
    pub options: Options,
    /// Whether the stack grows on demand, so that it cannot run out.
    pub grows_stack: bool,
    /// The name in `#[tree(Name)]`, and the variants of that enum.
    pub syntax_enum: Option<Ident>,
    pub variants: Vec<Variant>,
    /// The absolute paths of the grammar's files.
    pub files: Vec<String>,
}

impl Header {
    pub fn self_type(&self) -> TokenStream {
        let mut name = self.name.clone();
        name.set_span(ours(name.span()));
        let (_, arguments, _) = self.generics.split_for_impl();
        quote!(#name #arguments)
    }

    /// Whether `'i` is one of the struct's generics.
    pub fn has_input_lifetime(&self) -> bool {
        self.generics.lifetimes().any(|parameter| parameter.lifetime.ident == "i")
    }

    pub fn generics_with_input_lifetime(&self) -> Generics {
        let mut generics = self.generics.clone();
        if !self.has_input_lifetime() {
            let lifetime = LifetimeParam::new(Lifetime::new("'i", Span::mixed_site()));
            generics.params.insert(0, GenericParam::Lifetime(lifetime));
        }
        generics
    }
}
