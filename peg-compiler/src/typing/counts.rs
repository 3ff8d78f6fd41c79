//! The mistakes in the use of values that can be found where captures are only marked, and counted in each match.

use super::capture::no_first_value;
use super::numbers::missing_value;
use super::table::items_are_taken;
use crate::analyse::Analysed;
use crate::core::{Kind, Pattern, PatternId, RuleId};
use crate::diagnostic::Diagnostics;
use crate::notation::{Capture, highest_value};
use std::collections::BTreeSet;

/// A `-> 2`, a `%2` or a fold is a mistake only if no match can suit it.
pub fn check(analysed: &Analysed, diagnostics: &mut Diagnostics) {
    let (grammar, counts) = (&analysed.grammar, Counts::new(analysed));
    let (mut following, mut searched) = (BTreeSet::new(), BTreeSet::new());
    for pattern in grammar.patterns() {
        let outcome = match &pattern.kind {
            Kind::Sequence(parts) => {
                following.extend(parts[1..].iter().map(|part| part.id));
                continue;
            }
            _ if analysed.facts(pattern).is_invalid => continue,
            Kind::Capture { body, capture: Capture::Fold(_) } if !analysed.facts(body).yields => {
                no_first_value(pattern)
            }
            Kind::Capture { body, capture: Capture::Table | Capture::Lend(_) } if analysed.facts(body).yields => {
                let Some(group) = group_named_items(analysed, body, &mut searched) else { continue };
                items_are_taken(group.place)
            }
            Kind::Capture { body, capture } => match counts.of(body) {
                Some(count) if count < needed(capture) => {
                    missing_value(pattern, count, following.contains(&pattern.id))
                }
                _ => continue,
            },
            _ => continue,
        };
        outcome.unwrap_or_else(|error| diagnostics.report_at_use(error));
    }
}

/// One that stands directly in the `body` of a table. What has been `searched` for another table is passed over.
fn group_named_items<'a>(
    analysed: &'a Analysed,
    body: &'a Pattern,
    searched: &mut BTreeSet<PatternId>,
) -> Option<&'a Pattern> {
    let mut pending = vec![body];
    while let Some(pattern) = pending.pop() {
        match &pattern.kind {
            _ if !analysed.facts(pattern).names || !searched.insert(pattern.id) => {}
            Kind::Capture { capture: Capture::Named(name), .. } if &**name == "items" => return Some(pattern),
            Kind::Capture { .. } => {}
            Kind::Within { body, .. } => pending.push(body),
            Kind::Call(rule) => pending.push(&analysed.grammar[rule.id].body),
            other => pending.extend(other.children()),
        }
    }
    None
}

/// How many values the pattern in `capture` has to yield. With none, `-> 1` is the text.
fn needed(capture: &Capture) -> usize {
    match capture {
        &Capture::Nth(number @ 2..) => number,
        Capture::Template(pieces) => highest_value(pieces),
        _ => 0,
    }
}

/// For each pattern, how many values it yields, if that is the same in every match.
struct Counts<'a> {
    analysed: &'a Analysed,
    /// By the id of the pattern. A recursive call finds `None`.
    known: Vec<Option<usize>>,
}

impl<'a> Counts<'a> {
    fn new(analysed: &'a Analysed) -> Self {
        let grammar = &analysed.grammar;
        let mut counts = Counts { analysed, known: vec![None; grammar.builder.count()] };
        let untyped = grammar.call_graph(|_, callee| grammar[callee].ty.is_none());
        for rule in untyped.search(0..grammar.rules.len()).postorder {
            for pattern in grammar.rules[rule].body.descendants().into_iter().rev() {
                counts.known[pattern.id.0] = counts.derive(pattern);
            }
        }
        counts
    }

    fn of(&self, pattern: &Pattern) -> Option<usize> {
        if self.analysed.facts(pattern).yields { self.known[pattern.id.0] } else { Some(0) }
    }

    /// The count of a `pattern` that yields, from those of its parts.
    fn derive(&self, pattern: &Pattern) -> Option<usize> {
        let grammar = &self.analysed.grammar;
        let as_rule = |rule: RuleId, body: Option<&Pattern>| match grammar[rule].ty {
            Some(_) => Some(1),
            None => self.of(body?),
        };
        match &pattern.kind {
            Kind::Call(rule) => as_rule(rule.id, Some(&grammar[rule.id].body)),
            Kind::Inline { rule, body } => as_rule(rule.id, Some(body)),
            Kind::Operators(table) => as_rule(table.rule.id, None),
            Kind::Left(rule) | Kind::Grow { rule, .. } | Kind::Seed { rule, .. } => as_rule(rule.id, None),
            Kind::Sequence(parts) => parts.iter().try_fold(0_usize, |sum, part| sum.checked_add(self.of(part)?)),
            Kind::Choice(_) | Kind::Label { .. } | Kind::Recover { .. } => {
                let ways = pattern.kind.children();
                self.of(ways[0]).filter(|&count| ways.iter().all(|way| self.of(way) == Some(count)))
            }
            Kind::Times { body, count } => self.of(body)?.checked_mul(*count as usize),
            Kind::Capture { body, capture: Capture::Text | Capture::Span } => self.of(body)?.checked_add(1),
            Kind::Capture { body, capture: Capture::Group } => self.of(body).map(|count| count.max(1)),
            Kind::Capture { .. } | Kind::Position | Kind::Borrowed { .. } | Kind::Terminal(_) => Some(1),
            Kind::Within { body, .. } | Kind::With { call: body, .. } => self.of(body),
            Kind::Optional(_) | Kind::Repeat { .. } | Kind::Counted { .. } => None,
            Kind::Invalid | Kind::Assertion(_) | Kind::Predicate { .. } | Kind::Marker { .. } => Some(0),
        }
    }
}
