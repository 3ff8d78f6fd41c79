//! How short a match can be, so that a whole input which is shorter need not be tried.

use crate::ir::{Node, Op, Procedure, ProcedureId};
use std::collections::BTreeMap;

/// The fewest bytes that the procedures seen so far move past.
#[derive(Default)]
pub struct Shortest(BTreeMap<ProcedureId, usize>);

impl Shortest {
    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure) {
        if !procedure.ops().any(|op| matches!(op, Op::Goto(_) | Op::GiveBack { .. } | Op::Jump { .. })) {
            self.0.insert(id, self.least(&procedure.states));
        }
    }

    pub fn get(&self, id: ProcedureId) -> usize {
        self.0.get(&id).copied().unwrap_or(0)
    }

    fn least(&self, nodes: &[Node]) -> usize {
        nodes.iter().map(|node| self.of(node)).min().unwrap_or(0)
    }

    /// It is kept small, to be a `usize` on any target.
    fn of(&self, node: &Node) -> usize {
        let length = match &node.op {
            Op::Literal(literal) => literal.bytes.len(),
            Op::Class(..) | Op::Scan { at_least_one: true, .. } => 1,
            &Op::CountedScan { least, .. } => least as usize,
            Op::Number(format, _) => format.width.unwrap_or(1),
            Op::Sequence(parts) => parts.iter().map(|part| self.of(part)).sum(),
            Op::Choice(alternatives) | Op::Switch { alternatives, .. } => self.least(alternatives),
            Op::Repeat { body, min, .. } => self.of(body).saturating_mul(*min as usize),
            Op::Call(call) => self.get(call.procedure),
            _ => 0,
        };
        length.min(u16::MAX.into())
    }
}
