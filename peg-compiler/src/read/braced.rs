//! What `%{…}` names: on text a Unicode class, `%{Greek}`, and on bytes a number, `%{u16be}`.

use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::{Place, Result, nearest};
use crate::notation::{Class, Terminal};
use crate::number::NumberFormat;
use crate::sets::Input;

impl Parser<'_> {
    /// Reads what follows the `%`. The next token is the `{`.
    pub fn braced(&mut self) -> Result<Terminal> {
        let (place, mut name) = (self.tokens.place(), String::new());
        self.tokens.at += 1;
        while name.is_empty() || !self.tokens.eat("}") {
            match self.tokens.kind() {
                TokenKind::Name(word) => name += word,
                &TokenKind::Sign(sign @ ('=' | ':' | '-')) => name.push(sign),
                _ if self.options.input == Input::Bytes => {
                    return self.tokens.unexpected("the name of a number, as in `%{u16be}`, and then `}`");
                }
                _ => return self.tokens.unexpected("the name of a Unicode property, as in `%{Lu}`, and then `}`"),
            }
            self.tokens.at += 1;
        }
        match (self.options.input, NumberFormat::named(&name)) {
    (Input::Bytes, Some(format)) => Ok(Terminal::Number(format)),
    (Input::Bytes, None) => place.error(unknown_number(&name)),
    (Input::Text, Some(_)) => place.error(format!("`%{{{name}}}` reads a number in binary, and this grammar reads text; put `#[input([u8])]` on the struct, or for digits write `%d+ ->? str::parse`")),
    (Input::Text, None) => self.unicode_class(&name, place).map(Terminal::Class),
}
    }

    fn unicode_class(&mut self, name: &str, place: Place) -> Result<Class> {
        let Some(property) = self.options.unicode else {
            return place
                .error("a Unicode class needs the feature `unicode`; run `cargo add pegsmith --features unicode`");
        };
        if self.diagnostics.budget.is_spent() {
            return Ok(Class::any(self.options.input));
        }
        let Some(set) = property(name) else {
            return place.error(format!(
"`{name}` is no Unicode property, category or script; they are named as in the regex crate: `XID_Start`, `Lu`, `Greek`"
));
        };
        self.diagnostics.budget.spend_at(place, 4 * set.ranges().len());
        Ok(Class { set, shown: format!("a character in {name}") })
    }
}

fn unknown_number(name: &str) -> String {
    let [big, little] = ["be", "le"].map(|order| format!("{name}{order}"));
    if NumberFormat::named(&big).is_some() {
        format!("`{name}` needs a byte order; write `%{{{big}}}` for big-endian, or `%{{{little}}}` for little-endian")
    } else if name.starts_with(char::is_uppercase) {
        "a Unicode class matches a character, and this grammar reads bytes; give byte values".into()
    } else if let Some(near) = nearest(name, NumberFormat::ALL.map(|format| format.name)) {
        format!("there is no number `{name}`; did you mean `{near}`?")
    } else {
        format!(
            "there is no number `{name}`; on bytes `%{{…}}` takes `u8`, `i16le`, `u24be`, `f64be`, `uleb128` and the like"
        )
    }
}
