//! Looking through tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

pub fn is_sign(tree: Option<&TokenTree>, sign: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

pub fn is_word(tree: Option<&TokenTree>, word: &str) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn group_of(tree: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    match tree {
        Some(TokenTree::Group(group)) if group.delimiter() == delimiter => Some(group),
        _ => None,
    }
}

/// The trees of `stream`, less the invisible groups that a declarative macro puts around its arguments.
pub fn visible(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in stream {
        match group_of(Some(&tree), Delimiter::None) {
            Some(group) => trees.extend(visible(group.stream())),
            None => trees.push(tree),
        }
    }
    trees
}

pub fn regroup(group: &Group, inside: TokenStream) -> TokenTree {
    let mut regrouped = Group::new(group.delimiter(), inside);
    regrouped.set_span(group.span());
    regrouped.into()
}

/// `name` as an identifier, raw if it is a keyword. The keywords that cannot be raw gain an underscore.
pub fn identifier(name: &str, span: Span) -> Ident {
    const KEYWORDS: &str = "abstract as async await become box break const continue do dyn else enum extern false final \
        fn for gen if impl in let loop macro match mod move mut override priv pub ref return static struct trait true try \
        type typeof unsafe unsized use virtual where while yield";
    match name {
        "_" | "crate" | "self" | "Self" | "super" => Ident::new(&format!("{name}_"), span),
        _ if KEYWORDS.split(' ').any(|keyword| keyword == name) => Ident::new_raw(name, span),
        _ => Ident::new(name, span),
    }
}

/// The names of the fields of the struct `item`.
pub fn field_names(item: TokenStream) -> Vec<String> {
    let item = visible(item);
    let trees = group_of(item.last(), Delimiter::Brace).map(|fields| visible(fields.stream())).unwrap_or_default();
    let names = trees.windows(3).filter(|three| is_sign(three.get(1), ':') && !is_sign(three.get(2), ':'));
    names.filter(|three| matches!(three[0], TokenTree::Ident(_))).map(|three| three[0].to_string()).collect()
}

/// Whether `group` has a tree that `is_wanted`, at any depth.
pub fn holds(group: &Group, is_wanted: &impl Fn(&TokenTree) -> bool) -> bool {
    let mut trees = group.stream().into_iter();
    trees.any(|tree| is_wanted(&tree) || matches!(&tree, TokenTree::Group(inner) if holds(inner, is_wanted)))
}
