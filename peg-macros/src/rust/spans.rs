//! What spans say of their tokens. Where a macro wrote the grammar, that may be nothing.

use pegsmith_compiler::embedder::Gap;
use proc_macro2::{Group, Span};
use std::cmp::Ordering;

fn position(span: proc_macro::Span) -> (usize, usize) {
    (span.line(), span.column())
}

pub fn gap(left: Span, right: Span) -> Gap {
    if !proc_macro::is_available() || left.unwrap().file() != right.unwrap().file() {
        return Gap::Unknown;
    }
    match position(left.unwrap().end()).cmp(&position(right.unwrap())) {
        Ordering::Equal => Gap::Nothing,
        Ordering::Less if have_same_hygiene(left, right) => Gap::Blank,
        Ordering::Less | Ordering::Greater => Gap::Unknown,
    }
}

/// The gap after a token of one character. If its span is wider, it has borrowed that of something else.
pub fn gap_after_sign(sign: Span, next: Span) -> Gap {
    if !proc_macro::is_available() {
        return Gap::Unknown;
    }
    let (line, column) = position(sign.unwrap());
    if position(sign.unwrap().end()) == (line, column + 1) { gap(sign, next) } else { Gap::Unknown }
}

/// What follows `sign` in the source, if it was written inside these very `brackets`.
pub fn character_after(sign: Span, brackets: &Group) -> Option<char> {
    let opening = brackets.span_open();
    if gap_after_sign(opening, sign) == Gap::Unknown {
        return None;
    }
    let (opening, end) = (opening.unwrap(), sign.unwrap().end());
    let first_column = if end.line() == opening.line() { opening.column() } else { 1 };
    let text = brackets.span().source_text()?;
    let line = text.split_inclusive('\n').nth(end.line() - opening.line())?;
    line.chars().nth(end.column() - first_column)
}

/// Its rank from the top of the source. Outside the Rust compiler, tokens have no positions.
pub fn source_order(span: Span) -> impl Ord {
    proc_macro::is_available().then(|| position(span.unwrap()))
}

/// Whether both come from one expansion of one macro, or from none. Stable Rust shows this only through `Debug`.
pub fn have_same_hygiene(a: Span, b: Span) -> bool {
    format!("{a:?}") == format!("{:?}", a.resolved_at(b))
}

/// Whether the token stands in the user's own text, and not in the body of a macro. That too is shown only by `Debug`.
pub fn is_written_out(span: Span) -> bool {
    format!("{span:?}").starts_with("#0 ")
}

/// A span that points at the user's token, but whose names are the macro's own.
pub fn ours(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}
