//! The parser of suffixes: repetition, labels, `|>`, and the captures that name Rust code.

use super::parser::{Inside, Parser};
use super::token::TokenKind;
use crate::diagnostic::{Place, Result};
use crate::notation::{Capture, TemplatePiece};
use crate::syntax::{Expr, Kind, Label, Name};
use crate::token_tree::{Delimiter, group_of};

impl Parser<'_> {
    pub fn suffixes(&mut self, mut pattern: Expr) -> Result<Expr> {
        // Whether `pattern` ends with a suffix. It does not in `(p+)`, whose parentheses show that the grouping is
        // meant.
        let mut is_suffixed = false;
        loop {
            let mut place = self.tokens.place();
            let body = Box::new(pattern);
            let kind = if self.tokens.eat("*") {
                self.refuse_count_in_angles()?;
                Kind::Repeat { body, min: 0, max: None }
            } else if self.tokens.eat("+") {
                Kind::Repeat { body, min: 1, max: None }
            } else if self.tokens.eat("?") {
                Kind::Optional(body)
            } else if self.tokens.eat("^") {
                self.count_or_label(body)?
            } else if self.tokens.eat("->>") {
                let Kind::Capture { body, capture: Capture::Table } = body.kind else {
                    return place.error(
                        "`->>` hands the items of a table to a function, as in `{| p |} ->> f`; elsewhere use `->`",
                    );
                };
                Kind::Capture { body, capture: Capture::Lend(self.function("->>")?) }
            } else if self.tokens.eat("->?") {
                place = self.tokens.place();
                Kind::Capture { body, capture: Capture::Try(self.function("->?")?) }
            } else if self.tokens.eat("->") {
                place = self.tokens.place();
                Kind::Capture { body, capture: self.arrow_target()? }
            } else if self.tokens.eat("=>") {
                place = self.tokens.place();
                Kind::Capture { body, capture: Capture::MatchTime(self.function("=>")?) }
            } else if self.inside != Inside::Arguments && self.tokens.eat(">>") {
                Kind::Capture { body, capture: Capture::Accumulate(self.function(">>")?) }
            } else if self.inside != Inside::AngleSubstitution && self.tokens.eat("~>") {
                Kind::Capture { body, capture: Capture::Fold(self.function("~>")?) }
            } else if self.tokens.eat("|>") {
                let inner =
                    self.nested(self.inside, |this| this.operand("the pattern that is to match the text before `|>`"))?;
                Kind::Within(Box::new([*body, inner]))
            } else {
                return Ok(*body);
            };
            if std::mem::replace(&mut is_suffixed, true) {
                self.check_stacked(&kind, place)?;
            }
            pattern = self.add(kind, place)?;
        }
    }

    /// What follows a `^`.
    fn count_or_label(&mut self, body: Box<Expr>) -> Result<Kind> {
        self.refuse_bare_count()?;
        if self.tokens.sees("(") {
            return Ok(Kind::Counted { body, count: self.count()? });
        }
        let (at_least, at_most) = (self.tokens.sees("+"), self.tokens.sees("-"));
        self.tokens.at += usize::from(at_least || at_most);
        let kind = match self.tokens.kind() {
            &TokenKind::Number(min) if at_least => Kind::Repeat { body, min, max: None },
            &TokenKind::Number(max) if at_most => Kind::Repeat { body, min: 0, max: Some(max) },
            &TokenKind::Number(count) => Kind::Times { body, count },
            _ if at_least || at_most => return self.tokens.unexpected("a count, as in `p^+2` or `p^-2`"),
            TokenKind::Name(name) if !self.tokens.at_rule() => {
                Kind::Label { body, label: Label::Name(Name { text: name.clone(), scope: self.scope }) }
            }
            TokenKind::Text(message) => {
                Kind::Label { body, label: Label::Message(String::from_utf8_lossy(message).into()) }
            }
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
            TokenKind::Sign('{') => match &token.rust {
                Some(braces) => Capture::Block(self.embedder.block(braces)?),
                None => {
                    return token
                        .place
                        .error("the text form takes no Rust block; name a function, or write `{}` for a table");
                }
            },
            _ => match token.rust.as_ref().zip(group_of(token.rust.as_ref(), Delimiter::Bracket)) {
                Some((_, table)) if table.trees.is_empty() => {
                    return token.place.error("expected a map or a slice of pairs in these brackets");
                }
                Some((brackets, _)) => Capture::Query(self.embedder.expression_in(brackets)?),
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
