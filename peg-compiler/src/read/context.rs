//! The notation for what depends on more than the text ahead: `%if`, `!<`, and the arguments of rules.

use super::parser::Parser;
use crate::code::{Code, Identifier};
use crate::diagnostic::{Place, Result};
use crate::notation::{Class, Spelling, Terminal};
use crate::parameters::{RustParameter, RustParameters};
use crate::syntax::{Expr, Kind};
use crate::token_tree::{Delimiter, Tree, group_of, is_sign, visible};
use std::rc::Rc;

const ON_PARAMETERS: &str = "expected a parameter with its type, as in `block(n: usize) <- …`";

impl Parser<'_> {
    /// Reads a `%if`. The next token is the `if`.
    pub fn condition(&mut self) -> Result<Expr> {
        let place = self.tokens.place();
        self.tokens.at += 1;
        if !self.tokens.sees("(") || self.tokens.signs_at(1, ")") {
            return place.error("expected a Rust condition in parentheses, as in `%if(n > 0)`");
        }
        let condition = self.parenthesised()?;
        self.add(Kind::Condition(condition), place)
    }

    /// Whether a `!<` comes next, and not a `!` before `<name>` or `<~ p ~>`.
    pub fn at_look_behind(&self) -> bool {
        let is_name = self.tokens.name_at(2).is_some() && self.tokens.signs_at(3, ">");
        self.tokens.sees("!<") && !is_name && !self.tokens.signs_at(1, "<~")
    }

    pub fn look_behind(&mut self) -> Result<Expr> {
        let (place, input) = (self.tokens.place(), self.options.input);
        self.tokens.at += 2;
        let operand = self.operand("a class or one character after `!<`")?;
        let class = match operand.kind {
            Kind::Terminal(Terminal::Class(class)) => class,
            Kind::Terminal(Terminal::Literal(literal)) if literal.unit_count(input) == 1 => {
                Class { set: literal.units(input).remove(0), shown: literal.expected(input) }
            }
            _ => {
                return operand.place.error(
                    "`!<` looks back at one character, so it takes that character or a class that the macro can see into, as in `!< [%w '_']`",
                );
            }
        };
        self.add(Kind::NotAfter(class), place)
    }

    /// Reads the arguments after `name`, if that takes any and they are there.
    pub fn rust_arguments(&mut self, name: &String) -> Result<Option<Code>> {
        let host = self.host.and_then(|host| self.grammar.rules.get(host));
        let takes_any = self.takers_of_arguments.has(name) && !host.is_some_and(|host| host.parameters.contains(name));
        let are_there =
            self.tokens.spelling == Spelling::Tokens && self.tokens.sees("(") && !self.tokens.signs_at(1, ")");
        (takes_any && are_there).then(|| self.parenthesised()).transpose()
    }

    fn parenthesised(&mut self) -> Result<Code> {
        let parentheses = self.tokens.eat_rust().expect("a `(` stands for its group");
        self.embedder.expression_in(&parentheses)
    }

    /// Reads the `(n: usize)` in the head of the rule that is added next, if it has one.
    pub fn rust_parameters(&mut self) -> Result<Option<Rc<RustParameters>>> {
        let (place, true) = (self.tokens.place(), self.tokens.past_rust_parameters(0) > 0) else { return Ok(None) };
        let parentheses = self.tokens.eat_rust();
        let mut rest = group_of(parentheses.as_ref(), Delimiter::Parenthesis).map_or(&[][..], |group| &group.trees);
        if rest.is_empty() {
            return place.error("a rule without arguments has no parentheses; write `name <- pattern`");
        }
        let mut list: Vec<RustParameter> = Vec::new();
        while !rest.is_empty() {
            let parameter;
            (parameter, rest) = self.rust_parameter(rest)?;
            let Identifier { name, span, .. } = &parameter.name;
            if list.iter().any(|earlier| earlier.name.name == *name) {
                return Place::from(*span).error(format!("this rule has two parameters named `{name}`; rename one"));
            }
            list.push(parameter);
        }
        Ok(Some(Rc::new(RustParameters { rule: self.grammar.rules.len(), list })))
    }

    /// The parameter that `trees` begin with, and the trees after its comma.
    fn rust_parameter<'t>(&self, trees: &'t [Tree]) -> Result<(RustParameter, &'t [Tree])> {
        let (first, place) = (visible(&trees[..1]), Place::from(trees[0].span));
        let name = first.first().and_then(Tree::word).filter(|_| first.len() == 1);
        let (Some(name), true, [_, ..]) = (name, is_sign(trees.get(1), ':'), trees.get(2..).unwrap_or_default()) else {
            return place.error(ON_PARAMETERS);
        };
        self.options.limits.check_name(name, place)?;
        let (ty, length) = self.embedder.ty(&trees[2..])?;
        let parameter = RustParameter { name: Identifier::new(name.trim_start_matches("r#"), first[0].span), ty };
        match trees[2 + length..].split_first() {
            Some((next, _)) if !is_sign(Some(next), ',') => {
                Place::from(next.span).error("expected `,` or `)` after this type")
            }
            next => Ok((parameter, next.map_or(&[], |(_, rest)| rest))),
        }
    }
}
