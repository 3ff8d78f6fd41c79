//! Rust that the user wrote, which passes through as tokens.

use crate::collections::{Collected, Collection};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};

pub fn is_sign(tree: Option<&TokenTree>, sign: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == sign)
}

/// The text of the string literal that `trees` consist of.
pub fn string_of(trees: &[TokenTree]) -> Option<String> {
    let [TokenTree::Literal(literal)] = trees else { return None };
    litrs::StringLit::parse(literal.to_string()).ok().map(|text| text.value().into())
}

pub fn is_word(tree: Option<&TokenTree>, word: &str) -> bool {
    matches!(tree, Some(TokenTree::Ident(ident)) if ident == word)
}

pub fn group_of(tree: Option<&TokenTree>, delimiter: Delimiter) -> Option<&Group> {
    if let Some(TokenTree::Group(group)) = tree {
        Some(group).filter(|group| group.delimiter() == delimiter)
    } else {
        None
    }
}

/// The trees of `stream`, less the invisible groups that a declarative macro puts around its arguments.
pub fn visible(stream: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in stream {
        match group_of(Some(&tree), Delimiter::None) {
            Some(group) => trees.add_all(visible(group.stream())),
            None => trees.push(tree),
        }
    }
    trees
}

/// How the tree at `index` changes the depth of angle brackets.
pub fn angle_step(trees: &[TokenTree], index: usize) -> isize {
    let after_minus = index > 0 && is_sign(trees.get(index - 1), '-');
    isize::from(is_sign(trees.get(index), '<')) - isize::from(is_sign(trees.get(index), '>') && !after_minus)
}

/// The non-empty parts of `trees` between the `separator`s that are outside angle brackets.
pub fn split(trees: &[TokenTree], separator: char) -> Vec<&[TokenTree]> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for index in 0..=trees.len() {
        depth += angle_step(trees, index);
        if index == trees.len() || (depth == 0 && is_sign(trees.get(index), separator)) {
            parts.add_all((start < index).then(|| &trees[start..index]));
            start = index + 1;
        }
    }
    parts
}

pub fn stream(trees: &[TokenTree]) -> TokenStream {
    trees.iter().cloned().collected()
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

/// `tokens` with each span that `pick` chooses resolved as if written at `home`.
pub fn rehome(tokens: TokenStream, home: Span, pick: fn(&TokenTree) -> bool) -> TokenStream {
    let rehome_tree = |mut tree: TokenTree| {
        // A group that is built anew loses the places of its two brackets, so the others are left alone.
        if let TokenTree::Group(group) = &tree
            && holds(group, pick)
        {
            tree = regroup(group, rehome(group.stream(), home, pick));
        }
        if pick(&tree) {
            tree.set_span(tree.span().resolved_at(home));
        }
        tree
    };
    tokens.into_iter().map(rehome_tree).collected()
}

fn holds(group: &Group, pick: fn(&TokenTree) -> bool) -> bool {
    group.stream().into_iter().any(|tree| pick(&tree) || matches!(&tree, TokenTree::Group(inner) if holds(inner, pick)))
}

/// The first use of the variable `name` in `tokens`, where a format string counts too.
pub fn mention(tokens: TokenStream, name: &str) -> Option<Span> {
    let trees: Vec<TokenTree> = tokens.into_iter().collected();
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

/// A rule's type, with `'i` for the lifetimes that it leaves out: in a signature they would mean the grammar's.
pub fn with_input_lifetime(trees: &[TokenTree]) -> TokenStream {
    let mut filled = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let (before, span) = (trees.get(index.wrapping_sub(1)), tree.span());
        match tree {
            // The lifetimes of a function type are its own.
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Parenthesis
                    && ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|word| is_word(before, word)) =>
            {
                filled.extend_from_slice(&trees[index..]);
                break;
            }
            TokenTree::Group(group) => filled.push(regroup(group, with_input_lifetime(&visible(group.stream())))),
            TokenTree::Ident(ident) if ident == "_" && is_sign(before, '\'') => {
                filled.push(Ident::new("i", span).into())
            }
            TokenTree::Punct(punct) if punct.as_char() == '&' && !is_sign(trees.get(index + 1), '\'') => {
                let signs = [Punct::new('&', Spacing::Alone), Punct::new('\'', Spacing::Joint)].map(TokenTree::from);
                for mut added in signs.into_iter().chain([Ident::new("i", span).into()]) {
                    added.set_span(span);
                    filled.push(added);
                }
            }
            _ => filled.push(tree.clone()),
        }
    }
    stream(&filled)
}

/// `tokens` with `ty` for each `Self`, which would mean another type in some generated items.
pub fn with_self_as(tokens: TokenStream, ty: &TokenStream) -> TokenStream {
    let replace = |tree: TokenTree| match &tree {
        TokenTree::Group(group) => regroup(group, with_self_as(group.stream(), ty)).into(),
        _ if is_word(Some(&tree), "Self") => ty.clone(),
        _ => TokenStream::from(tree),
    };
    tokens.into_iter().map(replace).collected()
}

/// Whether there is a blank between two tokens. Outside the compiler, tokens have no positions and none is seen.
pub fn is_apart(left: Span, right: Span) -> bool {
    proc_macro::is_available() && {
        let (end, start) = (left.unwrap().end(), right.unwrap());
        (end.line(), end.column()) != (start.line(), start.column())
    }
}
