//! Lets syn read the start of some tokens, where the grammar goes on after the Rust.

use super::grouping::keep_all_groups;
use super::tokens::is_sign;
use super::variables::mentions;
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, BoundLifetimes, Error, Expr, Pat, ReturnType, Token, Type};

/// syn recurses over a type's nesting. Rust's own limit is lower.
const DEEPEST: usize = 200;

/// What `parse` makes of the start of `trees`, which is not empty, and how many of them it takes.
pub fn parse_start<T>(
    trees: &[TokenTree],
    parse: impl FnOnce(ParseStream) -> syn::Result<T>,
) -> syn::Result<(T, usize)> {
    if depth(trees) > DEEPEST {
        return Err(Error::new(trees[0].span(), format!("this is nested over {DEEPEST} deep; name a part of it")));
    }
    let mut is_cut_short = false;
    let parse_and_count = |input: ParseStream| {
        let value = parse(input).inspect_err(|_| is_cut_short = input.is_empty())?;
        let left = input.parse::<TokenStream>()?.into_iter().count();
        Ok((value, trees.len().saturating_sub(left).max(1)))
    };
    let outcome = parse_and_count.parse2(keep_all_groups(trees));
    outcome.map_err(|error| explain(&error, trees, is_cut_short))
}

fn explain(error: &syn::Error, trees: &[TokenTree], is_cut_short: bool) -> Error {
    let last_angle = trees.iter().rfind(|tree| is_sign(Some(tree), '<') || is_sign(Some(tree), '>'));
    if let Some(opening) = last_angle.filter(|tree| is_sign(Some(tree), '<')) {
        return Error::new(opening.span(), "this `<` is never closed");
    }
    if is_cut_short {
        return Error::new(trees[trees.len() - 1].span(), "the Rust that ends here is not complete");
    }
    Error::new(error.span(), format!("this is not valid Rust: {error}"))
}

/// A bound on how deep a type among `trees` nests. Blocks are not looked into.
fn depth(trees: &[TokenTree]) -> usize {
    let (mut deepest, mut depth, mut outer) = (0, 0, Vec::new());
    for (index, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                deepest = deepest.max(depth + 1 + self::depth(&Vec::from_iter(group.stream())));
            }
            TokenTree::Punct(sign) => match sign.as_char() {
                '<' => {
                    outer.push(depth);
                    depth += 1;
                }
                '&' | '*' => depth += 1,
                '>' if is_sign(trees[..index].last(), '-') => depth += 1,
                '>' => depth = outer.pop().unwrap_or(0),
                ',' => depth = outer.last().map_or(0, |outer| outer + 1),
                _ => {}
            },
            // Outside angle brackets, a literal belongs to the patterns that follow.
            TokenTree::Literal(_) if outer.is_empty() => depth = 0,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}

pub struct ClosureParameter {
    pub pattern: Pat,
    pub has_type: bool,
    /// Whether it has one with no `_` in it.
    pub has_whole_type: bool,
}

/// Reads all of a closure that stands before its body.
pub fn closure_head(input: ParseStream) -> syn::Result<Vec<ClosureParameter>> {
    input.parse::<Option<BoundLifetimes>>()?;
    input.parse::<Option<Token![async]>>()?;
    input.parse::<Option<Token![move]>>()?;
    input.parse::<Token![|]>()?;
    let mut parameters = Vec::new();
    while !input.peek(Token![|]) {
        input.call(Attribute::parse_outer)?;
        let pattern = Pat::parse_single(input)?;
        let has_type = input.parse::<Option<Token![:]>>()?.is_some();
        let ty = has_type.then(|| input.parse::<Type>()).transpose()?;
        let has_whole_type = ty.is_some_and(|ty| !mentions(ty.to_token_stream()).contains_key("_"));
        parameters.push(ClosureParameter { pattern, has_type, has_whole_type });
        if !input.peek(Token![|]) {
            input.parse::<Token![,]>()?;
        }
    }
    input.parse::<Token![|]>()?;
    input.parse::<ReturnType>()?;
    Ok(parameters)
}

/// Whether `tokens` are a literal or a path, or tuples and constructors of those.
pub fn is_constant(tokens: TokenStream) -> bool {
    /// Longer code might nest too deep for syn.
    const LONGEST: usize = 200;
    tokens.to_string().len() <= LONGEST && syn::parse2(tokens).is_ok_and(|expr| is_constant_expr(&expr))
}

fn is_constant_expr(expr: &Expr) -> bool {
    // After a function that never returns, Rust would warn of our own code.
    let is_constructor = |callee: &Expr| {
        let Expr::Path(callee) = callee else { return false };
        callee.path.segments.last().is_some_and(|last| last.ident.to_string().starts_with(char::is_uppercase))
    };
    match expr {
        Expr::Lit(_) => true,
        Expr::Path(path) => !path.path.is_ident("self"),
        Expr::Unary(unary) => matches!(*unary.expr, Expr::Lit(_)),
        Expr::Tuple(tuple) => tuple.elems.iter().all(is_constant_expr),
        Expr::Call(call) => is_constructor(&call.func) && call.args.iter().all(is_constant_expr),
        _ => false,
    }
}
