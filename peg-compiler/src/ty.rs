//! The types of values, as far as the grammar shows them. Rust infers the rest.

use crate::handle::{Fragment, Span};
use std::rc::Rc;

/// The primitive integers but `usize`, which is [`Ty::Offset`].
pub const INTEGERS: &str = "u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 isize";

#[derive(Clone)]
pub enum Ty {
    /// `&'i str` or `&'i [u8]`.
    Slice,
    Cow,
    /// The `usize` of `{}`.
    Offset,
    /// `Range<usize>`.
    Span,
    /// The type of a `%{u16be}` or the like, by its name.
    Primitive(&'static str),
    Tuple(Vec<Ty>),
    Vec(Box<Ty>),
    Option(Box<Ty>),
    /// The `Option` of a `p?` or a choice, which says whether the pattern yielded anything. Unlike a declared `Option`,
    /// its `None` adds no item to a loop's `Vec`.
    Maybe(Box<Ty>),
    /// Any other declared type.
    Written(Rc<Written>),
    /// Whatever the user's code returns. It is never converted, and nothing is converted to it.
    Action,
    /// Values of different types meet here, as in a choice. Each is converted to the type that Rust infers.
    Inferred {
        /// Where the action of a recovery rule is, if that action alone decides the type.
        recovery: Option<Span>,
    },
    /// A value that nothing needs, which is not built.
    Unwanted,
}

/// Types are compared as written, so an alias differs from its target. `Maybe` equals `Option`.
impl PartialEq for Ty {
    fn eq(&self, other: &Ty) -> bool {
        match (self, other) {
            (Ty::Tuple(a), Ty::Tuple(b)) => a == b,
            (Ty::Vec(a), Ty::Vec(b)) | (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => a == b,
            (Ty::Written(a), Ty::Written(b)) => a.spelling == b.spelling,
            (Ty::Span, Ty::Written(ty)) | (Ty::Written(ty), Ty::Span) => ty.is_range(),
            (Ty::Primitive(a), Ty::Primitive(b)) => a == b,
            (Ty::Primitive(name), Ty::Written(ty)) | (Ty::Written(ty), Ty::Primitive(name)) => ty.spelling == *name,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// The type of a rule.
#[derive(Clone)]
pub struct DeclaredType {
    /// The type's structure, as far as it is spelt out: tuples, `Vec`, `Option` and so on.
    pub ty: Ty,
    pub written: Rc<Written>,
}

/// A type as the user wrote it.
pub struct Written {
    pub tokens: Fragment,
    /// The type as text, without blanks, for comparing.
    pub spelling: String,
    /// What stands before the braces in a struct expression of this type.
    pub constructor: Fragment,
    /// The names of the lifetimes in it, without their ticks.
    pub lifetimes: Vec<String>,
}

impl Written {
    /// Whether the type is spelt `Range<usize>`. It is not read as `Ty::Span`, since the user may have another `Range`
    /// in scope.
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

    /// Whether this is a text, a number, `char` or `bool`: a type to which no tuple or `Option` converts.
    pub fn is_simple(&self) -> bool {
        matches!(self, Ty::Slice | Ty::Cow) || self.number_name().or(self.among("String char bool")).is_some()
    }

    /// Whether a value of this type is known to fit in registers.
    pub fn is_small(&self) -> bool {
        match self {
            Ty::Slice => true,
            Ty::Written(written) if written.spelling.starts_with('&') => true,
            _ => self.number_name().or(self.among("char bool")).is_some(),
        }
    }

    /// The type's name, if that is a primitive number's. The user may have given the name to another type.
    pub fn number_name(&self) -> Option<&'static str> {
        if let Ty::Offset = self { Some("usize") } else { self.among(INTEGERS).or(self.among("f32 f64")) }
    }

    fn among(&self, names: &'static str) -> Option<&'static str> {
        names.split(' ').find(|&name| *self == Ty::Primitive(name))
    }

    /// The type of `values` taken as one value: the only one, or else a tuple.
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

    /// Whether a value of this type can be used as a `want` without conversion, with Rust inferring the unknown parts.
    pub fn fits(&self, want: &Ty) -> bool {
        match (self, want) {
            (Ty::Action, _) | (_, Ty::Action) => true,
            (Ty::Tuple(a), Ty::Tuple(b)) => a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.fits_inside(b)),
            (Ty::Vec(a), Ty::Vec(b)) | (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => a.fits_inside(b),
            _ => self == want,
        }
    }

    /// `fits` for a part of a tuple, `Vec` or `Option`. The parts of a finished value cannot be converted, so an
    /// `Inferred` on either side simply takes the other's type.
    fn fits_inside(&self, want: &Ty) -> bool {
        *self == Ty::INFERRED || *want == Ty::INFERRED || self.fits(want)
    }

    /// The number of nodes in the type: 3 for `Vec<Option<u8>>`.
    pub fn size(&self) -> usize {
        1 + match self {
            Ty::Tuple(parts) => parts.iter().map(Ty::size).sum(),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.size(),
            _ => 0,
        }
    }

    /// Whether no part of the type is left to Rust, so that it can be written in a signature.
    pub fn is_known(&self) -> bool {
        match self {
            Ty::Tuple(parts) => parts.iter().all(Ty::is_known),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.is_known(),
            Ty::Action | Ty::Inferred { .. } => false,
            _ => true,
        }
    }

    /// Whether the type or a part of it is `Inferred`.
    pub fn is_mixed(&self) -> bool {
        match self {
            Ty::Tuple(parts) => parts.iter().any(Ty::is_mixed),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.is_mixed(),
            ty => *ty == Ty::INFERRED,
        }
    }

    /// The type to ask for when a value of this type goes into a struct's field, whose type the compiler cannot see.
    pub fn for_field(&self) -> Ty {
        match self {
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(Ty::for_field).collect()),
            Ty::Maybe(inner) => Ty::Maybe(Box::new(inner.for_field())),
            Ty::Vec(_) | Ty::Option(_) if !self.is_known() => self.clone(),
            _ => Ty::INFERRED,
        }
    }
}
