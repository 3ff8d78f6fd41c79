//! What is known of each rule, seen through the rules that it calls.

use super::syntax::{Expr, Grammar, Kind, RuleId};
use std::collections::BTreeSet;

pub type RuleSet = BTreeSet<RuleId>;

/// The smallest set that has each rule for which `holds` is true, given that set.
pub fn least_set(grammar: &Grammar, holds: impl Fn(RuleId, &RuleSet) -> bool) -> RuleSet {
    let mut callers = vec![RuleSet::new(); grammar.rules.len()];
    for id in grammar.ids() {
        for callee in grammar.rules[id].body.callees() {
            callers[callee].insert(id);
        }
    }
    let (mut set, mut pending) = (RuleSet::new(), RuleSet::from_iter(grammar.ids()));
    while let Some(id) = pending.pop_last() {
        if !set.contains(&id) && holds(id, &set) {
            set.insert(id);
            pending.extend(&callers[id]);
        }
    }
    set
}

/// The rules that have a part of a `wanted` kind, or call one that does.
pub fn reaching(grammar: &Grammar, wanted: impl Fn(&Kind) -> bool) -> RuleSet {
    least_set(grammar, |id, set| reaches(&grammar.rules[id].body, set, &wanted))
}

fn reaches(expr: &Expr, rules: &RuleSet, wanted: impl Fn(&Kind) -> bool) -> bool {
    expr.descendants().any(|part| wanted(&part.kind) || matches!(part.kind, Kind::Call(id) if rules.contains(&id)))
}

pub struct Facts {
    nullable: RuleSet,
    pushing: RuleSet,
    grouping: RuleSet,
    /// Whether a loop relies on `PEEK` or `POP` to consume something, and each entry of the stack is one character.
    pub loops_on_pushed_char: bool,
}

impl Facts {
    pub fn of(grammar: &Grammar) -> Facts {
        let nullable = least_set(grammar, |id, set| is_nullable(&grammar.rules[id].body, set));
        let single = least_set(grammar, |id, set| is_one_char(&grammar.rules[id].body, set));
        let parts = || grammar.rules.iter().flat_map(|rule| rule.body.descendants()).map(|part| &part.kind);
        let loops_on_pushed_char = parts().all(|kind| !matches!(kind, Kind::Push(body) if !is_one_char(body, &single)))
            && parts().any(|kind| matches!(kind, Kind::Repeat { body, max: None, .. } if is_nullable(body, &nullable)));
        let (pushing, grouping) = (reaching(grammar, is_push), reaching(grammar, is_group));
        Facts { nullable, pushing, grouping, loops_on_pushed_char }
    }

    /// Whether `expr` may match without consuming anything but blanks.
    pub fn is_nullable(&self, expr: &Expr) -> bool {
        is_nullable(expr, &self.nullable)
    }

    pub fn may_push(&self, expr: &Expr) -> bool {
        reaches(expr, &self.pushing, is_push)
    }

    pub fn may_have_groups(&self, expr: &Expr) -> bool {
        reaches(expr, &self.grouping, is_group)
    }
}

fn is_group(kind: &Kind) -> bool {
    matches!(kind, Kind::Push(_) | Kind::Tag(..))
}

fn is_push(kind: &Kind) -> bool {
    matches!(kind, Kind::Push(_))
}

fn is_nullable(expr: &Expr, rules: &RuleSet) -> bool {
    match &expr.kind {
        Kind::Literal { text, .. } => text.is_empty(),
        Kind::Range(..) | Kind::Builtin(_) | Kind::Never => false,
        Kind::Start | Kind::End | Kind::Peek | Kind::Pop | Kind::Drop => true,
        Kind::Predicate { .. } | Kind::Repeat { min: 0, .. } => true,
        Kind::Call(id) => rules.contains(id),
        Kind::Choice(alternatives) => alternatives.iter().any(|each| is_nullable(each, rules)),
        Kind::Sequence(_) | Kind::Repeat { .. } | Kind::Tag(..) | Kind::Push(_) | Kind::Scope(_) => {
            expr.children().iter().all(|part| is_nullable(part, rules))
        }
    }
}

fn is_one_char(expr: &Expr, rules: &RuleSet) -> bool {
    match &expr.kind {
        Kind::Literal { text, .. } => text.chars().count() == 1,
        Kind::Range(..) => true,
        Kind::Builtin(name) => name != "NEWLINE",
        Kind::Call(id) => rules.contains(id),
        Kind::Choice(_) | Kind::Tag(..) => expr.children().iter().all(|each| is_one_char(each, rules)),
        _ => false,
    }
}
