//! The mistakes that the facts reveal.

use super::advance::may_stand_still;
use crate::analyse::{Analysed, GroupSet, MOST_GROUPS};
use crate::core::{Kind, Pattern, Role, Rule, RuleId};
use crate::diagnostic::{Diagnostic, Diagnostics, Place, suggest};
use crate::notation::{Capture, Terminal};
use std::collections::BTreeSet;

pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let (checker, grammar) = (Checker { analysed }, &analysed.grammar);
    for id in grammar.rule_ids() {
        let rule = &grammar[id];
        let is_entry = grammar.entries.iter().any(|entry| entry.rule == id);
        // The loop over blanks ends where they match nothing.
        let exempt = usize::from(rule.role == Role::Blanks);
        if let Some(error) = checker.rule(rule, is_entry) {
            diagnostics.report(error);
        }
        for pattern in rule.body.descendants().into_iter().skip(exempt) {
            let Some(error) = checker.pattern(pattern) else { continue };
            if matches!(&pattern.kind, Kind::Repeat { body, .. } if !checker.empty_route(body).is_empty()) {
                diagnostics.report_at_use(error);
            } else {
                diagnostics.report(error);
            }
        }
    }
    for counted in &grammar.counted_loops {
        if counted.kind.children().iter().any(|body| may_stand_still(body, analysed)) {
            let message = "the body of this counted loop can match the empty string; make it consume something, as with `+` for an inner `*`";
            diagnostics.report(counted.place.says(message));
        }
    }
}

struct Checker<'a> {
    analysed: &'a Analysed,
}

impl<'a> Checker<'a> {
    fn rule(&self, rule: &'a Rule, is_entry: bool) -> Option<Diagnostic> {
        let facts = self.analysed.facts(&rule.body);
        let is_closed = is_entry || rule.is_memo() || rule.ty.is_some();
        if is_closed && facts.accumulates {
            return self.lone_accumulator(&rule.body);
        }
        if is_closed && rule.ty.is_none() && facts.yields {
            let why = match (&rule.declared.visibility, rule.declared.memo) {
                (Some(_), _) => "it is `pub`",
                (None, Some(_)) => "it is `#[memo]`",
                (None, None) => "as the first rule it is the public one",
            };
            return Some(rule.needs_type(why));
        }
        let (memo, name) = (Place::from(rule.declared.memo?), &rule.name);
        if let Some(group) = self.analysed.groups.one_of(facts.reads) {
            return Some(memo.says(format!(
                "`{name}` cannot be `#[memo]`: it uses `={group}` from outside, so its result depends on more than the position; remove the attribute"
            )));
        }
        let group = self.analysed.groups.one_of(facts.sets).filter(|_| rule.ty.is_none())?;
        Some(memo.says(format!(
            "`{name}` cannot be `#[memo]`: it hands on the group `{group}`; give the rule a type, or remove the attribute"
        )))
    }

    fn pattern(&self, pattern: &'a Pattern) -> Option<Diagnostic> {
        let facts = |part| self.analysed.facts(part);
        match &pattern.kind {
            Kind::Terminal(Terminal::BackReference(name)) => self.unknown_group(name, pattern.place),
            Kind::Repeat { body, max: None, .. }
                if may_stand_still(body, self.analysed) && !self.is_counted(pattern) =>
            {
                Some(self.endless_loop(pattern, body))
            }
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => {
                self.tainted_reference(body, facts(body).taints)
            }
            Kind::Operators(table) => table.alternatives().find_map(|each| self.lone_accumulator(&each.body)),
            Kind::Capture { body, .. } if facts(body).accumulates => self.lone_accumulator(body),
            Kind::Sequence(parts) => {
                let mut taints = GroupSet::NONE;
                parts.iter().find_map(|part| {
                    let error = self.tainted_reference(part, taints);
                    taints = (taints - facts(part).binds) | facts(part).taints;
                    error
                })
            }
            Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Capture { .. } => None,
            Kind::Borrowed { .. } | Kind::Left(_) | Kind::Recover { .. } => None,
            Kind::Choice(_) | Kind::Optional(_) | Kind::Peek { .. } | Kind::Label { .. } => None,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => None,
        }
    }

