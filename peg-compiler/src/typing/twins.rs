//! The variants that the repair machine interprets, and their twins in generated code.
//!
//! The machine can build no value and call no function, so an interpreted variant is planned with none. It leaves a
//! call to the twin wherever the text is sound, which is quicker and runs the functions.

use super::call::Job;
use super::plan::{Plan, Use, VariantId};
use super::{Demand, Typer};
use crate::core::{Assertion, Kind, MinPrecedence, Pattern, PatternId, Role, RuleId};
use crate::limits::{Budget, Limits};
use crate::notation::{Capture, Terminal};
use crate::settle::CallKind;
use std::collections::{BTreeMap, BTreeSet};

/// The variants that match one call, or one Rust pattern, with no values.
#[derive(Clone, Copy)]
pub struct Twin {
    pub check: VariantId,
    /// Present if only Rust can tell how it ends: the variant for wording an error.
    pub explain: Option<VariantId>,
}

/// The parts of a grammar that have a twin.
#[derive(Default)]
pub struct Twins {
    /// By the pattern, and by whether it stands in a predicate.
    pub of_calls: BTreeMap<(PatternId, bool), Twin>,
    /// By the turn of a loop.
    pub of_turns: BTreeMap<PatternId, VariantId>,
}

/// The twins so far, and what has been found of the rules, so that each call of one need not look through it again.
pub struct TwinPlanner {
    pub planned: Twins,
    /// The untyped rules that generated code calls for no value at all.
    pub discarded: BTreeSet<RuleId>,
    /// The first call with a twin: by its rule, its minimum precedence, and whether it counts as depth.
    first_calls: BTreeMap<(RuleId, MinPrecedence, bool), Pattern>,
    repeats: BTreeMap<RuleId, bool>,
    /// By the rule, and by how many rules were `discarded` at the time.
    needs_rust: BTreeMap<(RuleId, usize), bool>,
    budget: Budget,
    /// Without this, a turn has no twin.
    turns: Budget,
}

impl TwinPlanner {
    pub fn new(limits: Limits) -> TwinPlanner {
        TwinPlanner {
            planned: Twins::default(),
            discarded: BTreeSet::new(),
            first_calls: BTreeMap::new(),
            repeats: BTreeMap::new(),
            needs_rust: BTreeMap::new(),
            budget: limits.allowance(),
            turns: limits.allowance(),
        }
    }
}

