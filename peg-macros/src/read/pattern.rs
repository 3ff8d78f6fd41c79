//! The parser of patterns: choices, sequences, predicates and primaries.

use super::class::{self, Class};
use super::token::{Spelling, TokenKind, Tokens};
use crate::diagnostic::{Diagnostics, Place, Result};
use crate::header::Header;
use crate::rust::Lints;
use crate::sets::{CharSet, Input};
use crate::syntax::{Capture, Declared, ExprId, Grammar, Kind};
use proc_macro2::{Span, TokenStream};

/// Later stages, and the Rust compiler, recurse over a pattern's nesting.
const DEEPEST: usize = 200;

/// The bracket that a pattern is directly inside, where its closer could be taken for an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Inside {
    Other,
    AngleSubstitution,
    Arguments,
}

pub struct Parser<'a> {
    pub tokens: Tokens,
    pub input: Input,
    pub grammar: Grammar,
    pub diagnostics: &'a mut Diagnostics,
    /// The nested grammar being read.
    pub scope: usize,
    /// The lint levels of the rule being read.
    pub lints: Lints,
    pub inside: Inside,
    /// The hygiene of `self`.
    pub receiver: Span,
    templates: Vec<String>,
    depth: usize,
    heights: Vec<usize>,
    /// Whether a rule is named `i`, so that in text, as in LPeg, `"a"i` calls it.
    has_rule_i: bool,
}

impl<'a> Parser<'a> {
    pub fn new(tokens: Tokens, header: &Header, diagnostics: &'a mut Diagnostics) -> Self {
        Parser {
            templates: tokens.template_names(),
            tokens,
            input: header.input,
            receiver: header.receiver,
            grammar: Grammar::default(),
            diagnostics,
            scope: 0,
            lints: Lints::default(),
            inside: Inside::Other,
            depth: 0,
            heights: Vec::new(),
            has_rule_i: false,
        }
    }

    /// Reads on from `tokens`, and returns those that it was reading.
    pub fn switch_to(&mut self, tokens: Tokens) -> Tokens {
        let before = std::mem::replace(&mut self.tokens, tokens);
        self.has_rule_i = false;
        if self.tokens.spelling == Spelling::Text {
            self.templates.extend(self.tokens.template_names());
            let distances = (0..).take_while(|&distance| !matches!(self.tokens.ahead(distance).kind, TokenKind::End));
            self.has_rule_i = distances
                .into_iter()
                .any(|at| self.tokens.name_at(at) == Some("i") && self.tokens.signs_at(at + 1, "<-"));
        }
        before
    }

    pub fn add(&mut self, kind: Kind, children: Vec<ExprId>, place: Place) -> Result<ExprId> {
        let height = 1 + children.iter().map(|child| self.heights[child.0]).max().unwrap_or(0);
        if height > DEEPEST {
            return too_deep(place);
        }
        self.heights.resize(self.grammar.exprs.len(), 1);
        self.heights.push(height);
        Ok(self.grammar.add(kind, children, place))
    }

    fn nested(&mut self, inside: Inside, read: fn(&mut Self) -> Result<ExprId>) -> Result<ExprId> {
        if self.depth == DEEPEST {
            return too_deep(self.tokens.place());
        }
        let outer = (self.inside, self.depth, self.scope);
        (self.inside, self.depth) = (inside, self.depth + 1);
        let outcome = read(self);
        (self.inside, self.depth, self.scope) = outer;
        outcome
    }

    /// A choice or a sequence of `parts`, into which parentheses around the same kind dissolve.
    fn list(&mut self, kind: Kind, parts: Vec<ExprId>, place: Place) -> Result<ExprId> {
        let mut flat = Vec::new();
        for part in parts {
            match (&kind, &self.grammar[part].kind) {
                (Kind::Choice, Kind::Choice) | (Kind::Sequence, Kind::Sequence) => {
                    flat.extend_from_slice(&self.grammar[part].children)
                }
                _ => flat.push(part),
            }
        }
        match flat[..] {
            [] => self.add(Kind::Literal { bytes: Vec::new(), any_case: false }, flat, place),
            [only] => Ok(only),
            _ => self.add(kind, flat, place),
        }
    }

    pub fn choice(&mut self) -> Result<ExprId> {
        let place = self.tokens.place();
        let mut alternatives = vec![self.sequence()?];
        while let (slash, true) = (self.tokens.place(), self.tokens.eat("/")) {
            if self.tokens.spelling == Spelling::Tokens && (self.tokens.is_done() || self.tokens.at_rule()) {
                let warning = slash.says(
                    "nothing follows this `/`, so the rule can match the empty string; remove it, or write `/ \"\"`",
                );
                self.diagnostics.suspect(warning, &self.lints);
            }
            alternatives.push(self.sequence()?);
        }
        self.list(Kind::Choice, alternatives, place)
    }

