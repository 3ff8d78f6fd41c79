//! Unicode classes: `%{Greek}`.

use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::Result;
use crate::notation::Class;
use crate::sets::{CharSet, Input};

impl Parser<'_> {
    /// The next token is the `{`.
    pub fn unicode_class(&mut self) -> Result<Class> {
        let (place, mut name) = (self.tokens.place(), String::new());
        self.tokens.at += 1;
        while name.is_empty() || !self.tokens.eat("}") {
            match self.tokens.kind() {
                TokenKind::Name(word) => name += word,
                &TokenKind::Sign(sign @ ('=' | ':' | '-')) => name.push(sign),
                _ => return self.tokens.unexpected("the name of a Unicode property, as in `%{Lu}`, and then `}`"),
            }
            self.tokens.at += 1;
        }
        if self.input == Input::Bytes {
            return place.error("a Unicode class matches a character, and this grammar reads bytes; give byte values");
        }
        let set = property(&name).map_err(|message| place.says(message))?;
        Ok(Class { set, shown: format!("a character in {name}") })
    }
}

#[cfg(feature = "unicode")]
fn property(name: &str) -> std::result::Result<CharSet, String> {
    use regex_syntax::hir::{Class, Hir, HirKind, Literal};

    let ranges = match regex_syntax::parse(&format!("\\p{{{name}}}")).map(Hir::into_kind) {
        Ok(HirKind::Class(Class::Unicode(class))) => class.iter().map(|range| (range.start(), range.end())).collect(),
        // A class of one member.
        Ok(HirKind::Literal(Literal(bytes))) => {
            String::from_utf8_lossy(&bytes).chars().map(|only| (only, only)).collect()
        }
        _ => Vec::new(),
    };
    if ranges.is_empty() {
        return Err(format!(
            "`{name}` is no Unicode property, category or script; they are named as in the regex crate: `XID_Start`, `Lu`, `Greek`"
        ));
    }
    Ok(CharSet::new(ranges.into_iter().map(|(low, high)| (low.into(), high.into())).collect()))
}

#[cfg(not(feature = "unicode"))]
fn property(_: &str) -> std::result::Result<CharSet, String> {
    Err("a Unicode class needs the feature `unicode`; run `cargo add pegsmith --features unicode`".into())
}
