//! The parser of rules and declarations, in either spelling.

use super::attributes::RuleOptions;
use super::parser::Parser;
use super::token::Tokens;
use crate::code::{RustPattern, RustPatternForm};
use crate::diagnostic::{Place, Result};
use crate::notation::{Declared, Spelling};
use crate::syntax::{Kind, Rule};
use std::collections::BTreeMap;

/// A rule's name, and a template's parameters.
pub struct WrittenHead {
    pub name: String,
    pub place: Place,
    pub parameters: Vec<String>,
}

/// A rule's head with no body: `pub sum: i64;`.
pub struct Declaration {
    pub name: String,
    place: Place,
    options: RuleOptions,
}

impl Parser<'_> {
    /// Gives the type and attributes of each declaration to the text's rule of that name, from `first_rule` on.
    /// `is_whole` is false if some text could not be read, in which case a missing rule is not reported.
    pub(super) fn declare_all(&mut self, declarations: Vec<Declaration>, first_rule: usize, is_whole: bool) {
        let mut named: BTreeMap<String, Vec<usize>> =
            declarations.iter().map(|each| (each.name.clone(), Vec::new())).collect();
        for (index, rule) in self.grammar.rules.iter().enumerate().skip(first_rule) {
            named.get_mut(&rule.name).into_iter().for_each(|rules| rules.push(index));
        }
        for rules in named.values_mut() {
            rules.sort_by_key(|&rule| self.grammar.rules[rule].scope);
        }
        for declaration in declarations {
            let (rules, added) = (named.entry(declaration.name.clone()).or_default(), self.grammar.rules.len());
            self.declare(declaration, rules, is_whole);
            rules.extend(added..self.grammar.rules.len());
        }
    }

    /// `named` are the rules of its name, the outermost first.
    fn declare(&mut self, Declaration { name, place, mut options }: Declaration, named: &[usize], is_whole: bool) {
        options.declared.span = Some(place.span);
        let is_unclear = named.len() > 1 && self.grammar.rules[named[0]].scope != self.top;
        match named.first().map(|&rule| &mut self.grammar.rules[rule]) {
            Some(_) if is_unclear => self.diagnostics.report(
                place.says(format!("several nested grammars define `{name}`; rename the one that this declares")),
            ),
            Some(rule) if rule.declared.span.is_some() || rule.place.offset.is_none() => {
                let message = format!("`{name}` is declared twice; give its type and attributes in one place");
                self.diagnostics.report(place.says(message));
            }
            Some(rule) => RuleOptions { declared: rule.declared, mark: rule.mark, recovery: rule.recovery } = options,
            None => {
                if is_whole {
                    let names = self.grammar.rules.iter().map(|rule| &*rule.name);
                    let hint = self.diagnostics.suggester().suggest(&name, names, &format!("add `{name} <- …`"));
                    self.diagnostics.report(place.says(format!("`{name}` is declared but never defined{hint}")));
                }
                self.add_rule(WrittenHead { name, place, parameters: Vec::new() }, options);
            }
        }
    }

    /// Adds a rule with an `Invalid` body, to be replaced once the body is read. If reading fails, the rule still
    /// exists, so its uses raise no more errors.
    fn add_rule(&mut self, WrittenHead { name, place, parameters }: WrittenHead, options: RuleOptions) {
        let RuleOptions { declared, mark, recovery } = options;
        let body = self.leaf(Kind::Invalid, place);
        self.grammar.rules.push(Rule { name, place, parameters, scope: self.scope, declared, mark, recovery, body });
    }

    /// Reads a rule or a declaration. After a mistake it moves on to the next, so that each rule gets its own error.
    pub(super) fn rule_or_skip(&mut self) -> Option<Declaration> {
        let start = self.tokens.at;
        self.rule().unwrap_or_else(|error| {
            self.diagnostics.report(error);
            let (failed_at, is_text) = (self.tokens.at.max(start + 1), self.tokens.spelling == Spelling::Text);
            self.tokens.at = start;
            let mut may_be_declaration = !is_text;
            while !self.tokens.is_done() && (self.tokens.at < failed_at || !self.tokens.at_rule()) {
                may_be_declaration &= !self.tokens.sees("<-");
                let ends_declaration = may_be_declaration && self.tokens.at >= failed_at && self.tokens.sees(";");
                self.tokens.at += self.tokens.ahead(0).width;
                if ends_declaration {
                    break;
                }
            }
            self.grammar.unread_groups.extend(self.tokens.group_names_since(start));
            None
        })
    }

    fn rule(&mut self) -> Result<Option<Declaration>> {
        self.host = Some(self.grammar.rules.len());
        let mut options = RuleOptions::default();
        let in_tokens = self.tokens.spelling == Spelling::Tokens;
        while self.tokens.at_attribute() {
            let trees = [self.tokens.eat_rust(), self.tokens.eat_rust()].map(|tree| tree.expect("both are Rust"));
            let outcome =
                self.embedder.attribute(&trees).and_then(|attribute| self.apply_to_rule(attribute, &mut options));
            if let Err(error) = outcome {
                self.diagnostics.report(error);
            }
        }
        if in_tokens && self.tokens.at_keyword("pub") {
            options.declared.visibility = Some(self.tokens.read_rust(|trees| self.embedder.visibility(trees))?);
        }
        let keyword = self.foreign_keyword();
        let head = self.rule_head()?;
        let parameters = self.rust_parameters().map(|parameters| options.declared.rust_parameters = parameters);
        let outcome = keyword
            .and(parameters)
            .and_then(|()| self.foreign_arrow())
            .and_then(|()| if in_tokens { self.rule_type(&mut options.declared, head.place) } else { Ok(()) });
        if outcome.is_ok() && in_tokens && self.tokens.eat(";") {
            if options.declared.rust_parameters.take().is_some() {
                self.diagnostics
                    .report(head.place.says("a rule in a text takes no arguments; write this one in tokens"));
            }
            return Ok(Some(Declaration { name: head.name, place: head.place, options }));
        }
        if outcome.is_ok() && in_tokens && self.at_borrowing(&options.declared) {
            return self.borrowed(head, options).map(|()| None);
        }
        if outcome.is_err() || !self.tokens.eat("<-") {
            let error = outcome.and_then(|()| self.tokens.unexpected("`<-` and a pattern"));
            self.add_rule(head, options);
            return error;
        }
        self.body(head, options).map(|()| None)
    }

    /// Whether the `=` of a borrowed rule comes next. Other tools write `=` for `<-`, but without a type or a closing
    /// `;`.
    fn at_borrowing(&self, declared: &Declared) -> bool {
        let end =
            || self.tokens.distances().find(|&at| self.tokens.signs_at(at, ";") || self.tokens.signs_at(at, "<-"));
        self.tokens.sees("=") && (declared.ty.is_some() || end().is_some_and(|end| self.tokens.signs_at(end, ";")))
    }

    /// Reads `= Dates.date();`.
    fn borrowed(&mut self, head: WrittenHead, options: RuleOptions) -> Result<()> {
        let (place, has_type) = (self.tokens.place(), options.declared.ty.is_some());
        self.add_rule(head, options);
        self.tokens.at += 1;
        let (start, mut trees) = (self.tokens.place(), Vec::new());
        while !self.tokens.sees(";")
            && !self.tokens.sees("<-")
            && let Some(tree) = self.tokens.eat_rust()
        {
            trees.push(tree);
        }
        if trees.is_empty() || !self.tokens.eat(";") || !has_type {
            return place.error(
                "a rule is defined with `<-`; `=` borrows another grammar's, with its type and a `;`, as in `date: Date = Dates.date();`, or `()` for no value",
            );
        }
        let parser = RustPattern { code: self.embedder.parser(&trees)?, form: RustPatternForm::Parser };
        let body = self.leaf(Kind::Borrowed(parser), start);
        self.grammar.rules.last_mut().expect("it was added above").body = body;
        Ok(())
    }

    pub(super) fn rule_head(&mut self) -> Result<WrittenHead> {
        let (place, mut parameters) = (self.tokens.place(), Vec::new());
        let Some(name) = self.tokens.eat_name() else {
            let hint = self.hint().filter(|_| self.tokens.sees("#") || self.tokens.sees("--"));
            return self.tokens.unexpected_with_hint("a rule, as in `name <- pattern`", hint);
        };
        if !self.tokens.sees("<-") && self.tokens.name_at(1).is_some() && self.tokens.eat("<") {
            while let (parameter_place, Some(parameter)) = (self.tokens.place(), self.tokens.eat_name()) {
                let most = self.options.limits.parameters;
                if parameters.len() == most {
                    return parameter_place.error(format!("a template may have {most} parameters at most"));
                } else if parameters.contains(&parameter) {
                    self.diagnostics.report(
                        parameter_place.says(format!("`{name}` has two parameters named `{parameter}`; rename one")),
                    );
                }
                parameters.push(parameter);
                self.tokens.eat(",");
            }
            if !self.tokens.eat(">") {
                return self.tokens.unexpected("a parameter's name or `>`");
            }
        }
        Ok(WrittenHead { name, place, parameters })
    }

    fn rule_type(&mut self, declared: &mut Declared, name: Place) -> Result<()> {
        if !self.tokens.eat(":") {
            return Ok(());
        }
        let trees = self.tokens.rust_ahead();
        if trees.is_empty() {
            return self.tokens.unexpected("a type");
        }
        let has_end = |tokens: &Tokens| tokens.sees("<-") || tokens.sees(";") || tokens.sees("=");
        let start = self.tokens.at;
        self.tokens.at = trees.end();
        let may_be_whole = has_end(&self.tokens);
        self.tokens.at = start;
        match self.tokens.read_rust(|trees| self.embedder.ty(trees)) {
            Ok(ty) if has_end(&self.tokens) => declared.ty = Some(ty),
            Err(error) if may_be_whole => return Err(error),
            _ if declared.visibility.is_some() => {
                return self.tokens.unexpected("`<-` after the rule's type, or `;` to end a declaration");
            }
            _ => {
                return name.error(
                    "a name and a colon begin a rule with a type, but no `<-` follows; add it, or `;` to end a declaration, or write `{:name: p :}` to name a value",
                );
            }
        }
        Ok(())
    }

    /// Reads what follows the arrow.
    pub(super) fn body(&mut self, head: WrittenHead, options: RuleOptions) -> Result<()> {
        let index = self.grammar.rules.len();
        self.add_rule(head, options);
        let body = self.marked_choice()?;
        if self.scope == self.top && !self.tokens.is_done() && !self.tokens.at_rule() {
            return self.tokens.unexpected_with_hint("a pattern or the next rule", self.hint());
        }
        self.grammar.rules[index].body = body;
        Ok(())
    }
}
