//! The types that the grammar as written (`syntax`) and the core have in common: terminals, captures and declarations.

use crate::code::{Attribute, Code, Function, Lints, RustPattern};
use crate::handle::{Fragment, Span};
use crate::number::NumberFormat;
use crate::parameters::RustParameters;
use crate::sets::{CharSet, Input, Literal};
use crate::ty::DeclaredType;
use std::rc::Rc;

/// The two ways to write a grammar: in Rust's tokens, or in a string, as LPeg's `re` reads it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spelling {
    Tokens,
    Text,
}

/// A rule's attributes, visibility and type. They stand before its arrow, or in a declaration ahead of a text.
#[derive(Clone, Default)]
pub struct Declared {
    /// The attributes that are passed on to the rule's method, other than lint levels.
    pub attributes: Vec<Attribute>,
    pub lints: Lints,
    pub visibility: Option<Fragment>,
    pub ty: Option<DeclaredType>,
    pub rust_parameters: Option<Rc<RustParameters>>,
    pub memo: Option<Span>,
    pub left_recursive: bool,
    pub label: Option<String>,
    /// The rule's name in its declaration, for a rule of a text that has one.
    pub span: Option<Span>,
}

/// The contents of the error that a label, `p^name` or `p^"message"`, raises.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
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
    /// A literal under `#[word]`, which does not match before a character of this set. Only the core has these.
    Word(Literal, Rc<CharSet>),
    Class(Class),
    Rust(RustPattern),
    BackReference(String),
    /// The one terminal that yields a value.
    Number(NumberFormat),
}

/// What tells a terminal from others, in a form that can be sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub enum TerminalKey<'a> {
    Literal(&'a Literal),
    /// A grammar has one class of word characters.
    Word(&'a Literal),
    Class(&'a CharSet),
    Rust(u32),
    BackReference(&'a str),
    Number(&'a str),
}

impl Terminal {
    pub fn key(&self) -> TerminalKey<'_> {
        match self {
            Terminal::Literal(literal) => TerminalKey::Literal(literal),
            Terminal::Word(literal, _) => TerminalKey::Word(literal),
            Terminal::Class(class) => TerminalKey::Class(&class.set),
            Terminal::Rust(pattern) => TerminalKey::Rust(pattern.code.tokens.0),
            Terminal::BackReference(name) => TerminalKey::BackReference(name),
            Terminal::Number(format) => TerminalKey::Number(format.name),
        }
    }

    /// How many bytes of text and ranges of characters it holds.
    pub fn bulk(&self) -> usize {
        match self {
            Terminal::Literal(literal) => literal.bytes.len(),
            Terminal::Word(literal, word) => literal.bytes.len() + word.ranges().len(),
            Terminal::Class(class) => class.set.ranges().len() + class.shown.len() / 8,
            Terminal::Rust(_) | Terminal::BackReference(_) | Terminal::Number(_) => 0,
        }
    }

    /// The terminal's name in an error's list of what was expected.
    pub fn expected(&self, input: Input) -> String {
        match self {
            Terminal::Literal(literal) => literal.expected(input),
            Terminal::Word(literal, _) => literal.quoted(),
            Terminal::Class(class) => class.shown.clone(),
            Terminal::Rust(pattern) => pattern.code.to_string(),
            Terminal::BackReference(name) => format!("the same text as `{name}`"),
            Terminal::Number(format) => format!("a number ({})", format.name),
        }
    }
}

#[derive(Clone)]
pub struct Class {
    pub set: CharSet,
    /// How an error or a diagram describes the class, such as "a digit".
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

/// Classes are equal if they have the same members, however they are shown.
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
    /// The value of `p`, which a count, a `%if` or the arguments of a call use too. Only the core has these, each directly
    /// in a named group.
    Variable { id: VariableId, is_counted: bool },
}

/// Identifies a named group whose value is a variable, as `n` in `{:n: length :} .^(n)`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct VariableId(pub usize);

impl Capture {
    /// Whether the capture is written around its pattern, as `{ p }` is, and not after it, as `p -> f` is.
    pub fn encloses(&self) -> bool {
        use Capture::{Group, Named, Span, Substitution, Table, Text};
        matches!(self, Text | Span | Group | Named(_) | Table | Substitution)
    }

    pub fn function(&self) -> Option<&Function> {
        use Capture::{Accumulate, Apply, Fold, Lend, MatchTime, Try};

        match self {
            Apply(f) | Try(f) | MatchTime(f) | Lend(f) | Accumulate(f) | Fold(f) => Some(f),
            _ => None,
        }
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

    /// The Rust in it.
    pub fn code(&self) -> Option<&Code> {
        if let Capture::Block(code) | Capture::Query(code) = self {
            Some(code)
        } else {
            self.function().map(|function| &function.code)
        }
    }

    pub fn code_mut(&mut self) -> Option<&mut Code> {
        if let Capture::Block(code) | Capture::Query(code) = self {
            Some(code)
        } else {
            self.function_mut().map(|function| &mut function.code)
        }
    }

    /// Whether the capture can fail although its pattern has matched: `=>` and `->?` can.
    pub fn can_refuse(&self) -> bool {
        matches!(self, Capture::MatchTime(_) | Capture::Try(_))
    }
}

/// A piece of the string in `p -> "a%1"`.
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
