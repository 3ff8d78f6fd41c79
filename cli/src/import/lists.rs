//! Does what pest's optimiser does to lists, since that changes the language.
//!
//! A sequence that ends in `(item ~ comma)* ~ item` runs as `item ~ (comma ~ item)*`. Before a last comma the first
//! would fail, and the second matches.

use super::syntax::{Expr, Grammar, Kind, Modifier};

pub fn rotate(grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        visit(&mut rule.body, rule.modifier, 0);
    }
}

/// pest has by then factored the first `shared` parts out of `expr`, and no longer sees a list that begins among them.
fn visit(expr: &mut Expr, modifier: Modifier, shared: usize) {
    let count = expr.children().len();
    let factored = match &expr.kind {
        Kind::Choice(alternatives) => factored(&alternatives[count - 2], &alternatives[count - 1], modifier),
        Kind::Tag(..) => shared,
        _ => 0,
    };
    for (index, child) in expr.children_mut().iter_mut().enumerate() {
        visit(child, modifier, if index + 2 >= count { factored } else { 0 });
    }
    if let Kind::Sequence(parts) = &mut expr.kind
        && let [.., list, last] = &parts[..]
        && parts.len() - 2 >= shared
        && let Some(rotated) = rotated(list, last, modifier)
    {
        parts.truncate(parts.len() - 2);
        parts.extend(rotated);
    }
}

/// How many parts pest factors out of the last two alternatives of a choice.
fn factored(first: &Expr, second: &Expr, modifier: Modifier) -> usize {
    let (first, second) = (first.parts(), second.parts());
    let common = first.iter().zip(second).take_while(|(one, other)| one == other).count();
    let is_atomic = matches!(modifier, Modifier::Atomic | Modifier::Compound);
    if common == second.len() && !is_atomic { common - 1 } else { common }
}

fn rotated(list: &Expr, last: &Expr, modifier: Modifier) -> Option<[Expr; 2]> {
    let Kind::Repeat { body, min: 0, max: None } = &list.untagged().kind else { return None };
    let (item, mut rest) = split_first(body.untagged())?;
    if item != *last || modifier == Modifier::Atomic && is_one_literal(body) {
        return None;
    }
    rest.push(last.clone());
    let body = Box::new(Expr::sequence(rest));
    let mut item = item;
    item.notes.before.splice(..0, list.notes.before.iter().chain(&list.notes.after).cloned());
    Some([item, Expr::new(Kind::Repeat { body, min: 0, max: None }, list.span.clone())])
}

/// The first part and the others, if `expr` is a sequence once pest has unrolled it.
fn split_first(expr: &Expr) -> Option<(Expr, Vec<Expr>)> {
    let (mut first, mut rest) = match &expr.kind {
        Kind::Sequence(parts) => (parts[0].clone(), parts[1..].to_vec()),
        Kind::Repeat { body, min: min @ 1.., max: max @ (None | Some(2..)) } => {
            let rest = Kind::Repeat { body: body.clone(), min: min - 1, max: max.map(|max| max - 1) };
            (Expr::clone(body), vec![Expr::new(rest, expr.span.clone())])
        }
        _ => return None,
    };
    first.notes.before.splice(..0, expr.notes.before.clone());
    rest.last_mut()?.notes.after.extend(expr.notes.after.clone());
    Some((first, rest))
}

/// Whether pest joins all of `expr` into one literal, as it does in an atomic rule.
fn is_one_literal(expr: &Expr) -> bool {
    [false, true].into_iter().any(|case| {
        expr.descendants().all(|part| match part.kind {
            Kind::Literal { any_case, .. } => any_case == case,
            Kind::Repeat { min, max, .. } => max == Some(min),
            Kind::Sequence(_) | Kind::Tag(..) => true,
            _ => false,
        })
    })
}
