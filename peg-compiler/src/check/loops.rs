//! Warnings for loops that consume more than they seem meant to, and leave nothing for what follows.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Role, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Capture;

pub fn check(rule: &Rule, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    for pattern in rule.body.descendants() {
        let nested = loop_in_loop(pattern).filter(|_| rule.role != Role::Blanks);
        if let Some(warning) = nested.or_else(|| starved(pattern, analysed)) {
            diagnostics.unreachable(warning, &rule.declared.lints);
        }
    }
}

/// `(%a+)*` and `%d^+2^-4`.
fn loop_in_loop(pattern: &Pattern) -> Option<Diagnostic> {
    let (body, most) = if let Kind::Repeat { body, max: max @ (None | Some(2..)), .. } = &pattern.kind {
        (body, *max)
    } else if let Kind::Times { body, count: count @ 2.. } = &pattern.kind {
        (body, Some(*count))
    } else {
        return None;
    };
    let Kind::Repeat { min, max: None, .. } = body.kind else { return None };
    let fix = match most {
        Some(most) => format!("for a range of turns, write one count, `^({}..={})`", min.min(most), min.max(most)),
        None => "a list is `item (separator item)*`".into(),
    };
    Some(
        pattern
            .place
            .says(format!("the loop inside takes all, and leaves nothing for a second turn of this one; {fix}")),
    )
}

/// `.* 'x'`, as one would write it in a regular expression.
fn starved(pattern: &Pattern, analysed: &Analysed) -> Option<Diagnostic> {
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    let starves = |pair: &&[Pattern]| {
        let Some(turn) = greedy_turn(&pair[0]).map(|turn| analysed.facts(turn)) else { return false };
        let needed = analysed.facts(&pair[1]).first_sets.guard();
        !turn.acts && !turn.nullable && !needed.is_empty() && turn.first_sets.certain.includes(needed)
    };
    Some(parts.windows(2).find(starves)?[1].start().says(
        "this can never match: the loop before it takes all that it can, and gives nothing back; stop the loop short, as in `(!end .)* end`",
    ))
}

/// The body of the unbounded loop that `pattern` is, but for plain captures.
fn greedy_turn(pattern: &Pattern) -> Option<&Pattern> {
    if let Kind::Repeat { body, max: None, .. } = &pattern.kind {
        Some(body)
    } else if let Kind::Capture { body, capture: Capture::Text | Capture::Span | Capture::Group | Capture::Named(_) } =
        &pattern.kind
    {
        greedy_turn(body)
    } else {
        None
    }
}
