//! Values, and the statements that build them. None of these can fail or move the position.

use super::Note;
use crate::code::{Code, Function, Identifier};
use crate::handle::{Fragment, Span};
use crate::ty::Ty;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Var {
    pub id: usize,
    /// Whether it holds only a type: see `Ghost` in the runtime.
    pub is_ghost: bool,
}

/// What takes values as they come.
#[derive(Clone)]
pub enum Collector {
    /// With items of this type.
    Table(Ty),
    Log,
    Substitution,
}

/// A table in which the operands of `>>` and `~>` wait while their pattern may still be undone.
pub struct Log {
    pub table: Var,
    /// The function and the number of operands of each kind of item.
    pub kinds: Vec<(Function, usize)>,
}

#[derive(Clone)]
pub enum Value {
    Var(Var),
    /// The value that a left-recursive rule has grown so far, moved out.
    Seed(Var),
    CloneOf(Var),
    /// A ghost of this type.
    Ghost(Ty),
    Number(usize),
    /// A block that is only literals, paths and constructors.
    Constant(Code),
    /// The input between two marks.
    Slice {
        start: Var,
        end: Var,
    },
    /// The range between two marks.
    Span {
        start: Var,
        end: Var,
    },
    /// A copy of the value of a group that is a variable.
    CopyOf(Var),
    /// The bounds of a loop, from the value of its count.
    Turns(Box<Value>),
    /// What a `->?` function would accept, for its type.
    Accepted(Box<Value>),
    /// Puts the first value at the front of the table, and then is the second, which closes that.
    Prepending(Var, Box<[Value; 2]>),
    /// Constant text, as the input's kind of slice.
    Text(Vec<u8>),
    /// A slice as a `Cow`.
    Borrowed(Box<Value>),
    /// These pieces as one `Cow`.
    Template(Vec<Value>),
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    /// The first of two `Option`s that holds something.
    Or(Box<[Value; 2]>),
    /// The inside of an `Option` that is known to hold something.
    Certain(Box<Value>),
    Into {
        value: Box<Value>,
        ty: Ty,
        span: Span,
    },
    /// Converts inside an `Option`.
    MapInto {
        option: Box<Value>,
        ty: Ty,
        span: Span,
    },
    /// If the function mentions parameters of its rule, here and in every other call the last argument is their tuple.
    Apply {
        function: Function,
        arguments: Vec<Value>,
        result: Ty,
        /// Present if the only argument is a slice, and the function need not run where that spells such a number.
        numeral: Option<Ty>,
    },
    Query {
        table: Code,
        key: Box<Value>,
        is_text: bool,
        /// The arguments of its rule, if the table mentions any.
        arguments: Option<Var>,
    },
    Struct {
        path: Fragment,
        names: Vec<Identifier>,
        fields: Vec<Value>,
    },
    /// Operands that wait in a log, and which of its kinds they are.
    Logged {
        log: Var,
        kind: usize,
        operands: Vec<Value>,
    },
    /// `first`, with the operands that waited in `log` applied to it.
    Replayed {
        log: Var,
        first: Box<Value>,
        ty: Ty,
    },
    /// Closes a table.
    Items(Var),
    /// A table's items as an iterator.
    Drained(Var),
    /// Closes a substitution.
    Substituted(Var),
    /// The given values of the captures that are marked since the `opening`, as the arguments of a `=>` or a `->?`. It
    /// uses those marks up.
    Marked {
        opening: Var,
        /// Whether the function's result takes their place.
        is_result_marked: bool,
    },
}

impl Value {
    pub const UNIT: Value = Value::Tuple(Vec::new());

    fn operands(&self) -> &[Value] {
        match self {
            Value::Template(parts) | Value::Tuple(parts) => parts,
            Value::Apply { arguments: parts, .. }
            | Value::Struct { fields: parts, .. }
            | Value::Logged { operands: parts, .. } => parts,
            Value::Or(pair) | Value::Prepending(_, pair) => &pair[..],
            Value::Borrowed(inner)
            | Value::Some(inner)
            | Value::Certain(inner)
            | Value::Replayed { first: inner, .. }
            | Value::Turns(inner)
            | Value::Accepted(inner)
            | Value::Query { key: inner, .. }
            | Value::Into { value: inner, .. }
            | Value::MapInto { option: inner, .. } => std::slice::from_ref(inner),
            Value::Var(_)
            | Value::Seed(_)
            | Value::CloneOf(_)
            | Value::Ghost(_)
            | Value::Number(_)
            | Value::Constant(_)
            | Value::Slice { .. }
            | Value::Span { .. }
            | Value::CopyOf(_)
            | Value::Text(_)
            | Value::None
            | Value::Items(_)
            | Value::Drained(_)
            | Value::Substituted(_)
            | Value::Marked { .. } => &[],
        }
    }

    fn reads_position(&self) -> bool {
        matches!(self, Value::Substituted(_)) || self.operands().iter().any(Value::reads_position)
    }

    fn calls_rust(&self) -> bool {
        use Value::{Apply, Constant, Into, MapInto, Query, Replayed};
        matches!(self, Apply { .. } | Constant(_) | Query { .. } | Into { .. } | MapInto { .. } | Replayed { .. })
            || self.operands().iter().any(Value::calls_rust)
    }

