//! Names what people often write in JSON, though it is not JSON.

use crate::__private::runtime::{Wording, reworded};
use crate::{Error, ErrorKind};

/// How many bytes of prose may stand before a Markdown fence. A stream with many errors must not search all that it
/// holds for each.
const LONGEST_PREAMBLE: usize = 4096;

/// Gives an error a message that names the slip, if it is a usual one.
#[derive(Clone, Copy)]
pub struct Slips;

impl Wording<str> for Slips {
    #[inline]
    fn reword(error: Error, text: &str) -> Error {
        match slip(&error, text) {
            Some(message) => reworded(error, message),
            None => error,
        }
    }
}

/// The same for JSON Lines, where no other line has a part in an error.
#[derive(Clone, Copy)]
pub struct LineSlips;

impl Wording<str> for LineSlips {
    #[inline]
    fn reword(error: Error, text: &str) -> Error {
        let Some((before, rest)) = text.split_at_checked(error.offset()) else { return error };
        if error.kind() == ErrorKind::Mismatch && rest.starts_with('\n') && !ends_in_string(before) {
            return reworded(error, "the line ends before its value does; in JSON Lines each value stands on one line");
        }
        let line_end = rest.find('\n').map_or(text.len(), |length| before.len() + length + 1);
        Slips::reword(error, &text[..line_end])
    }
}

#[inline]
fn slip(error: &Error, text: &str) -> Option<&'static str> {
    let (before, rest) = text.split_at_checked(error.offset()).filter(|_| error.kind() == ErrorKind::Mismatch)?;
    if rest.is_empty() {
        return None;
    } else if ends_in_string(before) {
        return rest.starts_with(['\r', '\n']).then_some("a line break in a string; close the string, or write `\\n`");
    }
    let expects = |what| error.expected().any(|expected| expected == what);
    let (wants_string, wants_value) = (expects("'\"'"), expects("'['"));
    let word = rest.split(|each: char| !each.is_alphanumeric() && each != '_' && each != '$').next()?;
    let is_word = |known: &&str| known.eq_ignore_ascii_case(word);
    let is_near_literal = |literal: &&str| is_word(literal) || literal.starts_with(word);
    Some(if is_fence(rest) || (before.trim().is_empty() && has_fence_soon(rest)) {
        "this is Markdown, with a code fence; give only the JSON that stands inside the fence"
    } else if ["//", "/*", "#"].iter().any(|sign| rest.starts_with(sign)) {
        "JSON has no comments; remove this one"
    } else if rest.starts_with([']', '}']) && before.trim_end().ends_with(',') {
        "JSON allows no trailing comma; remove the one before this bracket"
    } else if (wants_value || before.ends_with('-')) && ["NaN", "Infinity", "Inf"].iter().any(is_word) {
        "JSON has no NaN or Infinity; write null or a string"
    } else if !wants_string || (word.is_empty() && !rest.starts_with(['\'', '`', '‘', '“'])) {
        return None;
    } else if !wants_value {
        "a key needs double quotes"
    } else if word.is_empty() || !["true", "false", "null", "none", "undefined"].iter().any(is_near_literal) {
        "a string needs double quotes"
    } else {
        return None;
    })
}

#[inline]
fn is_fence(text: &str) -> bool {
    ["```", "~~~"].iter().any(|fence| text.starts_with(fence))
}

#[inline]
fn has_fence_soon(text: &str) -> bool {
    let end = (0..=LONGEST_PREAMBLE.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
    text[..end].split_whitespace().any(is_fence)
}

/// `text` is the beginning of a document. No string holds a line break, so only the last line counts.
#[inline]
fn ends_in_string(text: &str) -> bool {
    let last_line = text.rsplit('\n').next().unwrap_or(text);
    let (mut bytes, mut is_inside) = (last_line.bytes(), false);
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => is_inside = !is_inside,
            b'\\' => _ = bytes.next(),
            _ => {}
        }
    }
    is_inside
}
