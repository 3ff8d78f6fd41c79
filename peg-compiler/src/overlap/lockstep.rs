//! Walks an attempt and what is tried after it side by side, to find where both call the same rule at the same
//! position. Those calls can share a result.
//!
//! The walk may miss some such calls, and find some that no input reaches. Either costs only time.

use super::attempts::Attempt;
use crate::analyse::Analysed;
use crate::core::{Kind, Parent, Parents, Pattern, PatternId, RuleId};
use crate::notation::Terminal;
use crate::sets::Symbols;
use crate::settle::left_calls;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How many pairs of patterns are compared for one attempt.
const MOST_PAIRS: usize = 400;

pub struct RepeatedCall<'a> {
    /// The call in the attempt.
    pub first: &'a Pattern,
    /// The call in what is tried afterwards.
    pub second: &'a Pattern,
    /// Whether the attempt may fail after `first`, with the values of that call still unused.
    pub may_fail_after: bool,
}

/// One item of a [`Rest`].
#[derive(Clone, Copy)]
enum Continuation<'a> {
    Pattern(&'a Pattern),
    /// These parts of a sequence.
    Parts(&'a [Pattern]),
    /// Any number of further turns of this loop, table or left recursion.
    Turns(&'a Pattern),
    /// Whatever follows this pattern, in its rule or in a caller.
    After(&'a Pattern),
    /// The end of a typed rule, which consumes the values of the calls inside it.
    Return,
}

/// What is left to match: a linked list, with the next item first.
#[derive(Clone, Default)]
struct Rest<'a>(Option<Rc<(Continuation<'a>, Rest<'a>)>>);

impl<'a> Rest<'a> {
    fn prepend(&self, item: Continuation<'a>) -> Rest<'a> {
        Rest(Some(Rc::new((item, self.clone()))))
    }

    fn prepend_all(&self, parts: &'a [Pattern]) -> Rest<'a> {
        if parts.is_empty() { self.clone() } else { self.prepend(Continuation::Parts(parts)) }
    }
}

/// A terminal or a call, and what comes after it.
type NextMatch<'a> = (&'a Pattern, Rest<'a>);

pub struct Lockstep<'a> {
    analysed: &'a Analysed,
    parents: Parents<'a>,
    /// For each rule, the rules that it may call before it has consumed anything.
    left_callees: BTreeMap<RuleId, BTreeSet<RuleId>>,
}

impl<'a> Lockstep<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        Lockstep { analysed, parents: Parents::new(&analysed.grammar), left_callees: BTreeMap::new() }
    }

    pub fn repeated_calls(&mut self, attempt: &Attempt<'a>) -> Vec<RepeatedCall<'a>> {
        let (own, after) = (
            Rest::default().prepend(Continuation::Pattern(attempt.pattern)),
            Rest::default().prepend(Continuation::After(attempt.whole)),
        );
        let rivals = attempt
            .rivals
            .iter()
            .map(|&rival| Rest::default().prepend(Continuation::After(rival)).prepend(Continuation::Pattern(rival)));
        let mut pending = std::collections::VecDeque::new();
        for rival in rivals.chain(attempt.may_be_left_out.then_some(after)) {
            pending.extend(self.pairs(&own, &rival));
        }
        let budget = &self.analysed.grammar.budget;
        let (mut found, mut seen) = (Vec::new(), BTreeSet::<(PatternId, PatternId)>::new());
        while let Some(((first, rest), (second, other))) =
            pending.pop_front().filter(|_| seen.len() < MOST_PAIRS && !budget.is_spent())
        {
            if !seen.insert((first.id, second.id)) {
                continue;
            }
            let grammar = &self.analysed.grammar;
            let inside = |rule: RuleId, rest: &Rest<'a>| {
                let rest = if grammar[rule].ty.is_some() { rest.prepend(Continuation::Return) } else { rest.clone() };
                rest.prepend(Continuation::Pattern(&grammar[rule].body))
            };
            let (as_it_is, other_as_it_is) =
                (rest.prepend(Continuation::Pattern(first)), other.prepend(Continuation::Pattern(second)));
            let next = match (first.callee(), second.callee()) {
                (Some(rule), Some(_)) if first.kind == second.kind => {
                    if !grammar[rule].is_memo() {
                        found.push(RepeatedCall { first, second, may_fail_after: self.may_fail(&rest) });
                    }
                    // An untyped rule may be inlined into its callers, and then only the calls inside it are left to
                    // share.
                    if grammar[rule].ty.is_none() && !grammar[rule].is_memo() {
                        pending.extend(self.pairs(&inside(rule, &rest), &inside(rule, &other)));
                    }
                    (rest, other)
                }
                (Some(rule), Some(rival)) if self.leads_to(rival, rule) => (as_it_is, inside(rival, &other)),
                (Some(rule), _) => (inside(rule, &rest), other_as_it_is),
                (None, Some(rival)) => (as_it_is, inside(rival, &other)),
                (None, None) if self.may_match_alike(first, second) => (rest, other),
                (None, None) => continue,
            };
            pending.extend(self.pairs(&next.0, &next.1));
        }
        found
    }

    fn guard(&self, pattern: &Pattern) -> Symbols {
        self.analysed.facts(pattern).first_sets.guard()
    }

    fn may_fail(&self, rest: &Rest) -> bool {
        let items = std::iter::successors(rest.0.as_deref(), |(_, rest)| rest.0.as_deref());
        let mut items = items.take_while(|(item, _)| !matches!(item, Continuation::Return));
        let can_fail = |part| self.analysed.spend(part, 1) && self.analysed.facts(part).first_sets.can_fail();
        items.any(|&(item, _)| match item {
            Continuation::Pattern(part) => can_fail(part),
            Continuation::Parts(parts) => parts.iter().any(can_fail),
            Continuation::Turns(_) | Continuation::After(_) | Continuation::Return => false,
        })
    }

    fn may_match_alike(&self, first: &Pattern, second: &Pattern) -> bool {
        let length = |pattern: &Pattern| match &pattern.kind {
            Kind::Terminal(Terminal::Literal(text) | Terminal::Word(text, _)) => {
                Some(text.unit_count(self.analysed.grammar.input))
            }
            Kind::Terminal(Terminal::Class(_)) => Some(1),
            _ => None,
        };
        let [own, other] = [first, second].map(|each| self.analysed.prefixes(each));
        self.analysed.spend(first, own.comparisons(other) + (first.kind.bulk() + second.kind.bulk()) / 16)
            && length(first) == length(second)
            && own.overlaps(other)
    }

    /// Whether `rule` may call `callee` before it has consumed anything.
    fn leads_to(&mut self, rule: RuleId, callee: RuleId) -> bool {
        let analysed = self.analysed;
        let callees = self.left_callees.entry(rule).or_insert_with(|| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![rule]);
            while let Some(rule) = pending.pop().filter(|_| analysed.grammar.budget.spend(4)) {
                let calls = left_calls(&analysed.grammar[rule].body, analysed);
                pending.extend(calls.into_iter().filter_map(Pattern::callee).filter(|&callee| found.insert(callee)));
            }
            found
        });
        callees.contains(&callee)
    }

    /// The pairs of a next match of `own` and one of `rival` that may begin at the same symbol.
    fn pairs(&self, own: &Rest<'a>, rival: &Rest<'a>) -> Vec<(NextMatch<'a>, NextMatch<'a>)> {
        let firsts = self.heads(own, Symbols::ALL);
        let wanted = firsts.iter().fold(Symbols::NONE, |all, (first, _)| all | self.guard(first));
        let mut pairs = Vec::new();
        for second in if firsts.is_empty() { Vec::new() } else { self.heads(rival, wanted) } {
            if !self.analysed.spend(second.0, firsts.len()) {
                break;
            }
            let meeting = firsts.iter().filter(|first| self.guard(first.0).meets(self.guard(second.0)));
            pairs.extend(meeting.map(|first| (first.clone(), second.clone())));
        }
        pairs
    }

    /// The terminals and calls that `rest` may begin with, at one of the `wanted` symbols.
    fn heads(&self, rest: &Rest<'a>, wanted: Symbols) -> Vec<NextMatch<'a>> {
        let (mut heads, mut pending, mut seen) = (Vec::new(), vec![rest.clone()], BTreeSet::new());
        while let Some(Rest(link)) = pending.pop().filter(|_| self.analysed.grammar.budget.spend(1)) {
            let Some((item, rest)) = link.as_deref() else { continue };
            match *item {
                Continuation::Pattern(pattern) if self.guard(pattern).meets(wanted) && seen.insert((pattern.id, 0)) => {
                    match &pattern.kind {
                        Kind::Terminal(Terminal::Literal(text)) if text.bytes.is_empty() => pending.push(rest.clone()),
                        Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Call(_) => {
                            heads.push((pattern, rest.clone()))
                        }
                        _ => pending.extend(enter(pattern, rest)),
                    }
                }
                Continuation::Turns(whole) if seen.insert((whole.id, 1)) => {
                    let again = rest.prepend(*item);
                    pending.extend(
                        turns(whole)
                            .into_iter()
                            .map(|turn| again.prepend(Continuation::Pattern(turn)))
                            .chain([rest.clone()]),
                    );
                }
                Continuation::After(pattern) if seen.insert((pattern.id, 2)) => {
                    pending.extend(self.parents.of(pattern).iter().filter_map(|&parent| leave(parent)));
                }
                Continuation::Parts(parts) => {
                    pending.push(rest.prepend_all(&parts[1..]).prepend(Continuation::Pattern(&parts[0])));
                }
                Continuation::Return => pending.push(rest.clone()),
                Continuation::Pattern(_) | Continuation::Turns(_) | Continuation::After(_) => {}
            }
        }
        heads
    }
}

/// What is left to match on each way into `pattern`, which `rest` follows. Terminals and calls are for the caller.
fn enter<'a>(pattern: &'a Pattern, rest: &Rest<'a>) -> Vec<Rest<'a>> {
    let (then, turning) =
        (|part| rest.prepend(Continuation::Pattern(part)), rest.prepend(Continuation::Turns(pattern)));
    match &pattern.kind {
        Kind::Sequence(parts) => vec![rest.prepend_all(parts)],
        Kind::Choice(alternatives) => alternatives.iter().map(then).collect(),
        Kind::Optional(body) => vec![then(body), rest.clone()],
        Kind::Repeat { min: 0, .. } | Kind::Counted { .. } => vec![turning],
        Kind::Repeat { body, .. } | Kind::Times { body, .. } | Kind::Grow { seed: body, .. } => {
            vec![turning.prepend(Continuation::Pattern(body))]
        }
        Kind::Operators(table) => {
            table.leading.iter().map(|first| turning.prepend(Continuation::Pattern(&first.body))).collect()
        }
        Kind::Predicate { body, negated: false } => {
            vec![Rest::default().prepend(Continuation::Pattern(body)), rest.clone()]
        }
        Kind::Capture { body, .. }
        | Kind::Label { body, .. }
        | Kind::Inline { body, .. }
        | Kind::Recover { call: body, .. }
        | Kind::With { call: body, .. }
        | Kind::Within { text: body, .. } => {
            vec![then(body)]
        }
        Kind::Predicate { negated: true, .. }
        | Kind::Position
        | Kind::Assertion(_)
        | Kind::Left(_)
        | Kind::Seed { .. }
        | Kind::Marker { .. } => {
            vec![rest.clone()]
        }
        Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Call(_) => Vec::new(),
    }
}

fn turns(whole: &Pattern) -> Vec<&Pattern> {
    match &whole.kind {
        Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => vec![body],
        Kind::Operators(table) => table.trailing.iter().map(|turn| &turn.body).collect(),
        Kind::Grow { step, .. } => vec![step],
        _ => Vec::new(),
    }
}

/// What is left to match when a child of `parent` has matched. `None` where the walk stops.
fn leave(parent: Parent<'_>) -> Option<Rest<'_>> {
    let after = |whole| Rest::default().prepend(Continuation::After(whole));
    match parent {
        Parent::Call(call) => (!call.is_right_operand()).then(|| after(call)),
        Parent::Entry(_) => None,
        Parent::Pattern(whole, index) => match &whole.kind {
            Kind::Sequence(parts) => Some(after(whole).prepend_all(&parts[index + 1..])),
            Kind::Predicate { .. } => None,
            Kind::Within { .. } if index > 0 => None,
            _ => Some(after(whole).prepend(Continuation::Turns(whole))),
        },
    }
}
