//! The values of recursive rules that have no type. A table can take those, as it takes any number.

use super::stream::Stream;
use crate::core::{Grammar, Kind, Pattern, Rule, RuleId};
use crate::diagnostic::Diagnostic;
use crate::graph::Components;
use std::collections::{BTreeMap, BTreeSet};

/// The error for a recursive `rule` whose values are wanted. If it `is_flat`, a table could take them.
pub fn needs_type(rule: &Rule, is_flat: bool) -> Diagnostic {
    let mut error = rule.needs_type("it is recursive");
    if is_flat {
        error.message +=
            &format!("; for a list of them, call it in a table of a declared type: `{{| {} |}}`", rule.name);
    }
    error
}

/// The rules on those `cycles` of untyped rules on which each call hands its values on, each with no values yet.
pub fn flat_rules(grammar: &Grammar, cycles: &Components) -> BTreeMap<RuleId, Stream> {
    let cyclic = || grammar.rule_ids().filter(|rule| cycles.is_cyclic[rule.0]);
    let nests = |rule: &RuleId| {
        let recurses = |part: &Pattern| part.calls().iter().any(|(_, to)| cycles.leader[to.0] == cycles.leader[rule.0]);
        let mut parts = grammar[*rule].body.descendants().into_iter();
        parts.any(|part| hides_values(part) && recurses(part))
    };
    let nesting: BTreeSet<usize> = cyclic().filter(nests).map(|rule| cycles.leader[rule.0]).collect();
    cyclic().filter(|rule| !nesting.contains(&cycles.leader[rule.0])).map(|rule| (rule, Stream::of(&[]))).collect()
}

fn hides_values(pattern: &Pattern) -> bool {
    use Kind::{Capture, Peek, Repeat, Times};
    matches!(pattern.kind, Capture { .. } | Peek { .. } | Repeat { max: Some(0), .. } | Times { count: 0, .. })
}
