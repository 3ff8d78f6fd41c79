//! The Rust in a pattern: functions, and the values after `%`. The parser finds where each ends, and the embedder reads
//! it.

use super::class::PREDEFINED;
use super::parser::Parser;
use super::token::TokenKind;
use crate::code::{Function, RustPattern, RustPatternForm};
use crate::diagnostic::{Place, Result, nearest};
use crate::embedder::Syntax;
use crate::notation::Spelling;
use crate::token_tree::{Tree, is_sign};

impl Parser<'_> {
    /// Reads the function after an `operator` such as `->`.
    pub fn function(&mut self, operator: &str) -> Result<Function> {
        let place = self.tokens.place();
        let in_tokens = self.tokens.spelling == Spelling::Tokens;
        let trees = if in_tokens && self.tokens.at_closure() {
            self.closure()?
        } else if in_tokens && self.tokens.at_whole_fragment() {
            Vec::from_iter(self.tokens.eat_rust())
        } else if in_tokens && self.tokens.sees("{") {
            return place.error(format!(
                "only `->` takes a block; after `{operator}` name a function, or write a closure, `|a, b| {{ … }}`"
            ));
        } else {
            self.path("a function")?
        };
        self.embedder.function(&trees, place)
    }

    /// Takes the trees of the Rust that comes next.
    fn rust(&mut self, syntax: Syntax) -> Result<Vec<Tree>> {
        self.tokens
            .read_rust(|trees| self.embedder.measure(syntax, trees).map(|length| (trees[..length].to_vec(), length)))
    }

    fn closure(&mut self) -> Result<Vec<Tree>> {
        if self.tokens.rust_ahead().iter().filter(|tree| is_sign(Some(tree), '|')).nth(1).is_none() {
            return self.tokens.place().error("this closure's parameters are never closed: add `|`");
        }
        let mut trees = self.rust(Syntax::ClosureHead)?;
        if !self.tokens.sees("{") {
            return self.tokens.unexpected("a block: a closure's body goes in braces, as in `|text| { text.len() }`");
        }
        trees.extend(self.tokens.eat_rust());
        Ok(trees)
    }

    /// A Rust path, or `self` and its fields and a method.
    pub fn path(&mut self, expected: &str) -> Result<Vec<Tree>> {
        if self.tokens.at_keyword("self") && self.tokens.signs_at(1, ".") {
            return self.method(expected);
        }
        let at_name = self.tokens.name_at(0).is_some() && !self.tokens.at_rule();
        let at_path = at_name || self.tokens.sees("::") || self.tokens.sees("<");
        if !self.tokens.at_rust() || !(at_path || matches!(self.tokens.kind(), TokenKind::Fragment)) {
            return self.tokens.unexpected(expected);
        }
        self.rust(Syntax::Path)
    }

    /// Reads `self.field.method`. Blanks count here, unlike in Rust: in `self.f . x` the second dot is the pattern `.`.
    fn method(&mut self, expected: &str) -> Result<Vec<Tree>> {
        let mut trees = Vec::from_iter(self.tokens.eat_rust());
        while trees.len() == 1 || self.tokens.at_field_access() {
            trees.extend(self.tokens.eat_rust());
            if self.tokens.name_at(0).is_none() || self.tokens.at_rule() {
                return self.tokens.unexpected(expected);
            }
            trees.extend(self.tokens.eat_rust());
        }
        let next = self.tokens.place();
        if self.tokens.spelling == Spelling::Tokens
            && self.tokens.at_dot_and_name()
            && self.embedder.is_written_out(next.span)
        {
            self.warn(next.says(
                "only the blank after this dot makes it a pattern, and rust-analyzer does not see blanks; write it as `(.)`",
            ));
        } else if self.tokens.sees("::") {
            trees.extend(self.rust(Syntax::Turbofish)?);
        }
        Ok(trees)
    }

    /// The pattern for `%value`. It notes a name that may be a misspelt predefined class.
    pub fn rust_pattern(&self, value: &[Tree], place: Place) -> Result<RustPattern> {
        let mut pattern = self.embedder.pattern(value, place)?;
        let name = &pattern.code.text;
        if name.chars().all(|each| each.is_alphanumeric() || each == '_')
            && let Some(near) = nearest(name, PREDEFINED.map(|class| class.name)).filter(|near| near != name)
        {
            pattern.form = RustPatternForm::NearClass(near);
        }
        Ok(pattern)
    }
}
