//! The strings and files that hold the text spelling.

use super::attributes::RuleOptions;
use super::parser::Parser;
use super::rules::WrittenHead;
use super::text_lexer;
use super::token::{Token, TokenKind, Tokens};
use crate::diagnostic::{Place, Result, SourceText};
use crate::notation::Spelling;

/// A string or a `file "path"` among the rules, or a mistaken attempt at one.
pub struct Text {
    form: TextForm,
    place: Place,
    /// How many tokens it has.
    width: usize,
}

enum TextForm {
    String(String),
    /// `file` and a path.
    File(String),
    /// A macro call, a constant or a path without `file`, with the error message.
    Refused(String),
}

impl Text {
    /// The text that begins `distance` ahead. The caller must know that no pattern can stand there, as a literal looks
    /// the same.
    pub fn at(tokens: &Tokens, distance: usize) -> Option<Text> {
        let is_file = tokens.name_at(distance) == Some("file");
        let token = tokens.ahead(distance + usize::from(is_file));
        let Some(string) = string_of(token) else { return Text::in_rust(tokens, distance) };
        let form = if is_file {
            TextForm::File(string)
        } else if is_path(&string, tokens) {
            TextForm::Refused(format!("a string holds the grammar itself; to read a file, write `file {string:?};`"))
        } else {
            TextForm::String(string)
        };
        Some(Text { form, place: token.place, width: 1 + usize::from(is_file) })
    }

    /// Recognises `include_str!(…)` or a constant in the place of a text, in order to refuse it.
    fn in_rust(tokens: &Tokens, start: usize) -> Option<Text> {
        let mut last =
            start + usize::from(tokens.name_at(start) == Some("file") && tokens.name_at(start + 1).is_some());
        while tokens.name_at(last).is_some() && tokens.signs_at(last + 1, "::") {
            last += 3;
        }
        let (name, place) = (tokens.name_at(last)?, tokens.ahead(last).place);
        let (end, message) = if tokens.signs_at(last + 1, "!") {
            (last + 2 + tokens.ahead(last + 2).width, unexpanded_macro(name, string_of(tokens.ahead(last + 3))))
        } else if matches!(tokens.ahead(last + 1).kind, TokenKind::End) && !name.contains(char::is_lowercase) {
            (
                last + 1,
                format!(
                    "a grammar cannot see the value of `{name}`; write its text here as a string, or keep it in a file, `file \"path\";`"
                ),
            )
        } else {
            return None;
        };
        Some(Text { form: TextForm::Refused(message), place, width: end - start })
    }
}

fn string_of(token: &Token) -> Option<String> {
    if let TokenKind::Text(bytes) = &token.kind { Some(String::from_utf8_lossy(bytes).into_owned()) } else { None }
}

/// Whether `text` is the name of a grammar's file, and not a pattern that ends with `.` and a rule.
fn is_path(text: &str, tokens: &Tokens) -> bool {
    let Some((stem, extension @ ("peg" | "lpeg" | "pest"))) = text.rsplit_once('.') else { return false };
    stem.chars().all(|each| each.is_alphanumeric() || "_-./".contains(each)) && !tokens.defines(extension)
}

fn unexpanded_macro(name: &str, argument: Option<String>) -> String {
    let fix = match argument {
        _ if !name.starts_with("include") => {
            "write the text as one string or several, or keep it in a file, `file \"path\";`".into()
        }
        path => format!("write `file {:?};`, with the path from the crate's root", path.as_deref().unwrap_or("path")),
    };
    format!("`{name}!` is not expanded inside a grammar; {fix}")
}

impl Parser<'_> {
    /// Collects the names of the templates in `tokens` and in their texts in advance, since a template may be used
    /// before it is defined. So may a rule with arguments.
    pub fn learn_templates(&mut self, tokens: &Tokens) {
        self.templates.extend(tokens.template_names());
        self.takers_of_arguments.extend(tokens.names_with_arguments());
        let (mut distance, mut may_begin) = (0, true);
        while tokens.spelling == Spelling::Tokens && !matches!(tokens.ahead(distance).kind, TokenKind::End) {
            let Some(text) = may_begin.then(|| Text::at(tokens, distance)).flatten() else {
                may_begin = tokens.signs_at(distance, ";");
                distance += tokens.ahead(distance).width;
                continue;
            };
            let Text { form, place, width } = text;
            distance += width;
            let text = match form {
                TextForm::String(string) => string,
                TextForm::File(name) => self.embedder.load(&name, place).unwrap_or_default(),
                TextForm::Refused(_) => continue,
            };
            let source = &mut SourceText { text, ..SourceText::default() };
            self.templates.extend(text_lexer::lex(source, self.options, place.span, self.embedder).template_names());
        }
    }

    /// Reads `text`, which comes next. If it is a pattern alone, as LPeg allows, it is the body of the rule `declared`.
    pub fn text(&mut self, text: Text, declared: Option<&str>) -> Result<()> {
        let Text { form, place, width } = text;
        self.tokens.at += width;
        self.tokens.eat(";");
        let source = match form {
            TextForm::String(text) => self.diagnostics.add_text(text, None),
            TextForm::File(name) => self.diagnostics.add_text(self.embedder.load(&name, place)?, Some(name)),
            TextForm::Refused(message) => return place.error(message),
        };
        let tokens = text_lexer::lex(source, self.options, place.span, self.embedder);
        let outer = self.switch_to(tokens);
        let outcome = match declared.filter(|_| !self.tokens.has_outermost_rule() && !self.tokens.is_done()) {
            Some(name) => self.lone_pattern(name),
            None => {
                self.rules_of_text();
                Ok(())
            }
        };
        self.switch_to(outer);
        outcome
    }

    /// Reads the tokens that are left as the body of a rule with this name.
    pub fn lone_pattern(&mut self, name: &str) -> Result<()> {
        let head = WrittenHead { name: name.into(), place: self.tokens.place(), parameters: Vec::new() };
        self.host = Some(self.grammar.rules.len());
        self.body(head, RuleOptions::default())?;
        if self.tokens.is_done() {
            return Ok(());
        }
        let message = "a rule begins here, after a pattern that belongs to none; give that a name, as in `name <- p`";
        self.tokens.place().error(message)
    }

    pub fn rules_of_text(&mut self) {
        while !self.tokens.is_done() && !self.diagnostics.is_full() {
            self.rule_or_skip();
        }
    }
}
