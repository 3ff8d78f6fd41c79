//! The strings and files that hold the text spelling.

use super::attributes::Options;
use super::pattern::Parser;
use super::rules::Head;
use super::token::{TokenKind, Tokens};
use super::{file, text_lexer};
use crate::diagnostic::{Place, Result, Source};
use crate::header::Header;

/// A string, or `file` and a path.
pub struct Text {
    string: String,
    is_file: bool,
    place: Place,
}

impl Text {
    /// The one that begins `distance` ahead, if that is no pattern's place.
    pub fn at(tokens: &Tokens, distance: usize) -> Option<Text> {
        let is_file = tokens.name_at(distance) == Some("file");
        let token = tokens.ahead(distance + usize::from(is_file));
        let TokenKind::Text(bytes) = &token.kind else { return None };
        Some(Text { string: String::from_utf8_lossy(bytes).into_owned(), is_file, place: token.place })
    }

    fn width(&self) -> usize {
        1 + usize::from(self.is_file)
    }
}

impl Parser<'_> {
    /// A template may be used before the text that defines it.
    pub fn learn_templates_of_texts(&mut self) {
        let (mut distance, mut may_begin) = (0, true);
        while !matches!(self.tokens.ahead(distance).kind, TokenKind::End) {
            let Some(text) = Text::at(&self.tokens, distance).filter(|_| may_begin) else {
                may_begin = self.tokens.signs_at(distance, ";");
                distance += self.tokens.ahead(distance).width;
                continue;
            };
            distance += text.width();
            let Text { string, is_file, place } = text;
            let contents = if is_file { file::load(&string, place).unwrap_or_default().0 } else { string };
            self.templates.extend(text_lexer::lex(&contents, 0, self.input, place.span).template_names());
        }
    }

    /// Reads `text`, which comes next. If it is a pattern alone, as LPeg allows, it is the body of the rule `declared`.
    pub fn text(&mut self, text: Text, header: &mut Header, declared: Option<&str>) -> Result<()> {
        self.tokens.at += text.width();
        self.tokens.eat(";");
        let Text { string, is_file, place } = text;
        let start = self.diagnostics.sources.last().map_or(0, |last| last.start + last.text.len() + 1);
        let source = if is_file {
            let (contents, path) = file::load(&string, place)?;
            header.files.push(path);
            Source { start, text: contents, file: Some(string) }
        } else {
            Source { start, text: string, file: None }
        };
        let tokens = text_lexer::lex(&source.text, start, self.input, place.span.resolved_at(header.receiver));
        self.diagnostics.sources.push(source);
        let outer = self.switch_to(tokens);
        let outcome = self.rules_or_pattern(declared);
        self.switch_to(outer);
        outcome
    }

    fn rules_or_pattern(&mut self, declared: Option<&str>) -> Result<()> {
        let has_rule = self.tokens.distances().any(|distance| self.tokens.signs_at(distance, "<-"));
        if let Some(name) = declared.filter(|_| !has_rule && !self.tokens.is_done()) {
            let head = Head { name: name.into(), place: self.tokens.place(), parameters: Vec::new() };
            return self.body(head, Options::default());
        }
        while !self.tokens.is_done() {
            self.rule_or_skip();
        }
        Ok(())
    }
}
