//! What the stages know of the Rust in a grammar. The embedder works it out once, when the Rust is read.

use crate::diagnostic::{Place, Result};
use crate::handle::{Fragment, Span};
use crate::limits::Limits;
use crate::parameters::{ParameterUse, RustParameter, RustParameters};
use crate::token_tree::{Tree, is_sign, visible};
use crate::ty::Ty;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

/// An expression. Cheap to clone, and equal only to itself: the same text elsewhere may be given other types.
#[derive(Clone)]
pub struct Code {
    facts: Rc<CodeFacts>,
    /// Present if it mentions parameters of its rule.
    pub parameters: Option<Rc<ParameterUse>>,
}

pub struct CodeFacts {
    pub tokens: Fragment,
    /// On one line, for messages.
    pub text: String,
    /// The names that may be variables in it, each with its first use.
    pub mentions: BTreeMap<String, Span>,
    /// Those of the names that are surely variables from outside.
    pub free_variables: BTreeSet<String>,
    /// Whether it is a block of only literals, paths and constructors, so that nothing can jump out of it.
    pub is_constant: bool,
    /// The names that it computes with, if it is a count of plain [`arithmetic`](crate::arithmetic).
    pub operands: Option<BTreeSet<String>>,
    pub number_parse: Option<NumberParse>,
}

/// Code that is spelt as a call of `str::parse`, and does nothing else with a text that parses.
pub struct NumberParse {
    /// The type that `parse` is told, as in `parse::<u8>`.
    pub ty: Option<Ty>,
    /// Whether the result is still inside an `Ok` or a `Some`.
    pub is_wrapped: bool,
    /// The variable that a block parses. A function parses its last argument.
    pub variable: Option<String>,
}

impl Code {
    pub fn new(facts: CodeFacts) -> Code {
        Code { facts: Rc::new(facts), parameters: None }
    }

    /// Notes which of the `parameters` of its rule it mentions.
    pub fn bind(&mut self, parameters: &Rc<RustParameters>) {
        let mentioned = parameters.list.iter().enumerate().filter_map(|(index, RustParameter { name, .. })| {
            Some((Identifier::new(&name.name, *self.mentions.get(&name.name)?), index))
        });
        let names = Vec::from_iter(mentioned);
        self.parameters = (!names.is_empty()).then(|| Rc::new(ParameterUse { of: Rc::clone(parameters), names }));
    }

    /// Whether it can see the fields of the grammar's struct, and so any state that is kept there.
    pub fn mentions_self(&self) -> bool {
        self.mentions.contains_key("self")
    }
}

impl Deref for Code {
    type Target = CodeFacts;

    fn deref(&self) -> &CodeFacts {
        &self.facts
    }
}

