//! Keeps a value unused for as long as its alternative can fail, so that the next alternative can reuse it.
//!
//! It rests on the functions of `->` being pure: they may then run later than they are written.

use crate::flow::SharedTarget;
use crate::ir::{Call, CallTarget, Node, Op, Program, Receipt, Statement, UnusedResult, Value, Var};
use std::collections::{BTreeSet, VecDeque};

/// The targets whose result one call offers and another reuses.
pub struct SharedTargets {
    list: Vec<SharedTarget>,
    targets: BTreeSet<CallTarget>,
}

impl SharedTargets {
    pub fn new(program: &Program) -> SharedTargets {
        let calls: Vec<&Call> = program.used().into_iter().flat_map(|id| program[id].calls()).collect();
        let mut taken: BTreeSet<CallTarget> =
            calls.iter().filter(|call| call.reuses).map(|call| call.target()).collect();
        let shared = calls.iter().filter(|call| call.offers.is_some() && taken.remove(&call.target()));
        let list = Vec::from_iter(shared.map(|call| SharedTarget { target: call.target(), reads: call.facts.reads }));
        SharedTargets { targets: list.iter().map(|shared| shared.target).collect(), list }
    }

    pub fn into_list(self) -> Vec<SharedTarget> {
        self.list
    }

    /// `node`, in which only the calls of these targets offer and reuse, and offered values are consumed as late as may
    /// be.
    pub fn arrange(&self, node: Node) -> Node {
        if !node.descendants().any(|each| matches!(&each.op, Op::Call(call) if call.reuses || call.offers.is_some())) {
            return node;
        }
        match node.op.map(|child| self.arrange(child)) {
            Op::Call(call) if !self.targets.contains(&call.target()) => {
                Op::Call(Call { reuses: false, offers: None, ..call }).into()
            }
            Op::Sequence(parts) => Node::sequence(
                parts.into_iter().rev().fold(VecDeque::new(), |rest, part| listing_unused(part, rest)).into(),
            ),
            op => op.into(),
        }
    }
}

/// `part` and then the `rest` of its sequence, with the results that `part` offers listed between them.
fn listing_unused(part: Node, mut rest: VecDeque<Node>) -> VecDeque<Node> {
    let mut unused_results = Vec::new();
    let mut parts = if let Op::Call(call @ Call { offers: Some(var), .. }) = &part.unnoted().op {
        unused_results.push(UnusedResult {
            target: call.target(),
            receipt: Receipt { var: *var, choices: 0 },
            values: call.results.clone(),
            layers: 0,
        });
        vec![part]
    } else if let Op::Choice(_) = part.op {
        let choice = part.op.map(|alternative| handing_on(alternative, &mut unused_results)).into();
        unused_results
            .iter()
            .map(|each| Op::Receipt { receipt: each.receipt, is_handed_on: false }.into())
            .chain([choice])
            .collect()
    } else {
        vec![part]
    };
    let values: Vec<Var> = unused_results.iter().flat_map(|each| each.values.clone()).collect();
    parts.extend((!unused_results.is_empty()).then(|| Op::Unused(unused_results).into()));
    if !values.is_empty() {
        rest = with_late_uses(rest.into(), values).into();
    }
    parts.into_iter().rev().for_each(|part| rest.push_front(part));
    rest
}

/// If `alternative` yields an offered result unchanged, as in `t?`, that can still be shared after the choice: it is
/// added to `unused_results`.
fn handing_on(alternative: Node, unused_results: &mut Vec<UnusedResult>) -> Node {
    if let Op::Memoised { .. } = alternative.op {
        return alternative.op.map(|body| handing_on(body, unused_results)).into();
    }
    let mut parts = alternative.into_parts();
    let Some(Op::Do(Statement::Assign { var, value, .. })) = parts.last().map(|last| &last.op) else {
        return Node::sequence(parts);
    };
    let (value, layers) = if let Value::Some(inside) = value { (&**inside, 1) } else { (value, 0) };
    let is_yielded = |each: &&UnusedResult| matches!(value, Value::Var(own) if each.values == [*own] && !var.is_ghost);
    let inside = parts.iter().flat_map(|part| if let Op::Unused(inside) = &part.op { &inside[..] } else { &[] });
    let known = unused_results.len();
    unused_results.extend(inside.filter(is_yielded).map(|inner| UnusedResult {
        receipt: Receipt { choices: inner.receipt.choices + 1, ..inner.receipt },
        values: vec![*var],
        layers: inner.layers + layers,
        ..inner.clone()
    }));
    parts.extend(
        unused_results[known..].iter().map(|each| Op::Receipt { receipt: each.receipt, is_handed_on: true }.into()),
    );
    Node::sequence(parts)
}

/// `parts`, with the statements that use the `values`, or what is made of them, as late as they can be.
pub fn with_late_uses(parts: Vec<Node>, mut values: Vec<Var>) -> Vec<Node> {
    if values.is_empty() {
        return parts;
    }
    let (mut arranged, mut waiting, mut parts) = (Vec::new(), Vec::new(), parts.into_iter());
    for part in parts.by_ref() {
        let variables = part.variables();
        let can_wait = match &part.op {
            Op::Do(statement @ (Statement::Let { .. } | Statement::Push { .. } | Statement::Recycle(_))) => {
                !statement.reads_position()
            }
            _ => false,
        };
        if !variables.iter().any(|variable| values.contains(variable)) {
            arranged.push(part);
            continue;
        }
        values.extend(variables);
        waiting.push(part);
        if !can_wait {
            break;
        }
    }
    arranged.into_iter().chain(waiting).chain(parts).collect()
}
