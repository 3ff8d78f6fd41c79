//! Finds the comments, which pest's parser passes over, and spells them so that Rust reads them as comments too.

use pest::iterators::Pairs;
use pest_meta::parser::Rule as Meta;
use std::collections::VecDeque;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    /// `/* */`, on one line.
    Block,
    /// `///`
    RuleDoc,
    /// `//!`
    GrammarDoc,
}

/// One line of a comment.
#[derive(Clone)]
pub struct Comment {
    pub style: Style,
    /// Without its signs.
    text: String,
    pub begins_line: bool,
    pub follows_empty_line: bool,
}

impl Comment {
    /// A comment of the converter's own, in lines of at most `width` columns.
    pub fn wrapped(text: &str, width: usize) -> Vec<Comment> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split_whitespace().map(harmless) {
            match lines.last_mut() {
                Some(line) if "// ".len() + line.chars().count() + word.chars().count() <= width => {
                    *line += &format!(" {word}");
                }
                _ => lines.push(format!(" {word}")),
            }
        }
        let comment = |text| Comment { style: Style::Line, text, begins_line: true, follows_empty_line: false };
        lines.into_iter().map(comment).collect()
    }

    pub fn spelling(&self) -> String {
        let text = &self.text;
        match self.style {
            Style::RuleDoc | Style::GrammarDoc => format!("///{text}"),
            // Rust would take these for documentation.
            Style::Line if text.starts_with(['/', '!']) => format!("// {text}"),
            Style::Block if text.starts_with(['*', '!']) => format!("/* {text}*/"),
            Style::Line => format!("//{text}"),
            Style::Block => format!("/*{text}*/"),
        }
    }
}

/// The comments around a part of a rule.
#[derive(Clone, Default)]
pub struct Notes {
    pub before: Vec<Comment>,
    pub after: Vec<Comment>,
}

impl Notes {
    pub fn is_empty(&self) -> bool {
        self.before.is_empty() && self.after.is_empty()
    }
}

/// The comments that have no place yet, each with its offset.
pub struct Comments(VecDeque<(usize, Comment)>);

impl Comments {
    pub fn find(source: &str, pairs: Pairs<Meta>) -> Comments {
        let mut comments = Comments(VecDeque::new());
        let mut at = 0;
        for pair in pairs.flatten() {
            let span = pair.as_span().start()..pair.as_span().end();
            let style = match pair.as_rule() {
                Meta::string | Meta::character => None,
                Meta::line_doc => Some(Style::RuleDoc),
                Meta::grammar_doc => Some(Style::GrammarDoc),
                _ => continue,
            };
            comments.scan(source, at..span.start);
            if let Some(style) = style {
                comments.add(source, span.start, style, pair.as_str()[3..].trim_end());
            }
            at = span.end;
        }
        comments.scan(source, at..source.len());
        comments
    }

    /// Adds those in a stretch without literals, where only a comment can have a slash.
    fn scan(&mut self, source: &str, mut range: Range<usize>) {
        let (base, ends) = (range.start, block_ends(source[range.clone()].as_bytes()));
        while let Some(offset) = source[range.clone()].find('/') {
            let start = range.start + offset;
            let rest = &source[start..range.end];
            let length = if rest.starts_with("/*") {
                ends[start - base + 2].map(|end| base + end - start)
            } else {
                rest.find('\n')
            };
            let length = length.unwrap_or(rest.len());
            let whole = &rest[..length];
            match whole.strip_prefix("/*").map(|inside| inside.strip_suffix("*/").unwrap_or(inside)) {
                Some(inside) if is_plain_block(inside) => self.add(source, start, Style::Block, inside),
                Some(inside) => self.add_lines(source, start, inside),
                None => self.add(source, start, Style::Line, whole.get(2..).unwrap_or_default().trim_end()),
            }
            range.start = start + length;
        }
    }

    fn add(&mut self, source: &str, start: usize, style: Style, text: &str) {
        let before = source[..start].trim_end_matches([' ', '\t']);
        let begins_line = before.is_empty() || before.ends_with('\n') || style == Style::RuleDoc;
        let follows_empty_line = follows_empty_line(source, start);
        self.0.push_back((start, Comment { style, text: harmless(text), begins_line, follows_empty_line }));
    }

    /// Adds a block comment as line comments, which can be indented, and which nothing in them can end.
    fn add_lines(&mut self, source: &str, start: usize, inside: &str) {
        let lines = inside.trim().lines().map(|line| line.trim());
        for (index, line) in lines.map(|line| line.strip_prefix("* ").unwrap_or(line)).enumerate() {
            let text = if line.is_empty() || line == "*" { String::new() } else { format!(" {line}") };
            if index == 0 {
                self.add(source, start, Style::Line, &text);
            } else {
                let text = harmless(&text);
                let comment = Comment { style: Style::Line, text, begins_line: true, follows_empty_line: false };
                self.0.push_back((start, comment));
            }
        }
    }

    /// Takes those that begin before `end`.
    pub fn before(&mut self, end: usize) -> Vec<Comment> {
        let count = self.0.iter().take_while(|(start, _)| *start < end).count();
        self.0.drain(..count).map(|(_, comment)| comment).collect()
    }

    /// Takes those before `end` that trail something on its line.
    pub fn trailing(&mut self, end: usize) -> Vec<Comment> {
        let last = self.0.iter().take_while(|(start, comment)| *start < end && !comment.begins_line).last();
        last.map(|(start, _)| start + 1).map_or_else(Vec::new, |end| self.before(end))
    }
}

pub fn follows_empty_line(source: &str, start: usize) -> bool {
    let before = &source[..start];
    before[before.trim_end().len()..].matches('\n').count() > 1
}

fn is_plain_block(inside: &str) -> bool {
    !inside.contains('\n') && !inside.contains("/*") && !inside.contains("*/") && !inside.ends_with('/')
}

/// For each offset, where a block comment that is open there ends. They nest, but in pest an inner one that is never
/// closed is mere text, so this goes from the right.
fn block_ends(bytes: &[u8]) -> Vec<Option<usize>> {
    let mut ends = vec![None; bytes.len() + 1];
    for at in (0..bytes.len()).rev() {
        ends[at] = match &bytes[at..] {
            [b'*', b'/', ..] => Some(at + 2),
            [b'/', b'*', ..] => ends[ends[at + 2].unwrap_or(at + 1)],
            _ => ends[at + 1],
        };
    }
    ends
}

/// Escapes what Rust refuses in a comment, or what an editor might take for the end of the line.
fn harmless(text: &str) -> String {
    let is_harmful =
        |c: char| c.is_control() && c != '\t' || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars().map(|c| if is_harmful(c) { c.escape_default().to_string() } else { c.to_string() }).collect()
}