impl PartialEq for Code {
    fn eq(&self, other: &Code) -> bool {
        self.tokens == other.tokens
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

/// The name of a group, as a field of a struct or a variable of the user's code.
#[derive(Clone, PartialEq)]
pub struct Identifier {
    pub name: String,
    /// Where an error about it points.
    pub span: Span,
    /// The token that it has to be visible to, which a declarative macro may have brought from elsewhere.
    pub usage: Span,
}

impl Identifier {
    pub fn new(name: &str, span: Span) -> Identifier {
        Identifier { name: name.into(), span, usage: span }
    }
}

/// What follows an arrow.
#[derive(Clone)]
pub struct Function {
    pub code: Code,
    pub form: FunctionForm,
    pub span: Span,
    /// How many arguments come after one that is a table whose items were guessed to be tuples.
    pub tuples_from_end: Option<usize>,
}

#[derive(Clone, PartialEq)]
pub enum FunctionForm {
    Path,
    /// A path in a template, which Rust is to blame at this use of the template if its arguments do not fit.
    PathAtUse(Span),
    /// `self.name`
    Method,
    Closure(Rc<[Parameter]>),
    /// A block or a count, whose parameters are the groups that it mentions.
    Over(Rc<[Identifier]>),
    /// The same for the arguments of a call, which it makes a tuple of.
    Arguments(Rc<[Identifier]>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Parameter {
    /// Whether its type is written, with no `_` in it.
    pub has_whole_type: bool,
}

impl Function {
    pub fn new(code: Code, form: FunctionForm, span: Span) -> Function {
        Function { code, form, span, tuples_from_end: None }
    }

    pub fn is_closure(&self) -> bool {
        matches!(self.form, FunctionForm::Closure(_) | FunctionForm::Over(_) | FunctionForm::Arguments(_))
    }

    /// How many parameters it has, if it is written as a closure.
    pub fn arity(&self) -> Option<usize> {
        if let FunctionForm::Closure(parameters) = &self.form { Some(parameters.len()) } else { None }
    }

    /// Whether Rust can check the function without knowing one argument, which has `from_end` others after it.
    pub fn types_argument(&self, from_end: usize) -> bool {
        let FunctionForm::Closure(parameters) = &self.form else { return true };
        parameters.iter().rev().nth(from_end).is_some_and(|parameter| parameter.has_whole_type)
    }

    /// Makes Rust blame `span` if the function does not fit its arguments.
    pub fn blame(&mut self, span: Span) {
        self.span = span;
        if self.form == FunctionForm::Path {
            self.form = FunctionForm::PathAtUse(span);
        }
    }
}

impl PartialEq for Function {
    fn eq(&self, other: &Function) -> bool {
        self.code == other.code && self.form == other.form
    }
}

/// What follows a `%`, unless it is a predefined class.
#[derive(Clone, PartialEq)]
pub struct RustPattern {
    pub code: Code,
    pub form: RustPatternForm,
}

#[derive(Clone, Copy, PartialEq)]
pub enum RustPatternForm {
    /// A closure that has to be told the type of its parameter.
    Predicate,
    /// A path or a literal.
    Constant,
    /// One name, which may be a slip for this predefined class.
    NearClass(&'static str),
    /// What follows the `=` of a borrowed rule.
    Parser,
    Other,
}

impl RustPattern {
    /// Whether it may be another grammar's parser. The type of a parser has no name, so no constant or static holds
    /// one.
    pub fn may_be_parser(&self) -> bool {
        matches!(self.form, RustPatternForm::Parser | RustPatternForm::Other)
    }
}

#[derive(Clone)]
pub struct Attribute {
    /// The first segment of its path.
    pub name: String,
    pub span: Span,
    pub arguments: Arguments,
    pub tokens: Fragment,
}

#[derive(Clone)]
pub enum Arguments {
    /// `#[name]`
    None,
    /// `#[name(trees)]`
    List { trees: Vec<Tree>, spelling: String },
    /// `#[name = value]`
    Value,
}

impl Attribute {
    /// The trees in its parentheses, if it has any.
    pub fn list(&self) -> &[Tree] {
        if let Arguments::List { trees, .. } = &self.arguments { trees } else { &[] }
    }
}

/// Lint levels, which are copied to every item that is generated for a rule or a grammar.
#[derive(Clone, Default)]
pub struct Lints(pub Vec<Attribute>);

impl Lints {
    /// Whether an attribute of this name sets a lint level.
    pub fn is_level(name: &str) -> bool {
        matches!(name, "allow" | "warn" | "deny" | "forbid" | "expect")
    }

    pub fn add(&mut self, level: Attribute, limits: Limits) -> Result<()> {
        let length = |level: &Attribute| match &level.arguments {
            Arguments::List { spelling, .. } => level.name.len() + spelling.len(),
            Arguments::None | Arguments::Value => level.name.len(),
        };
        if self.0.iter().chain([&level]).map(length).sum::<usize>() > limits.lints {
            return Place::from(level.span).error(format!("these lint levels are over {} bytes long", limits.lints));
        }
        self.0.push(level);
        Ok(())
    }

    /// Whether the last level that is set for any of the lints `names` allows it, if one is set.
    pub fn allows(&self, names: &[&str]) -> Option<bool> {
        let is_named = |lint: &[Tree]| matches!(lint, [only] if only.word().is_some_and(|word| names.contains(&word)));
        let names_one = |level: &&Attribute| visible(level.list()).split(|tree| is_sign(Some(tree), ',')).any(is_named);
        self.0.iter().rfind(names_one).map(|level| matches!(&*level.name, "allow" | "expect"))
    }
}
