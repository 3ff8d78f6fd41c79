//! The syntax tree. It borrows from the source, which is bytes: Lua asks for no encoding.

use std::borrow::Cow;

pub type Name<'i> = &'i [u8];
pub type Block<'i> = Vec<Statement<'i>>;

#[derive(Debug, PartialEq)]
pub enum Statement<'i> {
    Empty,
    Assign(Vec<Expr<'i>>, Vec<Expr<'i>>),
    Call(Expr<'i>),
    Label(Name<'i>),
    Goto(Name<'i>),
    Break,
    Return(Vec<Expr<'i>>),
    Do(Block<'i>),
    While(Expr<'i>, Block<'i>),
    Repeat(Block<'i>, Expr<'i>),
    /// Each condition with its block, then the `else` block.
    If(Vec<(Expr<'i>, Block<'i>)>, Option<Block<'i>>),
    For(Box<Loop<'i>>, Block<'i>),
    Function {
        path: Vec<Name<'i>>,
        method: Option<Name<'i>>,
        function: Box<Function<'i>>,
    },
    LocalFunction(Name<'i>, Box<Function<'i>>),
    Local(Vec<(Name<'i>, Option<Attribute>)>, Vec<Expr<'i>>),
    /// Stands for a mistake that has been reported.
    Invalid,
}

#[derive(Debug, PartialEq)]
pub enum Loop<'i> {
    Numeric { name: Name<'i>, start: Expr<'i>, limit: Expr<'i>, step: Option<Expr<'i>> },
    Generic(Vec<Name<'i>>, Vec<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

#[derive(Debug, PartialEq)]
pub struct Function<'i> {
    pub parameters: Vec<Name<'i>>,
    pub is_variadic: bool,
    pub body: Block<'i>,
}

/// What groups to the left is kept as a list. The tree is thus no deeper than the parser's limit on nesting, and
/// walking or dropping it cannot overflow the stack.
#[derive(Debug, PartialEq)]
pub enum Expr<'i> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(Cow<'i, [u8]>),
    Varargs,
    Name(Name<'i>),
    Function(Box<Function<'i>>),
    Table(Vec<Field<'i>>),
    Parenthesised(Box<Expr<'i>>),
    Unary(Unary, Box<Expr<'i>>),
    /// Applied from left to right: `a * b + c ^ d` is `a`, then `* b`, then `+ c ^ d`.
    Binary(Box<Expr<'i>>, Vec<(Binary, Expr<'i>)>),
    Suffixed(Box<Expr<'i>>, Vec<Suffix<'i>>),
    /// Stands for a mistake that has been reported.
    Invalid,
}

#[derive(Debug, PartialEq)]
pub enum Suffix<'i> {
    Member(Name<'i>),
    Index(Expr<'i>),
    /// The method's name, if there is one, and the arguments.
    Call(Option<Name<'i>>, Vec<Expr<'i>>),
}

#[derive(Debug, PartialEq)]
pub enum Field<'i> {
    Keyed(Expr<'i>, Expr<'i>),
    Named(Name<'i>, Expr<'i>),
    Positional(Expr<'i>),
}

#[derive(Debug, PartialEq)]
pub enum Unary {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Debug, PartialEq)]
pub enum Binary {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'i> Expr<'i> {
    pub fn binary(self, operator: Binary, right: Self) -> Self {
        match self {
            Expr::Binary(first, mut rest) => {
                rest.push((operator, right));
                Expr::Binary(first, rest)
            }
            first => Expr::Binary(Box::new(first), vec![(operator, right)]),
        }
    }

    pub fn suffixed(self, suffixes: Vec<Suffix<'i>>) -> Self {
        if suffixes.is_empty() { self } else { Expr::Suffixed(Box::new(self), suffixes) }
    }

    fn is_call(&self) -> bool {
        matches!(self, Expr::Suffixed(_, suffixes) if matches!(suffixes.last(), Some(Suffix::Call(..))))
    }

    fn is_variable(&self) -> bool {
        matches!(self, Expr::Name(_) | Expr::Suffixed(..)) && !self.is_call()
    }
}

impl<'i> Statement<'i> {
    /// A call and an assignment begin alike, so the grammar reads either and this tells whether it is one.
    pub fn call_or_assignment(mut left: Vec<Expr<'i>>, values: Option<Vec<Expr<'i>>>) -> Result<Self, &'static str> {
        match values {
            Some(values) if left.iter().all(Expr::is_variable) => Ok(Statement::Assign(left, values)),
            Some(_) => Err("this assigns to what is not a variable"),
            None => match left.pop() {
                Some(call) if left.is_empty() && call.is_call() => Ok(Statement::Call(call)),
                _ => Err("this is neither a call nor an assignment"),
            },
        }
    }
}
