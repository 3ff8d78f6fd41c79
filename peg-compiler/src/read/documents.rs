//! Reads a grammar that stands in no macro call. It may be a pattern alone, and may come with libraries.

use super::parser::Parser;
use super::token::Tokens;
use super::{report_no_rules, rules_and_texts, text_lexer, tree_lexer};
use crate::code::Attribute;
use crate::diagnostic::Diagnostics;
use crate::embedder::Embedder;
use crate::handle::Span;
use crate::notation::Spelling;
use crate::options::Options;
use crate::syntax::{Grammar, Library, Scope};
use crate::token_tree::Tree;

/// The name of the rule that a pattern alone makes.
const PATTERN: &str = "pattern";

/// One source, less its struct.
pub enum Document {
    /// `home` is the place for a mistake if there are no `trees`.
    Tokens {
        trees: Vec<Tree>,
        home: Span,
    },
    Text {
        text: String,
        span: Span,
    },
}

pub struct Documents<'a> {
    pub main: Document,
    pub libraries: Vec<Document>,
    /// The name of the struct, if there is one.
    pub name: Option<Span>,
    /// Its `#[skip]` and `#[word]`.
    pub attributes: &'a [Attribute],
}

pub fn read_documents(
    Documents { main, libraries, name, attributes }: Documents,
    embedder: &dyn Embedder,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Grammar {
    let mut lex = |document| match document {
        Document::Tokens { trees, home } => tree_lexer::lex(&trees, options, home, embedder),
        Document::Text { text, span } => text_lexer::lex(diagnostics.add_text(text, None), options, span, embedder),
    };
    let (main, libraries) = (lex(main), Vec::from_iter(libraries.into_iter().map(lex)));
    let is_pattern = name.is_none() && !has_rules(&main);
    let mut parser = Parser::new(embedder, options, diagnostics);
    for tokens in libraries.iter().chain((!is_pattern).then_some(&main)) {
        parser.learn_templates(tokens);
    }
    if is_pattern {
        parser.templates.extend(main.template_names());
    }
    parser.apply_to_struct(attributes);
    parser.switch_to(main);
    if !is_pattern {
        rules(&mut parser);
    } else if let Err(error) = parser.lone_pattern(PATTERN) {
        parser.diagnostics.report(error);
    }
    report_no_rules(&mut parser, name.unwrap_or(Span::WHOLE));
    read_libraries(&mut parser, libraries);
    parser.finish()
}

/// Whether `tokens` are more than one pattern.
fn has_rules(tokens: &Tokens) -> bool {
    // A pattern may have a stray `;` at its end, but any other ends a declaration, a text or a `file`.
    let ends_item = |at| tokens.signs_at(at, ";") && (at + 1 < tokens.distances().end || tokens.at_keyword("file"));
    let in_tokens = tokens.spelling == Spelling::Tokens;
    tokens.has_outermost_rule() || (in_tokens && (tokens.at_rule() || tokens.outermost().any(ends_item)))
}

fn rules(parser: &mut Parser) {
    match parser.tokens.spelling {
        Spelling::Tokens => rules_and_texts(parser),
        Spelling::Text => parser.rules_of_text(),
    }
}

fn read_libraries<'a>(parser: &mut Parser<'a>, libraries: Vec<Tokens<'a>>) {
    if libraries.is_empty() {
        return;
    }
    let (scope, first_rule) = (parser.grammar.open_scope(Scope::OUTERMOST), parser.grammar.rules.len());
    parser.grammar.library = Some(Library { scope, first_rule });
    (parser.top, parser.scope) = (scope, scope);
    for tokens in libraries {
        parser.switch_to(tokens);
        rules(parser);
    }
    for rule in &mut parser.grammar.rules[first_rule..] {
        rule.declared.visibility = None;
    }
}
