//! Warnings for a `=name` that can never match, because no group of that name is visible to it in any use.

use crate::analyse::{Analysed, GroupSet};
use crate::core::{Kind, Pattern, RuleId};
use crate::diagnostic::Diagnostics;
use crate::notation::Terminal;
use crate::syntax::ExprId;
use std::collections::{BTreeMap, BTreeSet};

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let grammar = &analysed.grammar;
    // After an error, the group may be in a pattern that was replaced by `Invalid`.
    if analysed.groups.count() == 0 || !diagnostics.errors.is_empty() {
        return;
    }
    let mut search =
        VisibilityWalk { analysed, at_call: BTreeMap::new(), pending: Vec::new(), seeing: BTreeSet::new() };
    for entry in &grammar.entries {
        search.visit(&entry.call, GroupSet::NONE);
        entry.blanks.into_iter().for_each(|blanks| search.call(blanks, GroupSet::NONE));
    }
    while let Some(rule) = search.pending.pop() {
        search.visit(&grammar[rule].body, search.at_call[&rule]);
    }
    for rule in search.at_call.keys().map(|&rule| &grammar[rule]) {
        for pattern in rule.body.descendants() {
            if let Kind::Terminal(Terminal::BackReference(name)) = &pattern.kind
                && !search.seeing.contains(&pattern.origin)
            {
                let warning = pattern.place.says(format!(
                    "this can never match, as no group `{name}` is in sight here: one is seen only after it, and not out of a typed rule, a capture or a predicate; move the group out of those, or `={name}` in with it"
                ));
                diagnostics.unreachable(warning, &rule.declared.lints);
            }
        }
    }
}

struct VisibilityWalk<'a> {
    analysed: &'a Analysed,
    /// The groups that may be visible where each rule is called. Unused rules have no entry.
    at_call: BTreeMap<RuleId, GroupSet>,
    /// The rules whose entry in `at_call` has grown, and which have to be visited again.
    pending: Vec<RuleId>,
    /// The back-references, as they were written, that see their group in some use.
    seeing: BTreeSet<Option<ExprId>>,
}

impl VisibilityWalk<'_> {
    fn call(&mut self, rule: RuleId, visible: GroupSet) {
        let known = self.at_call.get(&rule).copied();
        let all = known.map_or(visible, |known| known | visible);
        if known != Some(all) {
            self.at_call.insert(rule, all);
            self.pending.push(rule);
        }
    }

    fn visit(&mut self, pattern: &Pattern, mut visible: GroupSet) {
        if !self.analysed.spend(pattern, 1) {
            return;
        }
        let (analysed, parts) = (self.analysed, pattern.kind.children());
        let set_inside = parts.iter().fold(visible, |all, part| all | analysed.facts(part).sets);
        if let Some(blanks) = pattern.inner_blanks() {
            self.call(blanks, set_inside);
        }
        match &pattern.kind {
            Kind::Terminal(Terminal::BackReference(name)) if !(visible & analysed.groups.only(name)).is_empty() => {
                self.seeing.insert(pattern.origin);
            }
            Kind::Call(callee) => {
                let rules = [callee.id].into_iter().chain(analysed.grammar[callee.id].recovery);
                rules.for_each(|rule| self.call(rule, visible));
            }
            Kind::Sequence(_) | Kind::Within { .. } => {
                for part in parts {
                    self.visit(part, visible);
                    visible = visible | analysed.facts(part).sets;
                }
            }
            // A turn sees the groups of the one before it.
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => {
                self.visit(body, set_inside);
            }
            _ => parts.into_iter().for_each(|part| self.visit(part, visible)),
        }
    }
}
