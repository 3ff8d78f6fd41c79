//! Alternatives that begin with the same call, as that call and then a choice: `t '+' e / t` as `t ('+' e / "")`.
//!
//! It rests on a call having one outcome at one place, which holds of those that give and take spares. Their spares are
//! then needed only by alternatives that lie elsewhere.

use super::spares::with_late_uses;
use crate::ir::{Call, Node, Op, Retry, Statement, Value};
use crate::ty::Ty;

pub struct Factorer {
    /// Whether a function keeps state, here or for all that is known in a grammar that a Rust pattern stands for.
    pub may_have_state: bool,
    /// The number of the latest attempt. A part of an attempt is another, since it begins elsewhere.
    pub last_site: usize,
}

/// An alternative, cut around its first step.
struct Opened {
    marks: Vec<Node>,
    step: Node,
    rest: Vec<Node>,
    retry: Option<Retry>,
}

impl Opened {
    /// `None` if what comes before its first step cannot come after it.
    fn of(alternative: &Node) -> Option<Opened> {
        let (body, retry) = if let Op::Retried { body, retry } = &alternative.op {
            (&**body, Some(retry))
        } else {
            (alternative, None)
        };
        let (mut marks, mut rest, mut parts) = (Vec::new(), Vec::new(), body.parts().iter().cloned());
        loop {
            let part = parts.next()?;
            match &part.op {
                Op::Do(Statement::Mark(_)) => marks.push(part),
                Op::Do(statement @ (Statement::Let { .. } | Statement::Push { .. } | Statement::Open(..)))
                    if !statement.reads_position() =>
                {
                    rest.push(part);
                }
                Op::Do(_) => return None,
                _ => {
                    return Some(Opened {
                        marks,
                        step: part,
                        rest: rest.into_iter().chain(parts).collect(),
                        retry: retry.cloned(),
                    });
                }
            }
        }
    }
}

impl Factorer {
    pub fn node(&mut self, node: Node) -> Node {
        if !node.descendants().any(|each| matches!(&each.op, Op::Call(call) if call.gives.is_some())) {
            return node;
        }
        match node.op.map(|child| self.node(child)) {
            Op::Choice(alternatives) => choice(self.alternatives(alternatives)),
            Op::Sequence(parts) => Node::sequence(parts),
            op => op.into(),
        }
    }

    fn alternatives(&mut self, mut all: Vec<Node>) -> Vec<Node> {
        let mut index = 0;
        while index < all.len() {
            if let Some((members, factored)) = self.group(&all[index..]) {
                members[1..].iter().rev().for_each(|member| drop(all.remove(index + member)));
                all[index] = factored;
            }
            index += 1;
        }
        all
    }

    /// The first of `all` together with the later ones that begin as it does, and their indexes.
    fn group(&mut self, all: &[Node]) -> Option<(Vec<usize>, Node)> {
        let shared = Opened::of(&all[0])?.step;
        let (mut members, mut marks, mut rests, mut retry) = (Vec::new(), Vec::new(), Vec::new(), None);
        let mut is_last_retried = false;
        for (index, alternative) in all.iter().enumerate() {
            let Some(opened) =
                Opened::of(alternative).filter(|opened| index == 0 || self.is_same(&shared, &opened.step))
            else {
                // The later ones may move ahead of it only if it cannot match where they can.
                if alternative.reach.guard().meets(shared.reach.guard()) {
                    break;
                }
                continue;
            };
            let rest = self.rest(&shared, &opened);
            // Every one but the last has to leave the shared values whole when it fails.
            let is_spent = rest.effects.may_lose_value();
            members.push(index);
            marks.extend(opened.marks);
            rests.push(rest);
            is_last_retried = opened.retry.is_some();
            retry = retry.or(opened.retry);
            if is_spent {
                break;
            }
        }
        let count = rests.len();
        let rests = if count > 1 { self.alternatives(rests) } else { return None };
        if !matches!(shared.op, Op::Call(_)) && rests.len() == count {
            return None;
        }
        let factored = Node::sequence(marks.into_iter().chain([shared, choice(rests)]).collect());
        Some((members, self.retried(factored, retry.as_ref().filter(|_| is_last_retried || count < all.len()))))
    }

    /// What is left of `opened` once `shared` has matched in place of its first step.
    fn rest(&mut self, shared: &Node, opened: &Opened) -> Node {
        let (Op::Call(shared), Op::Call(own)) = (&shared.op, &opened.step.op) else {
            return self.retried(Node::sequence(opened.rest.clone()), opened.retry.as_ref());
        };
        let alias = |(&var, &value)| {
            Statement::Let { var, ty: Ty::Action, value: Some(Value::Seed(value)), span: own.span }.into()
        };
        let parts = own.results.iter().zip(&shared.results).map(alias).chain(opened.rest.iter().cloned());
        self.retried(Node::sequence(with_late_uses(parts.collect(), shared.results.clone())), opened.retry.as_ref())
    }

    fn retried(&mut self, node: Node, like: Option<&Retry>) -> Node {
        let has_call = node.descendants().any(|each| matches!(each.op, Op::Call(_)));
        let Some(like) = like.filter(|_| has_call && node.reach.can_fail()) else { return node };
        self.last_site += 1;
        Op::Retried { body: Box::new(node), retry: Retry { site: self.last_site, ..like.clone() } }.into()
    }

    fn is_same(&self, first: &Node, second: &Node) -> bool {
        match (&first.op, &second.op) {
            (Op::Call(first @ Call { gives: Some(_), facts, .. }), Op::Call(second @ Call { takes: true, .. })) => {
                first.kin() == second.kin() && !(self.may_have_state && facts.throws)
            }
            (Op::Literal(first), Op::Literal(second)) => first == second,
            (Op::Class(first, _), Op::Class(second, _)) => first == second,
            (Op::Span { bytes, at_least_one }, Op::Span { bytes: others, at_least_one: other }) => {
                (bytes, at_least_one) == (others, other)
            }
            (Op::Peek { body, negated }, Op::Peek { body: other, negated: is_other_negated }) => {
                negated == is_other_negated && !body.effects.acts && self.is_same(body, other)
            }
            (Op::Gap { blanks, if_beyond: None, body }, Op::Gap { blanks: others, if_beyond: None, .. }) => {
                blanks == others && !(body.effects.acts && self.may_have_state)
            }
            _ => false,
        }
    }
}

fn choice(mut alternatives: Vec<Node>) -> Node {
    if alternatives.len() == 1 { alternatives.remove(0) } else { Op::Choice(alternatives).into() }
}
