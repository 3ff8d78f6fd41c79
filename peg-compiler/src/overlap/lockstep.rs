//! Follows an attempt and what is tried after it side by side, to find the calls of one rule that both make at one place.
//!
//! It may miss some, and find some that no input reaches. Either costs only time.

use super::attempts::Attempt;
use crate::analyse::Analysed;
use crate::core::{Holder, Holders, Kind, Pattern, PatternId, RuleId};
use crate::notation::Terminal;
use crate::sets::Symbols;
use crate::settle::left_calls;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// How many pairs are looked at for one attempt.
const MOST_PAIRS: usize = 400;

pub struct Meeting<'a> {
    /// In the attempt.
    pub first: &'a Pattern,
    pub second: &'a Pattern,
    /// Whether the attempt may fail after it, while its values are still unused.
    pub may_fail_after: bool,
}

#[derive(Clone, Copy)]
enum Item<'a> {
    Pattern(&'a Pattern),
    /// Any number of further turns of this loop, table or left recursion.
    Turns(&'a Pattern),
    /// Whatever follows this pattern, in its rule or in a caller.
    After(&'a Pattern),
    /// The end of a typed rule, which has by then used the values in it.
    Return,
}

/// What is left to match.
#[derive(Clone, Default)]
struct Rest<'a>(Option<Rc<(Item<'a>, Rest<'a>)>>);

impl<'a> Rest<'a> {
    fn before(&self, item: Item<'a>) -> Rest<'a> {
        Rest(Some(Rc::new((item, self.clone()))))
    }

    fn behind(&self, parts: &'a [Pattern]) -> Rest<'a> {
        parts.iter().rev().fold(self.clone(), |rest, part| rest.before(Item::Pattern(part)))
    }
}

/// A terminal or a call, and what comes after it.
type Head<'a> = (&'a Pattern, Rest<'a>);

pub struct Lockstep<'a> {
    analysed: &'a Analysed,
    holders: Holders<'a>,
    /// The rules that each may call before it has consumed anything.
    left_callees: BTreeMap<RuleId, BTreeSet<RuleId>>,
}

impl<'a> Lockstep<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        Lockstep { analysed, holders: Holders::new(&analysed.grammar), left_callees: BTreeMap::new() }
    }

    pub fn meetings(&mut self, attempt: &Attempt<'a>) -> Vec<Meeting<'a>> {
        let (own, after) = (
            Rest::default().before(Item::Pattern(attempt.pattern)),
            Rest::default().before(Item::After(attempt.whole)),
        );
        let rivals =
            attempt.rivals.iter().map(|&rival| Rest::default().before(Item::After(rival)).before(Item::Pattern(rival)));
        let mut pending = std::collections::VecDeque::new();
        for rival in rivals.chain(attempt.may_be_left_out.then_some(after)) {
            pending.extend(self.pairs(&own, &rival));
        }
        let (mut found, mut seen) = (Vec::new(), BTreeSet::<(PatternId, PatternId)>::new());
        while let Some(((first, rest), (second, other))) = pending.pop_front().filter(|_| seen.len() < MOST_PAIRS) {
            if !seen.insert((first.id, second.id)) {
                continue;
            }
            let grammar = &self.analysed.grammar;
            let inside = |rule: RuleId, rest: &Rest<'a>| {
                let rest = if grammar[rule].ty.is_some() { rest.before(Item::Return) } else { rest.clone() };
                rest.before(Item::Pattern(&grammar[rule].body))
            };
            let (as_it_is, other_as_it_is) = (rest.before(Item::Pattern(first)), other.before(Item::Pattern(second)));
            let next = match (first.callee(), second.callee()) {
                (Some(rule), Some(_)) if first.kind == second.kind => {
                    if !grammar[rule].is_memo() {
                        found.push(Meeting { first, second, may_fail_after: self.may_fail(&rest) });
                    }
                    // An untyped rule may be written into its callers, which leaves only the calls inside it.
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
        self.analysed.facts(pattern).reach.guard()
    }

    fn may_fail(&self, rest: &Rest) -> bool {
        let items = std::iter::successors(rest.0.as_deref(), |(_, rest)| rest.0.as_deref());
        let mut items = items.take_while(|(item, _)| !matches!(item, Item::Return));
        items.any(|(item, _)| matches!(item, Item::Pattern(part) if self.analysed.facts(part).reach.can_fail()))
    }

    fn may_match_alike(&self, first: &Pattern, second: &Pattern) -> bool {
        let length = |pattern: &Pattern| match &pattern.kind {
            Kind::Terminal(Terminal::Literal(text) | Terminal::Word(text, _)) => {
                Some(text.units(self.analysed.grammar.input).len())
            }
            Kind::Terminal(Terminal::Class(_)) => Some(1),
            _ => None,
        };
        length(first) == length(second) && self.analysed.opening(first).overlaps(self.analysed.opening(second))
    }

    fn leads_to(&mut self, rule: RuleId, callee: RuleId) -> bool {
        let analysed = self.analysed;
        let callees = self.left_callees.entry(rule).or_insert_with(|| {
            let (mut found, mut pending) = (BTreeSet::new(), vec![rule]);
            while let Some(rule) = pending.pop() {
                let calls = left_calls(&analysed.grammar[rule].body, analysed);
                pending.extend(calls.into_iter().filter_map(Pattern::callee).filter(|&callee| found.insert(callee)));
            }
            found
        });
        callees.contains(&callee)
    }

    /// The ways in which both may go on over the same byte.
    fn pairs(&self, own: &Rest<'a>, rival: &Rest<'a>) -> Vec<(Head<'a>, Head<'a>)> {
        let firsts = self.heads(own, Symbols::ALL);
        let wanted = firsts.iter().fold(Symbols::NONE, |all, (first, _)| all | self.guard(first));
        let mut pairs = Vec::new();
        for second in if firsts.is_empty() { Vec::new() } else { self.heads(rival, wanted) } {
            let meeting = firsts.iter().filter(|first| self.guard(first.0).meets(self.guard(second.0)));
            pairs.extend(meeting.map(|first| (first.clone(), second.clone())));
        }
        pairs
    }

    /// What `rest` may begin with, at one of the `wanted` symbols.
    fn heads(&self, rest: &Rest<'a>, wanted: Symbols) -> Vec<Head<'a>> {
        let (mut heads, mut pending, mut seen) = (Vec::new(), vec![rest.clone()], BTreeSet::new());
        while let Some(Rest(link)) = pending.pop() {
            let Some((item, rest)) = link.as_deref() else { continue };
            match *item {
                Item::Pattern(pattern) if self.guard(pattern).meets(wanted) && seen.insert((pattern.id, 0)) => {
                    match &pattern.kind {
                        Kind::Terminal(Terminal::Literal(text)) if text.bytes.is_empty() => pending.push(rest.clone()),
                        Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Call(_) => {
                            heads.push((pattern, rest.clone()))
                        }
                        _ => pending.extend(enter(pattern, rest)),
                    }
                }
                Item::Turns(whole) if seen.insert((whole.id, 1)) => {
                    let again = rest.before(*item);
                    pending.extend(
                        turns(whole).into_iter().map(|turn| again.before(Item::Pattern(turn))).chain([rest.clone()]),
                    );
                }
                Item::After(pattern) if seen.insert((pattern.id, 2)) => {
                    pending.extend(self.holders.of(pattern).iter().filter_map(|&holder| leave(holder)));
                }
                Item::Return => pending.push(rest.clone()),
                Item::Pattern(_) | Item::Turns(_) | Item::After(_) => {}
            }
        }
        heads
    }
}

/// The ways into `pattern`, which is made of others or consumes nothing.
fn enter<'a>(pattern: &'a Pattern, rest: &Rest<'a>) -> Vec<Rest<'a>> {
    let (then, turning) = (|part| rest.before(Item::Pattern(part)), rest.before(Item::Turns(pattern)));
    match &pattern.kind {
        Kind::Sequence(parts) => vec![rest.behind(parts)],
        Kind::Choice(alternatives) => alternatives.iter().map(then).collect(),
        Kind::Optional(body) => vec![then(body), rest.clone()],
        Kind::Repeat { min: 0, .. } | Kind::Counted { .. } => vec![turning],
        Kind::Repeat { body, .. } | Kind::Times { body, .. } | Kind::Grow { seed: body, .. } => {
            vec![turning.before(Item::Pattern(body))]
        }
        Kind::Operators(table) => table.firsts.iter().map(|first| turning.before(Item::Pattern(&first.body))).collect(),
        Kind::Peek { body, negated: false } => vec![Rest::default().before(Item::Pattern(body)), rest.clone()],
        Kind::Capture { body, .. }
        | Kind::Label { body, .. }
        | Kind::Inline { body, .. }
        | Kind::Recover { call: body, .. } => {
            vec![then(body)]
        }
        Kind::Peek { negated: true, .. } | Kind::Position | Kind::Left(_) | Kind::Seed { .. } | Kind::Marker { .. } => {
            vec![rest.clone()]
        }
        Kind::Invalid | Kind::Terminal(_) | Kind::Borrowed { .. } | Kind::Call(_) => Vec::new(),
    }
}

fn turns(whole: &Pattern) -> Vec<&Pattern> {
    match &whole.kind {
        Kind::Repeat { body, .. } | Kind::Counted { body, .. } | Kind::Times { body, .. } => vec![body],
        Kind::Operators(table) => table.turns.iter().map(|turn| &turn.body).collect(),
        Kind::Grow { step, .. } => vec![step],
        _ => Vec::new(),
    }
}

/// What is left when the part that `holder` holds has matched.
fn leave(holder: Holder<'_>) -> Option<Rest<'_>> {
    let after = |whole| Rest::default().before(Item::After(whole));
    match holder {
        Holder::Call(call) => (!call.is_right_operand()).then(|| after(call)),
        Holder::Entry(_) => None,
        Holder::Pattern(whole, index) => match &whole.kind {
            Kind::Sequence(parts) => Some(after(whole).behind(&parts[index + 1..])),
            Kind::Peek { .. } => None,
            _ => Some(after(whole).before(Item::Turns(whole))),
        },
    }
}
