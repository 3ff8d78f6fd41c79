//! How a pattern begins, which tells a search where it need not try.

use super::probe::Prefix;
use crate::ir::{Form, Node, Op, Probes, Procedure, ProcedureId, Program};
use crate::sets::Input;

/// What is known of the procedures that have been optimised so far.
pub struct Leads {
    prefixes: Vec<Prefix>,
    runs: Vec<Option<Node>>,
    /// A back-reference can tell one start from another.
    has_groups: bool,
}

impl Leads {
    pub fn new(program: &Program) -> Self {
        let count = program.procedures.len();
        Leads { prefixes: vec![Prefix::default(); count], runs: vec![None; count], has_groups: program.group_count > 0 }
    }

    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure) {
        if procedure.signature.form != Form::Loop {
            self.prefixes[id.0] = Prefix::of(&procedure.states[0], &self.prefixes);
            self.runs[id.0] = self.run(&procedure.states[0]);
        }
    }

    pub fn probes(&self, node: &Node, input: Input) -> Option<Probes> {
        Prefix::of(node, &self.prefixes).probes(input)
    }

    /// The run of a class that `node` begins with. From any start inside the run it goes on at the same place, so
    /// after one failure the whole run can be skipped.
    pub fn run(&self, node: &Node) -> Option<Node> {
        let mut steps = node.steps();
        let first = steps.next()?;
        let run = match (&first.op, steps.next()) {
            (Op::Span { .. }, _) => first.clone(),
            (Op::Class(..), Some(run @ Node { op: Op::Span { bytes, at_least_one: false }, .. }))
                if bytes.includes(first.reach.first) =>
            {
                Node::sequence(vec![first.clone(), run.clone()])
            }
            (Op::Call(call), _) => self.runs[call.procedure.0].clone()?,
            _ => return None,
        };
        let depends_on_start = self.has_groups || node.effects.acts || goes_back(node);
        (!depends_on_start).then_some(run)
    }
}

fn goes_back(node: &Node) -> bool {
    matches!(node.op, Op::Goto(_)) || node.op.children().iter().any(goes_back)
}
