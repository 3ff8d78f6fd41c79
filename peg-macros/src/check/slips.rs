//! Patterns that are sound, but cannot do what they seem meant to.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Role, Rule, RuleId};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Capture;
use crate::ty::Ty;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    for id in analysed.grammar.rule_ids() {
        let rule = &analysed.grammar[id];
        if analysed.facts(&rule.body).is_invalid {
            continue;
        }
        let inside = rule.body.descendants().into_iter().filter_map(|pattern| {
            groups_to_the_right(pattern, id, rule)
                .or_else(|| starved(pattern, analysed))
                .or_else(|| loop_in_loop(pattern).filter(|_| rule.role != Role::Blanks))
                .or_else(|| empty_table(pattern, analysed))
        });
        for slip in never_none(rule, analysed).into_iter().chain(inside) {
            diagnostics.suspect(slip, &rule.declared.lints);
        }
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

/// `e <- e '-' e`
fn groups_to_the_right(pattern: &Pattern, id: RuleId, rule: &Rule) -> Option<Diagnostic> {
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    let calls_host = |mut part: &Pattern| {
        while let Kind::Capture { body, .. } = &part.kind {
            part = body;
        }
        part.callee() == Some(id)
    };
    let last = parts.last()?;
    if !rule.declared.left_recursive || !calls_host(&parts[0]) || !calls_host(last) {
        return None;
    }
    Some(last.start().says(
        "this call takes all later operands, so they group to the right; for the left, call the rule of the operand here",
    ))
}

/// `(%a+)*`
fn loop_in_loop(pattern: &Pattern) -> Option<Diagnostic> {
    let Kind::Repeat { body, max: None, .. } = &pattern.kind else { return None };
    let Kind::Repeat { min: 1.., max: None, .. } = body.kind else { return None };
    Some(
        pattern
            .place
            .says("this loop has one turn at most, as the loop inside takes all; a list is `item (separator item)*`"),
    )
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

/// `.* 'x'` and `.*? 'x'`, as one would write them in a regular expression.
fn starved(pattern: &Pattern, analysed: &Analysed) -> Option<Diagnostic> {
    let Kind::Sequence(parts) = &pattern.kind else { return None };
    let starves = |pair: &&[Pattern]| {
        let Some(turn) = greedy_turn(&pair[0]).map(|turn| analysed.facts(turn)) else { return false };
        let needed = analysed.facts(&pair[1]).reach.guard();
        !turn.acts && !turn.nullable && !needed.is_empty() && turn.reach.certain.includes(needed)
    };
    Some(parts.windows(2).find(starves)?[1].start().says(
        "this can never match: the loop before it takes all that it can, and gives nothing back; stop the loop short, as in `(!end .)* end`",
    ))
}

/// The body of the unbounded loop that `pattern` is, but for plain captures and a needless `?`.
fn greedy_turn(pattern: &Pattern) -> Option<&Pattern> {
    if let Kind::Repeat { body, max: None, .. } = &pattern.kind {
        Some(body)
    } else if let Kind::Capture { body, capture: Capture::Text | Capture::Span | Capture::Group | Capture::Named(_) } =
        &pattern.kind
    {
        greedy_turn(body)
    } else if let Kind::Optional(body) = &pattern.kind
        && matches!(body.kind, Kind::Repeat { min: 0, .. })
    {
        greedy_turn(body)
    } else {
        None
    }
}
