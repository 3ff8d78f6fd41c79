//! Carries pest's stack over as one named group, which stands for its top.
//!
//! `=name` sees the latest group that is not inside a finished capture. So a capture around all from a `PUSH` to its
//! `POP` uncovers the entry below. Where no capture can stand like that, the top is lost, and may not be read.

use super::Refusal;
use super::entries::Entry;
use super::facts::{self, RuleSet};
use super::syntax::{Expr, Grammar, Kind, RuleId};
use std::mem;
use std::ops::Range;

/// A rule whose effect has changed this often takes ever more off the stack.
const MOST_REVISIONS: usize = 64;
const NOT_NESTED: &str = "the stack does not nest here, so it cannot become a named group; \
                          let one sequence lead from each `PUSH` to its `POP` or `DROP`";

/// What the group holds after a match.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Top {
    /// The top of the stack.
    Set,
    /// The top of the stack, if it did before.
    #[default]
    Kept,
    Lost,
}

/// What a match does to the stack.
#[derive(Clone, Default, PartialEq)]
struct Effect {
    /// How many entries it needs to find, and the place that needs the most.
    needs: Option<(usize, Range<usize>)>,
    /// The most that it takes off of those, and the fewest that it then leaves in their place.
    pops: usize,
    pushes: usize,
    /// Whether it may leave more.
    is_ragged: bool,
    /// A place that reads the group as it was before the match.
    reads: Option<Range<usize>>,
    top: Top,
    /// A place that reads a top that is lost.
    fault: Option<Range<usize>>,
}

impl Effect {
    fn then(&self, next: &Effect) -> Effect {
        let needed_later = next.needs.clone().filter(|(count, _)| *count > self.pushes);
        let needed_later = needed_later.map(|(count, place)| (count - self.pushes + self.pops, place));
        let read_if = |top| next.reads.clone().filter(|_| self.top == top);
        Effect {
            needs: greater(self.needs.clone(), needed_later),
            pops: self.pops.saturating_add(next.pops.saturating_sub(self.pushes)),
            pushes: next.pushes.saturating_add(self.pushes.saturating_sub(next.pops)),
            is_ragged: self.is_ragged || next.is_ragged,
            reads: self.reads.clone().or(read_if(Top::Kept)),
            top: if next.top == Top::Kept { self.top } else { next.top },
            fault: self.fault.clone().or(read_if(Top::Lost)).or(next.fault.clone()),
        }
    }

    fn or(self, other: Effect) -> Effect {
        let pops = self.pops.max(other.pops);
        let [mine, theirs] = [&self, &other].map(|each| each.pushes.saturating_add(pops - each.pops));
        Effect {
            needs: greater(self.needs, other.needs),
            pops,
            pushes: mine.min(theirs),
            is_ragged: self.is_ragged || other.is_ragged || mine != theirs,
            reads: self.reads.or(other.reads),
            top: self.top.max(other.top),
            fault: self.fault.or(other.fault),
        }
    }

    fn is_balanced(&self) -> bool {
        self.pops == 0 && self.pushes == 0 && !self.is_ragged
    }
}

fn greater(one: Option<(usize, Range<usize>)>, other: Option<(usize, Range<usize>)>) -> Option<(usize, Range<usize>)> {
    if other.as_ref().map(|(count, _)| count) > one.as_ref().map(|(count, _)| count) { other } else { one }
}

/// Puts in the captures that are needed, and refuses what does not nest.
pub fn nest(grammar: &mut Grammar, entries: &[Entry]) -> Vec<Refusal> {
    let effects = match Effects::of(grammar) {
        Ok(effects) => effects,
        Err(id) => return vec![Refusal::new(&grammar.rules[id].span, NOT_NESTED)],
    };
    let mut refusals = Vec::new();
    for id in entries.iter().map(|entry| entry.rule).chain(grammar.blanks.iter().copied()) {
        let (Some(effect), rule) = (&effects.0[id], &grammar.rules[id]) else { continue };
        if let Some(place) = &effect.fault {
            refusals.push(Refusal::new(place, NOT_NESTED));
        } else if let Some((_, place)) = &effect.needs {
            let message = format!("in `{}`, no `PUSH` is sure to have left something on the stack for this", rule.name);
            refusals.push(Refusal::new(place, message));
        } else if grammar.blanks.contains(&id) && !effect.is_balanced() {
            refusals.push(Refusal::new(&rule.span, "blanks may not leave anything on the stack"));
        }
    }

    // The rules that may run while an entry is waiting to be read.
    let (mut covering, mut pending) = (RuleSet::new(), grammar.blanks.clone());
    grammar.rules.iter().for_each(|rule| effects.add_covering_calls(&rule.body, &mut pending));
    while let Some(id) = pending.pop() {
        if covering.insert(id) {
            pending.extend(grammar.rules[id].body.callees());
        }
    }
    for (id, rule) in grammar.rules.iter_mut().enumerate() {
        effects.add_scopes(&mut rule.body, covering.contains(&id));
    }
    refusals
}

/// The effect of each rule, or `None` if it never matches.
struct Effects(Vec<Option<Effect>>);

