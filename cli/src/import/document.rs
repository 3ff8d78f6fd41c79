//! Writes the `grammar!` call, and loads it to learn what pegsmith refuses or warns of.

use super::Refusal;
use super::comments::Comment;
use super::layout::{INDENT, Page, WIDTH};
use super::pattern::Pattern;
use std::ops::Range;

/// Warnings about a grammar's patterns reach Rust as this lint.
const ALLOWANCE: &str = "#[allow(deprecated)]";
/// How often to allow the warnings of single rules, as one may hide the next.
const MOST_ROUNDS: usize = 4;

pub struct Document {
    pub remarks: Vec<Comment>,
    pub header: Vec<Comment>,
    pub blank: Option<Pattern>,
    pub allows_warnings: bool,
    pub name: String,
    pub definitions: Vec<Definition>,
    pub footer: Vec<Comment>,
}

pub struct Definition {
    pub comments: Vec<Comment>,
    pub follows_empty_line: bool,
    /// The converter's own comments.
    pub remarks: Vec<Comment>,
    allows_warnings: bool,
    mark: Option<&'static str>,
    pub is_public: bool,
    name: String,
    pattern: Pattern,
    /// The name of the rule in the source.
    pub origin: Range<usize>,
}

/// A comment of the converter's own.
pub fn remark(text: &str) -> Vec<Comment> {
    Comment::wrapped(text, WIDTH - INDENT)
}

impl Definition {
    pub fn new(mark: Option<&'static str>, name: &str, pattern: Pattern) -> Definition {
        Definition {
            comments: Vec::new(),
            follows_empty_line: false,
            remarks: Vec::new(),
            allows_warnings: false,
            mark,
            is_public: false,
            name: name.into(),
            pattern,
            origin: 0..0,
        }
    }

    /// Puts an empty line before it and its comments.
    pub fn set_apart(&mut self) {
        *self.comments.first_mut().map_or(&mut self.follows_empty_line, |first| &mut first.follows_empty_line) = true;
    }

    fn write(&self, page: &mut Page) {
        page.paragraph(&self.comments);
        if self.follows_empty_line {
            page.empty_line();
        }
        page.paragraph(&self.remarks);
        if self.allows_warnings {
            page.line(ALLOWANCE);
        }
        let head = self.mark.into_iter().chain(self.is_public.then_some("pub")).chain([self.name.as_str()]);
        page.rule(&head.collect::<Vec<_>>().join(" "), &self.pattern);
    }
}

impl Document {
    /// The text of the file, with an allowance on each rule that pegsmith would warn of.
    pub fn checked(mut self) -> Result<String, Vec<Refusal>> {
        let mut rounds = 0;
        loop {
            let (text, places) = self.text();
            let definition_at = |offset| places.iter().position(|place| place.contains(&offset));
            let grammar = pegsmith::Grammar::new(&text).map_err(|error| {
                let refusal = |mistake: &pegsmith::Diagnostic| {
                    let origin =
                        definition_at(mistake.span().start).map_or(0..0, |at| self.definitions[at].origin.clone());
                    Refusal::new(&origin, format!("this cannot be carried over: {}", mistake.message()))
                };
                error.mistakes().iter().map(refusal).collect::<Vec<_>>()
            })?;
            if grammar.warnings().is_empty() || self.allows_warnings {
                return Ok(format!("pegsmith::grammar! {{{text}\n}}\n"));
            }
            rounds += 1;
            self.allows_warnings = rounds > MOST_ROUNDS;
            for warning in grammar.warnings() {
                let definition = definition_at(warning.span().start).map(|at| &mut self.definitions[at]);
                if let Some(definition) = definition.filter(|definition| !definition.allows_warnings) {
                    // After the `;` comes a mend, which would change the language.
                    let finding = warning.message().split("; ").next().unwrap_or_default();
                    definition.remarks.extend(remark(&format!("As in pest: {finding}.")));
                    definition.allows_warnings = true;
                }
            }
        }
    }

    /// What stands between the braces, and the place of each definition in it.
    fn text(&self) -> (String, Vec<Range<usize>>) {
        let mut page = Page::default();
        if !self.remarks.is_empty() {
            page.paragraph(&self.remarks);
            page.empty_line();
        }
        page.paragraph(&self.header);
        page.line("#[tree]");
        if let Some(blank) = &self.blank {
            page.attribute("skip", blank);
        }
        if self.allows_warnings {
            page.line(ALLOWANCE);
        }
        page.line(&format!("pub struct {};", self.name));
        page.empty_line();
        let mut places = Vec::new();
        for definition in &self.definitions {
            let start = page.length();
            definition.write(&mut page);
            places.push(start..page.length());
        }
        page.paragraph(&self.footer);
        (page.into_text(), places)
    }
}
