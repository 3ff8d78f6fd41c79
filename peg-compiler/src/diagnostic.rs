//! Errors and warnings as data, where every stage collects them, and helpers for wording them.

use crate::code::Lints;
use crate::handle::Span;
use crate::limits::{Budget, Limits};
use pegsmith_runtime::__private::Excerpt;
use std::collections::BTreeSet;
use std::ops::Range;

/// Where something was written.
#[derive(Clone, Copy)]
pub struct Place {
    /// The token, or for the text form the whole string.
    pub span: Span,
    /// The byte offset in the text form, counted through all its strings and files.
    pub offset: Option<usize>,
    /// Set if this place is a use of a template, which takes the blame for this part of the template's body.
    pub stands_for: Option<PartId>,
}

#[derive(Clone, Copy)]
pub struct PartId(u32);

/// A pattern in a template's body that depends on the template's arguments.
struct Part {
    template: String,
    written: Place,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Place { span, offset: None, stands_for: None }
    }
}

#[derive(Clone)]
pub struct Diagnostic {
    pub place: Place,
    pub message: String,
}

pub struct Warning {
    pub diagnostic: Diagnostic,
    pub kind: WarningKind,
    /// The lint levels of the rule that the warning is about.
    pub lints: Lints,
}

impl Warning {
    /// Whether its rule's lint levels silence it, or else those of the struct, as they would in the Rust compiler.
    pub fn is_allowed(&self, of_struct: &Lints) -> bool {
        let allows = |names: &[&str]| self.lints.allows(names).or(of_struct.allows(names));
        let by_name = match self.kind {
            WarningKind::UnusedRule(_) => allows(&["dead_code", "unused"]),
            WarningKind::Unreachable => allows(&["deprecated"]).or(allows(&["unreachable_patterns", "unused"])),
            WarningKind::Suspect => allows(&["deprecated"]),
        };
        by_name == Some(true) || allows(&["warnings"]) == Some(true)
    }
}

pub enum WarningKind {
    UnusedRule(String),
    /// A pattern that can never match.
    Unreachable,
    /// A pattern that is valid but looks like a slip.
    Suspect,
}

pub type Result<T> = std::result::Result<T, Diagnostic>;

impl Place {
    pub fn says(self, message: impl Into<String>) -> Diagnostic {
        Diagnostic { place: self, message: message.into() }
    }

    pub fn error<T>(self, message: impl Into<String>) -> Result<T> {
        Err(self.says(message))
    }
}

/// The text form's source, which messages quote because a span cannot point into it.
#[derive(Default)]
pub struct SourceText {
    /// The `Place::offset` of its first byte.
    pub start: usize,
    pub text: String,
    /// The path as the user wrote it.
    pub file: Option<String>,
    /// The bytes of each token, in order.
    pub tokens: Vec<Range<usize>>,
}

impl SourceText {
    /// The bytes of the token that begins at `offset`, or else of the character there, if it is part of a token.
    pub fn token_at(&self, offset: usize) -> Range<usize> {
        match self.tokens.get(self.tokens.partition_point(|token| token.end <= offset)) {
            Some(token) if token.start == offset => token.clone(),
            Some(token) if token.start < offset => {
                offset..offset + self.text[offset..].chars().next().map_or(0, char::len_utf8)
            }
            _ => offset..offset,
        }
    }
}

#[derive(Default)]
pub struct Diagnostics {
    pub limits: Limits,
    /// Once this is spent the stages give answers that mean nothing, so nothing more is reported.
    pub budget: Budget,
    /// The budget for finding what a name was meant to be.
    suggestions: Budget,
    sources: Vec<SourceText>,
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Warning>,
    /// What has been reported. A template's body or an untyped rule is examined at each use, but each of its mistakes
    /// is reported once.
    seen: BTreeSet<(Span, Option<usize>, String)>,
    parts: Vec<Part>,
}

impl Diagnostics {
    pub fn within(limits: Limits) -> Diagnostics {
        let (budget, suggestions) = (Budget::new(limits.steps), limits.allowance());
        Diagnostics { limits, budget, suggestions, ..Diagnostics::default() }
    }

    /// Whether it is no use to look for more mistakes.
    pub fn is_full(&self) -> bool {
        self.errors.len() >= self.limits.errors || self.budget.is_spent()
    }

    /// Spends the budget if `count` patterns have been made, and that is far beyond the limit of size. Some that are
    /// made are dropped again, so the exact size is checked later.
    pub fn note_patterns(&self, count: usize) {
        if count / 2 > self.limits.size {
            self.budget.spend(usize::MAX);
        }
    }

    /// Runs `check`, which only warns, on a budget of its own. If that runs out, the rest of its warnings are lost.
    pub fn advise<T>(&mut self, check: impl FnOnce(&mut Diagnostics) -> T) -> T {
        let _rest = self.budget.set_aside(self.limits.optional_steps);
        check(self)
    }

    /// What words the hints of "did you mean".
    pub fn suggester(&self) -> Suggester {
        Suggester(self.suggestions.clone())
    }

    /// Keeps a text, and gives it the offsets after those of the texts so far.
    pub fn add_text(&mut self, text: String, file: Option<String>) -> &mut SourceText {
        let start = self.sources.last().map_or(0, |last| last.start + last.text.len() + 1);
        self.sources.push(SourceText { start, text, file, tokens: Vec::new() });
        self.sources.last_mut().expect("it was added above")
    }

    /// The text that a `Place::offset` lies in.
    pub fn text_at(&self, offset: usize) -> &SourceText {
        &self.sources[self.sources.partition_point(|source| source.start <= offset) - 1]
    }