    fn is_counted(&self, repeat: &Pattern) -> bool {
        self.analysed.grammar.counted_loops.iter().any(|counted| counted.id == repeat.id)
    }

    fn unknown_group(&self, name: &String, place: Place) -> Option<Diagnostic> {
        let Analysed { groups, grammar, .. } = self.analysed;
        if groups.slot(name).is_some() || grammar.unread_groups.contains(name) {
            None
        } else if groups.defined.contains(name) {
            Some(place.says(format!("a grammar can refer back to {MOST_GROUPS} names at most; use a name again")))
        } else {
            let otherwise = format!("make one with `{{:{name}: p :}}`");
            let hint = suggest(name, groups.defined.iter().map(String::as_str), &otherwise);
            Some(place.says(format!("there is no group named `{name}`{hint}")))
        }
    }

    fn endless_loop(&self, pattern: &Pattern, body: &'a Pattern) -> Diagnostic {
        let route = self.empty_route(body);
        let through =
            if route.is_empty() { String::new() } else { format!(" (through {})", self.analysed.grammar.route(route)) };
        let mend = if matches!(body.kind, Kind::Repeat { .. }) {
            "remove one of the two loops, or for a list write `item (separator item)*`"
        } else {
            "make the body consume something, as with `+` for an inner `*`"
        };
        pattern.place.says(format!(
            "the body of this loop can match the empty string{through}, so the loop would never end; {mend}"
        ))
    }

    /// The rules through which `pattern` matches the empty string.
    fn empty_route(&self, mut pattern: &'a Pattern) -> Vec<RuleId> {
        let mut route = Vec::new();
        // What is inside a predicate or an option does not matter.
        let leads = |part: &Pattern| {
            self.analysed.facts(part).nullable
                && !matches!(part.kind, Kind::Peek { .. } | Kind::Optional(_) | Kind::Repeat { min: 0, .. })
        };
        while let Some(rule) = self.find(pattern, leads, |part| part.callee().filter(|rule| !route.contains(rule))) {
            route.push(rule);
            pattern = &self.analysed.grammar[rule].body;
        }
        route
    }

    /// The first answer of `pick`, on a path from `root` on which every pattern `leads` to it.
    fn find<T>(
        &self,
        root: &'a Pattern,
        leads: impl Fn(&Pattern) -> bool,
        pick: impl Fn(&Pattern) -> Option<T>,
    ) -> Option<T> {
        let (mut pending, mut seen) = (vec![root], BTreeSet::new());
        while let Some(pattern) = pending.pop() {
            if !leads(pattern) || !seen.insert(pattern.id) {
                continue;
            } else if let Some(found) = pick(pattern) {
                return Some(found);
            }
            pending.extend(pattern.callee().map(|rule| &self.analysed.grammar[rule].body));
            pending.extend(pattern.kind.children().into_iter().rev());
        }
        None
    }

    fn lone_accumulator(&self, root: &'a Pattern) -> Option<Diagnostic> {
        if self.analysed.facts(root).is_invalid {
            return None;
        }
        self.find(root, |part| self.analysed.facts(part).accumulates, |part| {
            let Kind::Capture { capture: Capture::Accumulate(_), .. } = part.kind else { return None };
            Some(part.place.says(
                "`>>` has no value before it to update; put a capture earlier in the same rule or capture, as in `number ('+' number >> add)*`",
            ))
        })
    }

    fn tainted_reference(&self, root: &'a Pattern, taints: GroupSet) -> Option<Diagnostic> {
        self.find(root, |part| !(self.analysed.facts(part).reads & taints).is_empty(), |part| {
            let Kind::Terminal(Terminal::BackReference(name)) = &part.kind else { return None };
            Some(part.place.says(format!(
                "`={name}` matches the text of its group again, but that group holds another value; put the group around just the text that is to come again, as in `p {{:{name}: q :}}`"
            )))
        })
    }
}
