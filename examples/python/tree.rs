//! The syntax tree. It borrows from the source, and keeps numbers and strings as they are spelt.

use std::{mem, ops::Range};

/// Bytes of the source. That of an expression leaves out any parentheses around it.
pub type Span = Range<usize>;
pub type Name<'i> = &'i str;
pub type Block<'i> = Vec<Statement<'i>>;

#[derive(Debug, PartialEq)]
pub struct Statement<'i> {
    pub span: Span,
    pub kind: StatementKind<'i>,
}

#[derive(Debug, PartialEq)]
pub enum StatementKind<'i> {
    Expression(Expr<'i>),
    /// The targets, then the value.
    Assign(Vec<Expr<'i>>, Expr<'i>),
    Augment(Expr<'i>, Binary, Expr<'i>),
    /// The target, its annotation, and its value.
    Annotate(Expr<'i>, Box<Expr<'i>>, Option<Box<Expr<'i>>>),
    Return(Option<Expr<'i>>),
    Pass,
    Break,
    Continue,
    /// The exception and its cause.
    Raise(Option<(Expr<'i>, Option<Expr<'i>>)>),
    Assert(Expr<'i>, Option<Expr<'i>>),
    Delete(Vec<Expr<'i>>),
    Global(Vec<Name<'i>>),
    Nonlocal(Vec<Name<'i>>),
    Import(Vec<Alias<'i>>),
    /// `level` counts the leading dots, and no `names` stand for `*`.
    ImportFrom {
        level: usize,
        path: Vec<Name<'i>>,
        names: Vec<Alias<'i>>,
    },
    /// Each condition with its block, then the `else` block.
    If(Vec<(Expr<'i>, Block<'i>)>, Option<Block<'i>>),
    While(Expr<'i>, Block<'i>, Option<Block<'i>>),
    For(Box<Loop<'i>>),
    /// Whether it is `async`, its items and its block.
    With(bool, Vec<WithItem<'i>>, Block<'i>),
    Try {
        body: Block<'i>,
        handlers: Vec<Handler<'i>>,
        otherwise: Option<Block<'i>>,
        finally: Option<Block<'i>>,
    },
    Match(Expr<'i>, Vec<Case<'i>>),
    Function(Box<Function<'i>>),
    Class {
        decorators: Vec<Expr<'i>>,
        name: Name<'i>,
        bases: Vec<Argument<'i>>,
        body: Block<'i>,
    },
}

#[derive(Debug, PartialEq)]
pub struct Alias<'i> {
    pub span: Span,
    pub path: Vec<Name<'i>>,
    pub rename: Option<Name<'i>>,
}

#[derive(Debug, PartialEq)]
pub struct Loop<'i> {
    pub is_async: bool,
    pub target: Expr<'i>,
    pub source: Expr<'i>,
    pub body: Block<'i>,
    pub otherwise: Option<Block<'i>>,
}

#[derive(Debug, PartialEq)]
pub struct WithItem<'i> {
    pub context: Expr<'i>,
    pub target: Option<Expr<'i>>,
}

#[derive(Debug, PartialEq)]
pub struct Handler<'i> {
    pub span: Span,
    /// Whether it is `except*`.
    pub is_group: bool,
    pub class: Option<Expr<'i>>,
    pub name: Option<Name<'i>>,
    pub body: Block<'i>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'i> {
    pub decorators: Vec<Expr<'i>>,
    pub is_async: bool,
    pub name: Name<'i>,
    pub parameters: Vec<Parameter<'i>>,
    pub returns: Option<Expr<'i>>,
    pub body: Block<'i>,
}

#[derive(Debug, PartialEq)]
pub struct Parameter<'i> {
    pub span: Span,
    pub kind: ParameterKind,
    /// Empty for a bare `/` or `*`.
    pub name: Name<'i>,
    pub annotation: Option<Box<Expr<'i>>>,
    pub default: Option<Box<Expr<'i>>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ParameterKind {
    Plain,
    Slash,
    Star,
    /// `*name`
    Rest,
    /// `**name`
    Keywords,
}

#[derive(Debug, PartialEq)]
pub struct Case<'i> {
    pub pattern: Pattern<'i>,
    pub guard: Option<Expr<'i>>,
    pub body: Block<'i>,
}

#[derive(Debug, PartialEq)]
pub struct Pattern<'i> {
    pub span: Span,
    pub kind: PatternKind<'i>,
}

#[derive(Debug, PartialEq)]
pub enum PatternKind<'i> {
    Value(Expr<'i>),
    /// A name that is bound, or `_`.
    Capture(Name<'i>),
    /// A name with dots, which is looked up.
    Path(Vec<Name<'i>>),
    Star(Name<'i>),
    Sequence(Vec<Pattern<'i>>),
    /// The keys with their patterns, and the name after `**`.
    Mapping(Vec<(PatternKind<'i>, Pattern<'i>)>, Option<Name<'i>>),
    Class(Vec<Name<'i>>, Vec<(Option<Name<'i>>, Pattern<'i>)>),
    Or(Vec<Pattern<'i>>),
    As(Box<Pattern<'i>>, Name<'i>),
    /// Stands for a mistake that has been reported.
    Invalid,
}

#[derive(Debug, PartialEq)]
pub struct Expr<'i> {
    pub span: Span,
    pub kind: ExprKind<'i>,
}

#[derive(Debug, PartialEq)]
pub enum ExprKind<'i> {
    Name(Name<'i>),
    Number(&'i str),
    /// Literals that stand side by side.
    Strings(Vec<Literal<'i>>),
    Boolean(bool),
    None,
    Ellipsis,
    Tuple(Vec<Expr<'i>>),
    List(Vec<Expr<'i>>),
    Set(Vec<Expr<'i>>),
    Dict(Vec<Entry<'i>>),
    Generator(Box<Expr<'i>>, Vec<Clause<'i>>),
    ListComprehension(Box<Expr<'i>>, Vec<Clause<'i>>),
    SetComprehension(Box<Expr<'i>>, Vec<Clause<'i>>),
    DictComprehension(Box<[Expr<'i>; 2]>, Vec<Clause<'i>>),
    Attribute(Box<Expr<'i>>, Name<'i>),
    Call(Box<Expr<'i>>, Vec<Argument<'i>>),
    Subscript(Box<[Expr<'i>; 2]>),
    /// The lower bound, the upper one, and the step.
    Slice(Box<[Option<Expr<'i>>; 3]>),
    Starred(Box<Expr<'i>>),
    Unary(Unary, Box<Expr<'i>>),
    Binary(Binary, Box<[Expr<'i>; 2]>),
    Comparison(Box<Expr<'i>>, Vec<(Comparison, Expr<'i>)>),
    /// As they are written: the value, the condition, and the other value.
    Conditional(Box<[Expr<'i>; 3]>),
    Lambda(Vec<Parameter<'i>>, Box<Expr<'i>>),
    Walrus(Name<'i>, Box<Expr<'i>>),
    Yield(Option<Box<Expr<'i>>>),
    YieldFrom(Box<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Entry<'i> {
    Pair(Expr<'i>, Expr<'i>),
    Unpacked(Expr<'i>),
}

/// A `for` of a comprehension, with the `if`s after it.
#[derive(Debug, PartialEq)]
pub struct Clause<'i> {
    pub is_async: bool,
    pub target: Expr<'i>,
    pub source: Expr<'i>,
    pub conditions: Vec<Expr<'i>>,
}

#[derive(Debug, PartialEq)]
pub enum Argument<'i> {
    Positional(Expr<'i>),
    /// One that has no parentheses of its own.
    Generator(Expr<'i>),
    Unpacked(Expr<'i>),
    Keyword(Name<'i>, Expr<'i>),
    Keywords(Expr<'i>),
}

/// What stands between the quotes. Escapes are checked, and not decoded.
#[derive(Debug, PartialEq)]
pub enum Literal<'i> {
    Text(&'i str),
    RawText(&'i str),
    Bytes(&'i str),
    RawBytes(&'i str),
    Formatted(Vec<Part<'i>>),
    RawFormatted(Vec<Part<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Part<'i> {
    Text(&'i str),
    Field(Box<Field<'i>>),
}

#[derive(Debug, PartialEq)]
pub struct Field<'i> {
    pub value: Expr<'i>,
    /// Whether it has a `=`.
    pub shows_source: bool,
    pub conversion: Option<&'i str>,
    pub format: Vec<Part<'i>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Not,
    Minus,
    Plus,
    Invert,
    Await,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    MatrixMultiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Is,
    IsNot,
}

impl<'i> Statement<'i> {
    pub fn new(span: Span, kind: StatementKind<'i>) -> Self {
        Statement { span, kind }
    }
}

impl<'i> Pattern<'i> {
    pub fn new(span: Span, kind: PatternKind<'i>) -> Self {
        Pattern { span, kind }
    }
}

impl<'i> Expr<'i> {
    pub fn new(span: Span, kind: ExprKind<'i>) -> Self {
        Expr { span, kind }
    }
}

/// A chain to the left may be of any length, so it is taken apart in a loop.
impl Drop for Expr<'_> {
    fn drop(&mut self) {
        loop {
            let left = match &mut self.kind {
                ExprKind::Attribute(left, _) | ExprKind::Call(left, _) => &mut **left,
                ExprKind::Subscript(pair) | ExprKind::Binary(_, pair) => &mut pair[0],
                _ => return,
            };
            self.kind = mem::replace(&mut left.kind, ExprKind::None);
        }
    }
}
