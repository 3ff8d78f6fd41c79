//! Finds where a rule begins. No sign ends a rule, so the parser looks ahead for the head of the next: `name <-`,
//! `name<a, b> <-`, `name(n: usize) <-`, `name:`, `pub` or an attribute.

use super::token::{TokenKind, Tokens};
use crate::notation::Spelling;
use crate::token_tree::{Delimiter, group_of, is_word};

impl Tokens<'_> {
    /// The names of the templates that the remaining tokens define.
    pub fn template_names(&self) -> Vec<String> {
        let defines = |&distance: &usize| {
            self.signs_at(distance + 1, "<")
                && self
                    .parameters_end(distance + 1)
                    .is_some_and(|end| self.is_arrow_or_type(self.past_rust_parameters(end)))
        };
        self.distances().filter(defines).filter_map(|distance| self.name_at(distance)).map(String::from).collect()
    }

    /// The names that the remaining tokens define with arguments: rules, and the levels of their tables.
    pub fn names_with_arguments(&self) -> Vec<String> {
        let (mut names, mut has_arguments, mut is_in_table) = (Vec::new(), false, false);
        for distance in self.outermost() {
            match &self.ahead(distance).kind {
                TokenKind::Name(name) if self.is_head(distance) && name != "pub" => {
                    let after_name = self.past_name(distance);
                    if self.past_rust_parameters(after_name) > after_name {
                        names.push(name.clone());
                        has_arguments = true;
                    }
                }
                TokenKind::Sign('<') if self.signs_at(distance, "<-") => {
                    is_in_table = std::mem::take(&mut has_arguments)
                }
                TokenKind::Level(mark) if is_in_table => names.extend(mark.name.clone()),
                _ => {}
            }
        }
        names
    }

    /// The distance to each token that is left, and stands outside all brackets.
    pub fn outermost(&self) -> impl Iterator<Item = usize> {
        let mut depth = 0_usize;
        self.distances().filter(move |&distance| {
            match self.ahead(distance).kind {
                TokenKind::Sign('(' | '{') => depth += 1,
                TokenKind::Sign(')' | '}') => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth == 0
        })
    }

    /// Whether there is a `<-` outside all brackets, and so a rule that is not in a nested grammar.
    pub fn has_outermost_rule(&self) -> bool {
        self.outermost().any(|distance| self.signs_at(distance, "<-"))
    }

    /// The distance to the token after a `<a, b>` that starts `distance` ahead.
    fn parameters_end(&self, mut distance: usize) -> Option<usize> {
        loop {
            self.name_at(distance + 1)?;
            distance += 2;
            if !self.signs_at(distance, ",") {
                return self.signs_at(distance, ">").then_some(distance + 1);
            }
        }
    }

    /// The distance to the token after the name that stands `distance` ahead, and after any `<a, b>`.
    fn past_name(&self, distance: usize) -> usize {
        let next = distance + 1;
        if self.signs_at(next, "<") { self.parameters_end(next).unwrap_or(next) } else { next }
    }

    /// The distance to the token after a `(n: usize)` that starts `distance` ahead, or else that distance.
    pub fn past_rust_parameters(&self, distance: usize) -> usize {
        // No pattern has an arrow after it, so such parentheses are meant as parameters, whatever they hold.
        let end = distance + self.ahead(distance).width;
        let is_typed = self.name_at(distance + 1).is_some() && self.signs_at(distance + 2, ":");
        let are_parameters = self.spelling == Spelling::Tokens
            && self.signs_at(distance, "(")
            && (is_typed || self.is_arrow_or_type(end));
        if are_parameters { end } else { distance }
    }

    fn is_arrow_or_type(&self, distance: usize) -> bool {
        let is_type = self.signs_at(distance, ":") && !self.signs_at(distance, ":}") && !self.signs_at(distance, "::");
        self.signs_at(distance, "<-") || (is_type && self.spelling == Spelling::Tokens)
    }

    /// Whether the definition of a rule begins here.
    pub fn at_rule(&self) -> bool {
        (self.spelling == Spelling::Tokens && self.at_attribute()) || self.is_head(0)
    }

    /// Whether the name that stands `distance` ahead begins the definition of a rule.
    pub fn is_head(&self, distance: usize) -> bool {
        let after_name = self.past_rust_parameters(self.past_name(distance));
        (self.spelling == Spelling::Tokens && is_word(self.ahead(distance).rust.as_ref(), "pub"))
            || (self.name_at(distance).is_some() && self.is_arrow_or_type(after_name))
    }

    pub fn at_attribute(&self) -> bool {
        self.sees("#") && group_of(self.ahead(1).rust.as_ref(), Delimiter::Bracket).is_some()
    }
}
