//! The decisions for speed that have to be made before there are procedures: which parts of a grammar get a procedure
//! of their own, and which calls share their work. Lowering carries them out. All others are passes over the IR.
//!
//! None of them changes a type or the depth of a parse. Without the optimiser, and in the run that explains, there is a
//! procedure for each rule and for nothing else.

use crate::core::{Kind, Operators, Pattern, PatternId, Rule, RuleId};
use crate::ir::RunKind;
use crate::limits::Limits;
use crate::options::Options;
use crate::overlap::Overlaps;
use crate::settle::{CallKind, Settled};
use crate::size::Gauge;
use crate::ty::Ty;
use crate::typing::plan::Use;
use std::collections::BTreeSet;

/// An untyped rule this small is written into its callers, where the optimiser can merge it with its neighbours.
const TINY: usize = 16;
/// A larger rule keeps its own procedure, even if it begins as a rival alternative does.
const LARGEST_OPENED: usize = 200;
/// No more calls are opened in a procedure that has this many uses.
const LARGEST_OPENING_HOST: usize = 2000;
/// A table with no more levels than this has a procedure for each, so that a tighter one can be inlined into the next.
const MOST_LEVELS_APART: usize = 4;

pub struct Layout<'a> {
    settled: &'a Settled,
    overlaps: &'a Overlaps,
    is_on: bool,
    /// Whether the grammar stays within its limit of size with its tiny rules written into their callers.
    has_room: bool,
    /// The tables that have a procedure for each level.
    apart: BTreeSet<RuleId>,
    opened: BTreeSet<PatternId>,
}

impl<'a> Layout<'a> {
    pub fn new(settled: &'a Settled, overlaps: &'a Overlaps, options: Options) -> Self {
        let grammar = &settled.analysed.grammar;
        let has_few_levels = |table: &Operators| {
            table.alternatives().filter_map(|each| each.level).all(|level| level.index < MOST_LEVELS_APART)
        };
        let is_apart = |&rule: &RuleId| !grammar[rule].is_memo() && grammar[rule].table().is_some_and(has_few_levels);
        let (has_room, apart) = (has_room(settled, options.limits), grammar.rule_ids().filter(is_apart).collect());
        Layout { settled, overlaps, is_on: options.optimise, has_room, apart, opened: opened_calls(settled, overlaps) }
    }

    fn is_for_speed(&self, run: RunKind) -> bool {
        self.is_on && !run.notes_failures()
    }

    /// Whether the body of the untyped `rule` stands in place of `call`, in a procedure that has `host_size` uses so far.
    pub fn inlines(&self, rule: RuleId, call: &Use, host_size: usize, run: RunKind) -> bool {
        let (pattern, has_signature) = (&call.pattern, call.demand.has_known_signature());
        // Only a call can share its values.
        let is_shared = self.overlaps.is_shared(pattern) && !call.demand.slots().is_empty() && has_signature;
        let is_copied = self.has_room && !is_shared && is_tiny(pattern, rule, self.settled);
        (self.is_for_speed(run) && is_copied) || (has_signature && self.opens(pattern, host_size, run))
    }

    /// Whether `call` is *opened*: the body of its rule stands in its place, to be factored with rival alternatives.
    pub fn opens(&self, call: &Pattern, host_size: usize, run: RunKind) -> bool {
        self.is_for_speed(run) && host_size <= LARGEST_OPENING_HOST && self.opened.contains(&call.id)
    }

    /// Whether a recursive alternative is a procedure of its own, so that the rest of its rule can be inlined.
    pub fn has_branch_apart(&self, branch: &Use, run: RunKind) -> bool {
        let pattern = &branch.pattern;
        let may_be_factored = pattern.calls().iter().any(|(call, _)| self.overlaps.is_shared(call));
        // Such a branch would only be inlined again. Large values would swell its rule's frame in a debug build.
        let is_slight = pattern.descendants().len() <= TINY
            && !self.recurses(pattern)
            && branch.demand.slots().iter().all(Ty::is_small);
        self.is_for_speed(run) && !may_be_factored && !is_slight
    }

