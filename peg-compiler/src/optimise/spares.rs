//! Keeps a value unused for as long as its alternative can fail, so that it can be left to the next.
//!
//! It rests on the functions of `->` being pure: they may then run later than they are written.

use crate::core::Floor;
use crate::flow::Spare;
use crate::ir::{Call, Held, Node, Op, ProcedureId, Program, Statement, Ticket, Value, Var};
use std::collections::BTreeSet;

/// The procedures that some call gives an outcome of and some call takes it.
pub struct Spares(Vec<Spare>);

impl Spares {
    pub fn new(program: &Program) -> Spares {
        let calls: Vec<&Call> = program.used().into_iter().flat_map(|id| program[id].calls()).collect();
        let mut taken: BTreeSet<(ProcedureId, Option<Floor>)> =
            calls.iter().filter(|call| call.takes).map(|call| call.kin()).collect();
        let shared = calls.iter().filter(|call| call.gives.is_some() && taken.remove(&call.kin()));
        Spares(shared.map(|call| Spare { kin: call.kin(), reads: call.facts.reads }).collect())
    }

    pub fn into_list(self) -> Vec<Spare> {
        self.0
    }

    /// `node`, in which only the calls of those procedures give and take, and the values given are used late.
    pub fn arrange(&self, node: Node) -> Node {
        if !node.descendants().any(|each| matches!(&each.op, Op::Call(call) if call.takes || call.gives.is_some())) {
            return node;
        }
        match node.op.map(|child| self.arrange(child)) {
            Op::Call(call) if self.0.iter().all(|spare| spare.kin != call.kin()) => {
                Op::Call(Call { takes: false, gives: None, ..call }).into()
            }
            Op::Sequence(parts) => {
                Node::sequence(parts.into_iter().rev().fold(Vec::new(), |rest, part| holding(part, rest)))
            }
            op => op.into(),
        }
    }
}

/// `part` and then the `rest` of its sequence, with what `part` may give away noted between them.
fn holding(part: Node, rest: Vec<Node>) -> Vec<Node> {
    let mut held = Vec::new();
    let mut parts = if let Op::Call(call @ Call { gives: Some(var), .. }) = &part.unnoted().op {
        held.push(Held {
            kin: call.kin(),
            ticket: Ticket { var: *var, choices: 0 },
            values: call.results.clone(),
            layers: 0,
        });
        vec![part]
    } else if let Op::Choice(_) = part.op {
        let choice = part.op.map(|alternative| handing_on(alternative, &mut held)).into();
        held.iter().map(|each| Op::Ticket { ticket: each.ticket, is_handed_on: false }.into()).chain([choice]).collect()
    } else {
        vec![part]
    };
    let values = held.iter().flat_map(|each| each.values.clone()).collect();
    parts.extend((!held.is_empty()).then(|| Op::Holds(held).into()));
    parts.extend(with_late_uses(rest, values));
    parts
}

/// If `alternative` yields a value that it holds just as it is, its choice can give that away: it is added to `held`.
fn handing_on(alternative: Node, held: &mut Vec<Held>) -> Node {
    if let Op::Retried { .. } = alternative.op {
        return alternative.op.map(|body| handing_on(body, held)).into();
    }
    let mut parts = alternative.into_parts();
    let Some(Op::Do(Statement::Assign { var, value, .. })) = parts.last().map(|last| &last.op) else {
        return Node::sequence(parts);
    };
    let (value, layers) = if let Value::Some(inside) = value { (&**inside, 1) } else { (value, 0) };
    let is_yielded = |each: &&Held| matches!(value, Value::Var(own) if each.values == [*own] && !var.is_ghost);
    let inside = parts.iter().flat_map(|part| if let Op::Holds(inside) = &part.op { &inside[..] } else { &[] });
    let known = held.len();
    held.extend(inside.filter(is_yielded).map(|inner| Held {
        ticket: Ticket { choices: inner.ticket.choices + 1, ..inner.ticket },
        values: vec![*var],
        layers: inner.layers + layers,
        ..inner.clone()
    }));
    parts.extend(held[known..].iter().map(|each| Op::Ticket { ticket: each.ticket, is_handed_on: true }.into()));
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
        let can_wait = matches!(&part.op, Op::Do(statement @ (Statement::Let { .. } | Statement::Push { .. } | Statement::Recycle(_)))
            if !statement.reads_position());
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
