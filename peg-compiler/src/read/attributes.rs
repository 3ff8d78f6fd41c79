//! Attributes on rules and on the struct. Ours are interpreted here, and Rust's are kept for the rule's method.

use super::parser::Parser;
use super::tree_lexer;
use crate::code::{Arguments, Attribute, Lints};
use crate::diagnostic::{Place, Result, nearest};
use crate::notation::Declared;
use crate::syntax::{Blanks, Expr, Mark};
use crate::token_tree::{Literal, LiteralValue, visible};

pub const RULE_OPTIONS: [&str; 6] = ["memo", "left_recursive", "label", "token", "skip", "recover"];
/// Rust's own attributes that are passed on to a rule's method, besides the lint levels.
const PASSED_ON: [&str; 5] = ["doc", "deprecated", "must_use", "inline", "cfg_attr"];

/// A rule's attributes, visibility and type, as they are gathered.
#[derive(Default)]
pub struct RuleOptions {
    pub declared: Declared,
    pub mark: Option<Mark>,
    pub recovery: Option<Expr>,
}

impl Parser<'_> {
    /// Reads the struct's `#[skip]` and `#[word]`.
    pub fn apply_to_struct(&mut self, attributes: &[Attribute]) {
        self.has_words = attributes.iter().any(|attribute| attribute.name == "word");
        for attribute in attributes {
            if let Err(error) = self.struct_pattern(attribute) {
                self.diagnostics.report(error);
            }
        }
    }

    fn struct_pattern(&mut self, attribute: &Attribute) -> Result<()> {
        let (name, place) = (&attribute.name, Place::from(attribute.span));
        let is_twice = if name == "skip" {
            let blanks = self.blanks(attribute)?;
            self.grammar.blanks.replace(blanks).is_some()
        } else {
            let class = self.argument(attribute, "#[word([%w '_'])]")?;
            self.grammar.word.replace(class).is_some()
        };
        if is_twice { place.error(format!("`#[{name}]` is given twice; join the patterns with `/`")) } else { Ok(()) }
    }

    pub fn apply_to_rule(&mut self, attribute: Attribute, options: &mut RuleOptions) -> Result<()> {
        let RuleOptions { declared, mark, recovery } = options;
        let (name, place) = (attribute.name.clone(), Place::from(attribute.span));
        let is_bare = matches!(attribute.arguments, Arguments::None);
        match name.as_str() {
            "memo" | "left_recursive" | "token" if !is_bare => {
                return place.error(format!("`#[{name}]` takes no arguments"));
            }
            "token" | "skip" if mark.is_some() => {
                return place
                    .error("a rule takes one `#[token]` or `#[skip]`, which says what stands between its terminals");
            }
            "recover" if recovery.is_some() => {
                return place.error("`#[recover]` is given twice; join the patterns with `/`");
            }
            "recover" => *recovery = Some(self.argument(&attribute, "#[recover([^ ';']* ';')]")?),
            "memo" => declared.memo = Some(place.span),
            "left_recursive" => declared.left_recursive = true,
            "token" => *mark = Some(Mark::Token),
            "skip" if is_bare => *mark = Some(Mark::Usual(place)),
            "skip" => *mark = Some(Mark::Skip(self.blanks(&attribute)?)),
            "label" => match sole_string(&attribute) {
                Some(text) => declared.label = Some(text),
                None => return place.error("expected a string in parentheses, as in `#[label(\"a number\")]`"),
            },
            "input" => return place.error("`#[input]` belongs on the struct, since all its rules read the same input"),
            "tree" => return place.error("`#[tree]` belongs on the struct, and gives all its parsers trees"),
            "word" => return place.error("`#[word]` belongs on the struct, since all its rules have the same words"),
            name if Lints::is_level(name) => declared.lints.add(attribute, self.options.limits)?,
            name if PASSED_ON.contains(&name) => declared.attributes.push(attribute),
            name => return place.error(unknown_option(name)),
        }
        Ok(())
    }

    fn blanks(&mut self, attribute: &Attribute) -> Result<Blanks> {
        let pattern = self.argument(attribute, "#[skip(%s)]")?;
        let spelling =
            if let Arguments::List { spelling, .. } = &attribute.arguments { spelling.clone() } else { String::new() };
        Ok(Blanks { pattern, spelling })
    }

    /// The pattern in an attribute's parentheses.
    fn argument(&mut self, attribute: &Attribute, example: &str) -> Result<Expr> {
        let place = Place::from(attribute.span);
        if attribute.list().is_empty() {
            return place.error(format!("expected a pattern in parentheses, as in `{example}`"));
        }
        let tokens = tree_lexer::lex(attribute.list(), self.options, place.span, self.embedder);
        let outer = self.switch_to(tokens);
        let mut outcome = self.choice();
        if outcome.is_ok() && !self.tokens.is_done() {
            outcome = self.tokens.unexpected_with_hint("a pattern or `)`", self.hint());
        }
        self.switch_to(outer);
        outcome
    }
}

fn sole_string(attribute: &Attribute) -> Option<String> {
    let trees = visible(attribute.list());
    let [only] = &trees[..] else { return None };
    match only.literal()? {
        Literal { value: LiteralValue::String(text), .. } => Some(text.clone()),
        _ => None,
    }
}

fn unknown_option(name: &str) -> String {
    let begins_alike = || RULE_OPTIONS.into_iter().find(|option| name.starts_with(&option[..4]));
    let hint = match nearest(name, RULE_OPTIONS).or_else(begins_alike) {
        Some(near) => format!("did you mean `{near}`? A"),
        None => "a".into(),
    };
    format!(
        "unknown option `{name}`; {hint} rule takes `#[token]`, `#[skip]`, `#[label(\"…\")]`, `#[recover(…)]`, `#[memo]`, `#[left_recursive]`, doc comments and lint levels"
    )
}
