//! Finds the attempts: the alternatives, turns and predicates after which something else may read the same input again.
//! None may be missed, so two patterns count as overlapping unless their first bytes tell them apart.

use crate::analyse::{Analysed, Rivals};
use crate::core::{Alternative, Kind, Level, Operators, Pattern, RuleId};
use crate::graph::Rounds;
use crate::limits::Limits;
use crate::notation::Fixity;
use crate::sets::Symbols;
use std::ops::Range;

/// A pattern that may read one position this many times is treated as being as costly as recursion.
const MANY_READINGS: usize = 16;

/// An alternative, a turn, or the body of a predicate or a label, whose input may be read again. Only those that call a
/// rule count.
pub struct Attempt<'a> {
    pub rule: RuleId,
    pub pattern: &'a Pattern,
    /// The overlapping alternatives that are tried at the same position when `pattern` has failed.
    pub rivals: Vec<&'a Pattern>,
    /// The choice, loop or predicate that `pattern` is a part of.
    pub whole: &'a Pattern,
    /// Whether `whole` may succeed with neither `pattern` nor a rival, so that what follows `whole` reads the input
    /// again.
    pub may_be_left_out: bool,
    /// Whether `pattern` may recurse, or itself read one position `MANY_READINGS` times.
    pub is_costly: bool,
}

/// The first bytes of what may come next: a FOLLOW set, or the start of a pattern.
#[derive(Clone, Copy, PartialEq)]
struct FollowBytes {
    terminals: Symbols,
    /// The first bytes of the blanks that may stand before the `terminals`.
    blanks: Symbols,
}

impl FollowBytes {
    const NONE: FollowBytes = FollowBytes { terminals: Symbols::NONE, blanks: Symbols::NONE };

    fn or(self, other: FollowBytes) -> FollowBytes {
        FollowBytes { terminals: self.terminals | other.terminals, blanks: self.blanks | other.blanks }
    }

    /// Whether both may read the same input. Blanks that they both skip do not count.
    fn meets(self, other: FollowBytes) -> bool {
        self.terminals.meets(other.terminals | other.blanks) || self.blanks.meets(other.terminals)
    }
}

pub fn overlapping(analysed: &Analysed, limits: Limits) -> Vec<Attempt<'_>> {
    let _rest = analysed.grammar.budget.set_aside(limits.optional_steps);
    let (grammar, count) = (&analysed.grammar, analysed.grammar.rules.len());
    let graph = grammar.full_graph();
    let readings = graph.components().is_cyclic.into_iter().map(|is_cyclic| if is_cyclic { usize::MAX } else { 1 });
    let mut finder = AttemptFinder {
        analysed,
        follows: vec![FollowBytes::NONE; count],
        readings: readings.collect(),
        rule: RuleId(0),
        found: None,
        grown: Vec::new(),
        most_rivals: limits.rivals,
    };
    let callees_first = graph.search(0..count).postorder;
    let callers_first = Vec::from_iter(callees_first.iter().rev().copied());
    let mut rounds = Rounds::new(&callers_first);
    while let Some(rule) = rounds.next() {
        finder.visit_rule(RuleId(rule));
        finder.grown.drain(..).for_each(|callee| rounds.repeat(callee.0));
    }
    finder.found = Some(Vec::new());
    callees_first.iter().for_each(|&rule| finder.visit_rule(RuleId(rule)));
    finder.found.unwrap_or_default()
}

struct AttemptFinder<'a> {
    analysed: &'a Analysed,
    /// The FOLLOW set of each rule.
    follows: Vec<FollowBytes>,
    /// How many times each rule may read one position: `usize::MAX` if it is recursive.
    readings: Vec<usize>,
    rule: RuleId,
    /// `None` until `follows` is complete.
    found: Option<Vec<Attempt<'a>>>,
    /// The rules whose FOLLOW set has grown since they were visited.
    grown: Vec<RuleId>,
    most_rivals: usize,
}

impl<'a> AttemptFinder<'a> {
    fn visit_rule(&mut self, rule: RuleId) {
        self.rule = rule;
        let readings = self.visit(&self.analysed.grammar[rule].body, self.follows[rule.0]);
        self.readings[rule.0] = self.readings[rule.0].max(readings);
    }

    /// The first bytes of `pattern`, with the blanks of its parent `whole`. Raising a label reads no input.
    fn first(&self, mut pattern: &'a Pattern, whole: &Pattern) -> FollowBytes {
        while let Kind::Label { body, recovery: None, .. } = &pattern.kind {
            pattern = body;
        }
        let first = |pattern| self.analysed.facts(pattern).first_sets.consuming;
        let blanks = whole.inner_blanks().map_or(Symbols::NONE, |blanks| first(&self.analysed.grammar[blanks].body));
        FollowBytes { terminals: first(pattern), blanks }
    }

    fn may_be_empty(&self, pattern: &Pattern) -> bool {
        self.analysed.facts(pattern).first_sets.may_be_empty()
    }

