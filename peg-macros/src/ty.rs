//! What is known of a value's type. Rust infers the rest.

use crate::collections::Collected;
use crate::fragment::{group_of, is_sign, split, stream, visible};
use crate::sets::Input;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[derive(Clone)]
pub enum Ty {
    /// `&'i str` or `&'i [u8]`.
    Slice,
    Cow,
    Offset,
    Tuple(Vec<Ty>),
    Vec(Box<Ty>),
    Option(Box<Ty>),
    /// An `Option` that says whether a pattern yielded anything. A loop keeps no item for its `None`.
    Maybe(Box<Ty>),
    /// Any other declared type, and its spelling.
    Written(TokenStream, String),
    /// Whatever the user's code returns. It is never converted, and nothing is converted to it.
    Action,
    /// Where unlike values meet: each is converted to what Rust infers.
    Inferred,
    /// A value that nothing needs, which is not built.
    Unwanted,
}

/// Equal as written.
impl PartialEq for Ty {
    fn eq(&self, other: &Ty) -> bool {
        match (self, other) {
            (Ty::Tuple(a), Ty::Tuple(b)) => a == b,
            (Ty::Vec(a), Ty::Vec(b)) | (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => a == b,
            (Ty::Written(_, a), Ty::Written(_, b)) => a == b,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

impl Ty {
    pub fn parse(tokens: TokenStream, input: Input) -> Ty {
        let trees = visible(tokens);
        let parse = |trees: &[TokenTree]| Ty::parse(stream(trees), input);
        if let (Some(group), 1) = (group_of(trees.first(), Delimiter::Parenthesis), trees.len()) {
            let inside = visible(group.stream());
            return match split(&inside, ',')[..] {
                [only] if only.len() == inside.len() => parse(only),
                ref parts => Ty::Tuple(parts.iter().map(|part| parse(part)).collected()),
            };
        }
        let spell = |trees: &[TokenTree]| stream(trees).to_string().replace(char::is_whitespace, "");
        let opening = trees.iter().position(|tree| is_sign(Some(tree), '<')).filter(|_| is_sign(trees.last(), '>'));
        let path = spell(&trees[..opening.unwrap_or(trees.len())]);
        let arguments = opening.map(|opening| split(&trees[opening + 1..trees.len() - 1], ',')).unwrap_or_default();
        let library =
            ["std::", "alloc::", "core::"].iter().find_map(|root| path.trim_start_matches("::").strip_prefix(root));
        let unit = if input == Input::Text { "str" } else { "[u8]" };
        match (library.map_or(&*path, |rest| rest.rsplit("::").next().unwrap_or(rest)), &arguments[..]) {
            ("usize", []) => Ty::Offset,
            (slice, []) if slice.strip_prefix("&'i") == Some(unit) => Ty::Slice,
            ("Cow", [lifetime, of]) if spell(lifetime) == "'i" && spell(of) == unit => Ty::Cow,
            ("Vec", [item]) => Ty::Vec(Box::new(parse(item))),
            ("Option", [inner]) => Ty::Option(Box::new(parse(inner))),
            _ => Ty::Written(stream(&trees), spell(&trees)),
        }
    }

    /// Several values as one.
    pub fn pack(mut values: Vec<Ty>) -> Ty {
        if values.len() == 1 { values.remove(0) } else { Ty::Tuple(values) }
    }

    /// The type of a place that takes values of both types.
    pub fn meet(self, other: Ty) -> Ty {
        match (self, other) {
            (a, b) if a == b => a,
            (Ty::Slice, Ty::Cow) | (Ty::Cow, Ty::Slice) => Ty::Cow,
            (Ty::Vec(a), Ty::Vec(b)) => Ty::Vec(Box::new(a.meet(*b))),
            (Ty::Maybe(a), Ty::Maybe(b)) => Ty::Maybe(Box::new(a.meet(*b))),
            (Ty::Option(a) | Ty::Maybe(a), Ty::Option(b) | Ty::Maybe(b)) => Ty::Option(Box::new(a.meet(*b))),
            (Ty::Tuple(a), Ty::Tuple(b)) if a.len() == b.len() => {
                Ty::Tuple(a.into_iter().zip(b).map(|(a, b)| a.meet(b)).collected())
            }
            _ => Ty::Inferred,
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
        *self == Ty::Inferred || *want == Ty::Inferred || self.fits(want)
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
            Ty::Action | Ty::Inferred => false,
            _ => true,
        }
    }

    /// Whether unlike values meet in it, or in a part of it.
    pub fn is_mixed(&self) -> bool {
        match self {
            Ty::Tuple(parts) => parts.iter().any(Ty::is_mixed),
            Ty::Vec(inner) | Ty::Option(inner) | Ty::Maybe(inner) => inner.is_mixed(),
            ty => *ty == Ty::Inferred,
        }
    }

    /// What to ask of a value of this type that goes into a struct's field, whose type the macro cannot see.
    pub fn for_field(&self) -> Ty {
        match self {
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(Ty::for_field).collected()),
            Ty::Maybe(inner) => Ty::Maybe(Box::new(inner.for_field())),
            Ty::Vec(_) | Ty::Option(_) if !self.is_known() => self.clone(),
            _ => Ty::Inferred,
        }
    }
}
