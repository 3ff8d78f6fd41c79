//! Cuts a source into Rust's token trees, as rustc does for a macro.

mod numbers;
mod quoted;
#[cfg(test)]
mod tests;

use super::spans::{Shifts, Spans};
use crate::diagnostic::{Place, Result};
use crate::handle::Span;
use crate::limits::Limits;
use crate::token_tree::{Delimiter, Group, Literal, LiteralValue, Tree, TreeKind};
use std::rc::Rc;

const SIGNS: &str = "!#$%&*+,-./:;<=>?@^|~";
const BYTE_ORDER_MARK: char = '\u{feff}';

/// The trees of `text`, which is the source with this number, or else its first mistake.
pub fn lex(text: &str, source: usize, limits: Limits, spans: &mut Spans) -> Result<Vec<Tree>> {
    let mut lexer = Lexer { text, source, at: 0, limits, spans, trees: Vec::new(), open: Vec::new() };
    lexer.eat(BYTE_ORDER_MARK);
    loop {
        lexer.take_while(is_blank);
        let Some(first) = lexer.peek() else { break };
        lexer.token(first)?;
    }
    match lexer.open.pop() {
        Some(OpenGroup { opening, closer, .. }) => {
            Place::from(opening).error(format!("this is never closed: add `{closer}`"))
        }
        None => Ok(lexer.trees),
    }
}

/// A source in the text spelling as a file is read: with no byte-order mark, and with `\n` for every line end.
pub fn text(text: &str, source: usize, spans: &mut Spans) -> (String, Span) {
    let (mut value, mut shifts) = (String::with_capacity(text.len()), Shifts::default());
    let mut characters = text.char_indices().peekable();
    characters.next_if(|&(_, first)| first == BYTE_ORDER_MARK);
    while let Some((at, character)) = characters.next() {
        shifts.note(value.len(), at);
        value.push(if character == '\r' { '\n' } else { character });
        characters.next_if(|&(_, next)| character == '\r' && next == '\n');
    }
    shifts.note(value.len(), text.len());
    (value, spans.add_string(source, 0..text.len(), shifts))
}

struct Lexer<'a> {
    text: &'a str,
    source: usize,
    at: usize,
    limits: Limits,
    spans: &'a mut Spans,
    /// Those of the innermost group so far.
    trees: Vec<Tree>,
    open: Vec<OpenGroup>,
}

struct OpenGroup {
    delimiter: Delimiter,
    opening: Span,
    closer: char,
    /// The trees before it, in the group around it.
    before: Vec<Tree>,
}

fn is_blank(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}')
}

// Rust's names follow XID_Start and XID_Continue, which the standard library has no test for.
fn starts_word(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn continues_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '\u{300}'..='\u{36f}')
}

