//! Errors for groups, accumulators and values that are not available where they are needed: a `=name` with no usable
//! group, a `>>` with no value before it, a `pub` or `#[memo]` rule that cannot stand alone.

use crate::analyse::{Analysed, GroupSet, MOST_GROUPS};
use crate::core::{EntryRule, Kind, Pattern, Rule};
use crate::diagnostic::{Diagnostic, Diagnostics, Place, Suggester};
use crate::notation::{Capture, Terminal};
use crate::options::Options;
use std::collections::BTreeSet;

pub fn check(analysed: &Analysed, options: Options, diagnostics: &mut Diagnostics) {
    let (checker, grammar) = (
        Checker { analysed, needs_types: !options.marks_captures, suggester: diagnostics.suggester() },
        &analysed.grammar,
    );
    // A later entry that is not `pub` has been asked for at run time, when it is too late to refuse the grammar.
    let is_written =
        |&(index, entry): &(usize, &EntryRule)| index == 0 || grammar[entry.rule].declared.visibility.is_some();
    let entries =
        BTreeSet::from_iter(grammar.entries.iter().enumerate().filter(is_written).map(|(_, entry)| entry.rule));
    for id in grammar.rule_ids() {
        let (rule, is_entry) = (&grammar[id], entries.contains(&id));
        let inside = rule.body.descendants().into_iter().filter_map(|pattern| checker.pattern(pattern));
        checker.rule(rule, is_entry).into_iter().chain(inside).for_each(|error| diagnostics.report(error));
    }
}

struct Checker<'a> {
    analysed: &'a Analysed,
    needs_types: bool,
    suggester: Suggester,
}

impl Checker<'_> {
    fn rule(&self, rule: &Rule, is_entry: bool) -> Option<Diagnostic> {
        let facts = self.analysed.facts(&rule.body);
        let is_closed = is_entry || rule.is_memo() || rule.ty.is_some();
        if is_closed && facts.accumulates {
            return self.lone_accumulator(&rule.body);
        }
        if self.needs_types && is_closed && rule.ty.is_none() && facts.yields {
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

    fn pattern(&self, pattern: &Pattern) -> Option<Diagnostic> {
        let facts = |part| self.analysed.facts(part);
        match &pattern.kind {
            Kind::Terminal(Terminal::BackReference(name)) => self.unknown_group(name, pattern.place),
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => {
                self.tainted_reference(body, facts(body).taints)
            }
            Kind::Operators(table) => table.alternatives().find_map(|each| self.lone_accumulator(&each.body)),
            Kind::Capture { body, .. } | Kind::Within { text: body, .. } if facts(body).accumulates => {
                self.lone_accumulator(body)
            }
            Kind::Within { text, body } => self.tainted_reference(body, facts(text).taints),
            Kind::Sequence(parts) => {
                let mut taints = GroupSet::NONE;
                parts.iter().find_map(|part| {
                    let error = self.tainted_reference(part, taints);
                    taints = (taints - facts(part).binds) | facts(part).taints;
                    error
                })
            }
            Kind::Invalid | Kind::Terminal(_) | Kind::Call(_) | Kind::Position | Kind::Capture { .. } => None,
            Kind::Assertion(_) | Kind::With { .. } | Kind::Borrowed { .. } | Kind::Left(_) | Kind::Recover { .. } => {
                None
            }
            Kind::Choice(_) | Kind::Optional(_) | Kind::Predicate { .. } | Kind::Label { .. } => None,
            Kind::Grow { .. } | Kind::Seed { .. } | Kind::Inline { .. } | Kind::Marker { .. } => None,
        }
    }

    fn unknown_group(&self, name: &String, place: Place) -> Option<Diagnostic> {
        let Analysed { groups, grammar, .. } = self.analysed;
        if groups.slot(name).is_some() || grammar.unread_groups.contains(name) {
            None
        } else if groups.defined.has(name) {
            Some(place.says(format!("a grammar can refer back to {MOST_GROUPS} names at most; use a name again")))
        } else {
            let otherwise = format!("make one with `{{:{name}: p :}}`");
            let hint = self.suggester.suggest(name, groups.defined.iter().map(String::as_str), &otherwise);
            Some(place.says(format!("there is no group named `{name}`{hint}")))
        }
    }

    fn lone_accumulator(&self, root: &Pattern) -> Option<Diagnostic> {
        if self.analysed.facts(root).is_invalid {
            return None;
        }
        self.analysed.grammar.find(root, |part| self.analysed.facts(part).accumulates, |part| {
            let Kind::Capture { capture: Capture::Accumulate(_), .. } = part.kind else { return None };
            Some(part.place.says(
                "`>>` has no value before it to update; put a capture earlier in the same rule or capture, as in `number ('+' number >> add)*`",
            ))
        })
    }

    /// The error for a `=name` in `root` that refers to one of `taints`, the groups whose value is not their text.
    fn tainted_reference(&self, root: &Pattern, taints: GroupSet) -> Option<Diagnostic> {
        self.analysed.grammar.find(root, |part| !(self.analysed.facts(part).reads & taints).is_empty(), |part| {
            let Kind::Terminal(Terminal::BackReference(name)) = &part.kind else { return None };
            Some(part.place.says(format!(
                "`={name}` matches the text of its group again, but that group holds another value; put the group around just the text that is to come again, as in `p {{:{name}: q :}}`"
            )))
        })
    }
}
