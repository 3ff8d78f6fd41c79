//! Alternatives that begin with the same call, as that call and then a choice: `t '+' e / t` as `t ('+' e / "")`.
//!
//! It rests on a call having one outcome at one place, which holds of the calls that offer and reuse results. After
//! factoring, a result is shared at run time only with alternatives of other choices.

use super::shared_targets::with_late_uses;
use crate::ir::{Call, MemoKey, Node, Note, Op, ProcedureId, Statement, Value};
use crate::ty::Ty;
use std::mem::{Discriminant, discriminant};

pub struct Factorer {
    /// As in [`Program`](crate::ir::Program).
    pub may_have_state: bool,
    /// The highest site of a [`MemoKey`] so far. The rest of a factored attempt gets a new one, since it begins
    /// elsewhere.
    pub last_site: usize,
}

/// An alternative, cut around its first step.
struct Opened {
    marks: Vec<Node>,
    step: Node,
    rest: Vec<Node>,
    key: Option<MemoKey>,
}

impl Opened {
    /// `None` if what comes before its first step cannot come after it.
    fn of(alternative: &Node) -> Option<Opened> {
        let (body, key) =
            if let Op::Memoised { body, key } = &alternative.op { (&**body, Some(key)) } else { (alternative, None) };
        let (mut marks, mut rest, mut parts) = (Vec::new(), Vec::new(), body.parts().iter().cloned());
        loop {
            let part = parts.next()?;
            match &part.op {
                Op::Do(Statement::Mark(_)) => marks.push(part),
                Op::Do(Statement::Note(note)) if note.only_opens() => marks.push(part),
                Op::Do(statement @ (Statement::Let { .. } | Statement::Push { .. } | Statement::Open(..)))
                    if !statement.reads_position() =>
                {
                    rest.push(part);
                }
                Op::Do(statement) if !matches!(statement, Statement::Note(Note::Literal(_))) => return None,
                _ => {
                    return Some(Opened {
                        marks,
                        step: part,
                        rest: rest.into_iter().chain(parts).collect(),
                        key: key.cloned(),
                    });
                }
            }
        }
    }
}

impl Factorer {
    pub fn node(&mut self, node: Node) -> Node {
        if !node.descendants().any(|each| matches!(&each.op, Op::Call(call) if call.offers.is_some())) {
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
        let (mut members, mut marks, mut rests, mut key) = (Vec::new(), Vec::new(), Vec::new(), None);
        let mut is_last_memoised = false;
        for (index, alternative) in all.iter().enumerate() {
            let Some(opened) =
                Opened::of(alternative).filter(|opened| index == 0 || self.is_same(&shared, &opened.step))
            else {
                // The later ones may move ahead of it only if it cannot match where they can.
                if alternative.first_sets.guard().meets(shared.first_sets.guard()) {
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
            is_last_memoised = opened.key.is_some();
            key = key.or(opened.key);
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
        Some((members, self.memoised(factored, key.as_ref().filter(|_| is_last_memoised || count < all.len()))))
    }

    /// What is left of `opened` once `shared` has matched in place of its first step.
    fn rest(&mut self, shared: &Node, opened: &Opened) -> Node {
        let (Op::Call(shared), Op::Call(own)) = (&shared.op, &opened.step.op) else {
            return self.memoised(Node::sequence(opened.rest.clone()), opened.key.as_ref());
        };
        let alias = |(&var, &value)| {
            Statement::Let { var, ty: Ty::Action, value: Some(Value::Seed(value)), span: own.span }.into()
        };
        let parts = own.results.iter().zip(&shared.results).map(alias).chain(opened.rest.iter().cloned());
        self.memoised(Node::sequence(with_late_uses(parts.collect(), shared.results.clone())), opened.key.as_ref())
    }

    fn memoised(&mut self, node: Node, like: Option<&MemoKey>) -> Node {
        let has_call = node.descendants().any(|each| matches!(each.op, Op::Call(_)));
        let Some(like) = like.filter(|_| has_call && node.first_sets.can_fail()) else { return node };
        self.last_site += 1;
        Op::Memoised { body: Box::new(node), key: MemoKey { site: self.last_site, ..like.clone() } }.into()
    }

    /// Whether the `second` step is sure to end as the `first` has at the same place. One that calls a `#[recover]`
    /// rule is not, since the first error changes what a failure leads to.
    fn is_same(&self, first: &Node, second: &Node) -> bool {
        match (&first.op, &second.op) {
            (Op::Call(first @ Call { offers: Some(_), facts, .. }), Op::Call(second @ Call { reuses: true, .. })) => {
                first.target() == second.target() && !(self.may_have_state && facts.throws) && !facts.recovers
            }
            (Op::Literal(first), Op::Literal(second)) => first == second,
            (Op::Do(Statement::Note(first)), Op::Do(Statement::Note(second))) => first == second,
            (Op::Class(first, _), Op::Class(second, _)) => first == second,
            (Op::Scan { bytes, at_least_one }, Op::Scan { bytes: others, at_least_one: other }) => {
                (bytes, at_least_one) == (others, other)
            }
            (Op::Predicate { body, negated }, Op::Predicate { body: other, negated: is_other_negated }) => {
                negated == is_other_negated && !body.effects.acts && self.is_same(body, other)
            }
            (
                Op::SkipBlanks { blanks, if_beyond: None, body },
                Op::SkipBlanks { blanks: others, if_beyond: None, body: other },
            ) => {
                let recovers = |node: &Node| matches!(&node.op, Op::Call(call) if call.facts.recovers);
                // They may differ in what they note in a tree.
                let notes_alike = notes(body).eq(notes(other));
                blanks == others
                    && notes_alike
                    && !(body.effects.acts && self.may_have_state)
                    && !body.descendants().any(recovers)
            }
            _ => false,
        }
    }
}

/// What `node` writes on the tape of a tree, whatever the variables: by which procedures, and by which kinds of note.
fn notes(node: &Node) -> impl Iterator<Item = (Option<ProcedureId>, Option<Discriminant<Note>>)> {
    node.descendants().filter_map(|each| match &each.op {
        Op::Call(call) if call.has_tape => Some((Some(call.procedure), None)),
        Op::Do(Statement::Note(note)) => Some((None, Some(discriminant(note)))),
        _ => None,
    })
}

fn choice(mut alternatives: Vec<Node>) -> Node {
    if alternatives.len() == 1 { alternatives.remove(0) } else { Op::Choice(alternatives).into() }
}
