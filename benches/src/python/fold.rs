//! The nodes that the twin's levels of operators build, each from its parts and the offset of its end.

use super::build;
use super::tree::{Argument, Binary, Comparison, Expr, ExprKind as Kind, Name, Unary};

pub fn unary(start: usize, operator: Unary, operand: Expr<'_>, end: usize) -> Expr<'_> {
    Expr::new(start..end, Kind::Unary(operator, Box::new(operand)))
}

pub fn binary<'i>(left: Expr<'i>, operator: Binary, right: Expr<'i>, end: usize) -> Expr<'i> {
    Expr::new(left.span.start..end, Kind::Binary(operator, Box::new([left, right])))
}

pub fn comparison<'i>(left: Expr<'i>, rest: Vec<(Comparison, Expr<'i>)>, end: usize) -> Expr<'i> {
    Expr::new(left.span.start..end, Kind::Comparison(Box::new(left), rest))
}

pub fn conditional<'i>(value: Expr<'i>, condition: Expr<'i>, other: Expr<'i>, end: usize) -> Expr<'i> {
    build::conditional(value.span.start..end, value, condition, other)
}

pub fn attribute<'i>(value: Expr<'i>, name: Name<'i>, end: usize) -> Expr<'i> {
    build::attribute(value.span.start..end, value, name)
}

pub fn call<'i>(function: Expr<'i>, arguments: Vec<Argument<'i>>, end: usize) -> Expr<'i> {
    build::call(function.span.start..end, function, arguments)
}

pub fn subscript<'i>(value: Expr<'i>, index: Expr<'i>, end: usize) -> Expr<'i> {
    build::subscript(value.span.start..end, value, index)
}
