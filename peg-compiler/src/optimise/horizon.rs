//! The shortcuts of the run that words an error.
//!
//! An error is made of the farthest failures alone. So a failure before the horizon does not count, and alternatives
//! are guarded there as in any run. Nor does one in a turn of a loop that goes on, since the loop's last turn fails
//! farther on; so such turns are scanned.
//!
//! The same run watches for the end of a stream's input. It has to pass over each predicate that the first run does, or
//! a stream would wait where `partial` has answered.

use super::merge::Merger;
use crate::first::FirstSets;
use crate::ir::{Node, Op, Skip};
use crate::sets::Symbols;

pub fn node(node: Node, merger: Merger) -> Node {
    // The FIRST sets of a child are narrower before it has its own guards.
    let children = Vec::from_iter(node.op.children().iter().map(|child| child.first_sets));
    match node.op.map(|child| self::node(child, merger)) {
        Op::Choice(alternatives) => merger.leading_literals.choice(
            alternatives.into_iter().zip(children).map(|(each, first_sets)| guarded(each, first_sets)).collect(),
            merger.budget,
        ),
        Op::Predicate { body, negated } => {
            Op::Predicate { body: Box::new(unless_certain(*body, children[0])), negated }.into()
        }
        Op::Repeat { body, min, max, sought, .. } => {
            let is_scanned = min <= 1 && max.is_none() && !body.first_sets.may_be_empty();
            let passed = || merger.input.whole_units(merger.passed(&bare((*body).clone()), false));
            let skip = (is_scanned && merger.budget.spend(2 * body.weight))
                .then(passed)
                .filter(|passed| !passed.is_empty())
                .map(Skip::Over);
            Op::Repeat { body: Box::new(guarded(*body, children[0])), min, max, sought, skip }.into()
        }
        Op::Counted { body, turns, .. } => {
            let passed = merger.as_bytes(&bare((*body).clone())).unwrap_or(Symbols::NONE);
            Op::Counted { body, turns, passed }.into()
        }
        Op::SkipBlanks { blanks, body, if_beyond } => {
            let skipped = Op::Choice(vec![
                Node::sequence(vec![Op::HorizonGuard(body.first_sets.consuming).into(), *body]),
                Node::sequence(Vec::new()),
            ]);
            Op::SkipBlanks { blanks, body: Box::new(skipped.into()), if_beyond }.into()
        }
        op => op.into(),
    }
}

/// `attempt`, behind a look at the next byte unless the attempt begins with such a look.
fn guarded(attempt: Node, first_sets: FirstSets) -> Node {
    let (guard, first) = (first_sets.guard(), attempt.steps().next());
    if guard == Symbols::ALL
        || first
            .is_some_and(|first| is_terminal(first) || matches!(first.op, Op::HorizonGuard(_) | Op::SkipBlanks { .. }))
    {
        return attempt;
    }
    Node::sequence(vec![Op::HorizonGuard(guard).into(), attempt])
}

/// The `body` of a predicate, which is not read to its end if the next byte shows that it matches.
fn unless_certain(body: Node, FirstSets { certain, .. }: FirstSets) -> Node {
    if certain.is_empty()
        || body.effects.acts
        || !body.descendants().any(|part| matches!(part.op, Op::Repeat { .. } | Op::Call(_)))
    {
        return body;
    }
    Op::Choice(vec![Node::sequence(vec![Op::HorizonGuard(!certain).into(), body]), Op::Ahead(certain).into()]).into()
}

fn is_terminal(node: &Node) -> bool {
    matches!(&node.op, Op::Expect { body, .. } if matches!(body.op, Op::Literal(_) | Op::Class(..)))
}

/// `node` as it would be in a run that notes nothing, as far as its terminals and predicates go.
fn bare(node: Node) -> Node {
    match node.op {
        Op::Expect { body, .. } => bare(*body),
        Op::Sequence(parts) => {
            Node::sequence(parts.into_iter().filter(|part| !matches!(part.op, Op::HorizonGuard(_))).map(bare).collect())
        }
        op => op.map(bare).into(),
    }
}
