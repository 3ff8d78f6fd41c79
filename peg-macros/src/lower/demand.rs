//! What is asked of a pattern, and what it answers.

use crate::collections::{Collected, Collection};
use crate::ir::{Collector, Value, Var};
use crate::syntax::ExprId;
use crate::ty::Ty;
use proc_macro2::Span;

/// Where a pattern's values go.
#[derive(Clone, Default, PartialEq)]
pub enum Sink {
    #[default]
    Discard,
    /// Into a list of known length, each as this type.
    Slots(Vec<Ty>),
    /// Into a table, as whole items with these parts.
    Rows(Var, Vec<Ty>),
    /// Into one table after another, starting with the first: for rows that no one pattern yields whole.
    Columns(Vec<(Var, Ty)>),
    Replace(Var),
    /// Into the accumulator, by the function of this `~>`.
    Fold(ExprId),
    /// The same, except that the first value, as this type, starts the accumulator, which is then the one value.
    FoldStart(ExprId, Ty),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Accumulator {
    pub value: Var,
    /// Where operands wait while their pattern may still be undone.
    pub log: Option<Var>,
}

#[derive(Clone, Default, PartialEq)]
pub struct Demand {
    pub sink: Sink,
    /// The named groups that are wanted, each as this type.
    pub fields: Vec<(String, Ty)>,
    /// The value before the pattern, if it is wanted and a `>>` or a fold updates it.
    pub accumulator: Option<Accumulator>,
    /// Whether only the types of the values are wanted.
    pub is_ghost: bool,
}

impl Demand {
    /// A demand from inside a capture, which nothing else reaches into.
    pub fn new(sink: Sink, is_ghost: bool) -> Demand {
        Demand { sink, is_ghost, ..Demand::default() }
    }

    pub fn with(&self, sink: Sink) -> Demand {
        Demand { sink, ..self.clone() }
    }

    /// The types of the values that come back.
    pub fn slots(&self) -> &[Ty] {
        match &self.sink {
            Sink::Slots(wants) => wants,
            Sink::FoldStart(_, want) => std::slice::from_ref(want),
            _ => &[],
        }
    }

    pub fn field(&self, name: &str) -> Option<&Ty> {
        self.fields.iter().find(|(wanted, _)| wanted == name).map(|(_, ty)| ty)
    }

    /// What a procedure needs passed in to meet this demand.
    pub fn collectors(&self) -> Vec<(Var, Collector)> {
        let mut collectors = match &self.sink {
            Sink::Rows(table, row) => vec![(*table, Collector::Table(Ty::pack(row.clone())))],
            Sink::Columns(columns) => {
                columns.iter().map(|(table, ty)| (*table, Collector::Table(ty.clone()))).collected()
            }
            Sink::Replace(substitution) => vec![(*substitution, Collector::Substitution)],
            _ => Vec::new(),
        };
        collectors.add_all(self.accumulator.and_then(|accumulator| accumulator.log).map(|log| (log, Collector::Log)));
        collectors
    }

    /// The demand as a procedure sees it, with the same names whoever calls.
    pub fn as_parameters(&self) -> Demand {
        let parameter = |id| Var { id, is_ghost: self.is_ghost };
        self.with(match &self.sink {
            Sink::Rows(_, row) => Sink::Rows(parameter(0), row.clone()),
            Sink::Columns(columns) => {
                Sink::Columns(columns.iter().enumerate().map(|(id, (_, ty))| (parameter(id), ty.clone())).collected())
            }
            Sink::Replace(_) => Sink::Replace(parameter(0)),
            other => other.clone(),
        })
    }

    /// Whether a function that meets it can have its signature spelt out.
    pub fn has_known_signature(&self) -> bool {
        let is_known =
            |(_, collector): &(Var, Collector)| !matches!(collector, Collector::Table(item) if !item.is_known());
        !self.is_ghost
            && self.accumulator.is_none()
            && self.collectors().iter().all(is_known)
            && self.slots().iter().chain(self.fields.iter().map(|(_, ty)| ty)).all(Ty::is_known)
    }
}

#[derive(Default)]
pub struct Yield {
    /// One for each of the demand's slots.
    pub values: Vec<Value>,
    pub fields: Vec<FieldValue>,
}

pub struct FieldValue {
    pub name: String,
    pub value: Value,
    /// Whether `value` is an `Option`.
    pub is_optional: bool,
}

impl Yield {
    pub fn of(values: Vec<Value>) -> Yield {
        Yield { values, fields: Vec::new() }
    }

    /// Removes a field's value, as an `Option` if `is_optional`.
    pub fn take_field(&mut self, name: &str, is_optional: bool) -> Value {
        let Some(index) = self.fields.iter().position(|field| field.name == name) else { return Value::None };
        let field = self.fields.remove(index);
        if is_optional && !field.is_optional { Value::Some(Box::new(field.value)) } else { field.value }
    }

    /// Adds what a later pattern yielded. Of two groups with one name, the later counts.
    pub fn extend(&mut self, later: Yield) {
        self.values.add_all(later.values);
        for mut field in later.fields {
            let earlier =
                self.fields.iter().find(|earlier| earlier.name == field.name).map(|earlier| earlier.is_optional);
            let fallback = self.take_field(&field.name, true);
            if let Some(is_optional) = earlier.filter(|_| field.is_optional) {
                let either = Value::Or(Box::new([field.value, fallback]));
                (field.value, field.is_optional) =
                    (if is_optional { either } else { Value::Certain(Box::new(either)) }, is_optional);
            }
            self.fields.push(field);
        }
    }
}

/// `value`, which is a `from`, as a `want`.
pub fn convert(value: Value, from: &Ty, want: &Ty, span: Span) -> Value {
    match (from, want) {
        (_, Ty::Unwanted) => Value::UNIT,
        _ if from.fits(want) => value,
        (Ty::Slice | Ty::Cow | Ty::Offset, Ty::Option(inner)) => {
            Value::Some(Box::new(convert(value, from, inner, span)))
        }
        _ => Value::Into { value: Box::new(value), ty: want.clone(), span },
    }
}

/// What to ask of each of several values that will be packed into one `want`.
pub fn spread(natural: &[Ty], want: &Ty) -> Vec<Ty> {
    match want {
        _ if natural.len() == 1 => vec![want.clone()],
        Ty::Tuple(parts) if parts.len() == natural.len() => parts.clone(),
        _ => natural.to_vec(),
    }
}

/// Values that met the wants of [`spread`], as one `want`.
pub fn pack(mut values: Vec<Value>, wants: Vec<Ty>, want: &Ty, span: Span) -> Value {
    if values.len() == 1 { values.remove(0) } else { convert(Value::Tuple(values), &Ty::Tuple(wants), want, span) }
}
