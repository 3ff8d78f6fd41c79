//! The call graph: left recursion, tail calls, and the calls that count towards `max_depth`.

use super::{Analysis, Instance, Mode, Site, SiteKey, Terminal};
use crate::random::{Arguments, Fixity, Operand, Pattern};
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// The answer to a question that the manual leaves partly to the compiler's own analysis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    No,
    Perhaps,
    Yes,
}

#[derive(Clone, Copy)]
pub struct CallFacts {
    /// Whether it is a tail call on a cycle of tail calls, and so a loop.
    pub is_jump: Certainty,
    /// Whether it closes a recursive cycle, and so counts as one level of depth.
    pub counts_as_depth: Certainty,
    /// Whether it closes a left-recursive cycle, and so stands for the match so far.
    pub is_match_so_far: Certainty,
    /// Whether it may be made where its rule began, and whether only there.
    pub is_left: bool,
    pub is_at_start: bool,
}

impl CallFacts {
    const PLAIN: CallFacts = CallFacts {
        is_jump: Certainty::No,
        counts_as_depth: Certainty::No,
        is_match_so_far: Certainty::No,
        is_left: false,
        is_at_start: false,
    };
}

/// An alternative that is tried only for the first match of a left recursion.
pub struct BaseCase<'a> {
    /// The calls that lead to it from the rule that grows. Where others do, it may hide a later alternative.
    pub calls: Vec<&'a Pattern>,
    pub pattern: &'a Pattern,
}

/// Where a pattern stands in its rule.
#[derive(Clone, Copy)]
struct Position {
    /// Whether it may be tried before the rule has consumed anything.
    is_left: bool,
    /// Whether it is tried only then.
    is_at_start: bool,
    is_tail: Certainty,
    /// Whether it lies in an alternative of an operator table whose last call takes only tighter levels.
    climbs: bool,
}

impl Position {
    const ELSEWHERE: Position = Position { is_left: false, is_at_start: false, is_tail: Certainty::No, climbs: false };
}

/// A node of the call graph: the body of a rule or of a marked template, or the pattern of a `#[recover]`, in one mode.
pub(super) type Node = SiteKey;

/// An edge of the call graph.
struct Call<'a> {
    caller: Node,
    callee: Site<'a>,
    /// Where it is written. The call of the pattern of a `#[recover]` is written nowhere.
    site: Option<Site<'a>>,
    position: Position,
}

/// The nodes that `from` reaches by one or more of the `calls` that `is_followed` accepts.
fn reachable(from: Node, calls: &[Call], is_followed: impl Fn(&Call) -> bool) -> BTreeSet<Node> {
    let (mut reached, mut pending) = (BTreeSet::new(), vec![from]);
    while let Some(caller) = pending.pop() {
        let own = calls.iter().filter(|call| call.caller == caller && is_followed(call));
        pending.extend(own.map(|call| call.callee.key()).filter(|&callee| reached.insert(callee)));
    }
    reached
}

/// Whether `call` lies on a cycle of the `calls` that `is_followed` accepts.
fn is_on_cycle(call: &Call, calls: &[Call], is_followed: impl Fn(&Call) -> bool) -> bool {
    is_followed(call) && reachable(call.callee.key(), calls, is_followed).contains(&call.caller)
}

/// Whether every way from the `entry` to `node` leads through `dominator`.
fn dominates(dominator: Node, node: Node, entry: Node, calls: &[Call]) -> bool {
    let avoids = |call: &Call| call.callee.key() != dominator;
    dominator == entry || (node != entry && !reachable(entry, calls, avoids).contains(&node))
}

fn is_jump(call: &Call, calls: &[Call]) -> Certainty {
    let holds = |least| is_on_cycle(call, calls, |each| each.position.is_tail >= least);
    [Certainty::Yes, Certainty::Perhaps].into_iter().find(|&least| holds(least)).unwrap_or(Certainty::No)
}

fn consumes_nothing(pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Predicate { .. } | Pattern::Condition(_) | Pattern::NotAfter(_) | Pattern::Times(_, 0) => true,
        _ if pattern.children().is_empty() => pattern.is_empty_literal(),
        _ => pattern.children().iter().all(consumes_nothing),
    }
}

/// The first bytes of the matches of a literal or a class.
fn first_bytes(terminal: Terminal, on_bytes: bool) -> Vec<RangeInclusive<u8>> {
    let lead = |unit: char| if on_bytes { unit as u8 } else { unit.to_string().as_bytes()[0] };
    match terminal.pattern {
        Pattern::Literal { text, .. } => {
            let byte = lead(text.chars().next().unwrap());
            [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()].map(|byte| byte..=byte).into()
        }
        Pattern::Class { ranges, negated: false } => ranges.iter().map(|&(low, high)| lead(low)..=lead(high)).collect(),
        _ => vec![0..=u8::MAX],
    }
}

