//! Warnings for captures that are valid, but cannot yield what they seem meant to. The comment on each check shows what
//! it finds.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, PatternId, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::{Capture, Terminal};
use crate::sets::CharSet;
use crate::ty::Ty;
use std::collections::BTreeSet;

pub fn check(rule: &Rule, analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let yielding = rule.body.descendants().into_iter().filter(|pattern| analysed.facts(pattern).yields);
    let sequences = yielding.filter(|pattern| matches!(pattern.kind, Kind::Sequence(_)));
    let beside_values = sequences.flat_map(|sequence| sequence.kind.children()).map(|part| part.id).collect();
    let inside = rule.body.descendants().into_iter().filter_map(|pattern| {
        empty_table(pattern, analysed)
            .or_else(|| lost_in_predicate(pattern, &beside_values, analysed))
            .or_else(|| partial_text(pattern, analysed))
            .or_else(|| group_not_given(pattern))
    });
    for slip in never_none(rule, analysed).into_iter().chain(inside) {
        diagnostics.suspect(slip, &rule.declared.lints);
    }
}

/// `name: Option<&'i str> <- %a?`, which yields its text, and so `Some("")`.
fn never_none(rule: &Rule, analysed: &Analysed) -> Option<Diagnostic> {
    let facts = analysed.facts(&rule.body);
    if !matches!(rule.ty, Some(Ty::Option(_))) || !facts.nullable || facts.yields {
        return None;
    }
    Some(rule.place.says(format!(
        "`{}` is never `None`: with no capture its value is the matched text, even if empty; write `{{ p }}?`",
        rule.name
    )))
}

/// `{| %a* |}`. Without a loop, a table of nothing is LPeg's way to write an empty one.
fn empty_table(pattern: &Pattern, analysed: &Analysed) -> Option<Diagnostic> {
    let Kind::Capture { body, capture: Capture::Table | Capture::Lend(_) } = &pattern.kind else { return None };
    let facts = analysed.facts(body);
    if facts.yields
        || facts.names
        || !body.descendants().iter().any(|part| matches!(part.kind, Kind::Repeat { .. } | Kind::Counted { .. }))
    {
        return None;
    }
    Some(pattern.place.says(
        "this table is always empty: it gathers values, and nothing in it has one; capture each item, as in `{| { p }* |}`",
    ))
}

/// `&'a' -> f` and `&{ p }`. Captures in a rule that the predicate calls are left alone, as other calls may need them.
/// `beside_values` has the parts of the sequences that yield values.
fn lost_in_predicate(
    predicate: &Pattern,
    beside_values: &BTreeSet<PatternId>,
    analysed: &Analysed,
) -> Option<Diagnostic> {
    let Kind::Predicate { body, negated } = &predicate.kind else { return None };
    let lost = unused_capture(body, body, analysed)?;
    let is_suffix = matches!(&lost.kind, Kind::Capture { capture, .. } if !capture.encloses());
    // In a sequence with other values the brackets are harmless. Without any, the sequence would give its whole text.
    if !is_suffix && beside_values.contains(&predicate.id) {
        return None;
    }
    let fix = if is_suffix && lost.id == body.id {
        let sign = if *negated { '!' } else { '&' };
        format!("a suffix binds tighter than `{sign}`, so write `({sign}p)` before it, or use `=>` for a test")
    } else {
        "remove it, or move it to a pattern outside".into()
    };
    Some(lost.place.says(format!("this has no effect, as a predicate drops all that is captured in it; {fix}")))
}

/// The first capture in `pattern` that has no effect on whether `whole`, the predicate's body, matches.
fn unused_capture<'a>(pattern: &'a Pattern, whole: &Pattern, analysed: &Analysed) -> Option<&'a Pattern> {
    let Kind::Capture { body, capture } = &pattern.kind else {
        let parts = if matches!(pattern.kind, Kind::Predicate { .. }) { Vec::new() } else { pattern.kind.children() };
        let inside = parts.into_iter().find_map(|part| unused_capture(part, whole, analysed));
        return inside.or(matches!(pattern.kind, Kind::Position).then_some(pattern));
    };
    let is_used = if let Capture::Named(name) = capture {
        let reads = |part: &&Pattern| !(analysed.facts(part).reads & analysed.groups.only(name)).is_empty();
        let is_read = || {
            let parts = whole.descendants();
            analysed.spend(whole, parts.len()) && parts.iter().any(reads)
        };
        matches!(body.kind, Kind::Capture { capture: Capture::Variable { .. }, .. })
            || (analysed.groups.slot(name).is_some() && is_read())
    } else {
        // An action may be all that names the type of a `=>` function inside it.
        matches!(capture, Capture::MatchTime(_) | Capture::Nth(0)) || analysed.facts(body).decides
    };
    (!is_used).then_some(pattern)
}

