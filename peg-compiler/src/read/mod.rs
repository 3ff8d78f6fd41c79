//! The first stage: from tokens to the grammar as written, a [`Grammar`].
//!
//! Two lexers, [`tree_lexer`] for Rust's token trees and [`text_lexer`] for text, feed one [`Parser`]. The embedder
//! reads the Rust inside a grammar. [`habits`], [`class_habits`], [`foreign`] and [`repetition`] only diagnose what
//! users bring from other notations.

mod atom;
mod attributes;
mod braced;
mod class;
mod class_habits;
mod code;
mod context;
mod count;
#[cfg(any(test, feature = "standalone"))]
mod documents;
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

pub use attributes::RULE_OPTIONS;
#[cfg(any(test, feature = "standalone"))]
pub use documents::{Document, Documents, read_documents};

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
    let tokens = tree_lexer::lex(&source.rules, options, source.name, embedder);
    let mut parser = Parser::new(embedder, options, diagnostics);
    parser.learn_templates(&tokens);
    parser.apply_to_struct(&source.attributes);
    parser.switch_to(tokens);
    rules_and_texts(&mut parser);
    report_no_rules(&mut parser, source.name);
    let mut grammar = parser.finish();
    grammar.fields = source.fields;
    grammar
}

fn report_no_rules(parser: &mut Parser, name: Span) {
    if parser.grammar.rules.is_empty() && parser.diagnostics.errors.is_empty() {
        let message = "this grammar has no rules; add one, as in `pub digits <- %d+`";
        parser.diagnostics.report(Place::from(name).says(message));
    }
}

fn rules_and_texts(parser: &mut Parser) {
    let mut declarations: Vec<Declaration> = Vec::new();
    let first_rule = parser.grammar.rules.len();
    let (mut is_whole, mut before_last_text) = (true, 0);
    while !parser.tokens.is_done() && !parser.diagnostics.is_full() {
        if let Some(text) = Text::at(&parser.tokens, 0) {
            let outcome = parser.text(text, declarations.get(before_last_text).map(|first| &*first.name));
            is_whole &= outcome.map_err(|error| parser.diagnostics.report(error)).is_ok();
            before_last_text = declarations.len();
        } else {
            declarations.extend(parser.rule_or_skip());
        }
    }
    parser.declare_all(declarations, first_rule, is_whole && parser.tokens.is_done());
}