    /// Whether the operator `table` has a procedure for each minimum precedence, and so tests none at run time.
    pub fn has_levels_apart(&self, table: RuleId, run: RunKind) -> bool {
        self.is_for_speed(run) && self.apart.contains(&table)
    }

    /// Whether an operand or a prefix alternative of `table` is a procedure of its own: for the procedures of several
    /// levels to share, or to keep its recursion out of the table's frame.
    pub fn has_leading_apart(&self, alternative: &Pattern, table: RuleId, run: RunKind) -> bool {
        self.is_for_speed(run) && (self.has_levels_apart(table, run) || self.recurses(alternative))
    }

    /// Whether the failure of `attempt` goes into the failure memo.
    pub fn memoises(&self, attempt: &Pattern) -> bool {
        self.is_on && self.overlaps.memoised.contains(&attempt.id)
    }

    /// Whether `call` shares its result if that goes unused.
    pub fn offers(&self, call: &Pattern) -> bool {
        self.is_on && self.overlaps.offering.contains(&call.id)
    }

    /// Whether `call` first looks for a shared result.
    pub fn reuses(&self, call: &Pattern) -> bool {
        self.is_on && self.overlaps.reusing.contains(&call.id)
    }

    fn recurses(&self, pattern: &Pattern) -> bool {
        pattern.calls().iter().any(|&(call, _)| self.settled.calls.kind(call) == CallKind::Recursive)
    }
}

fn is_tiny(call: &Pattern, rule: RuleId, settled: &Settled) -> bool {
    settled.calls.size(rule) <= TINY && settled.calls.may_inline(call, rule)
}

fn has_room(settled: &Settled, limits: Limits) -> bool {
    let grammar = &settled.analysed.grammar;
    let inlined = |call: &Pattern| {
        let rule = call.callee().filter(|&rule| grammar[rule].ty.is_none() && is_tiny(call, rule, settled))?;
        Some(&grammar[rule].body)
    };
    let mut gauge = Gauge::new(grammar, Some(&settled.analysed), limits.size);
    limits.size == usize::MAX || grammar.rules.iter().all(|rule| gauge.add(&rule.body, inlined).is_ok())
}

/// The calls that are worth opening, and for which that changes nothing but speed.
fn opened_calls(settled: &Settled, overlaps: &Overlaps) -> BTreeSet<PatternId> {
    let (grammar, calls) = (&settled.analysed.grammar, &settled.calls);
    let may_open = |&(host, call, rule): &(RuleId, &Pattern, RuleId)| {
        let is_plain = !overlaps.is_shared(call) && calls.may_inline(call, rule) && calls.kind(call) == CallKind::Plain;
        let is_written_once = calls.is_called_once(rule) && !calls.may_be_copied(host);
        // The levels of lints hold for a whole function, and a `->?` in a left recursion may return from one.
        let needs_function = || {
            let (has_lints, parts) =
                (|id: RuleId| !grammar[id].declared.lints.0.is_empty(), grammar[rule].body.descendants());
            has_lints(host) || has_lints(rule) || parts.iter().any(|part| matches!(part.kind, Kind::Grow { .. }))
        };
        // A typed rule is lowered in a frame of its own, which is handed no arguments and has to spell the type.
        let needs_signature = || {
            let Rule { ty, declared, body, .. } = &grammar[rule];
            ty.is_some() && (declared.ty.is_none() || !settled.analysed.parameters(body).is_empty())
        };
        overlaps.enclosing.contains(&call.id)
            && is_plain
            && is_written_once
            && calls.size(rule) <= LARGEST_OPENED
            && !needs_function()
            && !needs_signature()
    };
    grammar.calls().filter(may_open).map(|(_, call, _)| call.id).collect()
}
