//! Warnings for literals that are valid here, but would mean something else in a regular expression or in Rust.

use super::escapes::{Escape, escape};
use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::{Diagnostic, Place};
use crate::notation::Spelling;
use crate::sets::Literal;

impl Parser<'_> {
    /// Checks the literal that has just been read.
    pub fn check_literal(&mut self, literal: &Literal, place: Place) {
        let Ok(text) = str::from_utf8(&literal.bytes) else { return };
        let case = literal.any_case.then(|| case_beyond_ascii(text, place)).flatten();
        self.warn(case.or_else(|| quoted_regex(text, place)).or_else(|| self.escape_in_literal(text, place)));
    }

    /// `'\n'` and `'\\' .` in the text spelling, where each of those literals is two characters.
    fn escape_in_literal(&self, text: &str, place: Place) -> Option<Diagnostic> {
        let tokens = &self.tokens;
        let after = text.strip_prefix('\\').filter(|_| tokens.spelling == Spelling::Text)?;
        if after == "\\" && (tokens.sees(".") || matches!(tokens.kind(), TokenKind::Class(_))) {
            return Some(place.says(r"in text, this is two backslashes; write `'\'` for one, or `'\' '\'` for two"));
        }
        let escapes: Vec<Escape> =
            after.split('\\').map(|piece| escape(piece).filter(|each| each.theirs == piece)).collect::<Option<_>>()?;
        // A grammar that gives an escape its value, or lists `\\` or `\"` too, is parsing the escapes of its language.
        if tokens.sees("->") || [r"\\", r#"\""#].iter().any(|other| tokens.has_literal(other)) {
            return None;
        }
        let spelt =
            |Escape { ours, .. }: &Escape| if ours.starts_with('%') { ours.clone() } else { format!("'{ours}'") };
        let (ours, first) = (Vec::from_iter(escapes.iter().map(spelt)).join(" "), escapes[0].theirs);
        Some(place.says(format!(
            r"in text, a backslash escapes only a decimal code; write `{ours}`, or `'\' '{first}'` to match a backslash"
        )))
    }
}

/// `"été"i`
fn case_beyond_ascii(text: &str, place: Place) -> Option<Diagnostic> {
    let other_case = |letter: char| {
        let cases = [letter.to_uppercase().to_string(), letter.to_lowercase().to_string()];
        cases.into_iter().find(|other| !letter.is_ascii() && *other != letter.to_string())
    };
    let (letter, other) = text.chars().find_map(|letter| Some((letter, other_case(letter)?)))?;
    Some(place.says(format!(
        "`i` ignores only ASCII case, so this `{letter}` does not match `{other}`; split the literal there, and give both: `(\"{letter}\" / \"{other}\")`"
    )))
}

/// `"[0-9]+"` and `"\\d+"`.
fn quoted_regex(text: &str, place: Place) -> Option<Diagnostic> {
    let repeated = text.strip_suffix(['+', '*'])?;
    let is_range = |three: &[u8]| three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[0] < three[2];
    let pattern = if let Some(letter @ ("d" | "w" | "s")) = repeated.strip_prefix('\\') {
        format!("%{letter}{}", &text[repeated.len()..])
    } else if repeated.starts_with('[') && repeated.ends_with(']') && repeated.as_bytes().windows(3).any(is_range) {
        text.escape_debug().to_string()
    } else {
        return None;
    };
    Some(place.says(format!(
        "a literal matches its very text, and is no regular expression; write `{pattern}`, without quotes"
    )))
}
