//! Alternatives that begin with the same call, blanks or loop, as that and then a choice: `t '+' e / t` as
//! `t ('+' e / "")`.
//!
//! It rests on a call having one outcome at one place, which holds of the calls that offer and reuse results. After
//! factoring, a result is shared at run time only with alternatives of other choices.

use super::shared_targets::with_late_uses;
use crate::ir::{Call, MemoKey, Node, Note, Op, ProcedureId, Statement, Value};
use crate::limits::Budget;
use crate::ty::Ty;
use std::collections::VecDeque;
use std::mem::{Discriminant, discriminant};

pub struct Factorer {
    /// As in [`Program`](crate::ir::Program).
    pub may_have_state: bool,
    /// The highest site of a [`MemoKey`] so far. The rest of a factored attempt gets a new one, since it begins
    /// elsewhere.
    pub last_site: usize,
    /// How many more steps may be factored out of the alternatives at hand.
    pub room: usize,
    pub budget: Budget,
}

/// An alternative, cut around its first step.
struct Opened<'a> {
    marks: Vec<&'a Node>,
    step: &'a Node,
    /// The statements before the step that can come after it, and the parts that do.
    moved: Vec<&'a Node>,
    later: &'a [Node],
    key: Option<&'a MemoKey>,
}

impl<'a> Opened<'a> {
    /// `None` if what comes before its first step cannot come after it.
    fn of(alternative: &'a Node) -> Option<Opened<'a>> {
        let (body, key) =
            if let Op::Memoised { body, key } = &alternative.op { (&**body, Some(key)) } else { (alternative, None) };
        let (mut marks, mut moved, mut parts) = (Vec::new(), Vec::new(), body.parts().iter());
        loop {
            let part = parts.next()?;
            match &part.op {
                Op::Do(Statement::Mark(_)) => marks.push(part),
                Op::Do(Statement::Note(note)) if note.only_opens() => marks.push(part),
                Op::Do(statement @ (Statement::Let { .. } | Statement::Push { .. } | Statement::Open(..)))
                    if !statement.reads_position() =>
                {
                    moved.push(part);
                }
                Op::Do(statement) if !matches!(statement, Statement::Note(Note::Literal(_))) => return None,
                _ => return Some(Opened { marks, step: part, moved, later: parts.as_slice(), key }),
            }
        }
    }

    fn rest(&self) -> impl Iterator<Item = Node> {
        self.moved.iter().copied().chain(self.later).cloned()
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

    fn alternatives(&mut self, all: Vec<Node>) -> Vec<Node> {
        let (mut all, mut done) = (VecDeque::from(all), Vec::new());
        while !all.is_empty() {
            if let Some((members, factored)) = self.group(&all) {
                members.iter().enumerate().for_each(|(removed, member)| drop(all.remove(member - removed)));
                done.push(factored);
            } else {
                done.extend(all.pop_front());
            }
        }
        done
    }

    /// The first of `all` together with the later ones that begin as it does, and their indexes.
    fn group(&mut self, all: &VecDeque<Node>) -> Option<(Vec<usize>, Node)> {
        let shared = Opened::of(&all[0]).filter(|_| self.room > 0)?.step;
        let (mut members, mut marks, mut rests, mut key) = (Vec::new(), Vec::new(), Vec::new(), None);
        let mut is_last_memoised = false;
        for (index, alternative) in all.iter().enumerate() {
            self.budget.spend(1).then_some(())?;
            let Some(opened) = Opened::of(alternative).filter(|opened| index == 0 || self.is_same(shared, opened.step))
            else {
                // The later ones may move ahead of it only if it cannot match where they can.
                if alternative.first_sets.guard().meets(shared.first_sets.guard()) {
                    break;
                }
                continue;
            };
            // It is copied, and may have to be moved out of the middle of the others.
            self.budget.spend(4 * alternative.weight + (index - members.len())).then_some(())?;
            let rest = self.rest(shared, &opened);
            // Every one but the last has to leave the shared values whole when it fails.
            let is_spent = rest.effects.may_lose_value();
            members.push(index);
            marks.extend(opened.marks.into_iter().cloned());
            rests.push(rest);
            is_last_memoised = opened.key.is_some();
            key = key.or(opened.key);
            if is_spent {
                break;
            }
        }
        let count = Some(rests.len()).filter(|&count| count > 1)?;
        self.room -= 1;
        let rests = self.alternatives(rests);
        self.room += 1;
        // A terminal is as soon tested again, and is worth factoring only for what comes after it.
        let is_costly = matches!(shared.op, Op::Call(_) | Op::SkipBlanks { .. } | Op::Scan { .. } | Op::Repeat { .. });
        if !is_costly && rests.len() == count {
            return None;
        }
        let factored = Node::sequence(marks.into_iter().chain([shared.clone(), choice(rests)]).collect());
        Some((members, self.memoised(factored, key.filter(|_| is_last_memoised || count < all.len()))))
    }

    /// What is left of `opened` once `shared` has matched in place of its first step.
    fn rest(&mut self, shared: &Node, opened: &Opened) -> Node {
        let (Op::Call(shared), Op::Call(own)) = (&shared.op, &opened.step.op) else {
            return self.memoised(Node::sequence(opened.rest().collect()), opened.key);
        };
        let alias = |(&var, &value)| {
            Statement::Let { var, ty: Ty::Action, value: Some(Value::Seed(value)), span: own.span }.into()
        };
        let parts = own.results.iter().zip(&shared.results).map(alias).chain(opened.rest());
        self.memoised(Node::sequence(with_late_uses(parts.collect(), shared.results.clone())), opened.key)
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
            (Op::Do(Statement::Note(first)), Op::Do(Statement::Note(second))) => first == second,
            (Op::Repeat { min, max, .. }, Op::Repeat { min: least, max: most, .. }) => {
                (min, max) == (least, most) && self.has_same_terminals(first, second)
            }
            (Op::Sequence(_), Op::Sequence(_)) | (Op::Choice(_), Op::Choice(_)) => {
                self.has_same_terminals(first, second)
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
            (first, second) => first.is_same_terminal(second),
        }
    }

    /// Whether both have the same parts, which only read the input.
    fn has_same_terminals(&self, first: &Node, second: &Node) -> bool {
        let (own, others) = (first.op.children(), second.op.children());
        let is_same = |(own, other): (&Node, &Node)| {
            !matches!(own.op, Op::Call(_) | Op::Do(_) | Op::SkipBlanks { .. }) && self.is_same(own, other)
        };
        own.len() == others.len() && self.budget.spend(own.len()) && own.iter().zip(others).all(is_same)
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
