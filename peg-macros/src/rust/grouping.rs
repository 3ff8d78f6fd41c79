//! Keeps the meaning of a declarative macro's arguments.
//!
//! `$e` reaches us in an invisible group. rustc honours that only while the tokens around it are left alone: once we
//! have taken them apart and put them together again, `$e * 2` would be `1 + 2 * 2`. So wherever we do, the group
//! is given brackets that rustc sees.

use super::tokens::{group_of, holds, is_sign, is_word, regroup};
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::{Expr, Pat, PathArguments, Type, TypePath};

/// `trees`, one for one, safe to put into a new stream. The visible groups among them are left alone.
pub fn keep_groups(trees: &[TokenTree]) -> TokenStream {
    let keep = |(index, tree): (usize, &TokenTree)| match group_of(Some(tree), Delimiter::None) {
        Some(fragment) => kept(fragment, Neighbours { before: &trees[..index], after: &trees[index + 1..] }),
        None => tree.clone(),
    };
    trees.iter().enumerate().map(keep).collect()
}

/// The same at every depth, for tokens that syn will take apart.
pub fn keep_all_groups(trees: &[TokenTree]) -> TokenStream {
    let is_fragment = |tree: &TokenTree| group_of(Some(tree), Delimiter::None).is_some();
    let inner_kept = |tree: &TokenTree| match tree {
        TokenTree::Group(group) if holds(group, &is_fragment) => {
            regroup(group, keep_all_groups(&Vec::from_iter(group.stream())))
        }
        _ => tree.clone(),
    };
    keep_groups(&Vec::from_iter(trees.iter().map(inner_kept)))
}

#[derive(Clone, Copy)]
struct Neighbours<'a> {
    before: &'a [TokenTree],
    after: &'a [TokenTree],
}

impl Neighbours<'_> {
    fn follows(self, signs: &str) -> bool {
        signs.chars().any(|sign| is_sign(self.before.last(), sign))
    }

    fn precedes(self, signs: &str) -> bool {
        signs.chars().any(|sign| is_sign(self.after.first(), sign))
    }

    fn precedes_two(self, sign: char) -> bool {
        is_sign(self.after.first(), sign) && is_sign(self.after.get(1), sign)
    }

    /// Whether anything beside the fragment could take a part of it.
    fn are_close(self) -> bool {
        self.follows("+-*/%^!&|<>=.@") || self.follows_reference() || !(self.after.is_empty() || self.precedes(",;"))
    }

    /// `&mut`, `&'a`, `&raw const` and the like, which end in a word.
    fn follows_reference(self) -> bool {
        let Some((word, before)) = self.before.split_last() else { return false };
        is_word(Some(word), "mut") || is_word(Some(word), "const") || is_sign(before.last(), '\'')
    }

    fn make_generic_argument(self) -> bool {
        self.follows("<,=") && self.precedes(">,") && self.before.iter().any(|tree| is_sign(Some(tree), '<'))
    }
}

fn kept(fragment: &Group, neighbours: Neighbours) -> TokenTree {
    // With the macro's own hygiene, no lint calls the brackets needless.
    let enclosed = |delimiter, tokens: TokenStream| {
        let mut group = Group::new(delimiter, tokens);
        group.set_span(Span::mixed_site().located_at(fragment.span()));
        TokenTree::from(group)
    };
    let inside = fragment.stream();
    let needs_parentheses = match (syn::parse2::<Type>(inside.clone()), syn::parse2::<Expr>(inside.clone())) {
        (Ok(Type::Path(path)), _) => return regroup(fragment, with_turbofish(path)),
        (Ok(ty), _) if neighbours.precedes_two(':') => return enclosed(Delimiter::None, quote!(<#ty>)),
        (Err(_), Ok(expr)) if neighbours.make_generic_argument() && !is_literal(&expr) => {
            return enclosed(Delimiter::Brace, inside);
        }
        (_, Ok(expr)) => could_come_apart(&expr, neighbours),
        (Ok(_), Err(_)) => neighbours.are_close(),
        (Err(_), Err(_)) => neighbours.are_close() && matches!(Pat::parse_multi.parse2(inside.clone()), Ok(Pat::Or(_))),
    };
    if needs_parentheses { enclosed(Delimiter::Parenthesis, inside) } else { fragment.clone().into() }
}

/// `Vec::<u8>` is valid wherever `Vec<u8>` is, and in expressions too.
fn with_turbofish(mut ty: TypePath) -> TokenStream {
    for segment in &mut ty.path.segments {
        if let PathArguments::AngleBracketed(arguments) = &mut segment.arguments {
            arguments.colon2_token.get_or_insert_default();
        }
    }
    ty.into_token_stream()
}

fn is_literal(expr: &Expr) -> bool {
    match expr {
        Expr::Lit(_) => true,
        Expr::Group(group) => is_literal(&group.expr),
        Expr::Unary(unary) => matches!(unary.op, syn::UnOp::Neg(_)) && is_literal(&unary.expr),
        _ => false,
    }
}

fn could_come_apart(expr: &Expr, neighbours: Neighbours) -> bool {
    match expr {
        Expr::Group(group) => could_come_apart(&group.expr, neighbours),
        // A pattern takes no parentheses around the end of a range.
        Expr::Unary(_) if is_literal(expr) => neighbours.precedes(".") && !neighbours.precedes_two('.'),
        Expr::Field(_) => group_of(neighbours.after.first(), Delimiter::Parenthesis).is_some(),
        // These may be statements, which take none either.
        Expr::If(_) | Expr::Match(_) | Expr::Loop(_) | Expr::While(_) | Expr::ForLoop(_) => false,
        Expr::Let(_) | Expr::Block(_) | Expr::Unsafe(_) => false,
        Expr::Lit(_) | Expr::Path(_) | Expr::Macro(_) | Expr::Call(_) | Expr::MethodCall(_) | Expr::Index(_) => false,
        Expr::Paren(_) | Expr::Tuple(_) | Expr::Array(_) | Expr::Repeat(_) | Expr::Infer(_) => false,
        _ => neighbours.are_close(),
    }
}
