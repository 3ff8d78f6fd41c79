//! The errors in operator tables that take `Facts` to find. An alternative that does not fit its mark is found earlier,
//! in `desugar/operators.rs`.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::notation::Capture;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    for alternative in analysed.grammar.rules.iter().filter_map(Rule::table).flat_map(|table| &table.trailing) {
        if analysed.facts(&alternative.body).nullable {
            diagnostics.report(alternative.body.start().says(
                "this alternative can match with nothing after its first call, so it would apply without end; make its operator consume something",
            ));
        } else if let Some(error) = left_value_at_risk(&alternative.body, false, analysed) {
            diagnostics.report(error);
        }
    }
}

/// The error for a `=>` or `->?` that consumes the left operand's value while the alternative can still fail, which
/// would lose that value.
fn left_value_at_risk(pattern: &Pattern, may_fail_later: bool, analysed: &Analysed) -> Option<Diagnostic> {
    let has_left_value = |part: &&Pattern| matches!(part.kind, Kind::Left(_)) && analysed.facts(part).yields;
    if !pattern.descendants().iter().any(has_left_value) {
        return None;
    }
    if let Kind::Capture { body, capture } = &pattern.kind {
        if let Capture::Nth(0) = capture {
            return None;
        } else if let Capture::MatchTime(_) = capture {
            return Some(pattern.place.says(
                "a `=>` cannot be given the left value, which would be lost if it refused; use `->?` to end the parse with an error, or put the `=>` on the operator alone",
            ));
        } else if matches!(capture, Capture::Try(_)) && may_fail_later {
            return Some(pattern.place.says(
                "this `->?` uses up the left value, but something after it can still fail; move that inside its parentheses",
            ));
        }
        return left_value_at_risk(body, may_fail_later, analysed);
    }
    let parts = pattern.kind.children();
    let can_fail = |part: &&Pattern| analysed.facts(part).first_sets.can_fail();
    let last_to_fail = parts.iter().rposition(can_fail).filter(|_| matches!(pattern.kind, Kind::Sequence(_)));
    parts.iter().enumerate().find_map(|(index, part)| {
        left_value_at_risk(part, may_fail_later || last_to_fail.is_some_and(|last| index < last), analysed)
    })
}
