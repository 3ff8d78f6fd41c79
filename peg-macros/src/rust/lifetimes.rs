//! The lifetimes that a rule's type leaves out. In a signature they would mean the grammar's, but they mean `'i`.

use super::tokens::{is_sign, regroup};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt};
use syn::visit_mut::{self, VisitMut};
use syn::{Lifetime, Type};

pub fn with_input_lifetime(mut ty: Type) -> Type {
    Filler.visit_type_mut(&mut ty);
    ty
}

/// The names of the lifetimes among `tokens`.
pub fn lifetimes_in(tokens: TokenStream) -> Vec<String> {
    let trees = Vec::from_iter(tokens);
    let inside = |(index, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => lifetimes_in(group.stream()),
        TokenTree::Ident(name) if is_sign(trees[..index].last(), '\'') => vec![name.to_string()],
        _ => Vec::new(),
    };
    trees.iter().enumerate().flat_map(inside).collect()
}

struct Filler;

impl VisitMut for Filler {
    fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
        reference.lifetime.get_or_insert_with(|| Lifetime::new("'i", reference.and_token.span));
        visit_mut::visit_type_reference_mut(self, reference);
    }

    fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
        if lifetime.ident == "_" {
            lifetime.ident = Ident::new("i", lifetime.ident.span());
        }
    }

    fn visit_type_macro_mut(&mut self, ty: &mut syn::TypeMacro) {
        ty.mac.tokens = fill_tokens(ty.mac.tokens.clone());
    }

    // The lifetimes of a function type, and of a constant, are their own.
    fn visit_type_fn_ptr_mut(&mut self, _: &mut syn::TypeFnPtr) {}
    fn visit_parenthesized_generic_arguments_mut(&mut self, _: &mut syn::ParenthesizedGenericArguments) {}
    fn visit_expr_mut(&mut self, _: &mut syn::Expr) {}
}

/// The same in a macro's arguments, which syn cannot read: a `&` that follows no operand is taken for a reference.
fn fill_tokens(tokens: TokenStream) -> TokenStream {
    let trees = Vec::from_iter(tokens);
    let mut filled = TokenStream::new();
    for (index, tree) in trees.iter().enumerate() {
        let before = trees[..index].last();
        let follows_operand = match before {
            None | Some(TokenTree::Punct(_)) => false,
            Some(TokenTree::Ident(word)) => word != "mut" && !is_sign(trees[..index - 1].last(), '\''),
            Some(TokenTree::Group(_) | TokenTree::Literal(_)) => true,
        };
        match tree {
            TokenTree::Group(group) => filled.append(regroup(group, fill_tokens(group.stream()))),
            TokenTree::Ident(name) if name == "_" && is_sign(before, '\'') => {
                filled.append(Ident::new("i", name.span()))
            }
            _ => filled.append(tree.clone()),
        }
        if is_sign(Some(tree), '&') && !follows_operand && !is_sign(trees.get(index + 1), '\'') {
            Lifetime::new("'i", tree.span()).to_tokens(&mut filled);
        }
    }
    filled
}
