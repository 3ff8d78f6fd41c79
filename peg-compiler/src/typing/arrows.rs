//! An arrow binds to the one pattern before it, which is the likely cause of many mistakes in a number of values.

use crate::core::{Kind, Pattern};
use crate::diagnostic::{Diagnostic, counted};
use crate::notation::Capture;

pub const PARENTHESES: &str = "an arrow binds to the one pattern before it, so put the sequence in parentheses";

/// The action that ends the sequence `pattern`, if it is the only one there. In `a b -> f`, it may be meant for
/// `(a b)`.
pub fn last_arrow(pattern: &Pattern) -> Option<&Pattern> {
    let is_action = |part: &Pattern| {
        use Capture::{Apply, Block, MatchTime, Template, Try};
        matches!(part.kind, Kind::Capture { capture: Apply(_) | Try(_) | MatchTime(_) | Block(_) | Template(_), .. })
    };
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    let (last, before) = parts.split_last()?;
    (is_action(last) && !before.iter().any(is_action)).then_some(last)
}

/// The error for a `sequence` that yields `count` values where one is wanted, if its last arrow is the likely cause.
pub fn tight_arrow(sequence: &Pattern, count: usize) -> Option<Diagnostic> {
    Some(last_arrow(sequence)?.place.says(format!(
        "this action is not given the values before it, which makes {count} values where one is wanted; {PARENTHESES}"
    )))
}

/// The error for two alternatives that yield different numbers of values. Each comes with its number.
pub fn unlike_ways((earlier, wanted): (&Pattern, usize), (later, given): (&Pattern, usize)) -> Diagnostic {
    let cause = match (wanted, given) {
        (_, 1) => tight_arrow(earlier, wanted),
        (1, _) => tight_arrow(later, given),
        _ => None,
    };
    cause.unwrap_or_else(|| {
        later.start().says(format!(
            "this alternative yields {}, but an earlier one yields {wanted}; make them yield as many, or turn each into one with `-> f`",
            counted(given, "value")
        ))
    })
}
