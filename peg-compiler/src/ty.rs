//! What is known of a value's type. Rust infers the rest.

use crate::handle::{Fragment, Span};
use std::rc::Rc;

#[derive(Clone)]
pub enum Ty {
    /// `&'i str` or `&'i [u8]`.
    Slice,
    Cow,
    Offset,
    /// `Range<usize>`.
    Span,
    Tuple(Vec<Ty>),
    Vec(Box<Ty>),
    Option(Box<Ty>),
    /// An `Option` that says whether a pattern yielded anything. A loop keeps no item for its `None`.
    Maybe(Box<Ty>),
    /// Any other declared type.
    Written(Rc<Written>),
    /// Whatever the user's code returns. It is never converted, and nothing is converted to it.
    Action,
    /// Where unlike values meet: each is converted to what Rust infers.
    Inferred {
        /// The action of a recovery rule, if that alone decides the type.
        recovery: Option<Span>,
    },
    /// A value that nothing needs, which is not built.
    Unwanted,
}

/// Equal as written.
impl PartialEq for Ty {
    fn eq(&self, other: &Ty) -> bool {
        match (self, other) {
            (Ty::Tuple(a), Ty::Tuple(b)) => a == b,
            (Ty::Vec(a), Ty::Vec(b)) | (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => a == b,
            (Ty::Written(a), Ty::Written(b)) => a.spelling == b.spelling,
            (Ty::Span, Ty::Written(ty)) | (Ty::Written(ty), Ty::Span) => ty.is_range(),
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// The type of a rule.
#[derive(Clone)]
pub struct DeclaredType {
    /// What the compiler sees of it.
    pub ty: Ty,
    pub written: Rc<Written>,
}

/// A type as the user wrote it.
pub struct Written {
    pub tokens: Fragment,
    /// With no blanks.
    pub spelling: String,
    /// What a struct expression of this type begins with.
    pub constructor: Fragment,
}

impl Written {
    /// It is not taken for `Ty::Span` outright, since a `Range` in scope may be the user's own.
    fn is_range(&self) -> bool {
        let path = self.spelling.strip_suffix("Range<usize>").map(|path| path.trim_start_matches("::"));
        matches!(path, Some("" | "ops::" | "std::ops::" | "core::ops::"))
    }
}

impl Ty {
    pub const UNIT: Ty = Ty::Tuple(Vec::new());
    pub const INFERRED: Ty = Ty::Inferred { recovery: None };

    pub fn is_unit(&self) -> bool {
        matches!(self, Ty::Tuple(parts) if parts.is_empty())
    }

    /// Whether it is a text, a number or the like, into which nothing converts a tuple or an `Option`.
    pub fn is_simple(&self) -> bool {
        matches!(self, Ty::Slice | Ty::Cow) || self.integer_name().or(self.among("String char bool f32 f64")).is_some()
    }

    /// The primitive integer that it is spelt as. The user may have given that name to another type.
    pub fn integer_name(&self) -> Option<&'static str> {
        if let Ty::Offset = self { Some("usize") } else { self.among("u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 isize") }
    }

    fn among(&self, names: &'static str) -> Option<&'static str> {
        names.split(' ').find(|name| matches!(self, Ty::Written(ty) if ty.spelling == *name))
    }

    /// Several values as one.
    pub fn pack(mut values: Vec<Ty>) -> Ty {
        if values.len() == 1 { values.remove(0) } else { Ty::Tuple(values) }
    }

    /// The type of a place that takes values of both types.
    pub fn meet(self, other: Ty) -> Ty {
        match (self, other) {
            (Ty::Inferred { .. }, _) => Ty::INFERRED,
            (a, b) if a == b => a,
            (Ty::Slice, Ty::Cow) | (Ty::Cow, Ty::Slice) => Ty::Cow,
            (Ty::Vec(a), Ty::Vec(b)) => Ty::Vec(Box::new(a.meet(*b))),
            (Ty::Maybe(a), Ty::Maybe(b)) => Ty::Maybe(Box::new(a.meet(*b))),
            (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => Ty::Option(Box::new(a.meet(*b))),
            (Ty::Tuple(a), Ty::Tuple(b)) if a.len() == b.len() => {
                Ty::Tuple(a.into_iter().zip(b).map(|(a, b)| a.meet(b)).collect())
            }
            _ => Ty::INFERRED,
        }
    }

    /// Whether it can stand for a `want` unconverted, leaving Rust to infer the parts that are not known.
    pub fn fits(&self, want: &Ty) -> bool {
        match (self, want) {
            (Ty::Action, _) | (_, Ty::Action) => true,
            (Ty::Tuple(a), Ty::Tuple(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.fits_inside(b)),
            (Ty::Vec(a), Ty::Vec(b)) | (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => a.fits_inside(b),
            _ => self == want,
        }
    }

    /// A part of a finished value cannot be converted, so it settles what was left to inference.
    fn fits_inside(&self, want: &Ty) -> bool {
        *self == Ty::INFERRED || *want == Ty::INFERRED || self.fits(want)
    }

    /// How many types it is made of.
    pub fn size(&self) -> usize {
        1 + match self {
            Ty::Tuple(parts) => parts.iter().map(Ty::size).sum(),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.size(),
            _ => 0,
        }
    }

    /// Whether it can be spelt in a signature.
    pub fn is_known(&self) -> bool {
        match self {
            Ty::Tuple(parts) => parts.iter().all(Ty::is_known),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.is_known(),
            Ty::Action | Ty::Inferred { .. } => false,
            _ => true,
        }
    }

    /// Whether unlike values meet in it, or in a part of it.
    pub fn is_mixed(&self) -> bool {
        match self {
            Ty::Tuple(parts) => parts.iter().any(Ty::is_mixed),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.is_mixed(),
            ty => *ty == Ty::INFERRED,
        }
    }

    /// What to ask of a value of this type that goes into a struct's field, whose type the macro cannot see.
    pub fn for_field(&self) -> Ty {
        match self {
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(Ty::for_field).collect()),
            Ty::Maybe(inner) => Ty::Maybe(Box::new(inner.for_field())),
            Ty::Vec(_) | Ty::Option(_) if !self.is_known() => self.clone(),
            _ => Ty::INFERRED,
        }
    }
}
