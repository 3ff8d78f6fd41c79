//! The conversion of a pattern that has no outline: each brace and each star leads to a rule for all that follows.
//! The grammar's size is linear in the pattern's, but it may backtrack without bound.

use super::{Grammar, choice, sequence};
use crate::program::{Token, branch_end, group_end};
use alloc::{string::String, vec, vec::Vec};

/// What an expansion has just read.
#[derive(Clone, Copy, PartialEq)]
enum After {
    /// A slash, or nothing.
    Boundary,
    /// A `**` at a boundary, whose meaning depends on the next token.
    Globstar,
    Text,
}

struct Converter<'c, 'p> {
    grammar: &'c mut Grammar<'p>,
    tokens: &'c [Token],
    /// For each token and each [`After`], the index of its rule, once it has one.
    rules: Vec<[Option<usize>; 3]>,
    /// The rules without a body yet.
    unwritten: Vec<(usize, usize, After)>,
}

#[inline]
pub(super) fn convert(grammar: &mut Grammar<'_>, tokens: &[Token]) -> String {
    let mut converter = Converter { grammar, tokens, rules: vec![[None; 3]; tokens.len() + 1], unwritten: Vec::new() };
    let first = converter.body(0, After::Boundary);
    while let Some((rule, index, after)) = converter.unwritten.pop() {
        converter.grammar.rules[rule].1 = converter.body(index, after);
    }
    first
}

impl Converter<'_, '_> {
    /// The name of the rule for all from token `index` on.
    #[inline]
    fn rest(&mut self, index: usize, after: After) -> String {
        let rule = *self.rules[index][after as usize].get_or_insert_with(|| {
            self.unwritten.push((self.grammar.rules.len(), index, after));
            self.grammar.add_rule("rest", &|_| String::new());
            self.grammar.rules.len() - 1
        });
        self.grammar.rules[rule].0.clone()
    }

    #[inline]
    fn star(&mut self, index: usize) -> String {
        let rest = self.rest(index, After::Text);
        self.grammar.search_in_segment(&rest, "")
    }

    #[inline]
    fn body(&mut self, start: usize, mut after: After) -> String {
        let mut index = start;
        while let Some(token @ (Token::Char(_) | Token::Any | Token::Class(_) | Token::Slash)) = self.tokens.get(index)
            && after != After::Globstar
        {
            after = if *token == Token::Slash { After::Boundary } else { After::Text };
            index += 1;
        }
        let next = match (self.tokens.get(index), after) {
            (None, After::Globstar) => ".*".into(),
            (None, _) => "!.".into(),
            (Some(Token::Open), _) => self.group(index, after),
            (Some(Token::Comma), _) => self.rest(group_end(self.tokens, index + 1) + 1, after),
            (Some(Token::Close), _) => self.rest(index + 1, after),
            (Some(Token::Slash), _) => {
                let rest = self.rest(index + 1, After::Boundary);
                self.grammar.search_segments(&rest)
            }
            (_, After::Globstar) => self.star(index),
            (Some(Token::Globstar), After::Boundary) => self.rest(index + 1, After::Globstar),
            _ => self.star(index + 1),
        };
        sequence(&[self.grammar.terminals.spell(&self.tokens[start..index]), next])
    }

    #[inline]
    fn group(&mut self, open: usize, after: After) -> String {
        let (mut branches, mut before) = (Vec::new(), open);
        while self.tokens[before] != Token::Close {
            branches.push(self.rest(before + 1, after));
            before = branch_end(self.tokens, before + 1);
        }
        choice(branches)
    }
}
