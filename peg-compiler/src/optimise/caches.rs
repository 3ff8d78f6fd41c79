//! Which ways into a grammar put nothing in its caches, so that a short input need not pay for dropping them.

use crate::graph::Graph;
use crate::ir::{Form, Op, Procedure, ProcedureId, Program};
use std::collections::BTreeSet;

/// The procedures that may put something in a cache, themselves or through others.
pub fn filling(program: &Program) -> BTreeSet<ProcedureId> {
    let procedures = &program.procedures;
    let graph: Graph = procedures.iter().map(|caller| caller.callees().map(|id| id.0).collect()).collect();
    let direct = (0..procedures.len()).filter(|&index| fills(&procedures[index]));
    graph.reversed().search(direct).postorder.into_iter().map(ProcedureId).collect()
}

fn fills(procedure: &Procedure) -> bool {
    procedure.signature.form == Form::Memo
        || procedure.ops().any(|op| matches!(op, Op::Memoised { .. }))
        || procedure.calls().iter().any(|call| call.offers.is_some())
}
