//! Where the values of a pattern go, and what comes back from it.

use crate::handle::Span;
use crate::ir::{Value, Var};
use crate::ty::Ty;
use crate::typing::plan::Packing;
use crate::typing::{Demand, Sink};

/// The variables behind a demand.
#[derive(Clone, Default)]
pub struct Targets {
    /// The tables or the substitution of its sink.
    pub collectors: Vec<Var>,
    pub accumulator: Option<Accumulator>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Accumulator {
    pub value: Var,
    /// Where operands wait while their pattern may still be undone.
    pub log: Option<Var>,
}

impl Targets {
    /// For the inside of a capture, whose values all go to its own `collector`.
    pub fn only(collector: Var) -> Targets {
        Targets { collectors: vec![collector], accumulator: None }
    }

    pub fn with_accumulator(&self, accumulator: Accumulator) -> Targets {
        Targets { collectors: self.collectors.clone(), accumulator: Some(accumulator) }
    }

    /// The targets that `demand` has a use for.
    pub fn narrowed(&self, demand: &Demand) -> Targets {
        let collects = matches!(demand.sink, Sink::Rows(_) | Sink::Columns(_) | Sink::Replace);
        Targets {
            collectors: if collects { self.collectors.clone() } else { Vec::new() },
            accumulator: self.accumulator.filter(|_| demand.accumulator.is_some()),
        }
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
        self.values.extend(later.values);
        for mut field in later.fields {
            let earlier =
                self.fields.iter().find(|earlier| earlier.name == field.name).map(|earlier| earlier.is_optional);
            let fallback = self.take_field(&field.name, true);
            if field.is_optional
                && let Some(was_optional) = earlier
            {
                let either = Value::Or(Box::new([field.value, fallback]));
                field.value = if was_optional { either } else { Value::Certain(Box::new(either)) };
                field.is_optional = was_optional;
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
        (Ty::Slice | Ty::Cow | Ty::Offset | Ty::Span | Ty::Primitive(_), Ty::Option(inner)) => {
            Value::Some(Box::new(convert(value, from, inner, span)))
        }
        _ => Value::Into { value: Box::new(value), ty: want.clone(), span },
    }
}

pub fn pack(mut values: Vec<Value>, Packing { parts, whole }: &Packing, span: Span) -> Value {
    if values.len() == 1 {
        values.remove(0)
    } else {
        convert(Value::Tuple(values), &Ty::Tuple(parts.clone()), whole, span)
    }
}
