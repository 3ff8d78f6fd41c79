//! The parentheses of `p^(n)`.

use super::parser::Parser;
use super::token::{Spelling, TokenKind};
use crate::diagnostic::{Place, Result};
use crate::rust::{group_of, is_sign, visible};
use crate::syntax::Count;
use proc_macro2::{Delimiter, Literal, Punct, Spacing, TokenStream, TokenTree};

impl Parser<'_> {
    /// The next token is the `(`.
    pub fn count(&mut self) -> Result<Count> {
        let place = self.tokens.place();
        let tokens = match self.tokens.spelling {
            Spelling::Tokens => {
                let group = self.tokens.eat_rust();
                group_of(group.as_ref(), Delimiter::Parenthesis).map(|group| group.stream()).unwrap_or_default()
            }
            Spelling::Text => self.count_in_text()?,
        };
        if tokens.is_empty() {
            return place.error("expected a count in these parentheses, as in `p^(n)` or `p^(2..=4)`");
        }
        // A plain loop of no turns yields no `Vec`.
        let bounds = literal(&visible(tokens.clone()), place)?;
        let bounds = bounds.filter(|count| !matches!(count, Count::Literal { max: Some(0), .. }));
        Ok(bounds.unwrap_or_else(|| Count::Computed(self.code(tokens))))
    }

    fn count_in_text(&mut self) -> Result<TokenStream> {
        let span = self.tokens.place().span;
        self.tokens.at += 1;
        let mut tokens = self.bound()?;
        if let Some(dots) = ["..=", ".."].into_iter().find(|dots| self.tokens.eat(dots)) {
            tokens.extend(dots.char_indices().map(|(index, sign)| {
                let mut sign = Punct::new(sign, if index + 1 < dots.len() { Spacing::Joint } else { Spacing::Alone });
                sign.set_span(span);
                TokenTree::from(sign)
            }));
            tokens.extend(self.bound()?);
        }
        if self.tokens.eat(")") {
            return Ok(tokens);
        }
        self.tokens.unexpected_with_hint("`)`", Some("in text a count is a number, a name, or a range of them"))
    }

    /// A number, a name, or nothing.
    fn bound(&mut self) -> Result<TokenStream> {
        if let &TokenKind::Number(number) = self.tokens.kind() {
            let mut number = Literal::u32_unsuffixed(number);
            number.set_span(self.tokens.place().span);
            self.tokens.at += 1;
            Ok(TokenTree::from(number).into())
        } else if self.tokens.name_at(0).is_some() {
            self.path("a name")
        } else {
            Ok(TokenStream::new())
        }
    }
}

/// The bounds that `trees` give, if they are a plain number or a range of them.
fn literal(trees: &[TokenTree], place: Place) -> Result<Option<Count>> {
    let Some(dots) = trees.iter().position(|tree| is_sign(Some(tree), '.')) else {
        return Ok(number(trees).map(|count| Count::Literal { min: count, max: Some(count) }));
    };
    let is_inclusive = is_sign(trees.get(dots + 2), '=');
    let end = trees.get(dots + 2 + usize::from(is_inclusive)..).filter(|_| is_sign(trees.get(dots + 1), '.'));
    let min = if dots == 0 { Some(0) } else { number(&trees[..dots]) };
    let (Some(min), Some(end)) = (min, end) else { return Ok(None) };
    if end.is_empty() && !is_inclusive {
        return Ok(Some(Count::Literal { min, max: None }));
    }
    let Some(end) = number(end) else { return Ok(None) };
    match end.checked_sub(u32::from(!is_inclusive)).filter(|&max| max >= min) {
        Some(max) => Ok(Some(Count::Literal { min, max: Some(max) })),
        None => place.error("this range is empty, so the loop could never match; `2..=4` is from two to four turns"),
    }
}

fn number(trees: &[TokenTree]) -> Option<u32> {
    let [TokenTree::Literal(literal)] = trees else { return None };
    let syn::Lit::Int(number) = syn::Lit::new(literal.clone()) else { return None };
    number.base10_parse().ok()
}
