//! What stands behind the compiler's handles, and the way between its token trees and Rust's.

use super::tokens::identifier;
use pegsmith_compiler::code::Attribute;
use pegsmith_compiler::diagnostic::{Diagnostic, Place};
use pegsmith_compiler::handle::{self, Fragment};
use pegsmith_compiler::token_tree::{self, LiteralValue, Tree, TreeKind};
use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use std::cell::RefCell;
use std::rc::Rc;
use syn::Lit;

pub struct Tables {
    spans: RefCell<Vec<Origin>>,
    fragments: RefCell<Vec<TokenStream>>,
}

enum Origin {
    /// The token is kept whole, since one that is made anew loses what a declarative macro has put into it.
    Token(TokenTree),
    Span(Span),
}

fn push<T>(table: &RefCell<Vec<T>>, item: T) -> u32 {
    let mut table = table.borrow_mut();
    table.push(item);
    u32::try_from(table.len() - 1).expect("rustc counts tokens in 32 bits too")
}

impl Tables {
    pub fn new() -> Tables {
        Tables { spans: RefCell::new(vec![Origin::Span(Span::call_site())]), fragments: RefCell::default() }
    }

    pub fn add_span(&self, span: Span) -> handle::Span {
        handle::Span(push(&self.spans, Origin::Span(span)))
    }

    pub fn span(&self, span: handle::Span) -> Span {
        match &self.spans.borrow()[span.0 as usize] {
            Origin::Token(token) => token.span(),
            Origin::Span(span) => *span,
        }
    }

    pub fn add_fragment(&self, tokens: TokenStream) -> Fragment {
        Fragment(push(&self.fragments, tokens))
    }

    pub fn fragment(&self, fragment: Fragment) -> TokenStream {
        self.fragments.borrow()[fragment.0 as usize].clone()
    }

    pub fn attributes(&self, attributes: &[Attribute]) -> TokenStream {
        attributes.iter().map(|attribute| self.fragment(attribute.tokens)).collect()
    }

    pub fn place(&self, span: Span) -> Place {
        self.add_span(span).into()
    }

    pub fn diagnostic(&self, error: &syn::Error) -> Diagnostic {
        self.place(error.span()).says(error.to_string())
    }

    /// `tokens` as the compiler takes them.
    pub fn trees(&self, tokens: impl IntoIterator<Item = TokenTree>) -> Vec<Tree> {
        let mut trees = Vec::new();
        for token in tokens {
            let kind = match &token {
                TokenTree::Ident(word) => TreeKind::Word(word.to_string().into()),
                TokenTree::Punct(sign) => {
                    TreeKind::Sign { sign: sign.as_char(), is_joint: sign.spacing() == Spacing::Joint }
                }
                TokenTree::Literal(token) => TreeKind::Literal(literal(token)),
                TokenTree::Group(group) => TreeKind::Group(self.group(group)),
            };
            trees.push(Tree { kind, span: handle::Span(push(&self.spans, Origin::Token(token))) });
        }
        trees
    }

    fn group(&self, group: &Group) -> Rc<token_tree::Group> {
        let delimiter = match group.delimiter() {
            Delimiter::Parenthesis => token_tree::Delimiter::Parenthesis,
            Delimiter::Brace => token_tree::Delimiter::Brace,
            Delimiter::Bracket => token_tree::Delimiter::Bracket,
            Delimiter::None => token_tree::Delimiter::Invisible,
        };
        let (opening, closing) = (self.add_span(group.span_open()), self.add_span(group.span_close()));
        Rc::new(token_tree::Group { delimiter, trees: self.trees(group.stream()), opening, closing })
    }

    /// The way back.
    pub fn tokens(&self, trees: &[Tree]) -> Vec<TokenTree> {
        trees.iter().map(|tree| self.token(tree)).collect()
    }

    pub fn token(&self, tree: &Tree) -> TokenTree {
        let span = match &self.spans.borrow()[tree.span.0 as usize] {
            Origin::Token(token) => return token.clone(),
            Origin::Span(span) => *span,
        };
        // The compiler has lexed it from a grammar's text.
        let mut token: TokenTree = match &tree.kind {
            TreeKind::Word(word) if matches!(&**word, "self" | "Self" | "crate" | "super") => {
                Ident::new(word, span).into()
            }
            TreeKind::Word(word) => identifier(word, span).into(),
            &TreeKind::Sign { sign, is_joint } => {
                Punct::new(sign, if is_joint { Spacing::Joint } else { Spacing::Alone }).into()
            }
            TreeKind::Literal(literal) => literal.spelling.parse::<Literal>().expect("it is a number").into(),
            TreeKind::Group(group) => {
                let is_count = group.delimiter == token_tree::Delimiter::Parenthesis;
                let delimiter = if is_count { Delimiter::Parenthesis } else { Delimiter::Bracket };
                Group::new(delimiter, self.tokens(&group.trees).into_iter().collect()).into()
            }
        };
        token.set_span(span);
        token
    }
}

fn literal(token: &Literal) -> Rc<token_tree::Literal> {
    let literal = Lit::new(token.clone());
    let value = match &literal {
        Lit::Str(text) => LiteralValue::String(text.value()),
        Lit::Char(character) => LiteralValue::Character(character.value()),
        Lit::ByteStr(bytes) => LiteralValue::Bytes(bytes.value()),
        Lit::Byte(byte) => LiteralValue::Byte(byte.value()),
        Lit::Int(number) => LiteralValue::Integer(number.base10_parse().ok()),
        _ => LiteralValue::Other,
    };
    Rc::new(token_tree::Literal { value, spelling: token.to_string(), suffix: literal.suffix().into() })
}
