//! Why a pattern was refused.

use crate::notation::{MAX_DEPTH, MAX_LENGTH, NAMED_CLASSES};
use alloc::{boxed::Box, string::String};
use core::{fmt, ops::Range};
use pegsmith_runtime::__private::Excerpt;

/// What is wrong with a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GlobErrorKind {
    /// A `{` without its `}`.
    UnclosedBrace,
    /// A `[` without its `]`.
    UnclosedClass,
    /// A `}` without its `{`.
    StrayBrace,
    /// A `\` with nothing after it.
    TrailingBackslash,
    /// Braces around fewer than two branches.
    TooFewBranches,
    /// A `**` that is not a whole segment, or three or more stars in a row.
    MisplacedGlobstar,
    /// A range that runs backwards, such as `[z-a]`.
    ReversedRange,
    /// A `[:name:]` that is not one of POSIX's.
    UnknownClass,
    /// A pattern of more than 64 KiB.
    TooLong,
    /// Braces and extended groups nested more than 256 deep.
    TooDeep,
    /// An extended group, such as `@(`, without its `)`.
    UnclosedGroup,
    /// A separator inside an extended group.
    SlashInGroup,
    /// A `**` inside an extended group.
    GlobstarInGroup,
}

/// A refused pattern. It displays as the cause, a hint at what was meant, and the pattern with a caret under the
/// place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlobError {
    kind: GlobErrorKind,
    span: Range<usize>,
    index: Option<usize>,
    pattern: Box<str>,
}

/// The most bytes of a pattern that a hint repeats.
pub(crate) const LONGEST_QUOTE: usize = 72;

impl GlobError {
    pub(crate) fn new(kind: GlobErrorKind, span: Range<usize>, pattern: &str) -> Self {
        GlobError { kind, span, index: None, pattern: pattern.into() }
    }

    /// Places the error in entry `index` of a set, which may have a `!` before the glob.
    pub(crate) fn in_set(self, index: usize, entry: &str) -> Self {
        let shift = entry.len() - self.pattern.len();
        let span = self.span.start + shift..self.span.end + shift;
        GlobError { index: Some(index), ..GlobError::new(self.kind, span, entry) }
    }

    /// What is wrong.
    pub fn kind(&self) -> GlobErrorKind {
        self.kind
    }

    /// The offending bytes of the pattern. In a set they count a leading `!`.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Which pattern of a set is wrong, from 0; `None` for a glob by itself.
    pub fn index(&self) -> Option<usize> {
        self.index
    }

    /// Writes the pattern with `replacement` at the place or, if that is long, the replacement alone.
    fn suggest(&self, f: &mut fmt::Formatter<'_>, replacement: &str) -> fmt::Result {
        if self.pattern.len() > LONGEST_QUOTE {
            return quote(f, &[replacement]);
        }
        let after = &self.pattern[self.span.end..];
        let (segment, rest) = after.split_at(after.find(['/', '{', '[', '\\']).unwrap_or(after.len()));
        // In `**a**` the later stars are as wrong as the first.
        let mut segment = String::from(segment);
        while self.kind == GlobErrorKind::MisplacedGlobstar && segment.contains("**") {
            segment = segment.replace("**", "*");
        }
        quote(f, &[&self.pattern[..self.span.start], replacement, &segment, rest])
    }

    fn explain_globstar(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let before = &self.pattern[..self.span.start];
        let starts_segment = before.is_empty() || before.ends_with('/') || (self.index.is_some() && before == "!");
        let ends_segment = matches!(self.pattern.as_bytes().get(self.span.end), None | Some(b'/'));
        let crossing = match (starts_segment, ends_segment) {
            (true, true) => "**",
            (true, false) => "**/*",
            (false, true) => "*/**",
            (false, false) => "*/**/*",
        };
        f.write_str(if self.span.len() > 2 { "too many stars in a row" } else { "`**` must be a whole segment" })?;
        f.write_str(": write ")?;
        self.suggest(f, crossing)?;
        f.write_str(" to cross directories, or ")?;
        self.suggest(f, "*")?;
        f.write_str(" to stay in one")
    }

