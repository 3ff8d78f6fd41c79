//! `self` and `Self` in the user's code, which have to mean the grammar's struct wherever that code is put.

use super::grouping::keep_groups;
use super::spans::have_same_hygiene;
use super::tokens::{holds, is_sign, is_word, regroup};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

/// The first `self` in `trees` that does not begin a path.
pub fn first_self(trees: &[TokenTree]) -> Option<Span> {
    trees.iter().enumerate().find_map(|(index, tree)| match tree {
        TokenTree::Group(group) => first_self(&Vec::from_iter(group.stream())),
        TokenTree::Ident(word) if word == "self" && !is_sign(trees.get(index + 2), ':') => Some(word.span()),
        _ => None,
    })
}

/// `tokens` with the hygiene of `receiver` on each `self`, which a declarative macro may have brought from elsewhere.
///
/// Only the groups around such a `self` are taken apart.
pub fn with_receiver(tokens: TokenStream, receiver: Span) -> TokenStream {
    let is_stray = |tree: &TokenTree| is_word(Some(tree), "self") && !have_same_hygiene(tree.span(), receiver);
    if !holds(&Group::new(Delimiter::None, tokens.clone()), &is_stray) {
        return tokens;
    }
    let rehomed = |tree: TokenTree| match &tree {
        TokenTree::Group(group) if holds(group, &is_stray) => regroup(group, with_receiver(group.stream(), receiver)),
        _ if is_stray(&tree) => Ident::new("self", tree.span().resolved_at(receiver)).into(),
        _ => tree,
    };
    keep_groups(&Vec::from_iter(tokens.into_iter().map(rehomed)))
}

/// `tokens` with `ty` for each `Self`, which would mean another type in some generated items.
pub fn with_self_as(tokens: TokenStream, ty: &TokenStream) -> TokenStream {
    let replace = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => regroup(group, with_self_as(group.stream(), ty)).into(),
        _ if is_word(Some(&tree), "Self") => ty.clone(),
        _ => TokenStream::from(tree),
    };
    tokens.into_iter().map(replace).collect()
}
