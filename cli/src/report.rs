//! Errors, warnings and notes on standard error.

use crate::escape;
use crate::input::Document;
use crate::status::Stop;
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use std::fmt::Display;
use std::io::Write;
use std::ops::Range;

/// How many characters of a line are shown before a place, in it, and after it.
const MARGIN: usize = 40;

/// Something to say of a place in a text.
pub struct Message<'a> {
    name: &'a str,
    text: &'a str,
    span: Range<usize>,
    line: usize,
    column: usize,
    words: &'a str,
    help: Option<&'a str>,
}

impl<'a> Message<'a> {
    pub fn at(document: &'a Document, span: Range<usize>, words: &'a str) -> Self {
        let Document { name, text } = document;
        let before = &text[..span.start];
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&character| character != '\n').count() + 1;
        Message { name, text, span, line, column, words, help: None }
    }

    /// That of an `error` in parsing `text`.
    pub fn of(error: &'a pegsmith::Error, name: &'a str, text: &'a str) -> Self {
        let is_last_break = matches!(&text[error.offset()..], "\n" | "\r\n");
        let help = is_last_break.then_some("this line break ends the input; let the grammar take it, or leave it out");
        Message {
            name,
            text,
            span: error.span(),
            line: error.line(),
            column: error.column(),
            words: error.message(),
            help,
        }
    }

    /// The same, where the text is a part of a file and has so many `lines` before it.
    pub fn below(self, lines: usize) -> Self {
        Message { line: self.line + lines, ..self }
    }

    pub fn error(self) {
        self.print(Level::ERROR, "error");
    }

    pub fn warning(self) {
        self.print(Level::WARNING, "warning");
    }

    fn print(self, level: Level, kind: &str) {
        let (excerpt, span) = self.excerpt();
        // With the place first, editors can go to it.
        let level = level.with_name(format!("{}:{}:{}: {kind}", self.name, self.line, self.column));
        let snippet = Snippet::source(&excerpt).line_start(self.line).annotation(AnnotationKind::Primary.span(span));
        let group = level.primary_title(escape::lines(self.words)).element(snippet);
        print(group.elements(self.help.map(|help| Level::HELP.message(help))), "\n");
    }

    /// What is shown of the line on which the span begins, and where the span lies in that.
    fn excerpt(&self) -> (String, Range<usize>) {
        let before = &self.text[..self.span.start];
        let shown = before.char_indices().rev().take_while(|&(_, character)| character != '\n').take(MARGIN);
        let start = shown.last().map_or(before.len(), |(start, _)| start);
        let inside = beginning(&self.text[self.span.clone()]);
        let after = beginning(&self.text[self.span.start + inside.len()..]);
        let rest = &self.text[self.span.start + inside.len() + after.len()..];

        let cut = |is_whole: bool| if is_whole { "" } else { "..." };
        let mut excerpt =
            format!("{}{}", cut(start == 0 || before[..start].ends_with('\n')), escape::line(&before[start..]));
        let span = excerpt.len()..excerpt.len() + escape::line(inside).len();
        excerpt.extend([&*escape::line(inside), &escape::line(after), cut(beginning(rest).is_empty())]);
        (excerpt, span)
    }
}

/// The first characters of `text`, up to the end of its line.
fn beginning(text: &str) -> &str {
    let ends_line = |at: usize| text[at..].starts_with('\n') || text[at..].starts_with("\r\n");
    let mut starts = text.char_indices().enumerate();
    starts.find(|&(count, (at, _))| count == MARGIN || ends_line(at)).map_or(text, |(_, (at, _))| &text[..at])
}

/// Reports an error that has no place.
pub fn error(words: impl Display) -> Stop {
    say(Level::ERROR, words);
    Stop::Reported
}

pub fn warning(words: impl Display) {
    say(Level::WARNING, words);
}

pub fn note(words: impl Display) {
    say(Level::NOTE, words);
}

fn say(level: Level, words: impl Display) {
    print(Group::with_title(level.primary_title(escape::lines(&words.to_string()))), "");
}

fn print(group: Group, gap: &str) {
    // The stream takes the colours out where they are not wanted. If it is closed, there is no one left to tell.
    let mut stream = anstream::AutoStream::new(Vec::new(), anstream::AutoStream::choice(&std::io::stderr()));
    _ = writeln!(stream, "{}{gap}", Renderer::styled().render(&[group]));
    _ = std::io::stderr().write_all(&stream.into_inner());
}
