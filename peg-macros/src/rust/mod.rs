//! The Rust inside a grammar. syn reads its structure; a block stays opaque, so that a half-typed one still expands.

mod grouping;
mod lifetimes;
mod lints;
mod parse;
mod spans;
mod tokens;

pub use grouping::keep_groups;
pub use lifetimes::with_input_lifetime;
pub use lints::Lints;
pub use parse::{closure_head, parse_start};
pub use spans::{Gap, gap, gap_after_sign, is_written_out, ours};
pub use tokens::{
    field_names, first_self, group_of, identifier, is_free, is_sign, is_word, mention, regroup, visible, with_self_as,
};

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use std::fmt;
use std::rc::Rc;

/// Tokens that pass through. They equal only themselves: the same text elsewhere may be given other types.
#[derive(Clone)]
pub struct Code(Rc<TokenStream>);

impl Code {
    pub fn mentions_self(&self) -> bool {
        mention(self.to_token_stream(), "self").is_some()
    }

    pub fn is_name_or_literal(&self) -> bool {
        let is_plain =
            |tree: &TokenTree| matches!(tree, TokenTree::Ident(_) | TokenTree::Literal(_)) || is_sign(Some(tree), ':');
        visible(self.to_token_stream()).iter().all(is_plain)
    }

    /// The inside of this block, if that is spelt as a constant, and so cannot jump out of it.
    pub fn constant(&self) -> Option<Code> {
        let inside = group_of(visible(self.to_token_stream()).first(), Delimiter::Brace)?.stream();
        parse::is_constant(inside.clone()).then(|| Code::generated(inside))
    }

    /// The user's code, made to name the `self` of the generated methods, which has the hygiene of `receiver`.
    pub fn new(tokens: TokenStream, receiver: Span) -> Code {
        Code::generated(tokens::with_receiver(tokens, receiver))
    }

    pub fn generated(tokens: TokenStream) -> Code {
        Code(Rc::new(tokens))
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// On one line.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0.to_string();
        let words: Vec<&str> = text.split_whitespace().collect();
        f.write_str(&words.join(" ").replace(" :: ", "::"))
    }
}

/// What follows an arrow.
#[derive(Clone)]
pub struct Function {
    pub code: Code,
    pub is_closure: bool,
    pub span: Span,
    /// How many arguments come after one that is a table whose items were guessed to be tuples.
    pub tuples_from_end: Option<usize>,
}

impl Function {
    pub fn new(code: Code, is_closure: bool, span: Span) -> Function {
        Function { code, is_closure, span, tuples_from_end: None }
    }

    /// Whether Rust can check it without knowing the argument that so many others come after.
    pub fn types_argument(&self, from_end: usize) -> bool {
        let head = || parse_start(&visible(self.code.to_token_stream()), closure_head);
        !self.is_closure
            || head().is_ok_and(|(all, _)| all.iter().rev().nth(from_end).is_some_and(|own| own.has_whole_type))
    }

    /// How many parameters it has, if it is a closure.
    pub fn arity(&self) -> Option<usize> {
        let trees = self.is_closure.then(|| visible(self.code.to_token_stream()))?;
        parse_start(&trees, closure_head).ok().map(|(parameters, _)| parameters.len())
    }

    /// Whether it is a path that ends in a name in capitals, as that of a constant does.
    pub fn looks_constant(&self) -> bool {
        let trees = visible(self.code.to_token_stream());
        let is_capitals =
            matches!(trees.last(), Some(TokenTree::Ident(name)) if !name.to_string().contains(char::is_lowercase));
        is_capitals && !self.is_method()
    }

    fn is_method(&self) -> bool {
        !self.is_closure && first_self(&visible(self.code.to_token_stream())).is_some()
    }

    /// The same, but Rust blames `span` if it does not fit its arguments.
    pub fn called_at(&self, span: Span) -> Function {
        // Those errors lie at the callee, so that must be an expression of our own. A method cannot be one.
        let tokens = &self.code;
        let code = if self.is_closure || self.is_method() {
            tokens.clone()
        } else {
            Code::generated(quote_spanned!(ours(span)=> (&#tokens)))
        };
        Function { code, span, ..*self }
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.code == other.code
    }
}

/// What follows a `%`, unless it is a predefined class.
#[derive(Clone, PartialEq)]
pub struct RustPattern {
    pub code: Code,
    pub form: RustPatternForm,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RustPatternForm {
    /// A closure that has to be told the type of its parameter.
    Predicate,
    /// One name, which may be a slip for this predefined class.
    NearClass(&'static str),
    /// What follows the `=` of a borrowed rule.
    Parser,
    Other,
}
