//! What stands at the place of an error.

use super::place::{BYTE_ORDER_MARK, characters};
use alloc::{boxed::Box, format, string::String};
use core::ops::Range;

/// What errors call the place where the text of a `|>` ends.
pub const END_OF_WINDOW: &str = "the end of the enclosed part";

/// An input, as errors see it.
#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) is_text: bool,
    /// Where the text of the `|>` ends that the error lies in.
    pub(crate) limit: Option<usize>,
    /// The end of the run of word characters from an offset.
    pub(crate) word_end: &'a dyn Fn(usize) -> usize,
}

/// What a message says was found.
pub(crate) struct FoundText {
    pub(crate) shown: String,
    /// How many bytes of the input it stands for.
    pub(crate) length: usize,
}

impl Subject<'_> {
    /// The word or character at `at`, where these things were `expected`.
    pub(crate) fn found(&self, at: usize, expected: &[Box<str>]) -> FoundText {
        let rest = &self.bytes[at..self.limit.unwrap_or(self.bytes.len())];
        let (unit, word) = (unit(rest, self.is_text), &rest[..rest.len().min((self.word_end)(at) - at)]);
        if rest.is_empty() && self.limit.is_some() {
            FoundText { shown: END_OF_WINDOW.into(), length: 0 }
        } else if rest.starts_with(BYTE_ORDER_MARK) && self.is_text {
            FoundText { shown: "a byte-order mark".into(), ..unit }
        } else if rest.starts_with(BYTE_ORDER_MARK) && at == 0 {
            FoundText { shown: format!("{}, which begins a byte-order mark", unit.shown), ..unit }
        } else if word.len() > unit.length {
            FoundText { shown: quoted(word), length: word.len() }
        } else {
            near_miss(rest, expected).unwrap_or(unit)
        }
    }

    /// The word that begins the `refused` text, unless it goes on past that.
    pub(crate) fn keyword(&self, refused: Range<usize>) -> Option<FoundText> {
        let rest = &self.bytes[refused.start..];
        let length = match (self.word_end)(refused.start) - refused.start {
            0 => rest
                .iter()
                .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii())
                .count(),
            length => length,
        };
        let shown = format!("{}, which is a reserved keyword", quoted(&rest[..length]));
        (1..=refused.len()).contains(&length).then_some(FoundText { shown, length })
    }
}

fn unit(rest: &[u8], is_text: bool) -> FoundText {
    match characters(&rest[..rest.len().min(if is_text { 4 } else { 1 })]).next() {
        None => FoundText { shown: "end of input".into(), length: 0 },
        Some(Ok(character)) if is_text || character.is_ascii_graphic() => {
            FoundText { shown: format!("{character:?}"), length: character.len_utf8() }
        }
        Some(_) => FoundText { shown: format!("byte 0x{:02x}", rest[0]), length: 1 },
    }
}

/// The word at the start of `rest`, if an expected literal begins with the same letter. To show only that letter
/// would look as if it had been right.
fn near_miss(rest: &[u8], expected: &[Box<str>]) -> Option<FoundText> {
    const SHOWN: usize = 24;
    let start = &rest[..rest.len().min(4 * SHOWN)];
    let word: String = characters(start).map_while(|c| c.ok().filter(|c| c.is_alphanumeric())).take(SHOWN).collect();
    let first = word.chars().next()?;
    let mut literals = expected.iter().filter_map(|what| what.strip_prefix('"'));
    let begins_alike = |text: &str| text.starts_with(|own: char| own.eq_ignore_ascii_case(&first));
    literals.any(begins_alike).then(|| FoundText { shown: format!("{word:?}"), length: word.len() })
}

/// `text` in quotes, cut short if it is long.
pub(crate) fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 40;
    let text = String::from_utf8_lossy(&text[..text.len().min(4 * SHOWN + 4)]);
    match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
