//! How a pattern begins, which tells a search where it need not try.

use crate::ir::{Node, Op, Procedure, ProcedureId, Program};

#[derive(Clone)]
pub enum Lead {
    /// Several bytes, without which the pattern fails before it does anything.
    Literal(Vec<u8>),
    /// A run of a class. From any start inside the run the pattern goes on at the same place, so after one failure
    /// the whole run can be skipped.
    Run(Box<Node>),
}

pub struct Leads {
    procedures: Vec<Option<Lead>>,
    /// A back-reference can tell one start from another.
    has_groups: bool,
}

impl Leads {
    pub fn new(program: &Program) -> Self {
        Leads { procedures: vec![None; program.procedures.len()], has_groups: program.group_count > 0 }
    }

    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure) {
        self.procedures[id.0] = self.of(&procedure.states[0]).filter(|_| !procedure.is_loop);
    }

    pub fn of(&self, node: &Node) -> Option<Lead> {
        let mut steps = node.parts().iter().filter(|part| !matches!(part.op, Op::Do(_)));
        let first = steps.next()?;
        let lead = match (&first.op, steps.next()) {
            (Op::Literal { bytes, any_case: false }, _) if bytes.len() > 1 => Lead::Literal(bytes.clone()),
            (Op::Span { .. }, _) => Lead::Run(Box::new(first.clone())),
            (Op::Class(..), Some(run @ Node { op: Op::Span { bytes, at_least_one: false }, .. }))
                if bytes.includes(first.reach.first) =>
            {
                Lead::Run(Box::new(Node::sequence(vec![first.clone(), run.clone()])))
            }
            (Op::Call(call), _) => self.procedures[call.procedure.0].clone()?,
            _ => return None,
        };
        let depends_on_start = || self.has_groups || node.effects.acts || goes_back(node);
        (matches!(lead, Lead::Literal(_)) || !depends_on_start()).then_some(lead)
    }
}

fn goes_back(node: &Node) -> bool {
    matches!(node.op, Op::Goto(_)) || node.op.children().iter().any(goes_back)
}
