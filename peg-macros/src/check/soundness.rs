//! The mistakes that the facts reveal.

use super::facts::Analysis;
use crate::collections::{Collection, Set};
use crate::diagnostic::{Diagnostic, Diagnostics, Place};
use crate::syntax::{Capture, ExprId, Grammar, Kind, Rule, RuleId};

pub fn check(grammar: &Grammar, analysis: &Analysis, entries: &[(RuleId, ExprId)], diagnostics: &mut Diagnostics) {
    let checker = Checker { grammar, analysis };
    for id in grammar.rule_ids() {
        let rule = &grammar[id];
        let exprs = grammar.descendants(rule.body).into_iter().filter_map(|id| checker.expression(id));
        let is_entry = entries.iter().any(|&(entry, _)| entry == id);
        checker.rule(rule, is_entry).into_iter().chain(exprs).for_each(|error| diagnostics.report(error));
    }
}

struct Checker<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
}

impl Checker<'_> {
    fn rule(&self, rule: &Rule, is_entry: bool) -> Option<Diagnostic> {
        let (facts, name, declared) = (self.analysis[rule.body], &rule.name, &rule.declared);
        let is_closed = is_entry || declared.memo.is_some() || declared.ty.is_some();
        if is_closed && facts.accumulates {
            return self.lone_accumulator(rule.body);
        }
        if declared.ty.is_none() && is_closed && facts.yields {
            let why = match (&declared.visibility, declared.memo) {
                (Some(_), _) => "it is `pub`",
                (None, Some(_)) => "it is `#[memo]`",
                (None, None) => "as the first rule it is the public one",
            };
            return Some(rule.needs_type(why));
        }
        let memo = Place::from(declared.memo?);
        let group = |mask: u64| &self.analysis.groups.0[mask.trailing_zeros() as usize];
        if facts.reads != 0 {
            return Some(memo.says(format!(
                "`{name}` cannot be `#[memo]`: it uses `={}` from outside, so its result depends on more than the position; remove the attribute",
                group(facts.reads)
            )));
        }
        (declared.ty.is_none() && facts.sets != 0).then(|| {
            memo.says(format!("`{name}` cannot be `#[memo]`: it hands on the group `{}`; give the rule a type, or remove the attribute", group(facts.sets)))
        })
    }

    fn expression(&self, id: ExprId) -> Option<Diagnostic> {
        let expr = &self.grammar[id];
        let inside = self.analysis[*expr.children.first()?];
        match &expr.kind {
            Kind::Repeat { max: None, .. } if inside.nullable => Some(expr.place.says(format!(
                "the body of this loop can match the empty string{}, so the loop would never end; {}",
                self.empty_route(expr.children[0]),
                match self.grammar[expr.children[0]].kind {
                    Kind::Repeat { .. } => "remove one of the two loops, or for a list write `item (separator item)*`",
                    _ => "make the body consume something, as with `+` for an inner `*`",
                }
            ))),
            Kind::Repeat { .. } | Kind::Times(_) => self.tainted_reference(expr.children[0], inside.taints),
            Kind::Capture(_) if inside.accumulates => self.lone_accumulator(expr.children[0]),
            Kind::Sequence => {
                let mut taints = 0;
                expr.children.iter().find_map(|&child| {
                    let error = self.tainted_reference(child, taints);
                    taints = (taints & !self.analysis[child].binds) | self.analysis[child].taints;
                    error
                })
            }
            _ => None,
        }
    }

    /// The rules through which `id` matches the empty string, as words to follow that claim.
    fn empty_route(&self, mut id: ExprId) -> String {
        let mut route: Vec<RuleId> = Vec::new();
        let is_new_call = |kind: &Kind, route: &[RuleId]| matches!(kind, Kind::Call(rule) if !route.contains(rule));
        // What is inside a predicate or an option does not matter.
        let leads = |id: ExprId| {
            self.analysis[id].nullable
                && !matches!(self.grammar[id].kind, Kind::Peek { .. } | Kind::Optional | Kind::Repeat { min: 0, .. })
        };
        while let Some(call) = self.find(id, leads, |kind| is_new_call(kind, &route))
            && let Kind::Call(rule) = self.grammar[call].kind
        {
            route.push(rule);
            id = self.grammar[rule].body;
        }
        if route.is_empty() { String::new() } else { format!(" (through {})", self.grammar.route(&route)) }
    }

    /// The first expression that `is_wanted`, on a path from `root` on which every expression `leads` to it.
    fn find(&self, root: ExprId, leads: impl Fn(ExprId) -> bool, is_wanted: impl Fn(&Kind) -> bool) -> Option<ExprId> {
        let (mut pending, mut seen) = (vec![root], Set::default());
        while let Some(id) = pending.pop() {
            match &self.grammar[id].kind {
                _ if !leads(id) || !seen.insert(id) => {}
                kind if is_wanted(kind) => return Some(id),
                Kind::Call(rule) => pending.push(self.grammar[*rule].body),
                _ => pending.add_all(self.grammar[id].children.iter().rev().copied()),
            }
        }
        None
    }

    fn lone_accumulator(&self, root: ExprId) -> Option<Diagnostic> {
        let is_accumulator = |kind: &Kind| matches!(kind, Kind::Capture(Capture::Accumulate(_)));
        let id = self
            .find(root, |id| self.analysis[id].accumulates, is_accumulator)
            .filter(|_| !self.analysis[root].is_invalid)?;
        Some(self.grammar[id].place.says(
            "`>>` has no value before it to update; put a capture earlier in the same rule or capture, as in `number ('+' number >> add)*`",
        ))
    }

    fn tainted_reference(&self, root: ExprId, taints: u64) -> Option<Diagnostic> {
        let id =
            self.find(root, |id| self.analysis[id].reads & taints != 0, |kind| matches!(kind, Kind::BackReference(_)))?;
        let Kind::BackReference(name) = &self.grammar[id].kind else { return None };
        Some(self.grammar[id].place.says(format!(
            "`={name}` cannot refer to a group that has captures inside; remove them, or drop their values with `-> 0`"
        )))
    }
}
