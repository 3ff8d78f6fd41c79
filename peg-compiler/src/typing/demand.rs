//! What a pattern's context asks of it: where its values go, and which of its named groups are wanted.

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
    /// Into a table, as whole items. Each item is a row: one value of each of these types.
    Rows(Vec<Ty>),
    /// Into a table for each column, in rotation from the first. This is for rows that no one pattern yields whole.
    Columns(Vec<Ty>),
    /// Into a substitution.
    Replace,
    /// Into the accumulator, by the function of this `~>`.
    Fold(Pattern),
    /// As `Fold`, but the first value starts the accumulator, which has this type and is the pattern's one result.
    FoldStart(Pattern, Ty),
}

impl Sink {
    /// Whether the sink takes values as they come, in any number.
    pub fn is_streamed(&self) -> bool {
        !matches!(self, Sink::Discard | Sink::Slots(_))
    }

    pub fn is_unwanted(&self) -> bool {
        matches!(self, Sink::Slots(wants) if wants.iter().all(|want| *want == Ty::Unwanted))
    }

    /// The item type of each table that the sink fills.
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
    /// In the caller of this variant.
    Outside,
}

#[derive(Clone, Default, PartialEq)]
pub struct Demand {
    pub sink: Sink,
    /// The named groups that are wanted, each as this type.
    pub fields: Vec<(String, Ty)>,
    /// Where the value before the pattern is, if that value is wanted and a `>>` or a fold updates it.
    pub accumulator: Option<AccumulatorHome>,
    /// Whether only the types of the values are wanted.
    pub is_ghost: bool,
}

/// A named group that a pattern hands on and a demand wants.
pub struct WantedField {
    pub name: String,
    /// The group's type, wrapped in an `Option` if `is_optional`.
    pub ty: Ty,
    pub is_optional: bool,
}

impl Demand {
    /// A demand with no groups and no accumulator, as a capture makes of its body.
    pub fn new(sink: Sink, is_ghost: bool) -> Demand {
        Demand { sink, is_ghost, ..Demand::default() }
    }

    pub fn with(&self, sink: Sink) -> Demand {
        Demand { sink, ..self.clone() }
    }

    /// The types of the values that the pattern returns, as opposed to those that it streams.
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

    /// Whether a function that meets this demand can have its signature spelt out. Otherwise it has to be a closure.
    pub fn has_known_signature(&self) -> bool {
        let fields = self.fields.iter().map(|(_, ty)| ty);
        !self.is_ghost
            && self.accumulator.is_none()
            && self.sink.tables().iter().chain(self.slots()).chain(fields).all(Ty::is_known)
    }
}

/// The type to ask of each of several values that will be packed into one `want`. `natural` has their own types.
pub fn spread(natural: &[Ty], want: &Ty) -> Vec<Ty> {
    match want {
        _ if natural.len() == 1 => vec![want.clone()],
        Ty::Tuple(parts) if parts.len() == natural.len() => parts.clone(),
        _ => natural.to_vec(),
    }
}
