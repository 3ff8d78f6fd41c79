//! The lexer of the token spelling, which flattens Rust's token trees into the parser's tokens.

use super::token::{Token, TokenKind, Tokens};
use super::{levels, tree_class};
use crate::diagnostic::{Place, Result};
use crate::embedder::Embedder;
use crate::handle::Span;
use crate::notation::Spelling;
use crate::options::Options;
use crate::sets::Input;
use crate::token_tree::{Delimiter, Group, Literal, LiteralValue, Tree, TreeKind, is_sign, is_word, spell, visible};

/// `home` is the place of the `End` token if `trees` is empty.
pub fn lex<'a>(trees: &[Tree], options: Options, home: Span, embedder: &'a dyn Embedder) -> Tokens<'a> {
    let open = vec![OpenGroup { rest: trees.iter(), closer: None }];
    let mut lexer = Lexer { tokens: Vec::new(), open, options, embedder };
    while let Some(innermost) = lexer.open.last_mut() {
        match innermost.rest.next() {
            Some(tree) => lexer.tree(tree),
            None => lexer.close(),
        }
    }
    let end = lexer.tokens.last().map_or(home.into(), |token| token.place);
    lexer.tokens.push(Token::new(TokenKind::End, end, None));
    Tokens::new(lexer.tokens, Spelling::Tokens, embedder)
}

struct Lexer<'a> {
    tokens: Vec<Token>,
    /// The groups being read, innermost last. Groups may nest too deeply for recursion.
    open: Vec<OpenGroup<'a>>,
    options: Options,
    embedder: &'a dyn Embedder,
}

/// A group that is being read.
struct OpenGroup<'a> {
    rest: std::slice::Iter<'a, Tree>,
    closer: Option<Closer>,
}

struct Closer {
    token: Token,
    /// The index of the opening bracket's token.
    opening: usize,
}

impl<'a> Lexer<'a> {
    fn tree(&mut self, tree: &'a Tree) {
        let place = Place::from(tree.span);
        let token = |kind| Token::new(kind, place, Some(tree.clone()));
        match &tree.kind {
            TreeKind::Word(name) => self.tokens.push(match self.options.limits.check_name(name, place) {
                Ok(()) => token(TokenKind::Name(name.trim_start_matches("r#").into())),
                Err(error) => Token::new(TokenKind::Invalid(error), place, None),
            }),
            &TreeKind::Sign { sign, is_joint } => {
                self.tokens.push(Token { glued: is_joint, ..token(TokenKind::Sign(sign)) })
            }
            TreeKind::Literal(literal) if self.is_byte(literal) => {
                self.tokens.push(token(TokenKind::Text(Vec::from_iter(literal.as_byte()))))
            }
            TreeKind::Literal(literal) => match lex_literal(literal, place, self.options.input) {
                Ok((kind, Suffix::None)) => self.tokens.push(token(kind)),
                Ok((kind, Suffix::AnyCase)) => {
                    self.tokens.push(Token { glued: true, width: 2, ..token(kind) });
                    self.tokens.push(Token::new(TokenKind::Name("i".into()), place, None));
                }
                Err(error) => self.tokens.push(token(TokenKind::Invalid(error))),
            },
            TreeKind::Group(group) if group.delimiter == Delimiter::Bracket => {
                if let Some(mark) = self.level_mark(group, place) {
                    let hash = self.tokens.last_mut().expect("a mark begins with `#`");
                    *hash = Token::new(mark, place, None);
                    return;
                }
                let class = tree_class::lex(tree, group, self.options.input, self.embedder);
                self.tokens.push(token(class.map_or_else(TokenKind::Invalid, TokenKind::Class)));
            }
            TreeKind::Group(group) => match group.delimiter.signs() {
                Some((opening, closing)) => {
                    let closer = Token::new(TokenKind::Sign(closing), group.closing.into(), None);
                    self.enter(group, Some(Closer { token: closer, opening: self.tokens.len() }));
                    self.tokens.push(Token { place: group.opening.into(), ..token(TokenKind::Sign(opening)) });
                }
                None if dissolves(group, self.open.last().map_or(&[], |open| open.rest.as_slice())) => {
                    self.enter(group, None)
                }
                None => self.tokens.push(token(TokenKind::Fragment)),
            },
        }
    }

    /// Whether `literal` is a byte in hexadecimal, and not a count or the number of a value.
    fn is_byte(&self, literal: &Literal) -> bool {
        let sign = |token: &Token| if let TokenKind::Sign(sign) = token.kind { sign } else { ' ' };
        let before = String::from_iter(self.tokens[self.tokens.len().saturating_sub(2)..].iter().map(sign));
        let wants_number = ["^", "^+", "^-", "->"].iter().any(|signs| before.ends_with(signs));
        self.options.input == Input::Bytes && literal.as_byte().is_some() && !wants_number
    }

    fn level_mark(&self, brackets: &Group, place: Place) -> Option<TokenKind> {
        let follows_hash = self.tokens.last().is_some_and(|last| matches!(last.kind, TokenKind::Sign('#')));
        follows_hash.then(|| levels::lex(&spell(&brackets.trees, " "), place))?
    }

    fn enter(&mut self, group: &'a Group, closer: Option<Closer>) {
        self.open.push(OpenGroup { rest: group.trees.iter(), closer });
    }

    fn close(&mut self) {
        if let Some(Closer { token, opening }) = self.open.pop().and_then(|open| open.closer) {
            self.tokens.push(token);
            self.tokens[opening].width = self.tokens.len() - opening;
        }
    }
}

/// Whether a declarative macro's argument means the same without its invisible group: one token, or a visibility.
fn dissolves(fragment: &Group, after: &[Tree]) -> bool {
    match &visible(&fragment.trees)[..] {
        // A type such as `[u8]` has to stay whole at the start of a path.
        [Tree { kind: TreeKind::Group(_), .. }] => !(is_sign(after.first(), ':') && is_sign(after.get(1), ':')),
        [] | [_] => true,
        [first, ..] => is_word(Some(first), "pub"),
    }
}

enum Suffix {
    None,
    AnyCase,
}

fn lex_literal(literal: &Literal, place: Place, input: Input) -> Result<(TokenKind, Suffix)> {
    let bytes = match &literal.value {
        LiteralValue::String(text) => text.clone().into_bytes(),
        LiteralValue::Character(character) => character.to_string().into_bytes(),
        LiteralValue::Bytes(bytes) => bytes.clone(),
        &LiteralValue::Byte(byte) => vec![byte],
        &LiteralValue::Integer(number) if literal.suffix.is_empty() => {
            let Some(number) = number else { return place.error("this number is too large") };
            return Ok((TokenKind::Number(number), Suffix::None));
        }
        _ => return place.error("expected a string, a character or a whole number; put text in quotes"),
    };
    if input == Input::Text && str::from_utf8(&bytes).is_err() {
        return place.error("these bytes are not UTF-8; to read bytes, put `#[input([u8])]` on the struct");
    }
    match literal.suffix.as_str() {
        "" => Ok((TokenKind::Text(bytes), Suffix::None)),
        "i" => Ok((TokenKind::Text(bytes), Suffix::AnyCase)),
        suffix => place.error(format!(
            "unknown suffix `{suffix}`: the only one is `i`, to ignore case; a rule's name needs a blank before it"
        )),
    }
}
