//! Looks at the next symbol before calling a rule that mostly matches nothing, such as blanks written by hand.
//!
//! It rests on `FirstSets::first`: elsewhere, a call that cannot fail and leaves nothing behind does nothing.

use crate::ir::{Call, Form, Node, Op, ProcedureId, Program, RunKind};
use crate::sets::Symbols;
use crate::settle::CallKind;
use std::collections::BTreeSet;

/// An `inlined` procedure begins with that look anyway.
pub fn guard_calls(program: &mut Program, inlined: &BTreeSet<ProcedureId>) {
    let is_called = |id: &ProcedureId| program[*id].signature.form == Form::Method && !inlined.contains(id);
    let called = BTreeSet::from_iter(program.used().into_iter().filter(is_called));
    for procedure in program.procedures.iter_mut().filter(|procedure| procedure.run == RunKind::Match) {
        procedure.map_states(|state| guarded(state, &called));
    }
}

fn guarded(node: Node, called: &BTreeSet<ProcedureId>) -> Node {
    let may_idle = |node: &Node| {
        matches!(&node.op, Op::Call(call) if called.contains(&call.procedure) && is_bare(call))
            && !node.first_sets.can_fail()
            && node.first_sets.consuming != Symbols::ALL
            && node.effects.touched.is_empty()
    };
    if may_idle(&node) {
        Op::Choice(vec![
            Node::sequence(vec![Op::Ahead(node.first_sets.consuming).into(), node]),
            Node::sequence(Vec::new()),
        ])
        .into()
    } else if node.descendants().any(may_idle) {
        node.op.map(|child| guarded(child, called)).into()
    } else {
        node
    }
}

fn is_bare(call: &Call) -> bool {
    let is_shared = call.reuses || call.offers.is_some();
    call.results.is_empty() && call.collectors.is_empty() && call.kind != CallKind::Recursive && !is_shared
}
