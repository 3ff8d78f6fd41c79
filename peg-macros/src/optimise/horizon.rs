//! The shortcuts of the run that words an error.
//!
//! They rest on only the farthest failures counting. Before the horizon none does; nor does one in a turn of a loop that
//! goes on, since the loop's last turn fails farther on.

use super::merge::Merger;
use crate::ir::{Node, Op, Skip};
use crate::sets::Symbols;

pub fn node(node: Node, merger: Merger) -> Node {
    match node.op.map(|child| self::node(child, merger)) {
        Op::Choice(alternatives) => merger.leads.choice(alternatives.into_iter().map(if_hopeful).collect()),
        Op::Repeat { body, min, max, sought, .. } => {
            let is_scanned = min <= 1 && max.is_none() && !body.reach.may_stall();
            let passed = merger.input.whole_units(merger.passed(&bare((*body).clone()), false));
            let skip = (is_scanned && !passed.is_empty()).then_some(Skip::Over(passed));
            Op::Repeat { body: Box::new(if_hopeful(*body)), min, max, sought, skip }.into()
        }
        Op::Counted { body, turns, .. } => {
            let passed = merger.as_bytes(&bare((*body).clone())).unwrap_or(Symbols::NONE);
            Op::Counted { body, turns, passed }.into()
        }
        Op::Gap { blanks, body, if_beyond } => {
            let skipped = Op::Choice(vec![
                Node::sequence(vec![Op::Hopeful(body.reach.first).into(), *body]),
                Node::sequence(Vec::new()),
            ]);
            Op::Gap { blanks, body: Box::new(skipped.into()), if_beyond }.into()
        }
        op => op.into(),
    }
}

/// `attempt`, behind a look at the next byte unless that is how it begins.
fn if_hopeful(attempt: Node) -> Node {
    let (guard, first) = (attempt.reach.guard(), attempt.steps().next());
    if guard == Symbols::ALL
        || first.is_some_and(|first| is_terminal(first) || matches!(first.op, Op::Hopeful(_) | Op::Gap { .. }))
    {
        return attempt;
    }
    Node::sequence(vec![Op::Hopeful(guard).into(), attempt])
}

fn is_terminal(node: &Node) -> bool {
    matches!(&node.op, Op::Expect { body, .. } if matches!(body.op, Op::Literal(_) | Op::Class(..)))
}

/// `node` as it would be in a run that notes nothing, as far as its terminals and predicates go.
fn bare(node: Node) -> Node {
    match node.op {
        Op::Expect { body, .. } => bare(*body),
        Op::Sequence(parts) => {
            Node::sequence(parts.into_iter().filter(|part| !matches!(part.op, Op::Hopeful(_))).map(bare).collect())
        }
        op => op.map(bare).into(),
    }
}
