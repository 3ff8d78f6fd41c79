//! What stands at the place of an error.

use super::farthest::Expected;
use super::place::{BYTE_ORDER_MARK, characters};
use crate::compat::LONGEST_CHARACTER;
use alloc::{format, string::String};
use core::{iter, ops::Range};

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
#[derive(Clone, Copy)]
pub(crate) enum Found<'a> {
    /// Nothing, under this name.
    End(&'static str),
    Character(char),
    Byte(u8),
    ByteOrderMark,
    /// In bytes, where a unit is only the first byte of the mark.
    StartOfByteOrderMark,
    Word(&'a [u8]),
    Keyword(&'a [u8]),
}

impl Found<'_> {
    /// How many bytes of the input it stands for.
    pub(crate) fn length(self) -> usize {
        match self {
            Found::End(_) => 0,
            Found::Character(character) => character.len_utf8(),
            Found::Byte(_) | Found::StartOfByteOrderMark => 1,
            Found::ByteOrderMark => BYTE_ORDER_MARK.len(),
            Found::Word(text) | Found::Keyword(text) => text.len(),
        }
    }

    pub(crate) fn append_to(self, message: &mut String) {
        match self {
            Found::End(name) => *message += name,
            Found::Character(character) if u8::try_from(character).is_ok_and(needs_no_escape) => {
                message.extend(['\'', character, '\'']);
            }
            Found::Character(character) => *message += &format!("{character:?}"),
            Found::Byte(byte) => *message += &format!("byte 0x{byte:02x}"),
            Found::ByteOrderMark => *message += "a byte-order mark",
            Found::StartOfByteOrderMark => *message += "byte 0xef, which begins a byte-order mark",
            Found::Word(text) => append_quoted(message, text),
            Found::Keyword(text) => {
                append_quoted(message, text);
                *message += ", which is a reserved keyword";
            }
        }
    }
}

impl<'a> Subject<'a> {
    /// The word or character at `at`, where these things were `expected`.
    pub(crate) fn found(&self, at: usize, expected: &[Expected]) -> Found<'a> {
        let rest = &self.bytes[at..self.limit.unwrap_or(self.bytes.len())];
        let (unit, word) = (unit(rest, self.is_text), &rest[..rest.len().min((self.word_end)(at) - at)]);
        if rest.is_empty() && self.limit.is_some() {
            Found::End(END_OF_WINDOW)
        } else if rest.starts_with(BYTE_ORDER_MARK) && self.is_text {
            Found::ByteOrderMark
        } else if rest.starts_with(BYTE_ORDER_MARK) && at == 0 {
            Found::StartOfByteOrderMark
        } else if word.len() > unit.length() {
            Found::Word(word)
        } else {
            near_miss(rest, expected).map_or(unit, Found::Word)
        }
    }

    /// The word that begins the `refused` text, unless it goes on past that.
    pub(crate) fn keyword(&self, refused: Range<usize>) -> Option<Found<'a>> {
        let rest = &self.bytes[refused.start..];
        let length = match (self.word_end)(refused.start) - refused.start {
            0 => rest
                .iter()
                .take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii())
                .count(),
            length => length,
        };
        (1..=refused.len()).contains(&length).then(|| Found::Keyword(&rest[..length]))
    }
}

fn first_character(bytes: &[u8]) -> Option<char> {
    match *bytes.first()? {
        byte @ ..0x80 => Some(byte.into()),
        _ => characters(&bytes[..bytes.len().min(LONGEST_CHARACTER)]).next()?.ok(),
    }
}

fn unit(rest: &[u8], is_text: bool) -> Found<'static> {
    let Some(&byte) = rest.first() else { return Found::End("end of input") };
    first_character(rest).filter(|_| is_text || byte.is_ascii_graphic()).map_or(Found::Byte(byte), Found::Character)
}

/// The word at the start of `rest`, if an expected literal begins with the same letter. To show only that letter
/// would look as if it had been right.
fn near_miss<'a>(rest: &'a [u8], expected: &[Expected]) -> Option<&'a [u8]> {
    const SHOWN: usize = 24;
    let letter_at = |at: usize| first_character(&rest[at..]).filter(|character| character.is_alphanumeric());
    let first = letter_at(0)?;
    let mut literals = expected.iter().filter_map(|what| what.strip_prefix('"'));
    let begins_alike = |text: &str| text.starts_with(|own: char| own.eq_ignore_ascii_case(&first));
    let ends = iter::successors(Some(first.len_utf8()), |&at| Some(at + letter_at(at)?.len_utf8()));
    literals.any(begins_alike).then(|| Some(&rest[..ends.take(SHOWN).last()?]))?
}

/// Whether `byte` stands for itself between either kind of quotes.
fn needs_no_escape(byte: u8) -> bool {
    matches!(byte, b' '..=b'~') && !matches!(byte, b'"' | b'\'' | b'\\')
}

/// `text` in quotes, cut short if it is long.
pub(crate) fn quoted(text: &[u8]) -> String {
    let mut shown = String::new();
    append_quoted(&mut shown, text);
    shown
}

fn append_quoted(message: &mut String, text: &[u8]) {
    const SHOWN: usize = 40;
    if text.len() <= SHOWN && text.iter().copied().all(needs_no_escape) {
        message.push('"');
        message.extend(text.iter().copied().map(char::from));
        return message.push('"');
    }
    let text = String::from_utf8_lossy(&text[..text.len().min(LONGEST_CHARACTER * (SHOWN + 1))]);
    *message += &match text.char_indices().nth(SHOWN) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    };
}
