//! Rust's numbers. A grammar counts with whole ones, and the others turn up in classes such as `[0-9.]`.

use super::{Lexer, starts_word};
use crate::diagnostic::Result;
use crate::token_tree::LiteralValue;

impl Lexer<'_> {
    pub(super) fn number(&mut self) -> Result<()> {
        let start = self.at;
        let radix = match self.rest().get(..2) {
            Some("0b") => 2,
            Some("0o") => 8,
            Some("0x") => 16,
            _ => 10,
        };
        self.at += if radix == 10 { 0 } else { 2 };
        let digits = self.digits(radix.max(10));
        let has_fraction = radix == 10 && self.fraction();
        let has_exponent = radix == 10 && (self.eat('e') || self.eat('E'));
        if has_exponent {
            _ = self.eat('+') || self.eat('-');
        }
        let is_valid = !digits.is_empty() && digits.chars().all(|digit| digit.is_digit(radix));
        if !is_valid || (has_exponent && self.digits(10).is_empty()) {
            let message = "Rust reads this as a number, but it is none; put text in quotes, as in `[0-9 'e' 'E']`";
            return self.error(start, message);
        }
        let whole = LiteralValue::Integer(u32::from_str_radix(&digits, radix).ok());
        self.push_literal(if has_fraction || has_exponent { LiteralValue::Other } else { whole }, start, None);
        Ok(())
    }

    /// Reads digits, and leaves out the underscores among them.
    fn digits(&mut self, radix: u32) -> String {
        self.take_while(|digit| digit.is_digit(radix) || digit == '_').replace('_', "")
    }

    /// Reads a point and its digits, unless the point begins a range or the name of a field.
    fn fraction(&mut self) -> bool {
        let after = self.rest().strip_prefix('.');
        let is_there = after.is_some_and(|after| !after.starts_with(|next| next == '.' || starts_word(next)));
        if is_there {
            self.next();
            self.digits(10);
        }
        is_there
    }
}
