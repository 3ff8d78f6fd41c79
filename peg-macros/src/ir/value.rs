//! Values, and the statements that build them. None of these can fail or move the position.

use super::Collector;
use crate::collections::Collected;
use crate::syntax::Function;
use crate::ty::Ty;
use proc_macro2::{Ident, Span, TokenStream};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Var {
    pub id: usize,
    /// Whether it holds only a type: see `Ghost` in the runtime.
    pub is_ghost: bool,
}

#[derive(Clone)]
pub enum Value {
    Var(Var),
    /// The value that a left-recursive rule has grown so far, moved out.
    Seed(Var),
    CloneOf(Var),
    /// A ghost of this type.
    Conjured(Ty),
    Number(usize),
    /// The input between two marks.
    Slice(Var, Var),
    /// Constant text, as the input's kind of slice.
    Text(Vec<u8>),
    /// Its one operand as a `Cow`; a template's pieces as one `Cow`.
    Borrowed(Box<Value>),
    Template(Vec<Value>),
    Tuple(Vec<Value>),
    Some(Box<Value>),
    None,
    /// The first of two `Option`s that holds something.
    Or(Box<[Value; 2]>),
    /// The inside of an `Option` that is known to hold something.
    Certain(Box<Value>),
    Into(Box<Value>, Ty, Span),
    /// Converts inside an `Option`.
    MapInto(Box<Value>, Ty, Span),
    Apply {
        function: Function,
        arguments: Vec<Value>,
        result: Ty,
    },
    Query {
        table: TokenStream,
        key: Box<Value>,
        is_text: bool,
    },
    Struct {
        path: TokenStream,
        names: Vec<Ident>,
        fields: Vec<Value>,
    },
    /// Operands that wait in a log, and which of its kinds they are.
    Held {
        log: Var,
        kind: usize,
        operands: Vec<Value>,
    },
    /// Closes a table.
    Items(Var),
    /// A table's items as an iterator.
    Drained(Var),
    /// Closes a substitution.
    Substituted(Var),
}

impl Value {
    pub const UNIT: Value = Value::Tuple(Vec::new());

    pub fn operands(&self) -> &[Value] {
        match self {
            Value::Template(parts) | Value::Tuple(parts) => parts,
            Value::Apply { arguments: parts, .. }
            | Value::Struct { fields: parts, .. }
            | Value::Held { operands: parts, .. } => parts,
            Value::Or(pair) => &pair[..],
            Value::Borrowed(inner) | Value::Some(inner) | Value::Certain(inner) | Value::Query { key: inner, .. } => {
                std::slice::from_ref(inner)
            }
            Value::Into(inner, ..) | Value::MapInto(inner, ..) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    /// The seeds that evaluating it uses up.
    pub fn seeds(&self) -> Vec<Var> {
        if let Value::Seed(seed) = self {
            vec![*seed]
        } else {
            self.operands().iter().flat_map(Value::seeds).collected()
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
    /// An assignment that a failure could not undo.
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
    /// Applies the operands that waited in `log`.
    Replay {
        log: Var,
        accumulator: Var,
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
}