    fn sequence(&mut self) -> Result<ExprId> {
        let (place, mut parts) = (self.tokens.place(), Vec::new());
        while self.at_pattern() {
            parts.push(self.prefixed()?);
        }
        self.list(Kind::Sequence, parts, place)
    }

    fn at_pattern(&self) -> bool {
        match self.tokens.kind() {
            TokenKind::Name(_) => !self.tokens.at_rule(),
            TokenKind::Sign('<') => !self.tokens.sees("<-"),
            TokenKind::Sign(sign) => "&!({.%=".contains(*sign),
            TokenKind::Text(_) | TokenKind::Class(_) | TokenKind::Invalid(_) => true,
            TokenKind::Number(_) | TokenKind::Fragment | TokenKind::End => false,
        }
    }

    fn prefixed(&mut self) -> Result<ExprId> {
        let (place, negated) = (self.tokens.place(), self.tokens.sees("!"));
        if self.tokens.eat("!") || self.tokens.eat("&") {
            let body = self.nested(self.inside, Self::prefixed)?;
            return self.add(Kind::Peek { negated }, vec![body], place);
        }
        if !self.at_pattern() {
            return self.tokens.unexpected("a pattern");
        }
        let primary = self.primary()?;
        self.suffixes(primary)
    }

    fn primary(&mut self) -> Result<ExprId> {
        let place = self.tokens.place();
        match self.tokens.kind() {
            TokenKind::Text(bytes) => {
                let any_case = self.tokens.ahead(0).glued && self.tokens.name_at(1) == Some("i") && !self.has_rule_i;
                let bytes = if any_case { bytes.to_ascii_lowercase() } else { bytes.clone() };
                self.tokens.at += 1 + usize::from(any_case);
                if self.tokens.at_rust_range() {
                    return self.tokens.place().error(
                        "this could be read two ways; a range is a class, as in `['a'-'z']`, and any two characters are `. .`",
                    );
                }
                self.add(Kind::Literal { bytes, any_case }, Vec::new(), place)
            }
            TokenKind::Class(class) => {
                let class = class.clone();
                self.tokens.at += 1;
                self.class(class, place)
            }
            TokenKind::Name(_) => self.name(),
            _ => self.signed(place),
        }
    }

    /// A primary that begins with a sign.
    fn signed(&mut self, place: Place) -> Result<ExprId> {
        let tokens = &mut self.tokens;
        let (capture, inside, closer) = if tokens.eat("(") {
            return self.enclosed(Inside::Other, ")", place);
        } else if tokens.eat(".") {
            return self.any(place);
        } else if tokens.eat("%") {
            return self.defined();
        } else if !tokens.sees("=>") && tokens.eat("=") {
            let (place, Some(name)) = (tokens.place(), tokens.eat_name()) else {
                return tokens
                    .unexpected_with_hint("the name of a group after `=`", Some("a rule is defined with `<-`"));
            };
            return self.add(Kind::BackReference(name), Vec::new(), place);
        } else if tokens.eat("{}") {
            return self.add(Kind::Capture(Capture::Position), Vec::new(), place);
        } else if tokens.eat("{:") {
            let is_named = tokens.name_at(0).is_some() && tokens.signs_at(1, ":") && !tokens.signs_at(1, ":}");
            let name = if is_named { tokens.eat_name().filter(|_| tokens.eat(":")) } else { None };
            (name.map_or(Capture::Group, Capture::Named), Inside::Other, ":}")
        } else if tokens.eat("{~") {
            (Capture::Substitution, Inside::Other, "~}")
        } else if tokens.eat("{|") {
            (Capture::Table, Inside::Other, "|}")
        } else if tokens.eat("{") {
            (Capture::Text, Inside::Other, "}")
        } else if tokens.eat("<~") {
            (Capture::Substitution, Inside::AngleSubstitution, "~>")
        } else if tokens.sees("<") && tokens.name_at(1).is_some() && tokens.signs_at(2, ">") {
            let name = tokens.name_at(1).unwrap_or_default().into();
            tokens.at += 3;
            return self.add(Kind::Name { name, scope: self.scope }, Vec::new(), place);
        } else {
            return tokens.unexpected("a pattern");
        };
        let body = self.enclosed(inside, closer, place)?;
        self.add(Kind::Capture(capture), vec![body], place)
    }