impl<'a> Analysis<'a> {
    pub fn call_facts(&self, call: Site) -> CallFacts {
        self.calls.get(&call.key()).copied().unwrap_or(CallFacts::PLAIN)
    }

    /// Whether the two rules lie on one left-recursive cycle.
    pub fn share_left_cycle(&self, one: Instance, other: Instance) -> bool {
        self.are_on_left_cycle(self.body(one).key(), self.body(other).key())
    }

    fn are_on_left_cycle(&self, one: Node, other: Node) -> bool {
        self.left_calls.contains(&(one, other)) && self.left_calls.contains(&(other, one))
    }

    /// Whether `site` may call `rule`, at any depth, before it has consumed anything. A call of one of the `outer` rules,
    /// which are running from the same place, stands for its match so far and so calls nothing.
    pub fn may_begin_with(&self, site: Site<'a>, rule: Instance, outer: &[Instance]) -> bool {
        let (mut pending, mut seen) = (vec![site], outer.to_vec());
        while let Some(site) = pending.pop() {
            match self.callee(site) {
                Some(callee) if callee == rule => return true,
                Some(callee) if seen.contains(&callee) => {}
                Some(callee) => {
                    seen.push(callee);
                    pending.push(self.body(callee));
                }
                None => pending.extend(self.leading_parts(site)),
            }
        }
        false
    }

