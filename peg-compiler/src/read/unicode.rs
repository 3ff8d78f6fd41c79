//! Unicode classes: `%{Greek}`.

use super::parser::Parser;
use super::token::TokenKind;
use crate::diagnostic::Result;
use crate::notation::Class;
use crate::sets::Input;

impl Parser<'_> {
    /// Reads the class after its `%`. The next token is the `{`.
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
        if self.options.input == Input::Bytes {
            return place.error("a Unicode class matches a character, and this grammar reads bytes; give byte values");
        }
        let Some(property) = self.options.unicode else {
            return place
                .error("a Unicode class needs the feature `unicode`; run `cargo add pegsmith --features unicode`");
        };
        if self.diagnostics.budget.is_spent() {
            return Ok(Class::any(self.options.input));
        }
        let Some(set) = property(&name) else {
            return place.error(format!(
"`{name}` is no Unicode property, category or script; they are named as in the regex crate: `XID_Start`, `Lu`, `Greek`"
));
        };
        self.diagnostics.budget.spend_at(place, 4 * set.ranges().len());
        Ok(Class { set, shown: format!("a character in {name}") })
    }
}
