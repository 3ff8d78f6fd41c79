//! Enough of Rust's lexer for the grammars of the tests. The span of a token is its offset.

use crate::handle::Span;
use crate::token_tree::{Delimiter, Group, Literal, LiteralValue, Tree, TreeKind};
use std::rc::Rc;

pub fn lex(source: &str) -> Vec<Tree> {
    Lexer { source, at: 0 }.trees()
}

struct Lexer<'a> {
    source: &'a str,
    at: usize,
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.source[self.at..]
    }

    fn span(&self) -> Span {
        Span(self.at.try_into().unwrap())
    }

    fn take_while(&mut self, keep: fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|each| !keep(each)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn character(&mut self) -> char {
        let character = self.rest().chars().next().unwrap();
        self.at += character.len_utf8();
        character
    }

    /// Up to the end, or to the bracket that closes them.
    fn trees(&mut self) -> Vec<Tree> {
        let mut trees = Vec::new();
        loop {
            self.take_while(char::is_whitespace);
            let Some(first) = self.rest().chars().next().filter(|first| !")]}".contains(*first)) else { return trees };
            let span = self.span();
            trees.push(Tree { kind: self.tree(first), span });
        }
    }

    fn tree(&mut self, first: char) -> TreeKind {
        let start = self.at;
        let value = match first {
            '(' => return self.group(Delimiter::Parenthesis),
            '[' => return self.group(Delimiter::Bracket),
            '{' => return self.group(Delimiter::Brace),
            '0'..='9' => LiteralValue::Integer(self.take_while(|each| each.is_ascii_digit()).parse().ok()),
            '"' => LiteralValue::String(self.quoted()),
            '\'' => LiteralValue::Character(self.quoted().parse().unwrap()),
            _ if is_in_word(first) => return TreeKind::Word(self.take_while(is_in_word).into()),
            _ => {
                let sign = self.character();
                return TreeKind::Sign {
                    sign,
                    is_joint: self.rest().starts_with(|next| "!#$%&*+,-./:;<=>?@^|~".contains(next)),
                };
            }
        };
        let suffix = self.take_while(is_in_word).into();
        TreeKind::Literal(Rc::new(Literal { value, spelling: self.source[start..self.at].into(), suffix }))
    }

    fn group(&mut self, delimiter: Delimiter) -> TreeKind {
        let opening = self.span();
        self.character();
        let (trees, closing) = (self.trees(), self.span());
        self.character();
        TreeKind::Group(Rc::new(Group { delimiter, trees, opening, closing }))
    }

    /// The `{202e}` of `\u{202e}`.
    fn code_point(&mut self) -> char {
        let digits = &self.take_while(|each| each != '}')[1..];
        self.character();
        char::from_u32(u32::from_str_radix(digits, 16).unwrap()).unwrap()
    }

    fn quoted(&mut self) -> String {
        let (quote, mut text) = (self.character(), String::new());
        loop {
            match self.character() {
                '\\' => text.push(match self.character() {
                    'n' => '\n',
                    'u' => self.code_point(),
                    other => other,
                }),
                character if character == quote => return text,
                character => text.push(character),
            }
        }
    }
}
