//! The parts of the notation that are the same as written and in the core.

use crate::code::{Attribute, Code, Function, Lints, RustPattern};
use crate::handle::{Fragment, Span};
use crate::sets::{CharSet, Input, Literal};
use crate::ty::DeclaredType;

use std::rc::Rc;

/// The two ways to write a grammar: in Rust's tokens, or in a string, as LPeg's `re` reads it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Tokens,
    Text,
}

/// What may stand before a rule's arrow, or in the text form ahead of the text.
#[derive(Clone, Default)]
pub struct Declared {
    /// Those that go to its method, lint levels aside.
    pub attributes: Vec<Attribute>,
    pub lints: Lints,
    pub visibility: Option<Fragment>,
    pub ty: Option<DeclaredType>,
    pub memo: Option<Span>,
    pub left_recursive: bool,
    pub label: Option<String>,
    /// The name in the text form's declaration.
    pub span: Option<Span>,
}

/// What the error of a label holds.
#[derive(Clone, PartialEq)]
pub struct Message {
    pub text: String,
    /// The `name` of `p^name`.
    pub name: Option<String>,
    /// What `p` may begin with. It is filled in when the label is lowered.
    pub expected: Vec<String>,
}

/// A pattern that looks at the input itself, and has no other inside it.
#[derive(Clone, PartialEq)]
pub enum Terminal {
    Literal(Literal),
    /// A literal that does not match before one of the characters that make words. Only the core has these.
    Word(Literal, Rc<CharSet>),
    Class(Class),
    Rust(RustPattern),
    BackReference(String),
}

impl Terminal {
    /// As an error lists it.
    pub fn expected(&self, input: Input) -> String {
        match self {
            Terminal::Literal(literal) => literal.expected(input),
            Terminal::Word(literal, _) => literal.quoted(),
            Terminal::Class(class) => class.shown.clone(),
            Terminal::Rust(pattern) => pattern.code.to_string(),
            Terminal::BackReference(name) => format!("the same text as `{name}`"),
        }
    }
}

#[derive(Clone)]
pub struct Class {
    pub set: CharSet,
    /// The words for it in an error or a diagram.
    pub shown: String,
}

impl Class {
    /// What `.` is.
    pub fn any(input: Input) -> Class {
        let shown = if input == Input::Text { "any character" } else { "any byte" };
        Class { set: CharSet::everything(input), shown: shown.into() }
    }

    pub fn is_any(&self, input: Input) -> bool {
        self.set == CharSet::everything(input)
    }
}

/// Classes are equal if they match alike.
impl PartialEq for Class {
    fn eq(&self, other: &Class) -> bool {
        self.set == other.set
    }
}

/// What is made of the match of a pattern `p`.
#[derive(Clone, PartialEq)]
pub enum Capture {
    /// `{ p }`
    Text,
    /// `{@ p @}`
    Span,
    /// `{: p :}`
    Group,
    /// `{:name: p :}`
    Named(String),
    /// `{| p |}`
    Table,
    /// `{| p |} ->> f`
    Lend(Function),
    /// `{~ p ~}`
    Substitution,
    /// `p -> "a%1"`
    Template(Vec<TemplatePiece>),
    /// `p -> 2`
    Nth(usize),
    /// `p -> f`
    Apply(Function),
    /// `p ->? f`
    Try(Function),
    /// `p -> { expr }`, with the braces.
    Block(Code),
    /// `p -> [TABLE]`
    Query(Code),
    /// `p => f`
    MatchTime(Function),
    /// `p >> f`
    Accumulate(Function),
    /// `p ~> f`
    Fold(Function),
    /// The value of `p`, which a count uses too. Only the core has these, each directly in a named group.
    Variable(VariableId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableId(pub usize);

impl Capture {
    /// Whether it is written around its pattern, and not after it.
    pub fn encloses(&self) -> bool {
        use Capture::{Group, Named, Span, Substitution, Table, Text};
        matches!(self, Text | Span | Group | Named(_) | Table | Substitution)
    }

    pub fn function_mut(&mut self) -> Option<&mut Function> {
        use Capture::{Accumulate, Apply, Fold, Lend, MatchTime, Try};

        let (Apply(function) | Try(function) | MatchTime(function) | Lend(function) | Accumulate(function)
        | Fold(function)) = self
        else {
            return None;
        };
        Some(function)
    }

    /// Whether its pattern may match and it still fail.
    pub fn can_refuse(&self) -> bool {
        matches!(self, Capture::MatchTime(_) | Capture::Try(_))
    }
}

#[derive(Clone, PartialEq)]
pub enum TemplatePiece {
    Text(Vec<u8>),
    /// `%0` is the match, and the rest are values.
    Value(usize),
}

/// The highest `%n` among `pieces`, or 0.
pub fn highest_value(pieces: &[TemplatePiece]) -> usize {
    let number = |piece: &TemplatePiece| if let TemplatePiece::Value(number) = piece { *number } else { 0 };
    pieces.iter().map(number).max().unwrap_or(0)
}

/// The mark that opens a level of an operator table.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

impl Fixity {
    pub const ALL: [Fixity; 5] = [Fixity::Left, Fixity::Right, Fixity::Nonassoc, Fixity::Prefix, Fixity::Postfix];

    pub fn name(self) -> &'static str {
        match self {
            Fixity::Left => "left",
            Fixity::Right => "right",
            Fixity::Nonassoc => "nonassoc",
            Fixity::Prefix => "prefix",
            Fixity::Postfix => "postfix",
        }
    }

    pub fn named(name: &str) -> Option<Fixity> {
        Fixity::ALL.into_iter().find(|fixity| fixity.name() == name)
    }

    pub fn is_infix(self) -> bool {
        matches!(self, Fixity::Left | Fixity::Right | Fixity::Nonassoc)
    }
}
