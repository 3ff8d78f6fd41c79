//! The patterns of `match`.

use super::super::tree::{Binary, Case, Expr, ExprKind, Name, Pattern, PatternKind as Kind, Span, Unary};
use super::Checked;

pub fn grouped(inside: Option<Pattern>) -> Kind {
    inside.map_or(Kind::Sequence(Vec::new()), |inside| inside.kind)
}

pub fn bound<'i>(span: Span, pattern: Pattern<'i>, name: Name<'i>) -> Checked<Pattern<'i>> {
    if name == "_" { Err("`as` cannot bind `_`") } else { Ok(Pattern::new(span, Kind::As(Box::new(pattern), name))) }
}

pub fn class_pattern<'i>(path: Vec<Name<'i>>, items: Vec<(Option<Name<'i>>, Pattern<'i>)>) -> Checked<Kind<'i>> {
    let is_in_order = items.is_sorted_by_key(|(keyword, _)| keyword.is_some());
    if is_in_order { Ok(Kind::Class(path, items)) } else { Err("a positional pattern follows a keyword") }
}

/// `-1`, or `-1 + 2j`.
pub fn signed_number<'i>(
    span: Span,
    sign: Option<&str>,
    mut first: Expr<'i>,
    second: Option<(Binary, Expr<'i>)>,
) -> Checked<Expr<'i>> {
    let is_imaginary = |number: &Expr| matches!(number.kind, ExprKind::Number(text) if text.ends_with(['j', 'J']));
    if second.as_ref().is_some_and(|(_, second)| is_imaginary(&first) || !is_imaginary(second)) {
        return Err("a complex number is a real one and then an imaginary one");
    } else if sign.is_some() {
        first = Expr::new(span.start..first.span.end, ExprKind::Unary(Unary::Minus, Box::new(first)));
    }
    let Some((operator, second)) = second else { return Ok(first) };
    Ok(Expr::new(span, ExprKind::Binary(operator, Box::new([first, second]))))
}

pub fn bad_case<'i>(span: Span) -> Case<'i> {
    Case { pattern: Pattern::new(span, Kind::Invalid), guard: None, body: Vec::new() }
}
