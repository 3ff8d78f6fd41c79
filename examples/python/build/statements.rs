//! Statements, their targets and their parameters.

use super::super::tree::{Argument, Binary, Block, Expr, ExprKind, Function, Handler, Loop, Name, Parameter};
use super::super::tree::{ParameterKind, Span, StatementKind as Kind};
use super::Checked;

fn is_single_target(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Name(_) | ExprKind::Attribute(..) | ExprKind::Subscript(_))
}

fn is_target(expr: &Expr, may_unpack: bool) -> bool {
    match &expr.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().all(|item| is_target(item, may_unpack)),
        ExprKind::Starred(rest) => may_unpack && is_target(rest, may_unpack),
        _ => is_single_target(expr),
    }
}

pub fn target(expr: Expr) -> Checked<Expr> {
    if is_target(&expr, true) { Ok(expr) } else { Err("this cannot be assigned to") }
}

pub fn deleted(expr: Expr) -> Checked<Expr> {
    if is_target(&expr, false) { Ok(expr) } else { Err("this cannot be deleted") }
}

fn single_target(expr: Expr) -> Checked<Expr> {
    if is_single_target(&expr) { Ok(expr) } else { Err("this needs one name, attribute or subscript on its left") }
}

pub fn assignment<'i>(targets: Vec<Expr<'i>>, value: Expr<'i>) -> Checked<Kind<'i>> {
    let is_sound = targets.iter().all(|target| is_target(target, true));
    if is_sound { Ok(Kind::Assign(targets, value)) } else { Err("this assigns to what cannot be assigned to") }
}

pub fn augmented<'i>(target: Expr<'i>, operator: Binary, value: Expr<'i>) -> Checked<Kind<'i>> {
    Ok(Kind::Augment(single_target(target)?, operator, value))
}

pub fn annotated<'i>(target: Expr<'i>, annotation: Expr<'i>, value: Option<Expr<'i>>) -> Checked<Kind<'i>> {
    Ok(Kind::Annotate(single_target(target)?, Box::new(annotation), value.map(Box::new)))
}

pub fn for_loop<'i>(
    is_async: bool,
    target: Expr<'i>,
    source: Expr<'i>,
    body: Block<'i>,
    otherwise: Option<Block<'i>>,
) -> Kind<'i> {
    Kind::For(Box::new(Loop { is_async, target, source, body, otherwise }))
}

pub fn handler<'i>(
    span: Span,
    caught: Option<(Option<&str>, Expr<'i>, Option<Name<'i>>)>,
    body: Block<'i>,
) -> Handler<'i> {
    let Some((star, class, name)) = caught else {
        return Handler { span, is_group: false, class: None, name: None, body };
    };
    Handler { span, is_group: star.is_some(), class: Some(class), name, body }
}

pub fn try_statement<'i>(
    body: Block<'i>,
    (handlers, otherwise): (Vec<Handler<'i>>, Option<Block<'i>>),
    finally: Option<Block<'i>>,
) -> Checked<Kind<'i>> {
    if handlers.windows(2).any(|pair| pair[0].is_group != pair[1].is_group) {
        return Err("one `try` cannot have both `except` and `except*`");
    }
    Ok(Kind::Try { body, handlers, otherwise, finally })
}

pub fn function<'i>(
    is_async: bool,
    name: Name<'i>,
    parameters: Vec<Parameter<'i>>,
    returns: Option<Expr<'i>>,
    body: Block<'i>,
) -> Kind<'i> {
    Kind::Function(Box::new(Function { decorators: Vec::new(), is_async, name, parameters, returns, body }))
}

pub fn class<'i>(name: Name<'i>, bases: Option<Vec<Argument<'i>>>, body: Block<'i>) -> Checked<Kind<'i>> {
    match bases.unwrap_or_default() {
        bases if matches!(bases[..], [Argument::Generator(_)]) => Err("a class cannot have a generator for its bases"),
        bases => Ok(Kind::Class { decorators: Vec::new(), name, bases, body }),
    }
}

pub fn decorated<'i>(all: Vec<Expr<'i>>, mut definition: Kind<'i>) -> Kind<'i> {
    match &mut definition {
        Kind::Function(function) => function.decorators = all,
        Kind::Class { decorators, .. } => *decorators = all,
        _ => {}
    }
    definition
}

pub fn parameter<'i>(
    span: Span,
    kind: ParameterKind,
    name: Name<'i>,
    annotation: Option<Expr<'i>>,
    default: Option<Expr<'i>>,
) -> Parameter<'i> {
    Parameter { span, kind, name, annotation: annotation.map(Box::new), default: default.map(Box::new) }
}

pub fn separator<'i>(span: Span, kind: ParameterKind) -> Parameter<'i> {
    parameter(span, kind, "", None, None)
}

pub fn parameters(all: Vec<Parameter>) -> Checked<Vec<Parameter>> {
    use ParameterKind::{Keywords, Plain, Rest, Slash, Star};

    let (mut has_default, mut has_slash, mut has_star) = (false, false, false);
    for (index, Parameter { kind, default, annotation, .. }) in all.iter().enumerate() {
        let next = all.get(index + 1).map(|next| next.kind);
        let unpacks = annotation.as_ref().is_some_and(|annotation| matches!(annotation.kind, ExprKind::Starred(_)));
        match kind {
            Plain | Keywords if unpacks => return Err("only the annotation of a `*` parameter can unpack"),
            Plain if has_default && !has_star && default.is_none() => {
                return Err("a parameter with no default follows one with");
            }
            Rest | Keywords if default.is_some() => return Err("a `*` or `**` parameter cannot have a default"),
            Slash if index == 0 || has_slash || has_star => {
                return Err("`/` stands once, after a parameter and before any `*`");
            }
            Star | Rest if has_star => return Err("only one parameter can have a `*`"),
            Star if next != Some(Plain) => return Err("a named parameter must follow a bare `*`"),
            Keywords if next.is_some() => return Err("the `**` parameter must be the last"),
            Plain | Keywords => has_default |= default.is_some(),
            Slash => has_slash = true,
            Star | Rest => has_star = true,
        }
    }
    Ok(all)
}