    fn enclosed(&mut self, inside: Inside, closer: &str, opening: Place) -> Result<ExprId> {
        let is_grammar = self.tokens.spelling == Spelling::Text && self.tokens.at_rule();
        let body = self.nested(inside, if is_grammar { Self::nested_grammar } else { Self::choice })?;
        if self.tokens.eat(closer) {
            Ok(body)
        } else if self.tokens.is_done()
            || self.tokens.at_rule() && (self.tokens.spelling == Spelling::Text || closer == "~>")
        {
            opening.error(format!("this is never closed: add `{closer}`"))
        } else {
            let is_count = closer == "}" && matches!(self.tokens.kind(), TokenKind::Number(_));
            let hint = if self.tokens.at_rule() && self.tokens.signs_at(1, ":") {
                Some("a value is named by `{:name: p :}`")
            } else if is_count {
                Some(
                    "a count is written `p^n` (exactly), `p^+n` (at least) or `p^-n` (at most), and an action `p -> { … }`",
                )
            } else {
                self.hint()
            };
            self.tokens.unexpected_with_hint(&format!("a pattern or `{closer}`"), hint)
        }
    }

    fn nested_grammar(&mut self) -> Result<ExprId> {
        self.grammar.outer_scopes.push(self.scope);
        self.scope = self.grammar.outer_scopes.len();
        let (place, name) = (self.tokens.place(), self.tokens.name_at(0).unwrap_or_default().to_string());
        while self.tokens.at_rule() {
            let (name, place, parameters) = self.rule_head()?;
            self.tokens.eat("<-");
            self.body(name, place, parameters, Declared::default())?;
        }
        self.add(Kind::Name { name, scope: self.scope }, Vec::new(), place)
    }

    fn name(&mut self) -> Result<ExprId> {
        let (place, name) = (self.tokens.place(), self.tokens.eat_name().unwrap_or_default());
        if name == "ε" {
            return self.list(Kind::Sequence, Vec::new(), place);
        }
        let mut arguments = Vec::new();
        if self.templates.contains(&name) && !self.tokens.sees("<-") && self.tokens.eat("<") {
            while arguments.is_empty() || self.tokens.eat(",") {
                arguments.push(self.nested(Inside::Arguments, Self::choice)?);
            }
            if !self.tokens.eat(">") {
                return self.tokens.unexpected(&format!("`,` or `>` in the arguments of `{name}`"));
            }
        } else if self.tokens.spelling == Spelling::Tokens
            && self.tokens.sees("<")
            && !self.tokens.sees("<~")
            && !self.tokens.sees("<-")
        {
            let hint = crate::diagnostic::suggest(
                &name,
                self.templates.iter().map(String::as_str),
                &format!("define it as `{name}<p> <- …`"),
            );
            return place.error(format!("`{name}` is given arguments, but no template has that name{hint}"));
        }
        self.add(Kind::Name { name, scope: self.scope }, arguments, place)
    }

    fn any(&mut self, place: Place) -> Result<ExprId> {
        let shown = if self.input == Input::Text { "any character" } else { "any byte" }.into();
        self.add(Kind::Class { set: CharSet::everything(self.input), shown }, Vec::new(), place)
    }

    /// What follows a `%`.
    fn defined(&mut self) -> Result<ExprId> {
        let place = self.tokens.place();
        let is_enclosed = self.tokens.sees("(") || self.tokens.at_whole_fragment();
        let value = if is_enclosed && let Some(group) = self.tokens.eat_rust() {
            group.into()
        } else {
            self.path("the name of a class or of a Rust value after `%`")?
        };
        match class::predefined(&value.to_string(), self.input) {
            Some((set, shown)) => self.add(Kind::Class { set, shown }, Vec::new(), place),
            None => self.external(value, place),
        }
    }

    fn external(&mut self, value: TokenStream, place: Place) -> Result<ExprId> {
        let pattern = self.rust_pattern(value, place)?;
        self.add(Kind::External(pattern), Vec::new(), place)
    }

    fn class(&mut self, Class { set, externals, negated, warning }: Class, place: Place) -> Result<ExprId> {
        if let Some(warning) = warning {
            self.diagnostics.suspect(warning, &self.lints);
        }
        let is_plain = externals.is_empty();
        let shown = class::describe(&set, negated && is_plain, self.input);
        if is_plain {
            return self.add(
                Kind::Class { set: if negated { set.complement(self.input) } else { set }, shown },
                Vec::new(),
                place,
            );
        }
        let mut members = Vec::new();
        if !set.ranges().is_empty() {
            members.push(self.add(Kind::Class { set, shown }, Vec::new(), place)?);
        }
        for (value, place) in externals {
            members.push(self.external(value, place)?);
        }
        let member = self.list(Kind::Choice, members, place)?;
        if !negated {
            return Ok(member);
        }
        let parts = vec![self.add(Kind::Peek { negated }, vec![member], place)?, self.any(place)?];
        self.add(Kind::Sequence, parts, place)
    }
}

fn too_deep(place: Place) -> Result<ExprId> {
    place.error(format!("this pattern is nested over {DEEPEST} deep; move a part of it into a rule"))
}
