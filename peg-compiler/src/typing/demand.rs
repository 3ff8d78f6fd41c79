//! What is asked of a pattern.

use super::shape::Field;
use crate::core::Pattern;
use crate::ty::Ty;

/// Where a pattern's values go.
#[derive(Clone, Default, PartialEq)]
pub enum Sink {
    #[default]
    Discard,
    /// Into a list of known length, each as this type.
    Slots(Vec<Ty>),
    /// Into a table, as whole items with these parts.
    Rows(Vec<Ty>),
    /// Into one table after another, starting with the first: for rows that no one pattern yields whole.
    Columns(Vec<Ty>),
    /// Into a substitution.
    Replace,
    /// Into the accumulator, by the function of this `~>`.
    Fold(Pattern),
    /// The same, except that the first value, as this type, starts the accumulator, which is then the one value.
    FoldStart(Pattern, Ty),
}

impl Sink {
    /// Whether it takes values as they come, in any number.
    pub fn is_streamed(&self) -> bool {
        !matches!(self, Sink::Discard | Sink::Slots(_))
    }

    pub fn is_unwanted(&self) -> bool {
        matches!(self, Sink::Slots(wants) if wants.iter().all(|want| *want == Ty::Unwanted))
    }

    /// The type of the items of each table that it fills.
    pub fn tables(&self) -> Vec<Ty> {
        match self {
            Sink::Rows(row) => vec![Ty::pack(row.clone())],
            Sink::Columns(columns) => columns.clone(),
            Sink::Discard | Sink::Slots(_) | Sink::Replace | Sink::Fold(_) | Sink::FoldStart(..) => Vec::new(),
        }
    }
}

/// Where the value that a `>>` or a fold updates is kept.
#[derive(Clone, Copy, PartialEq)]
pub enum AccumulatorHome {
    Here,
    /// By whoever calls this unit.
    Outside,
}

#[derive(Clone, Default, PartialEq)]
pub struct Demand {
    pub sink: Sink,
    /// The named groups that are wanted, each as this type.
    pub fields: Vec<(String, Ty)>,
    /// The value before the pattern, if it is wanted and a `>>` or a fold updates it.
    pub accumulator: Option<AccumulatorHome>,
    /// Whether only the types of the values are wanted.
    pub is_ghost: bool,
}

/// A named group that a pattern hands on and a demand wants.
pub struct WantedField {
    pub name: String,
    /// With its `Option`, if it `is_optional`.
    pub ty: Ty,
    pub is_optional: bool,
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
            Sink::Discard | Sink::Rows(_) | Sink::Columns(_) | Sink::Replace | Sink::Fold(_) => &[],
        }
    }

    pub fn field(&self, name: &str) -> Option<&Ty> {
        self.fields.iter().find(|(wanted, _)| wanted == name).map(|(_, ty)| ty)
    }

    pub fn wanted(&self, field: &Field) -> Option<WantedField> {
        let ty = self.field(&field.name)?.clone();
        let ty = if field.is_optional { Ty::Option(Box::new(ty)) } else { ty };
        Some(WantedField { name: field.name.clone(), ty, is_optional: field.is_optional })
    }

    /// Whether a function that meets it can have its signature spelt out.
    pub fn has_known_signature(&self) -> bool {
        let fields = self.fields.iter().map(|(_, ty)| ty);
        !self.is_ghost
            && self.accumulator.is_none()
            && self.sink.tables().iter().chain(self.slots()).chain(fields).all(Ty::is_known)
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
