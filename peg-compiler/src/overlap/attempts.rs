//! The attempts after which something else may read the same input. None may be missed, so it goes by first bytes.

use crate::analyse::Analysed;
use crate::core::{Alternative, Kind, Level, Operators, Pattern, RuleId};
use crate::notation::Fixity;
use crate::sets::Symbols;

/// A pattern that may read one place this often is as costly as recursion.
const MANY_READINGS: usize = 16;

/// An alternative, a turn, or the body of a predicate or a label. It calls a rule.
pub struct Attempt<'a> {
    pub rule: RuleId,
    pub pattern: &'a Pattern,
    /// What is tried from the same place after it.
    pub rivals: Vec<&'a Pattern>,
    /// The loop, predicate or choice after which the parse goes on from that place.
    pub whole: &'a Pattern,
    /// Whether that may be so with none of the rivals having matched.
    pub may_be_left_out: bool,
    pub is_costly: bool,
}

/// What may come after a pattern.
#[derive(Clone, Copy, PartialEq)]
struct FollowBytes {
    terminals: Symbols,
    /// What the blanks before those may begin with.
    blanks: Symbols,
}

impl FollowBytes {
    const NONE: FollowBytes = FollowBytes { terminals: Symbols::NONE, blanks: Symbols::NONE };

    fn or(self, other: FollowBytes) -> FollowBytes {
        FollowBytes { terminals: self.terminals | other.terminals, blanks: self.blanks | other.blanks }
    }

    /// Whether both may read the same input.
    fn meets(self, other: FollowBytes) -> bool {
        self.terminals.meets(other.terminals | other.blanks) || self.blanks.meets(other.terminals)
    }
}

pub fn overlapping(analysed: &Analysed) -> Vec<Attempt<'_>> {
    let (grammar, count) = (&analysed.grammar, analysed.grammar.rules.len());
    let graph = grammar.full_graph();
    let readings = graph.components().is_cyclic.into_iter().map(|is_cyclic| if is_cyclic { usize::MAX } else { 1 });
    let mut finder = AttemptFinder {
        analysed,
        follows: vec![FollowBytes::NONE; count],
        readings: readings.collect(),
        rule: RuleId(0),
        found: None,
    };
    let callees_first = graph.search(0..count).postorder;
    loop {
        let before = finder.follows.clone();
        callees_first.iter().rev().for_each(|&rule| finder.visit_rule(RuleId(rule)));
        if finder.follows == before {
            break;
        }
    }
    finder.found = Some(Vec::new());
    callees_first.iter().for_each(|&rule| finder.visit_rule(RuleId(rule)));
    finder.found.unwrap_or_default()
}

struct AttemptFinder<'a> {
    analysed: &'a Analysed,
    /// By rule.
    follows: Vec<FollowBytes>,
    /// By rule, how often it may read one place; all but endlessly if it is recursive.
    readings: Vec<usize>,
    rule: RuleId,
    /// `None` until the follows are known.
    found: Option<Vec<Attempt<'a>>>,
}

impl<'a> AttemptFinder<'a> {
    fn visit_rule(&mut self, rule: RuleId) {
        self.rule = rule;
        let readings = self.visit(&self.analysed.grammar[rule].body, self.follows[rule.0]);
        self.readings[rule.0] = self.readings[rule.0].max(readings);
    }

    /// How `pattern` begins, as a part of `whole`. A label that ends the parse reads nothing.
    fn first(&self, mut pattern: &'a Pattern, whole: &Pattern) -> FollowBytes {
        while let Kind::Label { body, recovery: None, .. } = &pattern.kind {
            pattern = body;
        }
        let first = |pattern| self.analysed.facts(pattern).first_sets.consuming;
        let blanks = whole.inner_blanks().map_or(Symbols::NONE, |blanks| first(&self.analysed.grammar[blanks].body));
        FollowBytes { terminals: first(pattern), blanks }
    }

    fn may_stall(&self, pattern: &Pattern) -> bool {
        self.analysed.facts(pattern).first_sets.may_be_empty()
    }

    /// Returns how often it may read one place.
    fn visit(&mut self, pattern: &'a Pattern, follow: FollowBytes) -> usize {
        match &pattern.kind {
            Kind::Call(callee) => {
                // What follows a right operand is what follows its table, or a turn that the levels have let pass.
                if !pattern.is_right_operand() {
                    self.follows[callee.id.0] = self.follows[callee.id.0].or(follow);
                }
                self.readings[callee.id.0]
            }
            Kind::Sequence(parts) => {
                let (mut follow, mut readings) = (follow, 1);
                for part in parts.iter().rev() {
                    readings = readings.max(self.visit(part, follow));
                    follow =
                        self.first(part, pattern).or(if self.may_stall(part) { follow } else { FollowBytes::NONE });
                }
                readings
            }
            Kind::Choice(_) | Kind::Label { .. } => self.alternatives(&pattern.kind.children(), pattern, follow, None),
            Kind::Optional(body) => self.alternatives(&[body], pattern, follow, Some(follow)),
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
            Kind::Capture { body, .. } | Kind::Inline { body, .. } => self.visit(body, follow),
            Kind::Recover { call, recovery, .. } => self.visit(call, follow).max(self.visit(recovery, follow)),
            Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Position => 1,
            Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => 1,
        }
    }

    /// They are followed by `follow`. If they may all be left out, `otherwise` comes in their place.
    fn alternatives(
        &mut self,
        all: &[&'a Pattern],
        whole: &'a Pattern,
        follow: FollowBytes,
        otherwise: Option<FollowBytes>,
    ) -> usize {
        let (mut most, mut repeated) = (1, 0_usize);
        for (index, &alternative) in all.iter().enumerate() {
            let readings = self.visit(alternative, follow);
            most = most.max(readings);
            if self.found.is_none()
                || !self.analysed.facts(alternative).first_sets.can_fail()
                || alternative.calls().is_empty()
            {
                continue;
            }
            let (first, later) = (self.first(alternative, whole), &all[index + 1..]);
            let overlaps = |other: &&Pattern| {
                self.analysed.facts(other).first_sets.consuming.meets(first.terminals)
                    && self.analysed.prefixes(other).overlaps(self.analysed.prefixes(alternative))
            };
            let rivals: Vec<_> = later.iter().copied().filter(overlaps).collect();
            let instead = otherwise.or(later.iter().any(|other| self.may_stall(other)).then_some(follow));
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
        let (firsts, turns) = (bodies(&table.leading), bodies(&table.trailing));
        let inside = turns.iter().fold(follow, |all, turn| all.or(self.first(turn, whole)));
        for turn in table.trailing.iter().filter(|turn| turn.level.is_some_and(|level| is_tried_again(level, table))) {
            self.note(&turn.body, vec![&turn.body], whole, false, usize::MAX);
        }
        self.alternatives(&firsts, whole, inside, None).max(self.alternatives(&turns, whole, inside, Some(follow)))
    }

    /// Returns how often it and what comes next may read one place.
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

/// Whether a turn that has failed in the operand of a loose prefix is tried again outside, as `+` is in `a * !b + (`.
fn is_tried_again(turn: Level, table: &Operators) -> bool {
    let levels = || table.alternatives().filter_map(|each| each.level);
    let prefixes = levels().filter(|level| level.fixity == Fixity::Prefix && level.index <= turn.index);
    prefixes.count() > 0 && levels().any(|outer| outer.ceiling().is_some_and(|ceiling| turn.index < ceiling))
}
