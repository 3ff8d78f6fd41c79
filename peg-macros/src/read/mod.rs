//! From the macro's tokens to the grammar as written. Two lexers, for tokens and for text, feed one parser.

mod attributes;
mod class;
mod class_habits;
mod code;
mod count;
mod file;
mod foreign;
mod habits;
mod header;
mod heads;
mod levels;
mod parser;
mod pattern;
mod repetition;
mod rules;
mod rust_class;
mod rust_lexer;
mod suffix;
mod text_lexer;
mod texts;
mod token;
mod unicode;

use crate::diagnostic::{Diagnostics, Result};
use crate::header::Header;
use crate::syntax::Grammar;
use proc_macro2::TokenStream;

/// Fails only if there is no struct to define. After any other mistake, what can be read still is.
pub fn read(tokens: TokenStream, diagnostics: &mut Diagnostics) -> Result<(Header, Grammar)> {
    let header::Start { mut header, options, rest } = header::read(tokens, diagnostics)?;
    let tokens = rust_lexer::lex(rest, header.input, header.name.span());
    let grammar = rules::read(tokens, &options, &mut header, diagnostics);
    Ok((header, grammar))
}