/// `{:a: p :} {:b: q :} -> { a + b }`, where the block is given only `b`.
fn group_not_given(pattern: &Pattern) -> Option<Diagnostic> {
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    let mut earlier: Vec<&str> = Vec::new();
    for part in parts {
        if let Kind::Capture { body, capture: Capture::Block(block) } = &part.kind
            && !block.free_variables.is_empty()
        {
            let own = Vec::from_iter(body.descendants().into_iter().filter_map(group_name));
            if let Some(name) = earlier.iter().find(|name| !own.contains(name) && block.free_variables.contains(**name))
            {
                return Some(part.place.says(format!(
                    "this block is not given the group `{name}`, as `->` binds to the one pattern before it; put the sequence in parentheses"
                )));
            }
        }
        earlier.extend(group_name(if let Kind::Optional(body) = &part.kind { body } else { part }));
    }
    None
}

fn group_name(pattern: &Pattern) -> Option<&str> {
    if let Kind::Capture { capture: Capture::Named(name), .. } = &pattern.kind { Some(name) } else { None }
}

/// `'-'? %d+ -> f` and `[a-z] [a-z0-9]* -> f`, where `f` is given the text of only the last part of one token.
fn partial_text(pattern: &Pattern, analysed: &Analysed) -> Option<Diagnostic> {
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    parts.iter().enumerate().find_map(|(index, part)| {
        let Kind::Capture { body, capture: Capture::Apply(_) | Capture::Try(_) | Capture::MatchTime(_) } = &part.kind
        else {
            return None;
        };
        (!analysed.facts(body).yields && is_one_token(&parts[..index], body, analysed)).then(|| {
            part.place.says(
                "this function is given only the text of the last pattern before it; put the sequence in parentheses for all of its text, or capture that pattern, `{ p }`",
            )
        })
    })
}

/// Whether `head` and `tail` seem to be one token: `head` ends with the sign or the integer part of a number whose
/// digits are `tail`, or with a class that `tail` may continue.
fn is_one_token(head: &[Pattern], tail: &Pattern, analysed: &Analysed) -> bool {
    let within = |set: &CharSet, low: u8, high: u8| {
        set.ranges().iter().all(|range| range.0 >= low.into() && range.1 <= high.into())
    };
    let is_digits = |part: &Pattern| class_of(part).is_some_and(|digits| within(digits, b'0', b'9'));
    let is_text = |part: &Pattern, wanted: &[u8]| part.literal().is_some_and(|text| text.bytes == wanted);
    let is_sign = |part: &Pattern| {
        let Kind::Optional(sign) = &part.kind else { return false };
        is_text(sign, b"-")
            || class_of(sign).is_some_and(|signs| signs.contains('-'.into()) && within(signs, b'+', b'-'))
    };
    match head {
        [.., sign] if is_sign(sign) => return is_digits(tail),
        [.., whole, point] if is_digits(whole) && is_text(point, b".") => return is_digits(tail),
        _ => {}
    }
    let last = head.iter().rfind(|part| !matches!(part.kind, Kind::Optional(_)));
    let Some(run) = last.and_then(class_of).filter(|set| within(set, b'0', b'z')) else { return false };
    let mut later = tail.descendants().into_iter().filter_map(class_of);
    analysed.facts(tail).nullable && later.any(|later| later.meets(run) && within(later, b'!', b'~'))
}

/// The class that `pattern` is, or repeats without limit.
fn class_of(pattern: &Pattern) -> Option<&CharSet> {
    let turn = if let Kind::Repeat { body, max: None, .. } = &pattern.kind { body } else { pattern };
    if let Kind::Terminal(Terminal::Class(class)) = &turn.kind { Some(&class.set) } else { None }
}
