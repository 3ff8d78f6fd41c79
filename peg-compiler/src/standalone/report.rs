//! Mistakes and warnings as users get them: with a line and a column, and free of the compiler's tables.

use super::sources::Sources;
use super::spans::{Location, Spans};
use crate::diagnostic::{self, Diagnostics, Place};
use pegsmith_runtime::__private::Excerpt;
use std::error::Error;
use std::fmt::{self, Display, Formatter};
use std::ops::Range;

/// The most mistakes, or warnings, that are listed.
const MOST_LISTED: usize = 100;

/// A mistake in the source of a grammar, or a warning about it.
///
/// It displays as one line, `line:column: message`. If it lies in a library, and not in the grammar's own source, its
/// span, line and column are counted in that library's text, and it displays as `library 1, line:column: message`. The
/// libraries are numbered from 1, in the order in which they were given to `GrammarBuilder::rules`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    message: String,
    /// Its index in [`Sources::texts`].
    source: usize,
    span: Range<usize>,
    line: usize,
    column: usize,
}

impl Diagnostic {
    /// What is wrong, and mostly how to mend it. The wording may change in any release.
    #[must_use]
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The bytes of the source that it is about: mostly one token. It is empty where something is missing.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line on which the span begins, from 1.
    #[must_use]
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, from 1. A tab is one character, and a leading byte-order mark none.
    #[must_use]
    pub fn column(&self) -> usize {
        self.column
    }
}

impl Sources {
    /// The index of the file that `diagnostic` lies in, if it lies in one.
    pub fn file_of(&self, diagnostic: &Diagnostic) -> Option<usize> {
        diagnostic.source.checked_sub(1 + self.libraries.len())
    }
}

impl Display for Diagnostic {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.source > 0 {
            write!(f, "library {}, ", self.source)?;
        }
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

/// Why the source of a grammar was refused.
///
/// It displays each of its [mistakes](Self::mistakes) with the line of the source, and a caret under the place:
///
/// ```text
/// 1:10: there is no rule named `nmae`; did you mean `name`?
/// pub s <- nmae
///          ^
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    mistakes: Vec<Diagnostic>,
    /// For each mistake, its line and the caret.
    excerpts: Vec<String>,
}

impl GrammarError {
    /// The mistakes, in order of place: those in the grammar's own source, and then those in its libraries. There is at
    /// least one, and there are 100 at most.
    #[must_use]
    pub fn mistakes(&self) -> &[Diagnostic] {
        &self.mistakes
    }
}

impl Display for GrammarError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (index, (mistake, excerpt)) in self.mistakes.iter().zip(&self.excerpts).enumerate() {
            write!(f, "{}{mistake}\n{excerpt}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl Error for GrammarError {}

/// Turns the compiler's places into those of the sources.
pub struct Locator<'a> {
    pub sources: &'a Sources,
    pub spans: &'a Spans,
    pub diagnostics: &'a Diagnostics,
}

impl Locator<'_> {
    /// The errors that have been reported.
    pub fn error(&self) -> GrammarError {
        let mistakes = self.in_order(&self.diagnostics.errors);
        let excerpt = |each: &Diagnostic| Excerpt::new(self.text(each.source).as_bytes(), each.span.start).to_string();
        GrammarError { excerpts: mistakes.iter().map(excerpt).collect(), mistakes }
    }

    pub fn in_order<'d>(&self, found: impl IntoIterator<Item = &'d diagnostic::Diagnostic>) -> Vec<Diagnostic> {
        let mut found = Vec::from_iter(found.into_iter().map(|each| (self.location(each.place), &each.message)));
        found.sort_by_key(|(location, _)| (location.source, location.bytes.start));
        found.truncate(MOST_LISTED);
        let mut placed: Vec<Diagnostic> = Vec::new();
        for (Location { source, bytes }, message) in found {
            // Counting goes on from the one before, so that each source is read once.
            let before = placed.last().filter(|before| before.source == source);
            let (from, mut line, mut column) = before.map_or((0, 1, 1), |it| (it.span.start, it.line, it.column));
            let passed = &self.text(source)[from..bytes.start];
            for character in passed.strip_prefix('\u{feff}').filter(|_| from == 0).unwrap_or(passed).chars() {
                (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
            }
            placed.push(Diagnostic { message: message.clone(), source, span: bytes, line, column });
        }
        placed
    }

    fn text(&self, source: usize) -> &str {
        self.sources.texts().nth(source).expect("a place lies in one of the sources")
    }

    fn location(&self, place: Place) -> Location {
        let Some(offset) = place.offset else { return self.spans.location(place.span).clone() };
        let text = self.diagnostics.text_at(offset);
        let bytes = text.token_at(offset - text.start);
        match text.file.as_ref().and_then(|name| self.sources.number_of_file(name)) {
            Some(source) => Location { source, bytes },
            None => self.spans.location_inside(place.span, bytes),
        }
    }
}
