//! The struct that the macro defines, and the settings of the whole grammar.

use crate::rust::Lints;
use crate::sets::Input;
use proc_macro2::{Ident, Span, TokenStream};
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
    pub input: Input,
    /// Off under `#[__unoptimised]`, with which the tests check the optimiser.
    pub optimise: bool,
    /// The absolute paths of the grammar's files.
    pub files: Vec<String>,
}

impl Header {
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