    /// The variables that it reads, marks aside.
    pub fn variables(&self) -> Vec<Var> {
        let own = match *self {
            Value::Var(var) | Value::Seed(var) | Value::CloneOf(var) | Value::CopyOf(var) => Some(var),
            Value::Prepending(var, _) | Value::Items(var) | Value::Drained(var) | Value::Substituted(var) => Some(var),
            Value::Replayed { log, .. } => Some(log),
            Value::Query { arguments, .. } => arguments,
            _ => None,
        };
        own.into_iter().chain(self.operands().iter().flat_map(Value::variables)).collect()
    }

    /// Whether it is this seed, unchanged.
    pub fn is_seed(&self, seed: Var) -> bool {
        matches!(self, Value::Seed(own) if *own == seed)
    }

    /// The seeds that evaluating it uses up.
    pub fn seeds(&self) -> Vec<Var> {
        match *self {
            Value::Seed(seed) | Value::Marked { opening: seed, .. } => vec![seed],
            _ => self.operands().iter().flat_map(Value::seeds).collect(),
        }
    }
}

#[derive(Clone)]
pub enum Statement {
    /// Notes the position.
    Mark(Var),
    /// With no value, each alternative of the next choice assigns one.
    Let {
        var: Var,
        ty: Ty,
        value: Option<Value>,
        span: Span,
    },
    Assign {
        var: Var,
        value: Value,
        span: Span,
    },
    /// An assignment that uses up the old value, so that a failure could not undo it.
    Accumulate {
        var: Var,
        value: Value,
        span: Span,
    },
    Open(Var, Collector),
    /// Adds the value inside `layers` of `Option`, if it is there.
    Push {
        table: Var,
        value: Value,
        layers: usize,
        span: Span,
    },
    /// Adds a row for each item of the first column.
    Zip {
        columns: Vec<Var>,
        table: Var,
    },
    /// Frees a drained table's space.
    Recycle(Var),
    /// Replaces the input from `start` to the position.
    Replace {
        substitution: Var,
        start: Var,
        value: Value,
        span: Span,
    },
    /// Notes the state of a substitution.
    MarkDraft {
        substitution: Var,
        mark: Var,
    },
    /// Takes the blanks from `start` to the position out of a substitution, which has copied them since its `mark`.
    DropBlanks {
        substitution: Var,
        mark: Var,
        start: Var,
    },
    SaveGroup {
        slot: usize,
        saved: Var,
    },
    RestoreGroup {
        slot: usize,
        saved: Var,
    },
    /// Makes the input from `start` to the position the text of a named group.
    SetGroup {
        slot: usize,
        start: Var,
    },
    /// Sets the number in the variable to 1. Unlike an assignment, backtracking takes this back.
    SetFlag(Var),
    Note(Note),
}

impl Statement {
    /// Whether it depends on the position at which it runs.
    pub fn reads_position(&self) -> bool {
        use Statement::{DropBlanks, Mark, Note, Open, Replace, SetGroup};
        matches!(
            self,
            Mark(_) | Note(_) | DropBlanks { .. } | Replace { .. } | SetGroup { .. } | Open(_, Collector::Substitution)
        ) || self.value().is_some_and(Value::reads_position)
    }

    /// Whether it runs the user's code. What goes into a ghost never runs.
    pub fn calls_rust(&self) -> bool {
        self.value().is_some_and(Value::calls_rust) && self.variables().first().is_some_and(|target| !target.is_ghost)
    }

    /// The variables that it changes and then those that it reads, marks aside.
    pub fn variables(&self) -> Vec<Var> {
        let mut variables = match *self {
            Statement::Let { var, .. } | Statement::Assign { var, .. } | Statement::Accumulate { var, .. } => vec![var],
            Statement::Open(var, _) | Statement::Push { table: var, .. } | Statement::Recycle(var) => vec![var],
            Statement::SetFlag(var) => vec![var],
            Statement::Zip { ref columns, table } => [&columns[..], &[table]].concat(),
            Statement::Replace { substitution, .. }
            | Statement::MarkDraft { substitution, .. }
            | Statement::DropBlanks { substitution, .. } => vec![substitution],
            Statement::Mark(_)
            | Statement::Note(_)
            | Statement::SaveGroup { .. }
            | Statement::RestoreGroup { .. }
            | Statement::SetGroup { .. } => Vec::new(),
        };
        variables.extend(self.value().into_iter().flat_map(Value::variables));
        variables
    }

    /// The variable that it gives a new value.
    pub fn assigned(&self) -> Option<Var> {
        if let Statement::Assign { var, .. } | Statement::Accumulate { var, .. } = *self { Some(var) } else { None }
    }

    /// The value that it evaluates.
    pub fn value(&self) -> Option<&Value> {
        match self {
            Statement::Let { value, .. } => value.as_ref(),
            Statement::Assign { value, .. }
            | Statement::Accumulate { value, .. }
            | Statement::Push { value, .. }
            | Statement::Replace { value, .. } => Some(value),
            Statement::Mark(_)
            | Statement::Open(..)
            | Statement::Zip { .. }
            | Statement::Recycle(_)
            | Statement::MarkDraft { .. }
            | Statement::DropBlanks { .. }
            | Statement::SaveGroup { .. }
            | Statement::RestoreGroup { .. }
            | Statement::SetGroup { .. }
            | Statement::Note(_)
            | Statement::SetFlag(_) => None,
        }
    }
}
