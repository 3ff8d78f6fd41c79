//! A line of input with a caret under one place, safe to print on a terminal.

use super::place::{BYTE_ORDER_MARK, characters};
use alloc::string::String;
use core::fmt::{self, Display, Formatter, Write};
use core::ops::Range;

/// How many bytes are shown on each side of the place.
const MARGIN: usize = 60;

/// Displays two lines, with no newline at the end: the text around an offset, and a caret under it.
pub struct Excerpt<'a> {
    text: &'a [u8],
    offset: usize,
}

impl<'a> Excerpt<'a> {
    /// An offset past the end is taken as the end.
    pub fn new(text: &'a [u8], offset: usize) -> Self {
        Excerpt { text, offset: offset.min(text.len()) }
    }

    /// The line up to the place, and whether its start was cut off.
    fn before(&self) -> (&'a [u8], bool) {
        let before = &self.text[..self.offset];
        let before = before.strip_prefix(BYTE_ORDER_MARK).unwrap_or(before);
        let window = &before[before.len().saturating_sub(MARGIN)..];
        match window.iter().rposition(|&byte| byte == b'\n') {
            Some(newline) => (&window[newline + 1..], false),
            None if window.len() == before.len() => (window, false),
            None => (&window[window.iter().take(3).take_while(|&&byte| is_continuation(byte)).count()..], true),
        }
    }

    /// The line from the place on, and whether its end was cut off.
    fn after(&self) -> (&'a [u8], bool) {
        let after = &self.text[self.offset..];
        let window = beginning(after, MARGIN);
        match window.iter().position(|&byte| byte == b'\n') {
            Some(newline) => (window[..newline].strip_suffix(b"\r").unwrap_or(&window[..newline]), false),
            None => (window, window.len() < after.len()),
        }
    }
}

impl Display for Excerpt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ((before, cut_start), (after, cut_end)) = (self.before(), self.after());
        let mut line = String::from(if cut_start { "..." } else { "" });
        write_harmless(&mut line, before)?;
        let indent: usize = line.chars().map(width).sum();
        write_harmless(&mut line, after)?;
        write!(f, "{line}{}\n{:indent$}^", if cut_end { "..." } else { "" }, "")
    }
}

/// The first `length` bytes of `text`, and those that finish the last character.
pub(crate) fn beginning(text: &[u8], length: usize) -> &[u8] {
    let finishing = text.iter().skip(length).take(3).take_while(|&&byte| is_continuation(byte)).count();
    &text[..text.len().min(length + finishing)]
}

/// The bytes of the last character of `text`, or of its last line break.
pub(crate) fn last_character(text: &[u8]) -> &[u8] {
    let finishing = text.iter().rev().take(3).take_while(|&&byte| is_continuation(byte)).count();
    &text[text.len().saturating_sub(if text.ends_with(b"\r\n") { 2 } else { finishing + 1 })..]
}

/// The character of `text` that `at` lies inside, or else the empty range there.
pub(crate) fn character_around(text: &[u8], at: usize) -> Range<usize> {
    let end = beginning(text, at).len();
    if end == at { at..at } else { end - last_character(&text[..end]).len()..end }
}

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xc0 == 0x80
}

/// Whether a terminal might act on `character`, or reorder or break the line at it.
#[must_use]
pub fn is_harmful(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// Writes `text` with blanks for tabs, and escapes for control characters and stray bytes.
pub(crate) fn write_harmless(out: &mut dyn Write, text: &[u8]) -> fmt::Result {
    characters(text).try_for_each(|character| match character {
        Ok('\t') => out.write_str("    "),
        Ok(character) if is_harmful(character) => write!(out, "{}", character.escape_default()),
        Ok(character) => out.write_char(character),
        Err(byte) => write!(out, "\\x{byte:02x}"),
    })
}

/// The cells that a terminal gives `character`, by the main blocks of combining and of wide characters.
fn width(character: char) -> usize {
    match u32::from(character) {
        0x300..=0x36f | 0x1ab0..=0x1aff | 0x1dc0..=0x1dff | 0x200b..=0x200d | 0x20d0..=0x20ff => 0,
        0x3099..=0x309a | 0xfe00..=0xfe0f | 0xfe20..=0xfe2f => 0,
        0x1100..=0x115f | 0x2e80..=0x303e | 0x3041..=0xa4cf | 0xac00..=0xd7a3 | 0xf900..=0xfaff => 2,
        0x2705 | 0x2728 | 0x274c | 0x2b50 | 0xfe30..=0xfe6f | 0xff01..=0xff60 | 0xffe0..=0xffe6 => 2,
        0x1f300..=0x1f64f | 0x1f680..=0x1f6ff | 0x1f7e0..=0x1f7eb | 0x1f900..=0x1faff | 0x20000..=0x3fffd => 2,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::{format, string::ToString};

    fn excerpt(before: &str, after: &str) -> String {
        Excerpt::new(format!("{before}{after}").as_bytes(), before.len()).to_string()
    }

    #[test]
    fn the_caret_stands_under_the_place() {
        assert_eq!(excerpt("one\r\ntw", "o\r\nthree"), "two\n  ^");
        assert_eq!(excerpt("\t漢e\u{301}", "x"), "    漢e\u{301}x\n       ^");
        assert_eq!(excerpt("\u{feff}a", ""), "a\n ^");
    }

    #[test]
    fn controls_and_stray_bytes_are_escaped() {
        assert_eq!(excerpt("\x1b[", "\u{202e}"), "\\u{1b}[\\u{202e}\n       ^");
        assert_eq!(Excerpt::new(b"\xffa", 1).to_string(), "\\xffa\n    ^");
    }

    #[test]
    fn a_long_line_is_cut_between_characters() {
        for padding in ["", "a", "ab"] {
            let shown = excerpt(&("€".repeat(99) + padding), &(padding.to_string() + &"€".repeat(99)));
            let line = shown.lines().next().unwrap();
            assert!(line.starts_with("...€") && line.ends_with("€...") && line.len() < 140, "{line}");
        }
    }
}
