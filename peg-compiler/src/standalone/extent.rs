//! Where a piece of Rust ends. Nothing is made of it, so this follows its outline, and checks little.

use crate::diagnostic::{Place, Result};
use crate::token_tree::{Delimiter, Tree, TreeKind, group_of, is_sign, is_word};

/// The words that something must follow in a type.
const QUALIFIERS: [&str; 6] = ["dyn", "impl", "mut", "const", "unsafe", "extern"];

fn has_signs(trees: &[Tree], at: usize, signs: &str) -> bool {
    (at..).zip(signs.chars()).all(|(at, sign)| is_sign(trees.get(at), sign))
}

fn incomplete<T>(trees: &[Tree], at: usize, expected: &str) -> Result<T> {
    match trees.get(at) {
        Some(tree) => Place::from(tree.span).error(format!("this is not valid Rust: expected {expected}")),
        None => Place::from(trees[trees.len() - 1].span).error("the Rust that ends here is not complete"),
    }
}

/// The end of the angle brackets that open at `start`.
fn angles(trees: &[Tree], start: usize) -> Result<usize> {
    let mut depth = 0;
    for at in start..trees.len() {
        if is_sign(trees.get(at), '<') {
            depth += 1;
        } else if is_sign(trees.get(at), '>') && !is_sign(trees.get(at - 1), '-') {
            depth -= 1;
            if depth == 0 {
                return Ok(at + 1);
            }
        }
    }
    Place::from(trees[start].span).error("this `<` is never closed")
}

/// The end of the path that begins at `at`.
pub fn path(trees: &[Tree], mut at: usize) -> Result<usize> {
    at += if has_signs(trees, at, "::") { 2 } else { 0 };
    loop {
        at = match trees.get(at).map(|tree| &tree.kind) {
            Some(TreeKind::Word(_)) => at + 1,
            Some(TreeKind::Sign { sign: '<', .. }) => angles(trees, at)?,
            _ => return incomplete(trees, at, "identifier"),
        };
        if !has_signs(trees, at, "::") {
            return Ok(at);
        }
        at += 2;
    }
}

/// The end of the type that begins at `at`.
pub fn ty(trees: &[Tree], mut at: usize) -> Result<usize> {
    loop {
        at = match trees.get(at).map(|tree| &tree.kind) {
            Some(TreeKind::Sign { sign: '&' | '*' | '?', .. }) => at + 1,
            Some(TreeKind::Sign { sign: '\'', .. }) if at == 0 || !is_sign(trees.get(at - 1), '+') => at + 2,
            Some(TreeKind::Word(word)) if QUALIFIERS.contains(&&**word) => at + 1,
            Some(TreeKind::Literal(_)) if at > 0 && is_word(trees.get(at - 1), "extern") => at + 1,
            Some(TreeKind::Word(word)) if &**word == "for" && has_signs(trees, at + 1, "<") => angles(trees, at + 1)?,
            _ => {
                let end = plain_type(trees, at)?;
                match ["->", "+", "::"].into_iter().find(|signs| has_signs(trees, end, signs)) {
                    Some(signs) => end + signs.len(),
                    None => return Ok(end),
                }
            }
        };
    }
}

/// The end of a tuple, an array, a lifetime, or a path and its arguments.
fn plain_type(trees: &[Tree], at: usize) -> Result<usize> {
    match trees.get(at).map(|tree| &tree.kind) {
        Some(TreeKind::Group(group)) if group.delimiter != Delimiter::Brace => return Ok(at + 1),
        Some(TreeKind::Sign { sign: '!', .. }) => return Ok(at + 1),
        Some(TreeKind::Sign { sign: '\'', .. }) => return Ok(trees.len().min(at + 2)),
        Some(TreeKind::Word(_) | TreeKind::Sign { sign: '<' | ':', .. }) => {}
        _ => return incomplete(trees, at, "a type"),
    }
    let end = path(trees, at)?;
    if has_signs(trees, end, "<") {
        angles(trees, end)
    } else if has_signs(trees, end, "!") {
        Ok(trees.len().min(end + 2))
    } else {
        Ok(end + usize::from(group_of(trees.get(end), Delimiter::Parenthesis).is_some()))
    }
}

/// The end of all of a closure that stands before its body.
pub fn closure_head(trees: &[Tree]) -> Result<usize> {
    let Some(bar) = (0..trees.len()).filter(|&at| has_signs(trees, at, "|")).nth(1) else {
        return incomplete(trees, trees.len(), "`|`");
    };
    if has_signs(trees, bar + 1, "->") { ty(trees, bar + 3) } else { Ok(bar + 1) }
}

/// The end of the `pub` or `pub(crate)` at the start of `trees`, or 0.
pub fn visibility(trees: &[Tree]) -> usize {
    let restriction = group_of(trees.get(1), Delimiter::Parenthesis).map(|group| group.trees.first());
    let is_restricted = ["crate", "self", "super", "in"].iter().any(|word| is_word(restriction.flatten(), word));
    if is_word(trees.first(), "pub") { 1 + usize::from(is_restricted) } else { 0 }
}
