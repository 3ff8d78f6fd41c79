//! Keeps the text of files from acting on a terminal.

use pegsmith::__private::runtime::is_harmful;
use std::borrow::Cow;
use std::path::Path;

/// `text`, with escapes for control characters other than tabs.
pub fn line(text: &str) -> Cow<'_, str> {
    all_but(text, &['\t'])
}

/// The same, but line feeds stay too.
pub fn lines(text: &str) -> Cow<'_, str> {
    all_but(text, &['\t', '\n'])
}

pub fn path(path: &Path) -> String {
    line(&path.to_string_lossy()).into_owned()
}

/// The JSON text `json`, with escapes also for those control characters that JSON lets stand in a string.
pub fn json(json: &str) -> Cow<'_, str> {
    replace(json, is_harmful, |character| format!("\\u{:04x}", u32::from(character)))
}

fn all_but<'t>(text: &'t str, kept: &[char]) -> Cow<'t, str> {
    replace(text, |each| is_harmful(each) && !kept.contains(&each), |each| each.escape_default().to_string())
}

fn replace(text: &str, is_escaped: impl Fn(char) -> bool, escape: impl Fn(char) -> String) -> Cow<'_, str> {
    // With no early end, this test is vectorised.
    let is_plain = text.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b' '..=b'~'));
    if is_plain || !text.contains(&is_escaped) {
        return text.into();
    }
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        if is_escaped(character) { escaped += &escape(character) } else { escaped.push(character) }
    }
    escaped.into()
}
