//! Looking through tokens, and the few changes that are made to them.

use super::grouping::keep_groups;
use super::spans::have_same_hygiene;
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

/// The first use of the variable `name` in `tokens`, where a format string counts too.
pub fn mention(tokens: TokenStream, name: &str) -> Option<Span> {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_field = |index: usize| {
        index > 0 && is_sign(trees.get(index - 1), '.') && !is_sign(trees.get(index.wrapping_sub(2)), '.')
    };
    trees.iter().enumerate().find_map(|(index, tree)| match tree {
        TokenTree::Ident(ident) if ident.to_string().trim_start_matches("r#") == name && !is_field(index) => {
            Some(ident.span())
        }
        TokenTree::Group(group) => mention(group.stream(), name),
        TokenTree::Literal(literal) => {
            let text = literal.to_string();
            let uses = [format!("{{{name}}}"), format!("{{{name}:"), format!("{name}$")];
            uses.iter().any(|usage| text.contains(usage)).then(|| literal.span())
        }
        _ => None,
    })
}

/// Whether `tokens` surely read a variable `name` that they do not bind, and do not take it for a function or a label.
pub fn is_free(tokens: TokenStream, name: &str) -> bool {
    let may_bind = |tree: &TokenTree| {
        ["let", "for", "match", "fn", "matches"].iter().any(|word| is_word(Some(tree), word))
            || is_sign(Some(tree), '|')
    };
    !holds(&Group::new(Delimiter::None, tokens.clone()), &may_bind) && is_read(tokens, name)
}

fn is_read(tokens: TokenStream, name: &str) -> bool {
    let trees = Vec::from_iter(tokens);
    trees.iter().enumerate().any(|(index, tree)| {
        let (before, after) = (trees[..index].last(), trees.get(index + 1));
        let is_other = is_sign(before, '.')
            || is_sign(after, ':')
            || is_sign(after, '!')
            || group_of(after, Delimiter::Parenthesis).is_some();
        match tree {
            TokenTree::Group(group) => is_read(group.stream(), name),
            _ => is_word(Some(tree), name) && !is_other,
        }
    })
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