fn starts_comment(text: &str) -> bool {
    text.starts_with("//") || text.starts_with("/*")
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    fn next(&mut self) -> Option<char> {
        self.peek().inspect(|character| self.at += character.len_utf8())
    }

    fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.next().is_some()
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|character| !keep(character)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn span_from(&mut self, start: usize) -> Span {
        self.spans.add(self.source, start..self.at)
    }

    /// A mistake in the bytes from `start` up to here.
    fn error<T>(&mut self, start: usize, message: impl Into<String>) -> Result<T> {
        Place::from(self.span_from(start)).error(message)
    }

    fn push(&mut self, kind: TreeKind, start: usize) {
        let span = self.span_from(start);
        self.trees.push(Tree { kind, span });
    }

    /// Ends the literal that began at `start`, by reading its suffix.
    fn push_literal(&mut self, value: LiteralValue, start: usize, shifts: Option<Shifts>) {
        let suffix = if self.rest().starts_with(starts_word) { self.take_while(continues_word) } else { "" };
        let literal = Literal { value, spelling: self.text[start..self.at].into(), suffix: suffix.into() };
        let span = match shifts {
            Some(shifts) => self.spans.add_string(self.source, start..self.at, shifts),
            None => self.span_from(start),
        };
        self.trees.push(Tree { kind: TreeKind::Literal(Rc::new(literal)), span });
    }

    fn token(&mut self, first: char) -> Result<()> {
        let start = self.at;
        match first {
            '/' if starts_comment(self.rest()) => self.comment(),
            '(' => self.open(Delimiter::Parenthesis, ')'),
            '[' => self.open(Delimiter::Bracket, ']'),
            '{' => self.open(Delimiter::Brace, '}'),
            ')' | ']' | '}' => self.close(first),
            '0'..='9' => self.number(),
            '"' | '\'' => self.quoted("", start),
            _ if starts_word(first) => self.word(),
            _ => {
                self.next();
                if !SIGNS.contains(first) {
                    return self.error(start, unknown_character(first));
                }
                let is_joint = self.peek().is_some_and(|next| SIGNS.contains(next)) && !starts_comment(self.rest());
                self.push(TreeKind::Sign { sign: first, is_joint }, start);
                Ok(())
            }
        }
    }

    /// A name, or a literal with a prefix.
    fn word(&mut self) -> Result<()> {
        let start = self.at;
        let word = self.take_while(continues_word);
        if word == "r" && self.rest().strip_prefix('#').is_some_and(|name| name.starts_with(starts_word)) {
            self.next();
            self.take_while(continues_word);
        } else if let Some(next @ ('"' | '\'' | '#')) = self.peek() {
            return match (word, next) {
                ("r" | "br" | "cr", '"' | '#') | ("b", '"' | '\'') | ("c", '"') => self.quoted(word, start),
                _ => self.error(start, format!("Rust reads `{word}` as an unknown prefix here; put a blank after it")),
            };
        }
        self.push(TreeKind::Word(self.text[start..self.at].into()), start);
        Ok(())
    }

    fn open(&mut self, delimiter: Delimiter, closer: char) -> Result<()> {
        self.next();
        let opening = self.span_from(self.at - 1);
        if self.open.len() == self.limits.depth {
            return Err(self.limits.too_deep(opening.into()));
        }
        self.open.push(OpenGroup { delimiter, opening, closer, before: std::mem::take(&mut self.trees) });
        Ok(())
    }

    fn close(&mut self, found: char) -> Result<()> {
        let start = self.at;
        self.next();
        let Some(OpenGroup { delimiter, opening, closer, before }) = self.open.pop() else {
            return self.error(start, format!("this `{found}` closes nothing; remove it, or put it in quotes"));
        };
        if found != closer {
            return self.error(start, format!("expected `{closer}`, found `{found}`"));
        }
        let (trees, closing) = (std::mem::replace(&mut self.trees, before), self.span_from(start));
        let start = self.spans.location(opening).bytes.start;
        self.push(TreeKind::Group(Rc::new(Group { delimiter, trees, opening, closing })), start);
        Ok(())
    }

    fn comment(&mut self) -> Result<()> {
        let start = self.at;
        if self.rest().starts_with("//") {
            self.take_while(|character| character != '\n');
        } else {
            self.block_comment()?;
        }
        match &self.text.as_bytes()[start + 1..self.at] {
            [b'/', b'/', b'/', ..] | [b'*', b'*', b'*' | b'/', ..] => {}
            [b'/', b'/', ..] | [b'*', b'*', ..] => self.documentation("#", start),
            [_, b'!', ..] => self.documentation("#!", start),
            _ => {}
        }
        Ok(())
    }

    fn block_comment(&mut self) -> Result<()> {
        let (start, mut depth) = (self.at, 0);
        while let Some(character) = self.next() {
            if character == '/' && self.eat('*') {
                depth += 1;
            } else if character == '*' && self.eat('/') {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            }
        }
        self.at = start + 2;
        self.error(start, "this comment is never closed: add `*/`, or in a class put the signs in quotes")
    }

    /// A macro sees a doc comment as an attribute, after these `signs`. Nothing reads its text, so that is left out.
    fn documentation(&mut self, signs: &str, start: usize) {
        let span = self.span_from(start);
        let tree = |kind| Tree { kind, span };
        let sign = |sign| tree(TreeKind::Sign { sign, is_joint: false });
        let text = Literal { value: LiteralValue::String(String::new()), spelling: "\"\"".into(), suffix: "".into() };
        let inside = vec![tree(TreeKind::Word("doc".into())), sign('='), tree(TreeKind::Literal(Rc::new(text)))];
        self.trees.extend(signs.chars().map(sign));
        self.trees.push(Tree::enclosing(Delimiter::Bracket, inside, span));
    }
}

fn unknown_character(character: char) -> String {
    let hint = match character {
        '\\' => "a class is written `%d`, `%w` or `%s`, and an escape goes in quotes",
        '←' => "a rule is defined with `<-`",
        '‘' | '’' | '“' | '”' | '`' => "a literal goes in straight quotes",
        _ => "put it in quotes to match it",
    };
    let shown = if character == '\\' { "\\".into() } else { character.escape_debug().to_string() };
    format!("no token begins with `{shown}`; {hint}")
}
