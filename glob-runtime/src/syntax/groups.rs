//! The parentheses and bars of extended globs.
//!
//! Like braces they enter as plain characters, after their sign, and become a group when the `)` comes.

use super::{Bracket, Reader, Refusal};
use crate::error::GlobErrorKind;
use crate::extended::{Group, Operator};
use crate::program::{Class, Token};
use alloc::{vec, vec::Vec};

impl Reader<'_> {
    /// Adds a character at `offset` that is not escaped.
    pub(super) fn add_extended(&mut self, offset: usize, c: char) -> Result<(), Refusal> {
        match c {
            '(' => match self.sign_before(offset) {
                Some(operator) => self.open(Bracket::Group(operator), self.tokens.len() - 1),
                // As in bash, plain parentheses pair up inside a group: `@(a(1)|b)`.
                None if self.open_parentheses > 0 => self.open(Bracket::Parenthesis, self.tokens.len()),
                None => {}
            },
            '|' => self.bars.push(self.tokens.len()),
            ')' if self.open_parentheses > 0 => return self.close_parenthesis(offset),
            _ => {}
        }
        self.tokens.push((offset, Some(self.literal(c))));
        Ok(())
    }

    /// An escaped sign has the offset of its backslash, and so is none.
    fn sign_before(&self, offset: usize) -> Option<Operator> {
        let &(start, _) = self.tokens.last().filter(|&&(start, _)| start + 1 == offset)?;
        Operator::of(char::from(self.pattern.as_bytes()[start]))
    }

    fn close_parenthesis(&mut self, offset: usize) -> Result<(), Refusal> {
        let opening = self.close_nearest(|bracket| bracket != Bracket::Brace, offset)?;
        let bars = self.bars.split_off(opening.outer_bars);
        let Bracket::Group(operator) = opening.bracket else {
            self.tokens.push((offset, Some(Token::Char(')'))));
            return Ok(());
        };
        self.commas.truncate(opening.outer_commas);
        for bar in bars {
            self.tokens[bar].1 = Some(Token::Comma);
        }
        let start = self.tokens[opening.token].0;
        let written = self.tokens.split_off(opening.token);
        let branches = written[2..].iter().filter_map(|&(offset, token)| Some(self.within_name(offset, token?)));
        let branches: Vec<Token> = branches.collect::<Result<_, _>>()?;
        self.tokens.push((start, Some(Token::Group(self.groups.len() as u32))));
        self.groups.push(Group { operator, branches: branches.into(), dfa: None });
        Ok(())
    }

    /// What the `token` at `offset` is inside a group.
    fn within_name(&mut self, offset: usize, token: Token) -> Result<Token, Refusal> {
        match token {
            Token::Slash => {
                let length = if self.pattern[offset..].starts_with('\\') { 2 } else { 1 };
                Err((GlobErrorKind::SlashInGroup, offset..offset + length))
            }
            Token::Globstar => self.forgive(GlobErrorKind::GlobstarInGroup, offset..offset + 2).map(|()| Token::Star),
            // As a character it would become a separator for a Windows path.
            Token::Char('\\') => {
                self.classes.push(Class { negated: false, ranges: vec![('\\', '\\')].into() });
                Ok(Token::Class(self.classes.len() as u32 - 1))
            }
            _ => Ok(token),
        }
    }
}