    /// Finds the attempts in `pattern`, which `follow` comes after. Returns how many times it may read one position.
    fn visit(&mut self, pattern: &'a Pattern, follow: FollowBytes) -> usize {
        match &pattern.kind {
            Kind::Call(callee) => {
                // A right operand adds nothing new: after it comes what follows the table, or another of the table's
                // operators.
                let known = &mut self.follows[callee.id.0];
                if !pattern.is_right_operand() && known.or(follow) != *known {
                    *known = known.or(follow);
                    self.grown.push(callee.id);
                }
                self.readings[callee.id.0]
            }
            Kind::Sequence(parts) => {
                let (mut follow, mut readings) = (follow, 1);
                for part in parts.iter().rev() {
                    readings = readings.max(self.visit(part, follow));
                    follow =
                        self.first(part, pattern).or(if self.may_be_empty(part) { follow } else { FollowBytes::NONE });
                }
                readings
            }
            Kind::Choice(_) | Kind::Label { .. } => self.alternatives(&pattern.kind.children(), pattern, follow, None),
            Kind::Optional(body) => self.alternatives(&[body], pattern, follow, Some(follow)),
            // If a turn fails so does the loop, and what follows is not tried.
            Kind::Counted { body, count } if count.is_one_number() => {
                self.visit(body, follow.or(self.first(body, pattern)))
            }
            Kind::Repeat { body, .. } | Kind::Counted { body, .. } => {
                self.alternatives(&[body], pattern, follow.or(self.first(body, pattern)), Some(follow))
            }
            Kind::Times { body, .. } => self.visit(body, follow.or(self.first(body, pattern))),
            Kind::Predicate { body, .. } => {
                let readings = self.visit(body, FollowBytes::NONE);
                self.note(body, Vec::new(), pattern, true, readings)
            }
            Kind::Operators(table) => self.operators(table, pattern, follow),
            Kind::Grow { seed, step, .. } => {
                let anything = FollowBytes { terminals: Symbols::ALL, ..follow };
                let [first, later] = [seed, step].map(|part| self.visit(part, anything));
                first.max(self.note(step, Vec::new(), pattern, true, later))
            }
            Kind::Capture { body, .. } | Kind::Inline { body, .. } | Kind::With { call: body, .. } => {
                self.visit(body, follow)
            }
            Kind::Within { text, body } => {
                let blanks = FollowBytes { terminals: Symbols::NONE, ..self.first(body, pattern) };
                self.visit(text, follow).saturating_add(self.visit(body, blanks))
            }
            Kind::Recover { call, recovery, .. } => self.visit(call, follow).max(self.visit(recovery, follow)),
            Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Position => 1,
            Kind::Assertion(_) | Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => 1,
        }
    }

    /// Visits `all` the alternatives of `whole`, which `follow` comes after. `otherwise` is what is tried if they all
    /// fail and `whole` still succeeds, as a loop does. Returns how many times they may read one position.
    fn alternatives(
        &mut self,
        all: &[&'a Pattern],
        whole: &'a Pattern,
        follow: FollowBytes,
        otherwise: Option<FollowBytes>,
    ) -> usize {
        let (mut most, mut repeated, analysed) = (1, 0_usize, self.analysed);
        let (rivals, last_empty) = (Rivals::among(all, analysed), all.iter().rposition(|each| self.may_be_empty(each)));
        for (index, &alternative) in all.iter().enumerate() {
            let readings = self.visit(alternative, follow);
            most = most.max(readings);
            if self.found.is_none()
                || !self.analysed.facts(alternative).first_sets.can_fail()
                || alternative.calls().is_empty()
            {
                continue;
            }
            let first = self.first(alternative, whole);
            let reads_it = |other: &Pattern| analysed.facts(other).first_sets.consuming.meets(first.terminals);
            // With no budget left to look, the next one is taken to overlap.
            let rivals = rivals.after(index, analysed.prefixes(alternative), self.most_rivals, reads_it);
            let rivals = rivals.unwrap_or_else(|| vec![all[index + 1]]);
            let instead = otherwise.or(last_empty.filter(|&last| index < last).map(|_| follow));
            let may_be_left_out = instead.is_some_and(|instead| first.meets(instead));
            if may_be_left_out || !rivals.is_empty() {
                self.note(alternative, rivals, whole, may_be_left_out, readings);
                repeated = repeated.saturating_add(readings);
            }
        }
        most.saturating_add(repeated)
    }

    fn operators(&mut self, table: &'a Operators, whole: &'a Pattern, follow: FollowBytes) -> usize {
        let bodies = |all: &'a [Alternative]| Vec::from_iter(all.iter().map(|each| &each.body));
        let (leading, trailing) = (bodies(&table.leading), bodies(&table.trailing));
        let inside = trailing.iter().fold(follow, |all, turn| all.or(self.first(turn, whole)));
        let again = tried_again(table);
        for turn in table.trailing.iter().filter(|turn| turn.level.is_some_and(|level| again.contains(&level.index))) {
            self.note(&turn.body, vec![&turn.body], whole, false, usize::MAX);
        }
        self.alternatives(&leading, whole, inside, None).max(self.alternatives(&trailing, whole, inside, Some(follow)))
    }

    /// Records `pattern` as an attempt, if it calls a rule. Returns how many times it and what comes next may read one
    /// position.
    fn note(
        &mut self,
        pattern: &'a Pattern,
        rivals: Vec<&'a Pattern>,
        whole: &'a Pattern,
        may_be_left_out: bool,
        readings: usize,
    ) -> usize {
        let Some(found) = self.found.as_mut().filter(|_| !pattern.calls().is_empty()) else { return readings };
        found.push(Attempt {
            rule: self.rule,
            pattern,
            rivals,
            whole,
            may_be_left_out,
            is_costly: readings >= MANY_READINGS,
        });
        readings.saturating_mul(2)
    }
}

/// The levels whose trailing alternatives, having failed inside the operand of a loose prefix, are tried again outside
/// it, as `+` is on the input `a * !b + (`.
fn tried_again(table: &Operators) -> Range<usize> {
    let levels = || table.alternatives().filter_map(|each| each.level);
    let loosest_prefix = levels().filter(|level| level.fixity == Fixity::Prefix).map(|level| level.index).min();
    loosest_prefix.unwrap_or(usize::MAX)..levels().filter_map(Level::ceiling).max().unwrap_or(0)
}