impl Typer<'_> {
    /// The variant in which the repair machine does `job`.
    pub(super) fn interpreted(&mut self, job: Job) -> VariantId {
        self.later_as(true, job)
    }

    /// The variant in which generated code does `job`.
    fn generated(&mut self, job: Job) -> VariantId {
        self.later_as(false, job)
    }

    fn later_as(&mut self, is_interpreted: bool, job: Job) -> VariantId {
        let outer = std::mem::replace(&mut self.is_interpreted, is_interpreted);
        let variant = self.later(job);
        self.is_interpreted = outer;
        variant
    }

    /// In an interpreted variant, plans the twin of `pattern`, if it is to have one.
    pub(super) fn plan_twin(&mut self, pattern: &Pattern) {
        let call = without_arguments(pattern);
        if !self.is_interpreted
            || !(call.callee().is_some() || is_rust(pattern) || is_opaque(pattern))
            || !self.can_have_twin(pattern)
        {
            return;
        }
        let needs_rust = call.callee().is_none_or(|rule| self.needs_rust(rule));
        if needs_rust || call.callee().is_some_and(|rule| self.is_worth_a_twin(call, rule)) {
            let twin = self.twin(pattern, needs_rust);
            self.twins.planned.of_calls.insert((call.id, self.is_quiet), twin);
        }
    }

    /// The `text` of a `|>`, which is `whole`, in an interpreted variant. It only finds where the window ends, so it
    /// stands as in a predicate, and is never repaired.
    pub(super) fn opaque_text(&mut self, whole: &Pattern, text: &Pattern) -> Use {
        if self.can_have_twin(text) {
            let twin = self.quietly(|this| this.twin(text, true));
            self.twins.planned.of_calls.insert((whole.id, true), twin);
        }
        self.add_use(text, Demand::default(), Plan::Opaque(whole.clone()))
    }

    fn twin(&mut self, pattern: &Pattern, needs_rust: bool) -> Twin {
        let rule = without_arguments(pattern).callee().unwrap_or(self.rule);
        let job = Job::only_matching(rule, self.first_like(pattern));
        let explain = needs_rust.then(|| self.quietly(|this| this.generated(job.clone())));
        Twin { check: self.generated(job), explain }
    }

    /// In an interpreted variant, plans the twin of the `turn` of a loop that has no bound, if it is to have one.
    pub(super) fn plan_twin_of_turn(&mut self, turn: &Pattern) {
        let facts = self.facts(turn);

        let is_plain = || {
            let parts = turn.descendants();
            // The turn is compiled again for its twin, and so are the loops in it.
            !parts.iter().any(|part| matches!(part.kind, Kind::Counted { .. }))
                && self.is_closed(turn)
                && self.twins.turns.spend(8 * parts.len())
        };
        if self.is_interpreted && !self.is_quiet && !facts.decides && !facts.first_sets.may_be_empty() && is_plain() {
            let twin = self.generated(Job::only_matching(self.rule, turn.clone()));
            self.twins.planned.of_turns.insert(turn.id, twin);
        }
    }

    /// The first call with a twin that does just what `pattern` does, so that they can share the twin.
    fn first_like(&mut self, pattern: &Pattern) -> Pattern {
        let Kind::Call(callee) = &pattern.kind else { return pattern.clone() };
        let key = (callee.id, callee.min_precedence, self.settled.calls.kind(pattern) == CallKind::Recursive);
        self.twins.first_calls.entry(key).or_insert_with(|| pattern.clone()).clone()
    }

    /// Whether `pattern` needs nothing of the rule around it: no variable, no argument, and no match so far.
    fn is_closed(&self, pattern: &Pattern) -> bool {
        let grows = |part: &&Pattern| {
            matches!(
                part.kind,
                Kind::Seed { .. } | Kind::Left(_) | Kind::Marker { .. } | Kind::Inline { .. } | Kind::Grow { .. }
            )
        };
        !pattern.descendants().iter().any(grows)
            && !pattern.has_outer_variable()
            && self.settled.analysed.parameters(pattern).is_empty()
    }

    /// Whether generated code can match `pattern` by itself. It is given the arguments of the entry, and no others.
    fn can_have_twin(&self, pattern: &Pattern) -> bool {
        let has_types = match without_arguments(pattern).callee() {
            Some(rule) => self.stands_alone(rule),
            None => !self.facts(pattern).decides,
        };
        let is_entry = || self.grammar.entries.iter().any(|entry| without_recovery(&entry.call).id == pattern.id);
        has_types && (self.is_closed(pattern) || is_entry())
    }

    /// Whether Rust can compile a call of `rule` by itself. The function of an untyped rule may get its types from the
    /// caller.
    fn stands_alone(&self, rule: RuleId) -> bool {
        let body = &self.grammar[rule].body;
        self.grammar[rule].ty.is_some() || !self.facts(body).decides || self.twins.discarded.contains(&rule)
    }

    /// A short rule is as quick to interpret, and spares the code.
    fn is_worth_a_twin(&mut self, call: &Pattern, rule: RuleId) -> bool {
        let own = &self.grammar[rule];
        let repeats = |part: &&Pattern| {
            matches!(part.kind, Kind::Repeat { .. } | Kind::Operators(_) | Kind::Grow { .. })
                || self.settled.calls.kind(part) == CallKind::Jump
        };
        own.role != Role::Unmarked
            || self.facts(&own.body).decides
            || self.settled.calls.kind(call) == CallKind::Recursive
            || *self.twins.repeats.entry(rule).or_insert_with(|| own.body.descendants().iter().any(repeats))
    }

    /// Whether `rule` has a `=>`, a count, or anything else that needs Rust and can have no twin: in its body, or in a
    /// rule that it calls and that can have no twin.
    fn needs_rust(&mut self, rule: RuleId) -> bool {
        let key = (rule, self.twins.discarded.len());
        if let Some(&known) = self.twins.needs_rust.get(&key) {
            return known;
        }
        let found = self.facts(&self.grammar[rule].body).acts && self.finds_rust(rule);
        self.twins.needs_rust.insert(key, found);
        found
    }

    /// With no budget left it says yes, which only costs a twin.
    fn finds_rust(&self, rule: RuleId) -> bool {
        let budget = &self.twins.budget;
        if budget.is_spent() {
            return true;
        }
        let (mut pending, mut seen) = (vec![rule], BTreeSet::from([rule]));
        while let Some(rule) = pending.pop() {
            let parts = self.grammar[rule].body.descendants();
            if !budget.spend(parts.len()) {
                return true;
            }
            for part in parts {
                if matches!(part.kind, Kind::Capture { capture: Capture::MatchTime(_), .. } | Kind::Counted { .. })
                    || ((is_rust(part) || is_opaque(part)) && !self.can_have_twin(part))
                    || matches!(&part.kind, Kind::Within { text, .. } if !self.can_have_twin(text))
                {
                    return true;
                }
                pending.extend(part.callee().filter(|&callee| !self.can_have_twin(part) && seen.insert(callee)));
            }
        }
        false
    }
}

/// Whether only generated code can match `pattern`, though it is no Rust pattern.
pub fn is_opaque(pattern: &Pattern) -> bool {
    matches!(pattern.kind, Kind::Terminal(Terminal::Number(_)) | Kind::Assertion(Assertion::If(_)))
}

fn is_rust(pattern: &Pattern) -> bool {
    matches!(pattern.kind, Kind::Terminal(Terminal::Rust(_)) | Kind::Borrowed { .. })
}

/// The bare call in `pattern`, if that is one with arguments. The machine knows the twin of both by it.
fn without_arguments(pattern: &Pattern) -> &Pattern {
    match &pattern.kind {
        Kind::With { call, .. } => without_recovery(call),
        _ => pattern,
    }
}

fn without_recovery(pattern: &Pattern) -> &Pattern {
    if let Kind::Recover { call, .. } = &pattern.kind { call } else { pattern }
}
