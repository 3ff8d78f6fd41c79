//! Alternatives that can never match. Every finding is true; some are missed.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern};
use crate::diagnostic::Diagnostics;
use crate::notation::Terminal;
use crate::sets::Symbols;
use std::collections::BTreeMap;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    // An alternative of a template is useless only if it is so in every use.
    let mut uses = BTreeMap::new();
    for choice in analysed.grammar.patterns().filter(|pattern| matches!(pattern.kind, Kind::Choice(_))) {
        *uses.entry(choice.origin).or_insert(0) += 1;
    }
    let mut findings = BTreeMap::new();
    for rule in &analysed.grammar.rules {
        for choice in rule.body.descendants() {
            let Kind::Choice(alternatives) = &choice.kind else { continue };
            for (alternative, why) in shadowed(alternatives, analysed) {
                let found = findings.entry((choice.origin, alternative.origin)).or_insert(0);
                *found += 1;
                if *found == uses[&choice.origin] {
                    let warning = alternative.start().says(format!("this alternative can never match: {why}"));
                    diagnostics.unreachable(warning, &rule.declared.lints);
                }
            }
        }
    }
}

fn shadowed<'a>(alternatives: &'a [Pattern], analysed: &Analysed) -> Vec<(&'a Pattern, &'static str)> {
    let openings: Vec<_> = alternatives.iter().map(|alternative| analysed.opening(alternative)).collect();
    let steps: Vec<_> = alternatives.iter().map(steps).collect();
    let mut found = Vec::new();
    let mut certain = Symbols::NONE;
    for (index, alternative) in alternatives.iter().enumerate() {
        if certain == Symbols::ALL {
            let follows_nothing = matches!(&alternatives[index - 1].kind, Kind::Terminal(Terminal::Literal(text)) if text.bytes.is_empty());
            let why = if follows_nothing {
                "the one before it is empty, and so cannot fail; remove the spare `/`, or put that one last"
            } else {
                "one before it cannot fail; put that one last"
            };
            found.push((alternative, why));
            break;
        }
        let repeats = |earlier: &Vec<&Pattern>| {
            steps[index].starts_with(earlier) && earlier.iter().all(|step| analysed.facts(step).reads.is_empty())
        };
        if steps[..index].iter().any(repeats) || openings[index].is_shadowed_by(&openings[..index]) {
            found.push((
                alternative,
                "wherever it would, an earlier one matches first; put the longer or narrower one first",
            ));
        }
        certain = certain | analysed.facts(alternative).reach.certain;
    }
    found
}

/// The steps that `pattern` must take, less the captures that cannot refuse.
fn steps(pattern: &Pattern) -> Vec<&Pattern> {
    if let Kind::Sequence(parts) = &pattern.kind {
        parts.iter().flat_map(steps).collect()
    } else if let Kind::Capture { body, capture } = &pattern.kind
        && !capture.can_refuse()
    {
        steps(body)
    } else {
        vec![pattern]
    }
}
