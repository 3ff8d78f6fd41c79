//! A lexer of Lua for logos.

use super::NAME;
use harness::Race;
use logos::{Lexer, Logos, Skip};
use std::ops::Range;

/// The kinds of token.
#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(utf8 = false)]
#[logos(skip r"[ \t\r\n\x0b\x0c]+")]
#[logos(skip("--", comment))]
#[expect(missing_docs, reason = "Lua's own names")]
pub enum Token {
    #[regex("and|break|do|else|elseif|end|false|for|function|goto|if|in", priority = 3)]
    #[regex("local|nil|not|or|repeat|return|then|true|until|while", priority = 3)]
    Keyword,
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    Name,
    #[regex(r"0[xX][0-9a-fA-F]+|[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#"(?s-u)"([^"\\]|\\.)*"|'([^'\\]|\\.)*'"#)]
    #[regex(r"\[=*\[", long_string)]
    String,
    #[regex(r"\.\.\.?|[=~<>]=|<<|>>|//|::|[-+*/%^#&~|<>=(){}\[\];:,.]")]
    Sign,
    /// A byte that begins no token.
    Stray,
}

/// Each token of a source, with its place.
pub type Tokens = Vec<(Token, Range<usize>)>;

/// The length of `text` to the end of a closing bracket with `level` equals signs.
fn through_bracket(text: &[u8], level: usize) -> Option<usize> {
    let closes = |&at: &usize| level_of(&text[at..], b']') == Some(level);
    memchr::memchr_iter(b']', text).find(closes).map(|at| at + level + 2)
}

/// The number of equals signs in the long bracket that `text` begins with.
fn level_of(text: &[u8], bracket: u8) -> Option<usize> {
    let inside = text.strip_prefix(&[bracket])?;
    let level = inside.iter().position(|&byte| byte != b'=')?;
    (inside[level] == bracket).then_some(level)
}

fn long_string(lexer: &mut Lexer<'_, Token>) -> bool {
    through_bracket(lexer.remainder(), lexer.slice().len() - 2).map(|length| lexer.bump(length)).is_some()
}

fn comment(lexer: &mut Lexer<'_, Token>) -> Skip {
    let rest = lexer.remainder();
    let long = level_of(rest, b'[').and_then(|level| through_bracket(rest, level));
    lexer.bump(long.or_else(|| memchr::memchr(b'\n', rest)).unwrap_or(rest.len()));
    Skip
}

fn tokens(source: &str) -> Tokens {
    Token::lexer(source.as_bytes()).spanned().map(|(token, span)| (token.unwrap_or(Token::Stray), span)).collect()
}

/// Enters logos.
pub fn enter<'a>(race: &mut Race<'a, Vec<Tokens>>, sources: &'a [String]) {
    race.enter_each(NAME, sources, tokens, |tokens| tokens);
}
