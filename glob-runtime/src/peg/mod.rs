//! A glob as a parsing expression grammar in the text form.
//!
//! Few programs ask for one. Every function here is `#[inline]`, which leaves compiling it to those that do.

mod flat;
mod nested;
mod terminals;

use crate::outline::outline;
use crate::program::{Program, Token};
use alloc::{format, string::String, vec, vec::Vec};
use terminals::Terminals;

/// No grammar on purpose, so that whoever takes it for one is stopped.
const REFUSAL: &str = "no grammar: an extended group of this glob cannot be written as braces\n";

#[inline]
pub(crate) fn convert(program: &Program) -> String {
    if program.tokens.iter().any(|token| matches!(token, Token::Group(_))) {
        return REFUSAL.into();
    }
    let mut grammar = Grammar { terminals: Terminals::new(program), rules: vec![("glob".into(), String::new())] };
    grammar.rules[0].1 = match outline(program) {
        Some(routes) => flat::convert(&mut grammar, &routes),
        None => nested::convert(&mut grammar, &program.tokens),
    };
    let width = grammar.rules.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    grammar.rules.iter().map(|(name, body)| format!("{name:width$} <- {body}\n")).collect()
}

/// The rules written so far, as names and bodies.
struct Grammar<'p> {
    terminals: Terminals<'p>,
    rules: Vec<(String, String)>,
}

impl Grammar<'_> {
    /// Adds a rule, whose body may use the name that it is given, and returns the name.
    #[inline]
    fn add_rule(&mut self, stem: &str, body: &dyn Fn(&str) -> String) -> String {
        let name = format!("{stem}{}", self.rules.len());
        self.rules.push((name.clone(), body(&name)));
        name
    }

    /// Like [`Self::add_rule`], but a recent rule serves again if it is the same.
    #[inline]
    fn rule(&mut self, stem: &str, body: &dyn Fn(&str) -> String) -> String {
        let same = self.rules.iter().rev().take(16).find(|(name, known)| *known == body(name));
        same.map(|(name, _)| name.clone()).unwrap_or_else(|| self.add_rule(stem, body))
    }

    /// A `*` and then `target`, at the first place where that matches. After a miss it takes one character and
    /// then `skip`, which may pass over false starts.
    #[inline]
    fn search_in_segment(&mut self, target: &str, skip: &str) -> String {
        let any = self.terminals.any();
        self.rule("star", &|name| format!("{target} / {}", sequence(&[any, skip, name])))
    }

    /// A `**/` and then `target`, at the first segment where that matches.
    #[inline]
    fn search_segments(&mut self, target: &str) -> String {
        let (any, slash) = (self.terminals.any(), self.terminals.slash());
        self.rule("deep", &|name| format!("{target} / {any}* {slash} {name}"))
    }
}

/// `parts` one after another. An empty one is left out.
#[inline]
fn sequence(parts: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    for part in parts.iter().map(AsRef::as_ref).filter(|part| !part.is_empty()) {
        text.push_str(if text.is_empty() { "" } else { " " });
        text.push_str(part);
    }
    text
}

/// The first of `alternatives` that matches, fit to stand in a sequence.
#[inline]
fn choice(mut alternatives: Vec<String>) -> String {
    // One that matches the empty text would hide all later ones.
    if let Some(empty) = alternatives.iter().position(String::is_empty) {
        alternatives.truncate(empty);
        return if empty == 0 { String::new() } else { format!("({})?", alternatives.join(" / ")) };
    }
    if alternatives.len() == 1 { alternatives.remove(0) } else { format!("({})", alternatives.join(" / ")) }
}