    fn explain(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let place = &self.pattern[self.span()];
        match self.kind {
            GlobErrorKind::UnclosedBrace => f.write_str(r"unclosed `{`: add a `}`, or write `\{` for the character"),
            GlobErrorKind::UnclosedClass if matches!(place, "[]" | "[!]" | "[^]") => f.write_str(
                r"unclosed `[`: a `]` that comes first is a member, so add another, or write `\[` for the character",
            ),
            GlobErrorKind::UnclosedClass => f.write_str(r"unclosed `[`: add a `]`, or write `\[` for the character"),
            GlobErrorKind::StrayBrace => f.write_str(r"`}` closes nothing: add a `{`, or write `\}` for the character"),
            GlobErrorKind::TrailingBackslash => {
                f.write_str(r"the last `\` escapes nothing: write `/` for a separator, or `\\` for the character")
            }
            GlobErrorKind::TooFewBranches if is_shell_range(place) => f.write_str(
                r"braces need two or more branches, and take no range: list them, as in `{1,2,3}`, or use a class, `[1-3]`",
            ),
            GlobErrorKind::TooFewBranches => {
                f.write_str("braces need two or more branches: ")?;
                let (before, after) = (&self.pattern[..self.span.start], &self.pattern[self.span.end..]);
                let joins_stars = (before.ends_with('*') && place.starts_with("{*"))
                    || (after.starts_with('*') && place.ends_with("*}"));
                if joins_stars {
                    f.write_str("remove them and one of the stars that then meet")?;
                } else if place.len() > 2 && self.pattern.len() <= LONGEST_QUOTE {
                    f.write_str("write ")?;
                    self.suggest(f, &place[1..place.len() - 1])?;
                } else {
                    f.write_str("remove them")?;
                }
                f.write_str(r", add a branch after a `,`, or write `\{` and `\}` for the characters")
            }
            GlobErrorKind::MisplacedGlobstar => self.explain_globstar(f),
            GlobErrorKind::ReversedRange => {
                let low_length = place.chars().take(1 + usize::from(place.starts_with('\\'))).map(char::len_utf8).sum();
                f.write_str("the range runs backwards: write ")?;
                let high = &place[low_length + 1..];
                // These two would negate a class that they began, and the bracket would close one that it did not.
                let escape = |end: &str, special: &[&str]| if special.contains(&end) { "\\" } else { "" };
                let low = &place[..low_length];
                quote(f, &[escape(high, &["!", "^"]), high, "-", escape(low, &["]"]), low])?;
                f.write_str(r", or `\-` for a hyphen")
            }
            GlobErrorKind::UnknownClass => {
                f.write_str("unknown class name: use one of")?;
                NAMED_CLASSES
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, (name, _))| write!(f, "{} `{name}`", if index == 0 { "" } else { "," }))
            }
            GlobErrorKind::TooLong => {
                write!(f, "the pattern is longer than {MAX_LENGTH} bytes: split it, and match a `GlobSet`")
            }
            GlobErrorKind::TooDeep if place.ends_with(')') => {
                write!(f, "groups nest more than {MAX_DEPTH} deep: write `@(a|b|c)` for `@(a|@(b|c))`")
            }
            GlobErrorKind::TooDeep => {
                write!(f, "braces nest more than {MAX_DEPTH} deep: write `{{a,b,c}}` for `{{a,{{b,c}}}}`")
            }
            GlobErrorKind::UnclosedGroup => write!(f, r"unclosed `{place}`: add a `)`, or write `\(` for the character"),
            GlobErrorKind::SlashInGroup => f.write_str(
                "an extended group matches within one name, so it holds no separator: for a choice of paths, write \
                 braces, as in `{a/b,c}`",
            ),
            GlobErrorKind::GlobstarInGroup => {
                f.write_str("an extended group matches within one name, so it holds no `**`: write `*`")
            }
        }
    }
}

/// Whether `braces` is like a shell's `{1..3}`.
fn is_shell_range(braces: &str) -> bool {
    let is_end = |end: &str| !end.is_empty() && end.chars().all(|c| c.is_ascii_alphanumeric());
    braces.trim_matches(['{', '}']).split_once("..").is_some_and(|(low, high)| is_end(low) && is_end(high))
}

/// Writes parts of a pattern between backticks, with control characters made harmless.
pub(crate) fn quote(f: &mut fmt::Formatter<'_>, parts: &[&str]) -> fmt::Result {
    f.write_str("`")?;
    for c in parts.iter().flat_map(|part| part.chars()) {
        if matches!(c, '\\' | '\'' | '"') { write!(f, "{c}") } else { write!(f, "{}", c.escape_debug()) }?;
    }
    f.write_str("`")
}

impl fmt::Display for GlobError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.explain(f)?;
        write!(f, "\n{}", Excerpt::new(self.pattern.as_bytes(), self.span.start))
    }
}

impl core::error::Error for GlobError {}