impl Effects {
    /// Fails with a rule whose effect has no bound.
    fn of(grammar: &Grammar) -> Result<Effects, RuleId> {
        let involved =
            facts::reaching(grammar, |kind| matches!(kind, Kind::Push(_) | Kind::Peek | Kind::Pop | Kind::Drop));
        let mut effects = Effects(grammar.ids().map(|id| (!involved.contains(&id)).then(Effect::default)).collect());
        let mut revisions = vec![0; grammar.rules.len()];
        let mut is_settled = false;
        while !mem::replace(&mut is_settled, true) {
            for &id in involved.iter().rev() {
                let effect = effects.effect(&grammar.rules[id].body);
                // The places may go round a cycle of rules for ever, and any of them will do.
                let gist = |effect: &Effect| {
                    let Effect { needs, pops, pushes, is_ragged, reads, top, fault } = effect.clone();
                    (needs.map(|(count, _)| count), pops, pushes, is_ragged, reads.is_some(), top, fault.is_some())
                };
                if effect.as_ref().map(gist) != effects.0[id].as_ref().map(gist) {
                    (effects.0[id], is_settled) = (effect, false);
                    revisions[id] += 1;
                }
                if revisions[id] > MOST_REVISIONS || effects.0[id].as_ref().is_some_and(|it| it.pops > MOST_REVISIONS) {
                    return Err(id);
                }
            }
        }
        Ok(effects)
    }

    fn effect(&self, expr: &Expr) -> Option<Effect> {
        let (place, none) = (Some(expr.span.clone()), Effect::default());
        let needs = Some((1, expr.span.clone()));
        match &expr.kind {
            Kind::Peek => Some(Effect { needs, reads: place, ..none }),
            Kind::Pop => Some(Effect { needs, reads: place, pops: 1, top: Top::Lost, ..none }),
            Kind::Drop => Some(Effect { needs, pops: 1, top: Top::Lost, ..none }),
            Kind::Push(body) => Some(self.effect(body)?.then(&Effect { pushes: 1, top: Top::Set, ..none })),
            Kind::Call(id) => self.0[*id].clone(),
            Kind::Tag(_, body) | Kind::Scope(body) => self.effect(body),
            Kind::Choice(alternatives) => alternatives.iter().filter_map(|each| self.effect(each)).reduce(Effect::or),
            Kind::Sequence(parts) => {
                let parts = parts.iter().map(|part| Some(((), self.effect(part)?))).collect::<Option<_>>()?;
                Some(total(&grouped(parts, |_, _| ())))
            }
            Kind::Predicate { body, .. } => {
                let Effect { needs, reads, fault, .. } = self.effect(body).unwrap_or_default();
                Some(Effect { needs, reads, fault, ..none })
            }
            Kind::Repeat { body, min, max } => {
                let turns = self.effect(body).map(|once| match max {
                    Some(1) => once,
                    _ if once.pops > once.pushes => Effect { fault: place, ..none.clone() },
                    _ => once.then(&once).or(once),
                });
                turns.into_iter().chain((*min == 0).then_some(none)).reduce(Effect::or)
            }
            _ => Some(none),
        }
    }

    /// For each child of `expr`, whether `expr` is sure to have pushed something that is still there.
    fn covered_children(&self, expr: &Expr) -> Vec<bool> {
        let mut before = Effect::default();
        let is_covering = |child| {
            let is_covering = before.pushes > 0;
            if matches!(expr.kind, Kind::Sequence(_)) {
                before = before.then(&self.effect(child).unwrap_or_default());
            }
            is_covering
        };
        expr.children().iter().map(is_covering).collect()
    }

    fn add_covering_calls(&self, expr: &Expr, calls: &mut Vec<RuleId>) {
        for (child, is_covering) in expr.children().iter().zip(self.covered_children(expr)) {
            if is_covering { calls.extend(child.callees()) } else { self.add_covering_calls(child, calls) }
        }
    }

    fn add_scopes(&self, expr: &mut Expr, is_covering: bool) {
        let covered = self.covered_children(expr);
        for (child, covers) in expr.children_mut().iter_mut().zip(covered) {
            self.add_scopes(child, is_covering || covers);
        }
        let Kind::Sequence(parts) = &mut expr.kind else { return };
        let with_effect = |part| {
            let effect = self.effect(&part).unwrap_or_default();
            (part, effect)
        };
        let groups = grouped(mem::take(parts).into_iter().map(with_effect).collect(), |parts, before| {
            let body = Expr::sequence(parts);
            let span = body.span.clone();
            if is_covering || total(before).pushes > 0 { Expr::new(Kind::Scope(Box::new(body)), span) } else { body }
        });
        expr.kind = Expr::sequence(groups.into_iter().map(|(part, _)| part).collect()).kind;
    }
}

fn total<T>(parts: &[(T, Effect)]) -> Effect {
    parts.iter().fold(Effect::default(), |before, (_, effect)| before.then(effect))
}

/// Makes one part of each stretch of a sequence that pops just what it pushes. `join` also gets the parts before it.
fn grouped<T>(parts: Vec<(T, Effect)>, join: impl Fn(Vec<T>, &[(T, Effect)]) -> T) -> Vec<(T, Effect)> {
    let mut done: Vec<(T, Effect)> = Vec::new();
    for (part, mut stretch) in parts {
        let mut start = done.len();
        done.push((part, stretch.clone()));
        while stretch.pops > 0 && start > 0 {
            start -= 1;
            stretch = done[start].1.then(&stretch);
        }
        if start + 1 < done.len() && stretch.is_balanced() {
            let inside = done.drain(start..).map(|(part, _)| part).collect();
            done.push((join(inside, &done), Effect { top: Top::Kept, ..stretch }));
        }
    }
    done
}
