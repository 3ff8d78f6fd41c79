//! Where a rule begins. Nothing ends the one before it, so the parser has to look ahead for a head.

use super::token::{Spelling, Tokens};
use crate::rust::group_of;
use proc_macro2::Delimiter;

impl Tokens {
    /// The names of the templates that are defined anywhere here.
    pub fn template_names(&self) -> Vec<String> {
        let defines = |&distance: &usize| {
            self.signs_at(distance + 1, "<")
                && self.parameters_end(distance + 1).is_some_and(|end| self.is_arrow_or_type(end))
        };
        self.distances().filter(defines).filter_map(|distance| self.name_at(distance)).map(String::from).collect()
    }

    /// The distance past a `<a, b>` that starts `distance` ahead.
    fn parameters_end(&self, mut distance: usize) -> Option<usize> {
        loop {
            self.name_at(distance + 1)?;
            distance += 2;
            if !self.signs_at(distance, ",") {
                return self.signs_at(distance, ">").then_some(distance + 1);
            }
        }
    }

    fn is_arrow_or_type(&self, distance: usize) -> bool {
        let is_type = self.signs_at(distance, ":") && !self.signs_at(distance, ":}") && !self.signs_at(distance, "::");
        self.signs_at(distance, "<-") || (is_type && self.spelling == Spelling::Tokens)
    }

    /// Whether the definition of a rule begins here.
    pub fn at_rule(&self) -> bool {
        if self.spelling == Spelling::Tokens && (self.at_attribute() || self.at_keyword("pub")) {
            return true;
        }
        let after_name = if self.signs_at(1, "<") { self.parameters_end(1).unwrap_or(1) } else { 1 };
        self.name_at(0).is_some() && self.is_arrow_or_type(after_name)
    }

    pub fn at_attribute(&self) -> bool {
        self.sees("#") && group_of(self.ahead(1).rust.as_ref(), Delimiter::Bracket).is_some()
    }
}
