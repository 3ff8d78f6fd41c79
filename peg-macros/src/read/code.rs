//! The parser of the Rust in a pattern: functions, and the values after `%`.

use super::class::PREDEFINED;
use super::parser::Parser;
use super::token::{Spelling, TokenKind};
use crate::diagnostic::{Place, Result, nearest};
use crate::rust::{Code, Function, RustPattern, RustPatternForm};
use crate::rust::{closure_head, group_of, is_sign, is_written_out, keep_groups, parse_start, visible};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::{AngleBracketedGenericArguments, Expr, ExprPath, Pat};

impl Parser<'_> {
    pub fn code(&self, tokens: TokenStream) -> Code {
        Code::new(tokens, self.receiver)
    }

    /// What follows `operator`.
    pub fn function(&mut self, operator: &str) -> Result<Function> {
        let place = self.tokens.place();
        let in_tokens = self.tokens.spelling == Spelling::Tokens;
        let (tokens, is_closure) = if in_tokens && self.tokens.at_closure() {
            (self.closure()?, true)
        } else if in_tokens && self.tokens.at_whole_fragment() {
            callable(self.tokens.eat_rust().into_iter().collect())
        } else if in_tokens && self.tokens.sees("{") {
            return place.error(format!(
                "only `->` takes a block; after `{operator}` name a function, or write a closure, `|a, b| {{ … }}`"
            ));
        } else {
            (self.path("a function")?, false)
        };
        Ok(Function::new(self.code(tokens), is_closure, place.span))
    }

    fn closure(&mut self) -> Result<TokenStream> {
        let (place, trees) = (self.tokens.place(), self.tokens.rust_ahead());
        if trees.iter().filter(|tree| is_sign(Some(tree), '|')).count() < 2 {
            return place.error("this closure's parameters are never closed: add `|`");
        }
        let (_, length) = parse_start(&trees, closure_head)?;
        self.tokens.skip_rust(length);
        if !self.tokens.sees("{") {
            return self.tokens.unexpected("a block: a closure's body goes in braces, as in `|text| { text.len() }`");
        }
        self.tokens.skip_rust(1);
        Ok(keep_groups(&trees[..=length]))
    }

    /// A Rust path, or `self` and its fields and a method.
    pub fn path(&mut self, expected: &str) -> Result<TokenStream> {
        if self.tokens.at_keyword("self") && self.tokens.signs_at(1, ".") {
            return self.method(expected);
        }
        let at_name = self.tokens.name_at(0).is_some() && !self.tokens.at_rule();
        let at_path = at_name || self.tokens.sees("::") || self.tokens.sees("<");
        let trees = self.tokens.rust_ahead();
        if trees.is_empty() || !(at_path || matches!(self.tokens.kind(), TokenKind::Fragment)) {
            return self.tokens.unexpected(expected);
        }
        let (_, length) = parse_start(&trees, |input| input.parse::<ExprPath>())?;
        let path = keep_groups(&trees).into_iter().take(length).collect();
        self.tokens.skip_rust(length);
        Ok(path)
    }

    /// Blanks count here, which syn cannot see: a dot with one after it is the pattern that matches any character.
    fn method(&mut self, expected: &str) -> Result<TokenStream> {
        let mut trees = Vec::from_iter(self.tokens.eat_rust());
        while trees.len() == 1 || self.tokens.at_field_access() {
            trees.extend(self.tokens.eat_rust());
            if self.tokens.name_at(0).is_none() || self.tokens.at_rule() {
                return self.tokens.unexpected(expected);
            }
            trees.extend(self.tokens.eat_rust());
        }
        let next = self.tokens.place();
        if self.tokens.spelling == Spelling::Tokens && self.tokens.at_dot_and_name() && is_written_out(next.span) {
            self.doubt(next.says(
                "only the blank after this dot makes it a pattern, and rust-analyzer does not see blanks; write it as `(.)`",
            ));
        } else if self.tokens.sees("::") {
            let ahead = self.tokens.rust_ahead();
            let (_, length) = parse_start(&ahead, AngleBracketedGenericArguments::parse_turbofish)?;
            trees.extend_from_slice(&ahead[..length]);
            self.tokens.skip_rust(length);
        }
        Ok(keep_groups(&trees))
    }

    /// The pattern that `%value` is.
    pub fn rust_pattern(&self, mut value: TokenStream, place: Place) -> Result<RustPattern> {
        if let [only] = &visible(value.clone())[..]
            && let Some(parentheses) = group_of(Some(only), Delimiter::Parenthesis)
        {
            value = parentheses.stream();
        }
        let form = match &visible(value.clone())[..] {
            [] => return place.error("expected a Rust expression in these parentheses"),
            [TokenTree::Ident(name)] => nearest(&name.to_string(), PREDEFINED.map(|class| class.name))
                .filter(|near| name != near)
                .map_or(RustPatternForm::Other, RustPatternForm::NearClass),
            trees if is_bare_predicate(trees) => RustPatternForm::Predicate,
            _ => RustPatternForm::Other,
        };
        Ok(RustPattern { code: self.code(value), form })
    }
}

/// A declarative macro's argument as something that arguments can follow, and whether it is a closure.
fn callable(fragment: Vec<TokenTree>) -> (TokenStream, bool) {
    let tokens = keep_groups(&fragment);
    if parse_start(&visible(tokens.clone()), closure_head).is_ok() {
        return (tokens, true);
    }
    let mut expr = syn::parse2::<Expr>(tokens.clone());
    while let Ok(Expr::Group(group)) = expr {
        expr = Ok(*group.expr);
    }
    // `self.name` is a method, as it is when written out.
    let is_bare = matches!(expr, Ok(Expr::Path(_) | Expr::Field(_)));
    (if is_bare { tokens } else { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> (#tokens)) }, false)
}

/// Whether `trees` are a closure with one plain parameter, whose type is not written.
fn is_bare_predicate(trees: &[TokenTree]) -> bool {
    let Ok((parameters, _)) = parse_start(trees, closure_head) else { return false };
    matches!(&parameters[..], [only] if !only.has_type && matches!(only.pattern, Pat::Ident(_) | Pat::Wild(_)))
}
