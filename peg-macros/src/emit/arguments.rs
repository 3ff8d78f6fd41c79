//! The arguments of rules: how they reach routines, the user's code, and the keys of the caches.

use super::emitter::Emitter;
use super::names::{numbered, variable};
use super::terminal::index_in;
use super::value::names;
use crate::rust::{Tables, with_self_as};
use pegsmith_compiler::code::Code;
use pegsmith_compiler::ir::Arguments;
use pegsmith_compiler::parameters::RustParameters;
use pegsmith_compiler::ty::Ty;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use std::rc::Rc;

pub fn tuple(arguments: &Arguments) -> Ident {
    variable(arguments.var, Span::call_site())
}

/// What follows the other arguments of a call.
pub fn passed<'a>(all: impl IntoIterator<Item = &'a Arguments>) -> TokenStream {
    let tuples = all.into_iter().map(tuple);
    code!(#(, #tuples)*)
}

/// The types as the user wrote them.
pub fn types(parameters: &RustParameters, tables: &Tables) -> Vec<TokenStream> {
    parameters.list.iter().map(|parameter| tables.fragment(parameter.ty.written.tokens)).collect()
}

/// Statements that compile only if the types suit parameters.
pub fn type_checks(parameters: &RustParameters, tables: &Tables) -> TokenStream {
    let check = |ty: TokenStream| {
        let span = ty.clone().into_iter().next().map_or(Span::call_site(), |first| first.span());
        code!(at span => __rt::parameter::<#ty>();)
    };
    types(parameters, tables).into_iter().map(check).collect()
}

/// Each argument as recovery takes it, which keeps a copy.
pub fn for_recovery(arguments: &Arguments) -> impl Iterator<Item = TokenStream> {
    arguments.parameters.list.iter().enumerate().map(|(index, parameter)| {
        let (tuple, index) = (tuple(arguments), Literal::usize_unsuffixed(index));
        if parameter.ty.ty == Ty::Slice {
            code!(&__rt::ToOwned::to_owned(#tuple.#index))
        } else {
            code!(&#tuple.#index)
        }
    })
}

impl Emitter<'_> {
    pub(super) fn tuple_type(&self, parameters: &RustParameters) -> TokenStream {
        let types = types(parameters, self.tables);
        code!((#(#types,)*))
    }

    /// The statements that give names to the parts of `tuple` that `code` mentions.
    pub(super) fn bindings(&self, code: &Code, tuple: &TokenStream, span: Span) -> TokenStream {
        let binding = |(name, index): &(_, usize)| {
            let (name, index) = (self.identifier(name), Literal::usize_unsuffixed(*index));
            // What looks like a mention may be none.
            code!(at span => let #name = #tuple.#index; let _ = #name;)
        };
        code.parameters.iter().flat_map(|used| &used.names).map(binding).collect()
    }

    /// `expression`, which holds `code`, with those names in scope.
    pub(super) fn bound(
        &self,
        code: &Code,
        tuple: Option<TokenStream>,
        expression: TokenStream,
        span: Span,
    ) -> TokenStream {
        let Some(bindings) = tuple.map(|tuple| self.bindings(code, &tuple, span)) else { return expression };
        code!(at span => { #bindings #expression })
    }

    /// The arguments in `code` as a tuple of the type `tuple`. They go through a function, so that Rust counts them.
    pub(super) fn gathered(&self, code: &TokenStream, tuple: &Ty, span: Span) -> TokenStream {
        let Ty::Tuple(types) = tuple else { unreachable!("arguments are a tuple") };
        let (names, types) = (names("a", types.len()), types.iter().map(|ty| self.ty(ty, span)));
        code!(at span => { let __rule = |#(#names: #types),*| (#(#names,)*); __rule(#code) })
    }

    /// The variant of `__Key` that holds the values of `parameters`.
    pub(super) fn key_variant(&mut self, parameters: &Rc<RustParameters>) -> TokenStream {
        let kind = numbered("Kind", index_in(&mut self.keyed_parameters, parameters));
        code!(__Key::#kind)
    }

    /// The type of one thing that an attempt depends on, or of the arguments of an entry.
    pub(super) fn key_type(&self) -> TokenStream {
        let tuples = self.keyed_parameters.iter().map(|parameters| self.tuple_type(parameters));
        with_self_as(code!(__Key<#(#tuples),*>), &self.header.self_type())
    }

    pub(super) fn key_item(&self) -> Option<TokenStream> {
        let (types, kinds) = (names("A", self.keyed_parameters.len()), names("Kind", self.keyed_parameters.len()));
        self.flow.has_arguments.then(|| {
            code! {
                #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::cmp::PartialEq)]
                #[allow(dead_code)]
                enum __Key<#(#types),*> { Text(__rt::Group), #(#kinds(#types)),* }
            }
        })
    }
}
