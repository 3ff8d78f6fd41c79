//! The run of a class that a rule begins with, which a search passes over once it has failed there.

use crate::ir::{Form, Node, Op, Procedure, ProcedureId, Program};

/// Each caller has a copy of a run, so its class may have no more ranges than this. Unicode's have fewer.
const MOST_RANGES: usize = 1024;

/// The leading runs of the procedures that have been merged so far.
pub struct Runs {
    runs: Vec<Option<Node>>,
    /// A back-reference can tell one start from another.
    has_groups: bool,
}

impl Runs {
    pub fn new(program: &Program) -> Self {
        Runs { runs: vec![None; program.procedures.len()], has_groups: program.group_count > 0 }
    }

    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure) {
        if procedure.signature.form != Form::Loop {
            self.runs[id.0] = self.leading(&procedure.states[0]);
        }
    }

    /// The run of a class that `node` begins with. From any start inside the run it goes on at the same place, so
    /// after one failure the whole run can be skipped.
    pub fn leading(&self, node: &Node) -> Option<Node> {
        if self.has_groups || node.effects.acts || goes_back(node) {
            return None;
        }
        let mut steps = node.steps();
        let first = steps.next()?;
        match (&first.op, steps.next()) {
            (Op::Scan { .. }, _) => Some(first.clone()),
            (Op::Class(set, _), Some(run @ Node { op: Op::Scan { bytes, at_least_one: false }, .. }))
                if bytes.includes(first.first_sets.consuming) && set.ranges().len() <= MOST_RANGES =>
            {
                Some(Node::sequence(vec![first.clone(), run.clone()]))
            }
            (Op::Call(call), _) => self.runs[call.procedure.0].clone(),
            _ => None,
        }
    }
}

fn goes_back(node: &Node) -> bool {
    matches!(node.op, Op::Goto(_)) || node.op.children().iter().any(goes_back)
}
