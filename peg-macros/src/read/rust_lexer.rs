//! The lexer of the token spelling.

use super::token::{Spelling, Token, TokenKind, Tokens};
use super::{levels, rust_class};
use crate::diagnostic::{Place, Result};
use crate::rust::{is_sign, is_word, visible};
use crate::sets::Input;
use proc_macro2::{Delimiter, Group, Literal, Spacing, Span, TokenTree};
use syn::Lit;

/// `home` is where a mistake at the very end is reported if there is no token.
pub fn lex(trees: Vec<TokenTree>, input: Input, home: Span) -> Tokens {
    let mut lexer = Lexer { tokens: Vec::new(), open: vec![Open { rest: trees.into_iter(), closer: None }], input };
    while let Some(innermost) = lexer.open.last_mut() {
        match innermost.rest.next() {
            Some(tree) => lexer.tree(tree),
            None => lexer.close(),
        }
    }
    let end = lexer.tokens.last().map_or(home.into(), |token| token.place);
    lexer.tokens.push(Token::new(TokenKind::End, end, None));
    Tokens::new(lexer.tokens, Spelling::Tokens)
}

pub fn signs(delimiter: Delimiter) -> Option<(char, char)> {
    match delimiter {
        Delimiter::Parenthesis => Some(('(', ')')),
        Delimiter::Brace => Some(('{', '}')),
        Delimiter::Bracket => Some(('[', ']')),
        Delimiter::None => None,
    }
}

struct Lexer {
    tokens: Vec<Token>,
    /// A stack, since groups may nest deeply.
    open: Vec<Open>,
    input: Input,
}

/// A group that is being read.
struct Open {
    rest: std::vec::IntoIter<TokenTree>,
    closer: Option<Closer>,
}

struct Closer {
    token: Token,
    /// The index of the token that it closes.
    opening: usize,
}

impl Lexer {
    fn tree(&mut self, tree: TokenTree) {
        let place = Place::from(tree.span());
        let token = |kind| Token::new(kind, place, Some(tree.clone()));
        match &tree {
            TokenTree::Ident(name) => {
                self.tokens.push(token(TokenKind::Name(name.to_string().trim_start_matches("r#").into())));
            }
            TokenTree::Punct(sign) => {
                let glued = sign.spacing() == Spacing::Joint;
                self.tokens.push(Token { glued, ..token(TokenKind::Sign(sign.as_char())) });
            }
            TokenTree::Literal(literal) => match lex_literal(literal, self.input) {
                Ok((kind, Suffix::None)) => self.tokens.push(token(kind)),
                Ok((kind, Suffix::AnyCase)) => {
                    self.tokens.push(Token { glued: true, width: 2, ..token(kind) });
                    self.tokens.push(Token::new(TokenKind::Name("i".into()), place, None));
                }
                Err(error) => self.tokens.push(token(TokenKind::Invalid(error))),
            },
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => {
                if let Some(mark) = self.level_mark(group) {
                    let hash = self.tokens.last_mut().expect("a mark begins with `#`");
                    *hash = Token::new(mark, place, None);
                    return;
                }
                let kind = rust_class::lex(group, self.input).map_or_else(TokenKind::Invalid, TokenKind::Class);
                self.tokens.push(token(kind));
            }
            TokenTree::Group(group) => match signs(group.delimiter()) {
                Some((opening, closing)) => {
                    let closer = Token::new(TokenKind::Sign(closing), group.span_close().into(), None);
                    self.enter(group, Some(Closer { token: closer, opening: self.tokens.len() }));
                    self.tokens.push(Token { place: group.span_open().into(), ..token(TokenKind::Sign(opening)) });
                }
                None if dissolves(group, self.open.last().map_or(&[], |open| open.rest.as_slice())) => {
                    self.enter(group, None)
                }
                None => self.tokens.push(token(TokenKind::Fragment)),
            },
        }
    }

    fn level_mark(&self, group: &Group) -> Option<TokenKind> {
        let follows_hash = self.tokens.last().is_some_and(|last| matches!(last.kind, TokenKind::Sign('#')));
        if !follows_hash {
            return None;
        }
        levels::lex(&group.stream().to_string(), group.span().into())
    }

    fn enter(&mut self, group: &Group, closer: Option<Closer>) {
        self.open.push(Open { rest: Vec::from_iter(group.stream()).into_iter(), closer });
    }

    fn close(&mut self) {
        if let Some(Closer { token, opening }) = self.open.pop().and_then(|open| open.closer) {
            self.tokens.push(token);
            self.tokens[opening].width = self.tokens.len() - opening;
        }
    }
}

/// Whether a declarative macro's argument means the same without its invisible group: one token, or a visibility.
fn dissolves(fragment: &Group, after: &[TokenTree]) -> bool {
    match &visible(fragment.stream())[..] {
        // A type such as `[u8]`, at the start of a path.
        [TokenTree::Group(_)] => !(is_sign(after.first(), ':') && is_sign(after.get(1), ':')),
        [] | [_] => true,
        [first, ..] => is_word(Some(first), "pub"),
    }
}

enum Suffix {
    None,
    AnyCase,
}

fn lex_literal(literal: &Literal, input: Input) -> Result<(TokenKind, Suffix)> {
    let (place, literal) = (Place::from(literal.span()), Lit::new(literal.clone()));
    let bytes = match &literal {
        Lit::Str(text) => text.value().into_bytes(),
        Lit::Char(character) => character.value().to_string().into_bytes(),
        Lit::ByteStr(bytes) => bytes.value(),
        Lit::Byte(byte) => vec![byte.value()],
        Lit::Int(number) if number.suffix().is_empty() => {
            let Ok(number) = number.base10_parse() else { return place.error("this number is too large") };
            return Ok((TokenKind::Number(number), Suffix::None));
        }
        _ => return place.error("expected a string, a character or a whole number; put text in quotes"),
    };
    if input == Input::Text && str::from_utf8(&bytes).is_err() {
        return place.error("these bytes are not UTF-8; to read bytes, put `#[input([u8])]` on the struct");
    }
    match literal.suffix() {
        "" => Ok((TokenKind::Text(bytes), Suffix::None)),
        "i" => Ok((TokenKind::Text(bytes), Suffix::AnyCase)),
        suffix => place.error(format!(
            "unknown suffix `{suffix}`: the only one is `i`, to ignore case; a rule's name needs a blank before it"
        )),
    }
}
