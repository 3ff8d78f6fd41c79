//! The count in the parentheses of `p^(n)`: a number, a range, or a Rust expression.

use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::{Place, Result};
use crate::notation::Spelling;
use crate::syntax::Count;
use crate::token_tree::{Delimiter, Literal, LiteralValue, Tree, TreeKind, group_of, is_sign, visible};
use std::rc::Rc;

impl Parser<'_> {
    /// Reads a count. The next token is its `(`.
    pub fn count(&mut self) -> Result<Count> {
        let place = self.tokens.place();
        let parentheses = match self.tokens.spelling {
            Spelling::Tokens => self.tokens.eat_rust().expect("a `(` stands for its group"),
            Spelling::Text => Tree::enclosing(Delimiter::Parenthesis, self.count_in_text()?, place.span),
        };
        let trees = group_of(Some(&parentheses), Delimiter::Parenthesis).map_or(&[][..], |group| &group.trees);
        if trees.is_empty() {
            return place.error("expected a count in these parentheses, as in `p^(n)` or `p^(2..=4)`");
        }
        let code = || self.embedder.expression_in(&parentheses);
        match literal(&visible(trees), place)? {
            Some(Count::Literal { max: Some(0), .. }) => code().map(Count::Zero),
            None => code().map(Count::Computed),
            Some(bounds) => Ok(bounds),
        }
    }

    fn count_in_text(&mut self) -> Result<Vec<Tree>> {
        let span = self.tokens.place().span;
        self.tokens.at += 1;
        let mut trees = self.bound()?;
        if let Some(dots) = ["..=", ".."].into_iter().find(|dots| self.tokens.eat(dots)) {
            let sign = |(index, sign)| Tree { kind: TreeKind::Sign { sign, is_joint: index + 1 < dots.len() }, span };
            trees.extend(dots.char_indices().map(sign));
            trees.extend(self.bound()?);
        }
        if self.tokens.eat(")") {
            return Ok(trees);
        }
        self.tokens.unexpected_with_hint("`)`", Some("in text a count is a number, a name, or a range of them"))
    }

    /// Reads one end of a range in text: a number, a name, or nothing.
    fn bound(&mut self) -> Result<Vec<Tree>> {
        if let &TokenKind::Number(number) = self.tokens.kind() {
            let (value, span) = (LiteralValue::Integer(Some(number)), self.tokens.place().span);
            let number = Literal { value, spelling: number.to_string(), suffix: String::new() };
            self.tokens.at += 1;
            Ok(vec![Tree { kind: TreeKind::Literal(Rc::new(number)), span }])
        } else if self.tokens.name_at(0).is_some() {
            self.path("a name")
        } else {
            Ok(Vec::new())
        }
    }
}

/// The bounds that `trees` give, if they are a plain number or a range of them.
fn literal(trees: &[Tree], place: Place) -> Result<Option<Count>> {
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

fn number(trees: &[Tree]) -> Option<u32> {
    let [only] = trees else { return None };
    if let LiteralValue::Integer(number) = only.literal()?.value { number } else { None }
}
