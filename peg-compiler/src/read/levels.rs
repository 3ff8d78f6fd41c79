//! The level marks of an operator table, such as `#[left]`, and the rule bodies that may have them.

use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::{Place, Result, nearest};
use crate::notation::Fixity;
use crate::syntax::{Expr, Kind, LevelMark};

/// The token for `#[inside]`, if `inside` begins with the name of a level mark, or a misspelling of one.
pub fn lex(inside: &str, place: Place) -> Option<TokenKind> {
    let inside = inside.trim();
    let is_in_name = |each: char| each.is_alphanumeric() || each == '_';
    let (word, rest) = inside.split_at(inside.find(|each| !is_in_name(each)).unwrap_or(inside.len()));
    let Some(fixity) = Fixity::named(word) else {
        let near = nearest(word, Fixity::ALL.map(Fixity::name))?;
        return Some(TokenKind::Invalid(place.says(format!("unknown mark `{word}`; did you mean `{near}`?"))));
    };
    let name = rest.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
    let name = name.map(|name| name.trim().trim_start_matches("r#"));
    let is_name = |name: &str| name.starts_with(|first: char| !first.is_numeric()) && name.chars().all(is_in_name);
    Some(if rest.is_empty() || name.is_some_and(is_name) {
        TokenKind::Level(LevelMark { fixity, name: name.map(String::from), place })
    } else {
        TokenKind::Invalid(place.says(format!("a mark takes nothing, or the name of its level: `#[{word}(name)]`")))
    })
}

impl Parser<'_> {
    /// The body of a rule: a choice, whose alternatives may have marks.
    pub fn marked_choice(&mut self) -> Result<Expr> {
        let place = self.tokens.place();
        let (mut alternatives, mut marks) = (Vec::new(), Vec::new());
        if self.tokens.is_done() || self.tokens.at_rule() {
            self.warn(self.grammar.rules.last().map(|rule| {
                let lpeg = if place.offset.is_some() && self.tokens.at_rule() {
                    "; a nested grammar goes in parentheses"
                } else {
                    ""
                };
                rule.place.says(format!(
                    "`{}` has no pattern, so it matches only the empty string; give it one, if only `\"\"`{lpeg}",
                    rule.name
                ))
            }));
        }
        loop {
            if let TokenKind::Level(mark) = self.tokens.kind() {
                self.options.limits.check_name(mark.name.as_deref().unwrap_or_default(), mark.place)?;
                marks.push(Some(mark.clone()));
                self.tokens.at += 1;
            }
            alternatives.extend(self.sequence()?.into_alternatives());
            marks.resize(alternatives.len(), None);
            if !self.eat_slash() {
                break;
            }
        }
        if marks.iter().all(Option::is_none) {
            self.list(Kind::Choice, alternatives, place)
        } else {
            self.add(Kind::Operators { alternatives, marks }, place)
        }
    }
}
