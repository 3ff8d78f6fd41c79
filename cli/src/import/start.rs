//! Replaces each `SOI` by its outcome. Nothing here looks behind, so that has to be the same each time.

use super::Refusal;
use super::entries::Entry;
use super::facts::Facts;
use super::modes::{Mode, Uses};
use super::syntax::{Expr, Grammar, Kind, RuleId};

#[derive(Clone, Copy, PartialEq)]
enum Offset {
    Zero,
    Later,
    Either,
}

impl Offset {
    fn or(self, other: Offset) -> Offset {
        if self == other { self } else { Offset::Either }
    }
}

pub fn settle(grammar: &mut Grammar, facts: &Facts, entries: &[Entry], uses: &Uses) -> Vec<Refusal> {
    let skips = |id| !grammar.blanks.is_empty() && uses.inside(grammar, id).contains(&Mode::Spaced);
    let walkers: Vec<_> = grammar.ids().map(|id| Walker { facts, skips: skips(id) }).collect();
    let mut offsets: Vec<Option<Offset>> = vec![None; grammar.rules.len()];
    let mut pending: Vec<(RuleId, Offset)> = entries.iter().map(|entry| (entry.rule, Offset::Zero)).collect();
    pending.extend(grammar.blanks.iter().map(|&id| (id, Offset::Either)));
    while let Some((id, offset)) = pending.pop() {
        let offset = offsets[id].map_or(offset, |known| known.or(offset));
        if offsets[id].replace(offset) != Some(offset) {
            walkers[id].walk(&mut grammar.rules[id].body, offset, &mut |expr, offset| {
                if let Kind::Call(callee) = expr.kind {
                    pending.push((callee, offset));
                }
            });
        }
    }

    let mut refusals = Vec::new();
    for ((rule, walker), offset) in grammar.rules.iter_mut().zip(walkers).zip(offsets) {
        walker.walk(&mut rule.body, offset.unwrap_or(Offset::Zero), &mut |expr, offset| match (&expr.kind, offset) {
            (Kind::Start, Offset::Zero) => expr.kind = Kind::EMPTY,
            (Kind::Start, Offset::Later) => expr.kind = Kind::Never,
            (Kind::Start, Offset::Either) => refusals.push(Refusal::new(
                &expr.span,
                "this `SOI` may be tried both at the start of the input and later, and no pattern looks behind; \
                 match what stands at the start in the entry rule",
            )),
            _ => {}
        });
    }
    refusals
}

struct Walker<'a> {
    facts: &'a Facts,
    /// Whether blanks may be skipped in this rule.
    skips: bool,
}

impl Walker<'_> {
    /// Visits `expr` and all in it, each with the offset at which it is tried.
    fn walk(&self, expr: &mut Expr, mut offset: Offset, visit: &mut impl FnMut(&mut Expr, Offset)) {
        visit(expr, offset);
        if let Kind::Repeat { body, max: None | Some(2..), .. } = &expr.kind {
            offset = offset.or(self.after(body, offset));
        }
        let is_sequence = matches!(expr.kind, Kind::Sequence(_));
        for child in expr.children_mut() {
            let next = if is_sequence { self.after(child, offset) } else { offset };
            self.walk(child, offset, visit);
            offset = next;
        }
    }

    /// The offset after `expr` and the blanks that follow it.
    fn after(&self, expr: &Expr, before: Offset) -> Offset {
        if before == Offset::Later || !self.facts.is_nullable(expr) {
            Offset::Later
        } else if !self.skips && matches!(expr.kind, Kind::Start | Kind::End | Kind::Predicate { .. }) {
            before
        } else {
            Offset::Either
        }
    }
}
