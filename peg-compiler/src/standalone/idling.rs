//! Refuses a pattern that can run for long and consume nothing, as `{}^4000000000` does, or the first of many rules that
//! each call the next one twice. No limit on the input bounds its time, nor the memory for its captures.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::diagnostic::Diagnostics;

/// The most patterns that a match of no text may run.
const MOST_IDLE: usize = 1_000_000;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    // By the id of the pattern.
    let mut runs: Vec<Option<usize>> = vec![None; analysed.grammar.builder.count()];
    let may_be_empty = |pattern: &&Pattern| analysed.facts(pattern).first_sets.may_be_empty();
    let mut pending = Vec::from_iter(analysed.grammar.patterns().filter(may_be_empty).map(|pattern| (pattern, false)));
    while let Some((pattern, are_parts_known)) = pending.pop() {
        if !are_parts_known && runs[pattern.id.0].is_some() {
            continue;
        }
        let parts = parts(analysed, pattern).into_iter().filter(may_be_empty);
        if !are_parts_known {
            runs[pattern.id.0] = Some(0);
            pending.push((pattern, true));
            pending.extend(parts.map(|part| (part, false)));
            continue;
        }
        let each = parts.map(|part| runs[part.id.0].unwrap_or(0));
        let inside = match pattern.kind {
            Kind::Choice(_) => each.max().unwrap_or(0),
            Kind::Times { count, .. } | Kind::Repeat { min: count, .. } => {
                each.sum::<usize>().saturating_mul(count.max(1) as usize)
            }
            _ => each.fold(0, usize::saturating_add),
        };
        if inside >= MOST_IDLE {
            return diagnostics.refuse(pattern.place.says(format!(
                "this can run over {MOST_IDLE} patterns and consume nothing; repeat only what consumes something"
            )));
        }
        runs[pattern.id.0] = Some(inside + 1);
    }
}

fn parts<'a>(analysed: &'a Analysed, pattern: &'a Pattern) -> Vec<&'a Pattern> {
    match &pattern.kind {
        Kind::Call(rule) => vec![&analysed.grammar[rule.id].body],
        other => other.children(),
    }
}
