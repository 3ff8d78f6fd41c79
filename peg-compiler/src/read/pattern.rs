//! The parser of patterns: choices, sequences, predicates and primaries.

use super::attributes::RuleOptions;
use super::parser::{Inside, Parser};
use super::token::TokenKind;
use super::{class, class_habits};
use crate::diagnostic::{Place, Result};
use crate::notation::{Capture, Class, Spelling, Terminal};
use crate::sets::Literal;
use crate::syntax::{Expr, Kind, Name};
use crate::token_tree::{Tree, spell};

impl Parser<'_> {
    fn terminal(&mut self, terminal: Terminal, place: Place) -> Result<Expr> {
        self.add(Kind::Terminal(terminal), place)
    }

    fn call(&mut self, text: String, arguments: Vec<Expr>, place: Place) -> Result<Expr> {
        let rust_arguments = self.rust_arguments(&text)?;
        self.add(Kind::Name { name: Name { text, scope: self.scope }, arguments, rust_arguments }, place)
    }

    /// `parts` joined by `join`, if there are several.
    pub fn list(&mut self, join: fn(Vec<Expr>) -> Kind, mut parts: Vec<Expr>, place: Place) -> Result<Expr> {
        match parts.len() {
            0 => self.terminal(Terminal::Literal(Literal::default()), place),
            1 => Ok(parts.remove(0)),
            _ => self.add(join(parts), place),
        }
    }

    pub fn choice(&mut self) -> Result<Expr> {
        let place = self.tokens.place();
        let mut alternatives = self.sequence()?.into_alternatives();
        while self.eat_slash() {
            alternatives.extend(self.sequence()?.into_alternatives());
        }
        self.list(Kind::Choice, alternatives, place)
    }

    pub fn eat_slash(&mut self) -> bool {
        let (slash, is_there) = (self.tokens.place(), self.tokens.eat("/"));
        if is_there && self.tokens.spelling == Spelling::Tokens && (self.tokens.is_done() || self.tokens.at_rule()) {
            let warning = slash
                .says("nothing follows this `/`, so the rule can match the empty string; remove it, or write `/ \"\"`");
            self.warn(warning);
        }
        is_there
    }

    pub fn sequence(&mut self) -> Result<Expr> {
        let (place, mut parts) = (self.tokens.place(), Vec::new());
        while self.at_pattern() {
            parts.extend(self.prefixed()?.into_parts());
        }
        self.list(Kind::Sequence, parts, place)
    }

    fn at_pattern(&self) -> bool {
        match self.tokens.kind() {
            TokenKind::Name(_) => !self.tokens.at_rule(),
            TokenKind::Sign('<') => !self.tokens.sees("<-"),
            TokenKind::Sign(sign) => "&!({.%=".contains(*sign),
            TokenKind::Text(_) | TokenKind::Class(_) | TokenKind::Invalid(_) => true,
            TokenKind::Number(_) | TokenKind::Level(_) | TokenKind::Fragment | TokenKind::End => false,
        }
    }

    fn prefixed(&mut self) -> Result<Expr> {
        let (place, negated) = (self.tokens.place(), self.tokens.sees("!"));
        if self.at_look_behind() {
            return self.look_behind();
        } else if self.tokens.eat("!") || self.tokens.eat("&") {
            let body = self.nested(self.inside, Self::prefixed)?;
            self.check_predicate(&body, negated);
            return self.add(Kind::Predicate { body: Box::new(body), negated }, place);
        }
        let primary = self.operand("a pattern")?;
        self.suffixes(primary)
    }

    /// A pattern with neither a prefix nor a suffix, which is `expected` here.
    pub fn operand(&mut self, expected: &str) -> Result<Expr> {
        let is_there = self.at_pattern() && !self.tokens.sees("!") && !self.tokens.sees("&");
        if is_there { self.primary() } else { self.tokens.unexpected(expected) }
    }

    fn primary(&mut self) -> Result<Expr> {
        let place = self.tokens.place();
        match self.tokens.kind() {
            TokenKind::Text(bytes) => self.literal(bytes.clone(), place),
            TokenKind::Class(class) => {
                let mut class = class.clone();
                // A class after `!` or `&`, or before a repetition, was not meant as EBNF's `[ option ]`.
                class.looks_optional &= !['!', '&'].into_iter().any(|sign| self.tokens.follows(sign))
                    && !["*", "+", "?", "^"].iter().any(|sign| self.tokens.signs_at(1, sign));
                self.tokens.at += 1;
                self.class(class, place)
            }
            TokenKind::Name(_) => self.name(),
            _ => self.signed(place),
        }
    }

    fn literal(&mut self, bytes: Vec<u8>, place: Place) -> Result<Expr> {
        let any_case = self.tokens.ahead(0).glued && self.tokens.name_at(1) == Some("i") && !self.has_rule_i;
        self.tokens.at += 1 + usize::from(any_case);
        if self.tokens.at_rust_range() {
            if self.tokens.spelling == Spelling::Tokens {
                return self.tokens.place().error(
                    "this could be read two ways; a range is a class, as in `['a'-'z']`, and any two characters are `. .`",
                );
            }
            self.warn(self.tokens.place().says(
                "these dots are any two characters; write a range as a class, as in `[a-z]`, and otherwise `. .`",
            ));
        }
        let literal = Literal::new(bytes, any_case);
        self.check_literal(&literal, place);
        self.terminal(Terminal::Literal(literal), place)
    }

    /// A primary that begins with a sign.
    fn signed(&mut self, place: Place) -> Result<Expr> {
        let tokens = &mut self.tokens;
        let (capture, inside, closer) = if tokens.eat("(") {
            return self.enclosed(Inside::Other, ")", place);
        } else if tokens.eat(".") {
            return self.terminal(Terminal::Class(Class::any(self.options.input)), place);
        } else if tokens.eat("%") {
            return self.defined();
        } else if !tokens.sees("=>") && tokens.eat("=") {
            let (place, Some(name)) = (tokens.place(), tokens.eat_name()) else {
                return tokens
                    .unexpected_with_hint("the name of a group after `=`", Some("a rule is defined with `<-`"));
            };
            return self.terminal(Terminal::BackReference(name), place);
        } else if tokens.sees("{}") {
            let has_blank = tokens.spelling == Spelling::Text && !tokens.ahead(0).glued;
            tokens.at += 2;
            self.warn(has_blank.then(|| {
                place.says("this is the position, but in LPeg the blank makes it the empty text; write `{}` for the one, or `{''}` for the other")
            }));
            return self.add(Kind::Position, place);
        } else if tokens.eat("{:") {
            let is_named = tokens.name_at(0).is_some() && tokens.signs_at(1, ":") && !tokens.signs_at(1, ":}");
            let name = if is_named { tokens.eat_name().filter(|_| tokens.eat(":")) } else { None };
            (name.map_or(Capture::Group, Capture::Named), Inside::Other, ":}")
        } else if tokens.eat("{~") {
            (Capture::Substitution, Inside::Other, "~}")
        } else if tokens.eat("{@") {
            (Capture::Span, Inside::Other, "@}")
        } else if tokens.eat("{|") {
            (Capture::Table, Inside::Other, "|}")
        } else if tokens.eat("{") {
            (Capture::Text, Inside::Other, "}")
        } else if tokens.eat("<~") {
            (Capture::Substitution, Inside::AngleSubstitution, "~>")
        } else if tokens.sees("<") && tokens.name_at(1).is_some() && tokens.signs_at(2, ">") {
            let name = tokens.name_at(1).unwrap_or_default().into();
            tokens.at += 3;
            return self.call(name, Vec::new(), place);
        } else {
            return tokens.unexpected("a pattern");
        };
        let body = self.enclosed(inside, closer, place)?;
        self.add(Kind::Capture { body: Box::new(body), capture }, place)
    }

    fn enclosed(&mut self, inside: Inside, closer: &str, opening: Place) -> Result<Expr> {
        if closer == ")" && self.tokens.sees("?") {
            return self.tokens.place().error(
                "a `?` follows its pattern; a regular expression's `(?:p)`, `(?=p)`, `(?!p)` and `(?<name>p)` are `(p)`, `&p`, `!p` and `{:name: p :}`",
            );
        }
        let is_grammar = self.tokens.spelling == Spelling::Text && self.tokens.at_rule();
        let body = self.nested(inside, if is_grammar { Self::nested_grammar } else { Self::choice })?;
        if self.tokens.eat(closer) {
            Ok(body)
        } else if self.tokens.is_done()
            || self.tokens.at_rule() && (self.tokens.spelling == Spelling::Text || closer == "~>")
        {
            opening.error(format!("this is never closed: add `{closer}`"))
        } else {
            let count = (closer == "}").then(|| self.count_in_braces()).flatten();
            let count = count.map(|count| format!("this count is written `p^{count}`, and an action `p -> {{ … }}`"));
            let hint = if self.tokens.at_rule() && self.tokens.signs_at(1, ":") {
                Some("a value is named by `{:name: p :}`")
            } else {
                count.as_deref().or(self.hint())
            };
            self.tokens.unexpected_with_hint(&format!("a pattern or `{closer}`"), hint)
        }
    }

    fn nested_grammar(&mut self) -> Result<Expr> {
        self.scope = self.grammar.open_scope(self.scope);
        let (place, name) = (self.tokens.place(), self.tokens.name_at(0).unwrap_or_default().to_string());
        while self.tokens.at_rule() {
            let head = self.rule_head()?;
            self.tokens.eat("<-");
            self.body(head, RuleOptions::default())?;
        }
        self.call(name, Vec::new(), place)
    }

    fn name(&mut self) -> Result<Expr> {
        let (place, name) = (self.tokens.place(), self.tokens.eat_name().unwrap_or_default());
        if name == "ε" {
            return self.list(Kind::Sequence, Vec::new(), place);
        }
        let mut arguments = Vec::new();
        if self.templates.has(&name) && !self.tokens.sees("<-") && self.tokens.eat("<") {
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
            let hint = self.diagnostics.suggester().suggest(
                &name,
                self.templates.iter().map(String::as_str),
                &format!("define it as `{name}<p> <- …`"),
            );
            return place.error(format!("`{name}` is given arguments, but no template has that name{hint}"));
        }
        self.call(name, arguments, place)
    }

    /// Reads what follows a `%`: a class, a number, `keyword`, `if`, or a Rust value.
    fn defined(&mut self) -> Result<Expr> {
        let place = self.tokens.place();
        if self.tokens.sees("{") {
            let terminal = self.braced()?;
            return self.terminal(terminal, place);
        } else if self.tokens.spelling == Spelling::Tokens && self.tokens.at_keyword("if") {
            return self.condition();
        }
        let is_enclosed = self.tokens.sees("(") || self.tokens.at_whole_fragment();
        let value = if is_enclosed && let Some(group) = self.tokens.eat_rust() {
            vec![group]
        } else {
            self.path("the name of a class or of a Rust value after `%`")?
        };
        let name = spell(&value, " ");
        match class::predefined(&name, self.options.input) {
            Some((set, shown)) => self.terminal(Terminal::Class(Class { set, shown }), place),
            None if self.has_words && name == "keyword" => self.add(Kind::Keyword, place),
            None => self.external(&value, place),
        }
    }

    fn external(&mut self, value: &[Tree], place: Place) -> Result<Expr> {
        let pattern = self.rust_pattern(value, place)?;
        self.terminal(Terminal::Rust(pattern), place)
    }

    fn class(&mut self, class: class::LexedClass, place: Place) -> Result<Expr> {
        let class::LexedClass { set, externals, negated, warning, words, looks_optional } = class;
        let host = self.grammar.rules.last().map(|rule| &rule.name);
        let names_rule = words.iter().any(|word| Some(word) != host && self.tokens.defines(word));
        let option = looks_optional.then(|| place.says(class_habits::OPTION_IN_BRACKETS));
        self.warn(names_rule.then(|| place.says(class_habits::WORD_IN_CLASS)).or(option).or(warning));
        if externals.is_empty() {
            let shown = class::describe(&set, negated, self.options.input);
            let set = if negated { set.complement(self.options.input) } else { set };
            return self.terminal(Terminal::Class(Class { set, shown }), place);
        }
        let mut members = Vec::new();
        if !set.ranges().is_empty() {
            let shown = class::describe(&set, false, self.options.input);
            members.push(self.terminal(Terminal::Class(Class { set, shown }), place)?);
        }
        for (value, place) in externals {
            members.push(self.external(&value, place)?);
        }
        self.add(Kind::MixedClass { members, negated }, place)
    }
}
