//! Expressions.

use super::super::tree::{Argument, Binary, Clause, Comparison, Expr, ExprKind as Kind, Field, Literal};
use super::super::tree::{Name, Parameter, Part, Span, Unary};
use super::Checked;

/// How tightly a prefix binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Prefix {
    Lambda,
    Not,
    Sign,
    Await,
    None,
}

impl From<Unary> for Prefix {
    fn from(operator: Unary) -> Prefix {
        match operator {
            Unary::Not => Prefix::Not,
            Unary::Minus | Unary::Plus | Unary::Invert => Prefix::Sign,
            Unary::Await => Prefix::Await,
        }
    }
}

/// An operator table lets any prefix follow any operator, and Python does not: `a + not b`.
fn check_operand(operand: &Expr, whole: &Span, loosest: Prefix) -> Checked<()> {
    let prefix = match operand.kind {
        Kind::Lambda(..) => Prefix::Lambda,
        Kind::Unary(operator, _) => operator.into(),
        _ => return Ok(()),
    };
    let has_parentheses = operand.span.end < whole.end;
    if prefix >= loosest || has_parentheses { Ok(()) } else { Err("the last operand here needs parentheses") }
}

pub fn unary<'i>(span: Span, operator: Unary, operand: Expr<'i>) -> Checked<Expr<'i>> {
    check_operand(&operand, &span, if operator == Unary::Await { Prefix::None } else { operator.into() })?;
    Ok(Expr::new(span, Kind::Unary(operator, Box::new(operand))))
}

pub fn binary<'i>(span: Span, left: Expr<'i>, operator: Binary, right: Expr<'i>) -> Checked<Expr<'i>> {
    check_operand(
        &right,
        &span,
        if matches!(operator, Binary::Or | Binary::And) { Prefix::Not } else { Prefix::Sign },
    )?;
    Ok(Expr::new(span, Kind::Binary(operator, Box::new([left, right]))))
}

/// A loose prefix takes all later comparisons with it, so only the last operand can have one.
pub fn comparison<'i>(span: Span, left: Expr<'i>, rest: Vec<(Comparison, Expr<'i>)>) -> Checked<Expr<'i>> {
    rest.last().map_or(Ok(()), |(_, last)| check_operand(last, &span, Prefix::Sign))?;
    Ok(Expr::new(span, Kind::Comparison(Box::new(left), rest)))
}

pub fn walrus<'i>(span: Span, target: Expr<'i>, value: Expr<'i>) -> Checked<Expr<'i>> {
    match target.kind {
        Kind::Name(name) if target.span.start == span.start => Ok(Expr::new(span, Kind::Walrus(name, Box::new(value)))),
        _ => Err("only a name can stand before `:=`"),
    }
}

pub fn lambda<'i>(span: Span, parameters: Vec<Parameter<'i>>, body: Expr<'i>) -> Expr<'i> {
    Expr::new(span, Kind::Lambda(parameters, Box::new(body)))
}

pub fn conditional<'i>(span: Span, value: Expr<'i>, condition: Expr<'i>, other: Expr<'i>) -> Expr<'i> {
    Expr::new(span, Kind::Conditional(Box::new([value, condition, other])))
}

pub fn attribute<'i>(span: Span, value: Expr<'i>, name: Name<'i>) -> Expr<'i> {
    Expr::new(span, Kind::Attribute(Box::new(value), name))
}

pub fn call<'i>(span: Span, function: Expr<'i>, arguments: Vec<Argument<'i>>) -> Expr<'i> {
    Expr::new(span, Kind::Call(Box::new(function), arguments))
}

pub fn subscript<'i>(span: Span, value: Expr<'i>, index: Expr<'i>) -> Expr<'i> {
    Expr::new(span, Kind::Subscript(Box::new([value, index])))
}

pub fn slice<'i>(span: Span, lower: Option<Expr<'i>>, upper: Option<Expr<'i>>, step: Option<Expr<'i>>) -> Expr<'i> {
    Expr::new(span, Kind::Slice(Box::new([lower, upper, step])))
}

pub fn starred(span: Span, value: Expr) -> Expr {
    Expr::new(span, Kind::Starred(Box::new(value)))
}

pub fn arguments(all: Vec<Argument>) -> Checked<Vec<Argument>> {
    let (mut has_keyword, mut has_keywords) = (false, false);
    for argument in &all {
        match argument {
            Argument::Generator(_) if all.len() > 1 => {
                return Err("a generator among other arguments needs parentheses");
            }
            Argument::Positional(_) if has_keyword || has_keywords => {
                return Err("a positional argument follows a keyword");
            }
            Argument::Unpacked(_) if has_keywords => return Err("a `*` argument follows a `**` one"),
            Argument::Positional(_) | Argument::Generator(_) | Argument::Unpacked(_) => {}
            Argument::Keyword(..) => has_keyword = true,
            Argument::Keywords(_) => has_keywords = true,
        }
    }
    Ok(all)
}

pub fn strings(all: Vec<Literal>) -> Checked<Kind> {
    let is_bytes = |literal: &Literal| matches!(literal, Literal::Bytes(_) | Literal::RawBytes(_));
    let is_mixed = all.windows(2).any(|pair| is_bytes(&pair[0]) != is_bytes(&pair[1]));
    if is_mixed { Err("bytes and text cannot be joined") } else { Ok(Kind::Strings(all)) }
}

pub fn ascii(bytes: &str) -> Checked<&str> {
    if bytes.is_ascii() { Ok(bytes) } else { Err("bytes can hold only ASCII characters") }
}

pub fn field<'i>(
    source: &str,
    span: Span,
    value: Expr<'i>,
    clauses: Option<Vec<Clause<'i>>>,
    sign: Option<&str>,
    (conversion, format): (Option<&'i str>, Vec<Part<'i>>),
) -> Checked<Box<Field<'i>>> {
    if source.contains('\\') {
        return Err("a field cannot hold a backslash");
    }
    let has_field = |parts: &[Part]| parts.iter().any(|part| matches!(part, Part::Field(_)));
    if format.iter().any(|part| matches!(part, Part::Field(inner) if has_field(&inner.format))) {
        return Err("fields nest two deep at most");
    }
    let value = match clauses {
        _ if matches!(value.kind, Kind::Starred(_)) => return Err("`*` unpacks into a tuple, which needs a comma"),
        Some(clauses) => Expr::new(span, Kind::Generator(Box::new(value), clauses)),
        None => value,
    };
    Ok(Box::new(Field { value, shows_source: sign.is_some(), conversion, format }))
}
