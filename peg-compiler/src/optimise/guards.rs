//! Turns each [`Op::Guard`] into the test that suits its run, or into nothing.
//!
//! A guard stands where the FIRST sets of what follows would be lost on dispatch: after blanks, and before an operator,
//! whose code begins by going back to its left operand.

use crate::ir::{Node, Op, Program, RunKind};

pub fn resolve(program: &mut Program, is_on: bool) {
    for procedure in &mut program.procedures {
        let run = procedure.run;
        procedure.rewrite(
            |op| matches!(op, Op::Guard(_)),
            |op| match (op, run) {
                (Op::Guard(next), RunKind::Match) if is_on => Op::Ahead(next).into(),
                (Op::Guard(next), RunKind::Explain) if is_on => Op::HorizonGuard(next).into(),
                _ => Node::sequence(Vec::new()),
            },
        );
    }
}
