//! The first stage: from tokens to the grammar as written, a [`Grammar`].
//!
//! Two lexers, [`tree_lexer`] for Rust's token trees and [`text_lexer`] for text, feed one [`Parser`]. The embedder
//! reads the Rust inside a grammar. [`habits`], [`class_habits`], [`foreign`] and [`repetition`] only diagnose what
//! users bring from other notations.

mod atom;
mod attributes;
mod class;
mod class_habits;
mod code;
mod count;
mod escapes;
mod foreign;
mod habits;
mod heads;
mod levels;
mod parser;
mod pattern;
mod repetition;
mod rules;
mod suffix;
mod text_lexer;
mod texts;
mod token;
mod tree_class;
mod tree_lexer;
mod unicode;

pub use attributes::RULE_OPTIONS;

use crate::code::Attribute;
use crate::diagnostic::{Diagnostics, Place};
use crate::embedder::Embedder;
use crate::handle::Span;
use crate::options::Options;
use crate::syntax::Grammar;
use crate::token_tree::Tree;
use parser::Parser;
use rules::Declaration;
use texts::Text;

/// What the embedder hands over: the rules as token trees, and what they need to know of the struct.
pub struct Source {
    pub rules: Vec<Tree>,
    /// The struct's `#[skip]` and `#[word]`.
    pub attributes: Vec<Attribute>,
    /// The names of the struct's fields.
    pub fields: Vec<String>,
    /// The struct's name, where a mistake is reported that has no token of its own.
    pub name: Span,
}

/// Reads the grammar. After a mistake it goes on with the next rule.
pub fn read(source: Source, embedder: &dyn Embedder, options: Options, diagnostics: &mut Diagnostics) -> Grammar {
    let tokens = tree_lexer::lex(&source.rules, options.input, source.name, embedder);
    let mut parser = Parser::new(tokens, embedder, options, diagnostics);
    parser.learn_templates_of_texts();
    parser.has_words = source.attributes.iter().any(|attribute| attribute.name == "word");
    for attribute in &source.attributes {
        if let Err(error) = parser.apply_to_struct(attribute) {
            parser.diagnostics.report(error);
        }
    }
    rules_and_texts(&mut parser);
    let mut grammar = parser.finish();
    grammar.fields = source.fields;
    if grammar.rules.is_empty() && diagnostics.errors.is_empty() {
        let message = "this grammar has no rules; add one, as in `pub digits <- %d+`";
        diagnostics.report(Place::from(source.name).says(message));
    }
    grammar
}

fn rules_and_texts(parser: &mut Parser) {
    let mut declarations: Vec<Declaration> = Vec::new();
    let (mut is_whole, mut before_last_text) = (true, 0);
    while !parser.tokens.is_done() {
        if let Some(text) = Text::at(&parser.tokens, 0) {
            let outcome = parser.text(text, declarations.get(before_last_text).map(|first| &*first.name));
            is_whole &= outcome.map_err(|error| parser.diagnostics.report(error)).is_ok();
            before_last_text = declarations.len();
        } else {
            declarations.extend(parser.rule_or_skip());
        }
    }
    for declaration in declarations {
        parser.declare(declaration, is_whole);
    }
}
