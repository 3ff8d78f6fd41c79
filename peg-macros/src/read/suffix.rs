//! The parser of suffixes: repetition, labels, and the captures that name Rust code.

use super::pattern::{Inside, Parser};
use super::token::TokenKind;
use crate::diagnostic::{Place, Result};
use crate::rust::group_of;
use crate::syntax::{Capture, ExprId, Kind, TemplatePiece};
use proc_macro2::{Delimiter, TokenTree};

impl Parser<'_> {
    pub fn suffixes(&mut self, mut pattern: ExprId) -> Result<ExprId> {
        loop {
            let mut place = self.tokens.place();
            let kind = if self.tokens.eat("*") {
                Kind::Repeat { min: 0, max: None }
            } else if self.tokens.eat("+") {
                Kind::Repeat { min: 1, max: None }
            } else if self.tokens.eat("?") {
                Kind::Optional
            } else if self.tokens.eat("^") {
                self.count_or_label()?
            } else if self.tokens.eat("->>") {
                let Kind::Capture(Capture::Table) = self.grammar[pattern].kind else {
                    return place.error(
                        "`->>` hands the items of a table to a function, as in `{| p |} ->> f`; elsewhere use `->`",
                    );
                };
                pattern = self.grammar[pattern].children[0];
                Kind::Capture(Capture::Lend(self.function("->>")?))
            } else if self.tokens.eat("->") {
                place = self.tokens.place();
                Kind::Capture(self.arrow_target()?)
            } else if self.tokens.eat("=>") {
                place = self.tokens.place();
                Kind::Capture(Capture::MatchTime(self.function("=>")?))
            } else if self.inside != Inside::Arguments && self.tokens.eat(">>") {
                Kind::Capture(Capture::Accumulate(self.function(">>")?))
            } else if self.inside != Inside::AngleSubstitution && self.tokens.eat("~>") {
                Kind::Capture(Capture::Fold(self.function("~>")?))
            } else {
                return Ok(pattern);
            };
            pattern = self.add(kind, vec![pattern], place)?;
        }
    }

    /// What follows a `^`.
    fn count_or_label(&mut self) -> Result<Kind> {
        let (at_least, at_most) = (self.tokens.sees("+"), self.tokens.sees("-"));
        self.tokens.at += usize::from(at_least || at_most);
        let kind = match self.tokens.kind() {
            &TokenKind::Number(min) if at_least => Kind::Repeat { min, max: None },
            &TokenKind::Number(max) if at_most => Kind::Repeat { min: 0, max: Some(max) },
            &TokenKind::Number(count) => Kind::Times(count),
            _ if at_least || at_most => return self.tokens.unexpected("a count, as in `p^+2` or `p^-2`"),
            TokenKind::Name(name) if !self.tokens.at_rule() => {
                Kind::Label { name: Some((name.clone(), self.scope)), message: name.clone() }
            }
            TokenKind::Text(message) => Kind::Label { name: None, message: String::from_utf8_lossy(message).into() },
            _ => return self.tokens.unexpected("a count or a label after `^`"),
        };
        self.tokens.at += 1;
        Ok(kind)
    }

    /// What follows a `->`.
    fn arrow_target(&mut self) -> Result<Capture> {
        if self.tokens.eat("{}") {
            return Ok(Capture::Table);
        }
        let token = self.tokens.ahead(0);
        let capture = match &token.kind {
            TokenKind::Text(text) => Capture::Template(template(text, token.place)?),
            &TokenKind::Number(index) => Capture::Nth(index as usize),
            TokenKind::Name(name) if matches!(&**name, "true" | "false" | "None") => {
                return token.place.error(format!(
                    "`->` takes a function, and `{name}` is a value; in tokens, put it in a block: `-> {{ {name} }}`"
                ));
            }
            TokenKind::Sign('{') => match group_of(token.rust.as_ref(), Delimiter::Brace) {
                Some(block) => Capture::Block(self.code(TokenTree::from(block.clone()).into())),
                None => {
                    return token
                        .place
                        .error("the text form takes no Rust block; name a function, or write `{}` for a table");
                }
            },
            _ => match group_of(token.rust.as_ref(), Delimiter::Bracket) {
                Some(table) if table.stream().is_empty() => {
                    return token.place.error("expected a map or a slice of pairs in these brackets");
                }
                Some(table) => Capture::Query(self.code(table.stream())),
                None => return self.function("->").map(Capture::Apply),
            },
        };
        self.tokens.at += token.width;
        Ok(capture)
    }
}

fn template(mut text: &[u8], place: Place) -> Result<Vec<TemplatePiece>> {
    let mut pieces = Vec::new();
    while let [byte, rest @ ..] = text {
        text = rest;
        if *byte == b'%' {
            match rest {
                [digit @ b'0'..=b'9', ..] => pieces.push(TemplatePiece::Value(usize::from(digit - b'0'))),
                [b'%', ..] => {}
                _ => {
                    return place
                        .error("a `%` in a string template comes before a digit; write `%%` for a percent sign");
                }
            }
            text = &rest[1..];
            if rest[0] != b'%' {
                continue;
            }
        }
        match pieces.last_mut() {
            Some(TemplatePiece::Text(text)) => text.push(*byte),
            _ => pieces.push(TemplatePiece::Text(vec![*byte])),
        }
    }
    Ok(pieces)
}