    /// The alternatives, at any depth of a left-recursive `rule` and of the rules that it begins with, that are tried only
    /// once every way to build on its match so far has failed.
    pub fn inner_base_cases(&self, rule: Instance, outer: &[Instance]) -> Vec<BaseCase<'a>> {
        let (mut site, mut entered, mut found) = (self.body(rule), [outer, &[rule]].concat(), Vec::new());
        let mut calls = Vec::new();
        loop {
            let is_recursive = |part: &Site<'a>| self.may_begin_with(*part, rule, outer);
            let alternatives =
                Vec::from_iter(site.pattern.alternatives().into_iter().map(|pattern| Site { pattern, ..site }));
            let Some(last) = alternatives.iter().rposition(is_recursive) else { return found };
            found.extend(
                alternatives[last + 1..].iter().map(|each| BaseCase { calls: calls.clone(), pattern: each.pattern }),
            );
            let leading = self.leading_parts(alternatives[last]);
            site = match (alternatives[last].pattern, self.callee(alternatives[last])) {
                (_, Some(callee))
                    if !entered.contains(&callee) && !self.may_begin_with(self.body(callee), callee, &entered) =>
                {
                    entered.push(callee);
                    calls.push(alternatives[last].pattern);
                    self.body(callee)
                }
                (Pattern::Sequence(_) | Pattern::Capture(..) | Pattern::Overlapping(..), _)
                    if leading.iter().position(is_recursive) == Some(leading.len() - 1) =>
                {
                    leading[leading.len() - 1]
                }
                _ => return found,
            };
        }
    }

    /// Whether `site` cannot match but by calling one of the left-recursive `rules` before it has
    /// consumed anything. The `grown` rules have a match so far, so a call of one of those needs no other.
    pub fn must_begin_with(&self, site: Site<'a>, rules: &[Instance], grown: &[Instance]) -> bool {
        let parts = self.parts(site);
        let must = |&part: &Site<'a>| self.must_begin_with(part, rules, grown);
        match (site.pattern, self.callee(site)) {
            (_, Some(callee)) if rules.contains(&callee) => true,
            (_, Some(callee)) if grown.contains(&callee) => false,
            (_, Some(callee)) if !rules.iter().any(|&rule| self.share_left_cycle(callee, rule)) => false,
            (_, Some(callee)) => self.must_begin_with(self.body(callee), &[rules, &[callee]].concat(), grown),
            (Pattern::Choice(_), _) => parts.iter().all(must),
            (Pattern::Sequence(_), _) => parts.iter().find(|part| !consumes_nothing(part.pattern)).is_some_and(must),
            (
                Pattern::Capture(..)
                | Pattern::Overlapping(..)
                | Pattern::Within(_)
                | Pattern::Repeat { min: 1.., .. }
                | Pattern::Times(_, 1..),
                _,
            ) => must(&parts[0]),
            _ => false,
        }
    }

    pub(super) fn classify_calls(&mut self) {
        let entry = self.body(self.instance(0, self.start().mode));
        let mut calls = self.call_graph(entry);
        for caller in BTreeSet::from_iter(calls.iter().map(|call| call.caller)) {
            let callees = reachable(caller, &calls, |call| call.position.is_left);
            self.left_calls.extend(callees.into_iter().map(|callee| (caller, callee)));
        }
        // A left-recursive rule goes on to grow after its last call.
        for call in calls.iter_mut().filter(|call| self.are_on_left_cycle(call.caller, call.caller)) {
            call.position.is_tail = Certainty::No;
        }
        let counted = Vec::from_iter(calls.iter().filter(|call| self.surely_counts(call, entry.key(), &calls)));
        let is_counted = |call: &Call| counted.iter().any(|&own| std::ptr::eq(own, call));
        for call in &calls {
            let is_jump = is_jump(call, &calls);
            let counts_as_depth = if is_counted(call) {
                Certainty::Yes
            } else if is_jump == Certainty::Yes || call.position.climbs {
                Certainty::No
            } else if is_on_cycle(call, &calls, |each| !is_counted(each)) {
                // No call of this cycle is sure to count, so any may be the one that does.
                Certainty::Perhaps
            } else {
                Certainty::No
            };
            let is_match_so_far = self.is_match_so_far(call, entry.key(), &calls);
            let Position { is_left, is_at_start, .. } = call.position;
            let facts = CallFacts { is_jump, counts_as_depth, is_match_so_far, is_left, is_at_start };
            self.calls.extend(call.site.map(|site| (site.key(), facts)));
        }
    }

    /// Which calls of a left-recursive cycle stand for a match so far depends on the rule at which it is entered.
    fn is_match_so_far(&self, call: &Call, entry: Node, calls: &[Call]) -> Certainty {
        let callee = call.callee.key();
        let is_on_cycle = |call: &Call| call.position.is_left && self.are_on_left_cycle(call.caller, call.callee.key());
        let entered = calls.iter().filter(|call| !is_on_cycle(call)).map(|call| call.callee.key()).chain([entry]);
        let entered = BTreeSet::from_iter(entered.filter(|&rule| self.are_on_left_cycle(rule, callee)));
        if !is_on_cycle(call) {
            Certainty::No
        } else if callee == call.caller || entered == BTreeSet::from([callee]) {
            Certainty::Yes
        } else if entered.contains(&callee) || dominates(callee, call.caller, entry, calls) {
            Certainty::Perhaps
        } else {
            Certainty::No
        }
    }

    /// Whether `call` leads back to the rule through which its cycle is always entered, and is no loop in disguise.
    fn surely_counts(&self, call: &Call, entry: Node, calls: &[Call]) -> bool {
        let callee = call.callee.key();
        // The rules of a left-recursive cycle run as a part of the one that was entered first.
        let may_be_part_of =
            |other: Node| self.are_on_left_cycle(other, callee) && !dominates(callee, other, entry, calls);
        let is_left_recursive = (call.position.is_left && self.are_on_left_cycle(call.caller, callee))
            || calls.iter().any(|other| may_be_part_of(other.caller));
        dominates(callee, call.caller, entry, calls)
            && is_jump(call, calls) == Certainty::No
            && !call.position.climbs
            && !is_left_recursive
    }

    fn call_graph(&self, entry: Site<'a>) -> Vec<Call<'a>> {
        let (mut calls, mut pending, mut seen) = (Vec::new(), vec![entry], BTreeSet::from([entry.key()]));
        let recovery = self.grammar.rules[0].recovery.iter().map(|pattern| Site { pattern, mode: Mode::TOKEN });
        pending.extend(recovery.filter(|site| seen.insert(site.key())));
        while let Some(body) = pending.pop() {
            let known = calls.len();
            let is_tail = if self.has_work_after(body) { Certainty::No } else { Certainty::Yes };
            self.add_calls(
                body.key(),
                body,
                Position { is_left: true, is_at_start: true, is_tail, climbs: false },
                &mut calls,
            );
            pending.extend(calls[known..].iter().map(|call| call.callee).filter(|callee| seen.insert(callee.key())));
        }
        calls
    }

    /// Whether `body` is that of a rule with a type or a `#[memo]`, which has something left to do when it has matched.
    fn has_work_after(&self, body: Site) -> bool {
        let mut rules = self.grammar.rules.iter();
        rules.any(|rule| std::ptr::eq(&rule.body, body.pattern) && (rule.ty.is_some() || rule.is_memo))
    }

    fn add_rule_call(
        &self,
        caller: Node,
        site: Site<'a>,
        rule: Instance,
        position: Position,
        calls: &mut Vec<Call<'a>>,
    ) {
        let (callee, recovery) = (self.body(rule), self.grammar.rules[rule.rule].recovery.as_ref());
        let is_tail = if self.has_work_after(callee) || recovery.is_some() { Certainty::No } else { position.is_tail };
        let climbs = position.climbs && matches!(site.pattern, Pattern::Operand(_, Operand::Last));
        calls.push(Call { caller, callee, site: Some(site), position: Position { is_tail, climbs, ..position } });
        if let Some(pattern) = recovery {
            let callee = Site { pattern, mode: Mode::TOKEN };
            calls.push(Call { caller, callee, site: None, position: Position::ELSEWHERE });
        }
    }

    fn add_calls(&self, caller: Node, site: Site<'a>, position: Position, calls: &mut Vec<Call<'a>>) {
        if let Some(rule) = self.callee(site) {
            self.add_rule_call(caller, site, rule, position, calls);
        } else if let &Pattern::Label { recovery: Some(rule), .. } = site.pattern {
            self.add_rule_call(caller, site, self.instance(rule, site.mode), Position::ELSEWHERE, calls);
        } else if let Pattern::Marked(..) = site.pattern {
            let position = Position { climbs: false, ..position };
            return calls.push(Call { caller, callee: self.parts(site)[0], site: Some(site), position });
        }
        let (parts, leading) = (self.parts(site), self.leading_parts(site));
        for (index, &part) in parts.iter().enumerate() {
            // Only a call that passes its arguments on can be left-recursive.
            let gives_arguments = matches!(site.pattern, Pattern::With(Arguments::Rule(..), _));
            let is_left = position.is_left && !gives_arguments && leading.iter().any(|own| own.key() == part.key());
            let is_at_start = position.is_at_start
                && match site.pattern {
                    Pattern::Sequence(before) => before[..index].iter().all(consumes_nothing),
                    Pattern::Repeat { .. } | Pattern::Counted(..) | Pattern::Times(..) => false,
                    _ => is_left,
                };
            let is_tail = position.is_tail.min(self.ends(site, part, &parts[index + 1..]));
            let climbs = match site.pattern {
                Pattern::Operators(_, levels) => {
                    levels[index].is_some_and(|level| matches!(level.fixity, Fixity::Left | Fixity::Nonassoc))
                }
                _ => position.climbs,
            };
            self.add_calls(caller, part, Position { is_left, is_at_start, is_tail, climbs }, calls);
        }
    }

    /// Whether nothing is left for `whole` to do once its `part` has matched or failed. The `later` parts follow that one.
    fn ends(&self, whole: Site<'a>, part: Site<'a>, later: &[Site<'a>]) -> Certainty {
        match whole.pattern {
            Pattern::Instance(..) | Pattern::Overlapping(..) => Certainty::Yes,
            Pattern::Sequence(_) if !later.is_empty() => Certainty::No,
            // After blanks, a tail call must be sure to consume something.
            Pattern::Sequence(_) if whole.mode.blanks.is_none() => Certainty::Yes,
            Pattern::Sequence(_) if self.is_nullable(part.pattern) => Certainty::No,
            Pattern::Sequence(_) if self.plain_first(part).is_some() => Certainty::Yes,
            // Only what stands before a call rules out the later alternatives.
            Pattern::Choice(_) if !later.is_empty() && self.may_end_in_left_call(part) => Certainty::Perhaps,
            Pattern::Choice(_) if later.iter().all(|&other| self.begin_differently(part, other)) => Certainty::Yes,
            Pattern::Sequence(_) | Pattern::Choice(_) => Certainty::Perhaps,
            _ => Certainty::No,
        }
    }

    /// Whether `site` may make its last call before it has consumed anything.
    fn may_end_in_left_call(&self, site: Site<'a>) -> bool {
        let (parts, leading) = (self.parts(site), self.leading_parts(site));
        match site.pattern {
            _ if self.callee(site).is_some() => true,
            Pattern::Marked(..) => true,
            Pattern::Sequence(_) if leading.len() < parts.len() => false,
            Pattern::Sequence(_) => parts.last().is_some_and(|&last| self.may_end_in_left_call(last)),
            _ => leading.into_iter().any(|part| self.may_end_in_left_call(part)),
        }
    }

    /// Whether the next byte is sure to rule out one of the two patterns.
    fn begin_differently(&self, one: Site<'a>, other: Site<'a>) -> bool {
        let bytes = |site| {
            let terminals = self.plain_first(site)?.into_iter();
            Some(Vec::from_iter(terminals.flat_map(|terminal| first_bytes(terminal, self.grammar.on_bytes))))
        };
        let Some((own, others)) = bytes(one).zip(bytes(other)) else { return false };
        own.iter().all(|own| others.iter().all(|other| own.end() < other.start() || other.end() < own.start()))
            && !self.may_recover_at_start(other)
    }

    /// Whether `site`, which has a plain FIRST set, may match by a recovery whatever the next byte is.
    fn may_recover_at_start(&self, site: Site<'a>) -> bool {
        match self.callee(site) {
            Some(rule) => {
                self.grammar.rules[rule.rule].recovery.is_some() || self.may_recover_at_start(self.body(rule))
            }
            None if matches!(site.pattern, Pattern::Recover(_)) => true,
            None => self.leading_parts(site).into_iter().any(|part| self.may_recover_at_start(part)),
        }
    }
}