    /// A place for the pattern `written` in `template` that points at the template's `usage`, so that Rust's own errors
    /// land there. [`Self::report`] maps it back to `written`.
    pub fn place_in_use(&mut self, written: Place, template: &str, usage: Place) -> Place {
        let Ok(id) = u32::try_from(self.parts.len()) else { return written };
        self.parts.push(Part { template: template.into(), written });
        Place { stands_for: Some(PartId(id)), ..usage }
    }

    fn part(&self, place: Place) -> Option<&Part> {
        place.stands_for.map(|PartId(id)| &self.parts[id as usize])
    }

    fn as_written(&self, place: Place) -> Place {
        self.part(place).map_or(place, |part| part.written)
    }

    pub fn report(&mut self, error: Diagnostic) {
        if !self.budget.is_spent() {
            self.refuse(error);
        }
    }

    /// Reports an error even if the budget is spent.
    pub fn refuse(&mut self, mut error: Diagnostic) {
        error.place = self.as_written(error.place);
        if self.is_new(&error) {
            self.errors.push(error);
        }
    }

    /// Reports an error that, inside a template, is the fault of the arguments, and so belongs at the template's use.
    pub fn report_at_use(&mut self, error: Diagnostic) {
        self.report(match self.part(error.place) {
            Some(Part { template, .. }) => Place { stands_for: None, ..error.place }
                .says(format!("in the template `{template}`, with these arguments, {}", error.message)),
            None => error,
        });
    }

    /// Warns of a pattern that is sound but looks like a slip, in a rule with these `lints`.
    pub fn suspect(&mut self, diagnostic: Diagnostic, lints: &Lints) {
        self.warn(Warning { diagnostic, kind: WarningKind::Suspect, lints: lints.clone() });
    }

    /// Warns of a pattern that can never match, in a rule with these `lints`.
    pub fn unreachable(&mut self, diagnostic: Diagnostic, lints: &Lints) {
        self.warn(Warning { diagnostic, kind: WarningKind::Unreachable, lints: lints.clone() });
    }

    pub fn warn(&mut self, mut warning: Warning) {
        warning.diagnostic.place = self.as_written(warning.diagnostic.place);
        if !self.budget.is_spent() && self.is_new(&warning.diagnostic) {
            self.warnings.push(warning);
        }
    }

    fn is_new(&mut self, Diagnostic { place, message }: &Diagnostic) -> bool {
        self.seen.insert((place.span, place.offset, message.clone()))
    }

    /// The message, and for the text form the line with a caret.
    pub fn render(&self, Diagnostic { place, message }: &Diagnostic) -> String {
        let Some(offset) = place.offset else { return message.clone() };
        let source = self.text_at(offset);
        let offset = offset - source.start;
        let before = &source.text[..offset];
        let line = before.matches('\n').count() + 1;
        let heading = match &source.file {
            Some(file) => {
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                format!("{}:{line}:{column}", file.escape_debug())
            }
            None => format!("line {line} of the grammar's text"),
        };
        format!("{message}\n{heading}:\n{}", Excerpt::new(source.text.as_bytes(), offset))
    }
}

/// The candidate most like `name`, if one is close enough to have been meant.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (length, own) = (name.chars().count(), compared(name).count());
    let allowed = length.div_ceil(3).min(length.saturating_sub(1));
    let is_about_as_long = |candidate: &&str| compared(candidate).count().abs_diff(own) <= allowed;
    let scored =
        candidates.into_iter().filter(is_about_as_long).map(|candidate| (edit_distance(name, candidate), candidate));
    scored.filter(|&(distance, _)| distance <= allowed).min_by_key(|&(distance, _)| distance).map(|(_, name)| name)
}

pub struct Suggester(Budget);

impl Suggester {
    /// "; did you mean `x`?", or else `otherwise`.
    pub fn suggest<'a>(&self, name: &str, candidates: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
        let candidates =
            candidates.into_iter().take_while(|candidate| self.0.spend(cost_of_comparing(name, candidate)));
        let near = nearest(name, candidates).filter(|_| !self.0.is_spent());
        near.map_or_else(|| format!("; {otherwise}"), |near| format!("; did you mean `{near}`?"))
    }
}

/// How many characters of a name are compared.
const COMPARED: usize = 64;

fn compared(name: &str) -> impl Iterator<Item = char> {
    name.chars().flat_map(char::to_lowercase).take(COMPARED)
}

/// The steps that [`edit_distance`] takes.
pub fn cost_of_comparing(a: &str, b: &str) -> usize {
    4 + a.len().min(COMPARED) * b.len().min(COMPARED) / 8
}

/// How many insertions, deletions, replacements and swaps of neighbours turn `a` into `b`, ignoring case.
pub fn edit_distance(a: &str, b: &str) -> usize {
    let [a, b] = [a, b].map(|name| Vec::from_iter(compared(name)));
    // The rows for `a` up to the character before the last, up to the last, and up to the one at hand.
    let mut rows: [[usize; COMPARED + 1]; 3] = [std::array::from_fn(|j| j); 3];
    for i in 1..=a.len() {
        let (earlier, last, row) = ((i + 1) % 3, (i + 2) % 3, i % 3);
        rows[row][0] = i;
        for j in 1..=b.len() {
            let replaced = rows[last][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            rows[row][j] = replaced.min(rows[last][j].min(rows[row][j - 1]) + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                rows[row][j] = rows[row][j].min(rows[earlier][j - 2] + 1);
            }
        }
    }
    rows[a.len() % 3][b.len()]
}

/// "1 value", "2 values", "no value".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
