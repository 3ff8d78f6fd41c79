//! Warnings for left-recursive alternatives that also end with their own rule, as `e '-' e` does, and so group to the
//! right.

use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, RuleId};
use crate::diagnostic::Diagnostics;
use std::collections::BTreeSet;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    if grammar.rules.iter().all(|rule| !rule.declared.left_recursive) {
        return;
    }
    let finder = OperandFinder { analysed };
    for id in grammar.rule_ids() {
        for alternative in finder.wholes(&grammar[id].body) {
            if let Some(call) = finder.right_operand(alternative, id) {
                let warning = call.start().says(
                    "this call takes all later operands, so they group to the right; for the left, call the rule of the operand here, or mark the alternative `#[left]`",
                );
                diagnostics.suspect(warning, &grammar[id].declared.lints);
            }
        }
    }
}

struct OperandFinder<'a> {
    analysed: &'a Analysed,
}

impl<'a> OperandFinder<'a> {
    /// The last call of `alternative`, if both that call and the alternative's first part may amount to a call of
    /// `rule`.
    fn right_operand(&self, alternative: &'a Pattern, rule: RuleId) -> Option<&'a Pattern> {
        let Kind::Sequence(parts) = &alternative.kind else { return None };
        let first = parts.iter().position(|part| !self.is_padding(part))?;
        let rest = &parts[first + 1..];
        if !self.may_be(&parts[first], rule) {
            return None;
        }
        let mut calls = self.last_calls(rest);
        // The operator and its right operand may be in a rule of their own: `e <- e tail  tail <- '-' e`.
        if let Some(callee) = self.only_part(rest).and_then(|part| part.uncaptured().callee()) {
            calls.extend(self.last_calls(std::slice::from_ref(&self.analysed.grammar[callee].body)));
        }
        calls.into_iter().find(|call| self.may_be(call, rule))
    }

    /// Whether `part` is a predicate, or cannot fail, as optional blanks cannot.
    fn is_padding(&self, part: &Pattern) -> bool {
        matches!(part.kind, Kind::Predicate { .. } | Kind::Assertion(_))
            || !self.analysed.facts(part).first_sets.can_fail()
    }

    fn only_part(&self, parts: &'a [Pattern]) -> Option<&'a Pattern> {
        let mut solid = parts.iter().filter(|part| !self.is_padding(part));
        solid.next().filter(|_| solid.next().is_none())
    }

    /// The patterns that may each make up a whole match of `pattern`: its alternatives, less captures and padding.
    fn wholes(&self, pattern: &'a Pattern) -> Vec<&'a Pattern> {
        let pattern = pattern.uncaptured();
        if !self.analysed.spend(pattern, 2 + pattern.kind.children().len()) {
            Vec::new()
        } else if let Kind::Choice(alternatives) = &pattern.kind {
            alternatives.iter().flat_map(|each| self.wholes(each)).collect()
        } else if let Kind::Sequence(parts) = &pattern.kind
            && let Some(only) = self.only_part(parts)
        {
            self.wholes(only)
        } else {
            vec![pattern]
        }
    }

    /// Whether a match of `pattern` may be just a call of `rule`, directly or through other rules.
    fn may_be(&self, pattern: &'a Pattern, rule: RuleId) -> bool {
        let (mut pending, mut seen) = (vec![pattern], BTreeSet::new());
        while let Some(pattern) = pending.pop().filter(|_| !seen.contains(&rule)) {
            let callees = self.wholes(pattern).into_iter().filter_map(Pattern::callee);
            pending.extend(
                callees.filter(|&callee| seen.insert(callee)).map(|callee| &self.analysed.grammar[callee].body),
            );
        }
        seen.contains(&rule)
    }

    /// The calls with which the sequence `parts` may end, padding aside.
    fn last_calls(&self, parts: &'a [Pattern]) -> Vec<&'a Pattern> {
        let start = parts.iter().rposition(|part| !self.is_padding(part)).unwrap_or(0);
        let calls = |part: &'a Pattern| {
            let part = part.uncaptured();
            if !self.analysed.spend(part, 1) {
                Vec::new()
            } else if let Kind::Sequence(inner) = &part.kind {
                self.last_calls(inner)
            } else if let Kind::Call(_) = part.kind {
                vec![part]
            } else if let Kind::Predicate { .. } | Kind::Operators(_) = part.kind {
                Vec::new()
            } else {
                part.kind.children().into_iter().flat_map(|way| self.last_calls(std::slice::from_ref(way))).collect()
            }
        };
        parts[start..].iter().flat_map(calls).collect()
    }
}
