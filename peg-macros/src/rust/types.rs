//! What the compiler sees of a rule's type: the few types that captures make, and the rest as written.

use super::lifetimes::{lifetimes_in, with_input_lifetime};
use super::tables::Tables;
use pegsmith_compiler::sets::Input;
use pegsmith_compiler::ty::{DeclaredType, Ty, Written};
use quote::ToTokens;
use std::rc::Rc;
use syn::{GenericArgument, Path, PathArguments, Type};

pub fn declared(ty: Type, input: Input, tables: &Tables) -> DeclaredType {
    let ty = with_input_lifetime(ty);
    DeclaredType { ty: structure(&ty, input, tables), written: written(&ty, tables) }
}

pub fn structure(declared: &Type, input: Input, tables: &Tables) -> Ty {
    let (ty, of) = (bare(declared), |part| structure(part, input, tables));
    let unit = if input == Input::Text { "str" } else { "[u8]" };
    match ty {
        Type::Tuple(tuple) => return Ty::Tuple(tuple.elems.iter().map(of).collect()),
        Type::Reference(_) if spelling(ty).strip_prefix("&'i") == Some(unit) => return Ty::Slice,
        Type::Path(path) if path.qself.is_none() => {
            let (name, arguments) = standard(&path.path).unwrap_or_default();
            match (name.as_str(), &arguments[..]) {
                ("usize", []) => return Ty::Offset,
                ("Cow", [lifetime, text]) if spelling(lifetime) == "'i" && spelling(text) == unit => return Ty::Cow,
                ("Vec", [GenericArgument::Type(item)]) => return Ty::Vec(Box::new(of(item))),
                ("Option", [GenericArgument::Type(inner)]) => return Ty::Option(Box::new(of(inner))),
                _ => {}
            }
        }
        _ => {}
    }
    Ty::Written(written(ty, tables))
}

fn written(ty: &Type, tables: &Tables) -> Rc<Written> {
    let mut constructor = ty.clone();
    if let Type::Path(path) = &mut constructor {
        path.path.segments.iter_mut().for_each(|segment| segment.arguments = PathArguments::None);
    }
    let [tokens, constructor] = [ty, &constructor].map(|each| tables.add_fragment(each.to_token_stream()));
    Rc::new(Written { tokens, spelling: spelling(ty), constructor, lifetimes: lifetimes_in(ty.to_token_stream()) })
}

fn spelling(tokens: &impl ToTokens) -> String {
    tokens.to_token_stream().to_string().replace(char::is_whitespace, "")
}

/// `ty` less the parentheses and invisible groups around it.
fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(parentheses) => bare(&parentheses.elem),
        _ => ty,
    }
}

/// The name and the arguments of what may be a type of the standard library.
fn standard(path: &Path) -> Option<(String, Vec<&GenericArgument>)> {
    let (first, last) = (path.segments.first()?, path.segments.last()?);
    let is_bare_name = path.segments.len() == 1 && path.leading_colon.is_none();
    if !is_bare_name && !["std", "alloc", "core"].iter().any(|root| first.ident == root) {
        return None;
    }
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => list.args.iter().collect(),
        PathArguments::None | PathArguments::Parenthesized(_) => Vec::new(),
    };
    Some((last.ident.to_string(), arguments))
}
