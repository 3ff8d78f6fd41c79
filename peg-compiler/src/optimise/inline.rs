//! Which procedures Rust is told to write into their callers, so that a value is built in its consumer's frame.

use crate::flow::Inlining;
use crate::ir::{Form, Op, Procedure, ProcedureId, Program, RunKind};
use std::collections::{BTreeMap, BTreeSet};

/// The most that a procedure may weigh, with those inlined into it.
const HEAVIEST: usize = 220;
/// The most that its copies after the first may weigh together.
const HEAVIEST_COPIES: usize = 900;
/// A procedure that is no larger than a call is always inlined.
const CALL_WEIGHT: usize = 8;

/// In a grammar that `is_large`, copies cost more time to build than they save, unless they spare moving a large value.
pub fn choose(program: &Program, is_large: bool) -> BTreeSet<ProcedureId> {
    let used = program.used();
    let mut callers = vec![0_usize; program.procedures.len()];
    for call in used.iter().flat_map(|&id| program[id].calls()) {
        callers[call.procedure.0] += 1;
    }
    // Leaving the procedures that close a cycle out of line ends the recursion.
    let is_candidate = |procedure: &Procedure| {
        matches!(procedure.signature.form, Form::Method | Form::Closure)
            && (!procedure.run.notes_failures() || (!is_large && is_one_scan(procedure)))
            && !procedure.recurses()
    };
    let mut weights = BTreeMap::new();
    for id in program.reachable(used, is_candidate) {
        let callees: usize = program[id].calls().iter().filter_map(|call| weights.get(&call.procedure)).sum();
        let weight = program[id].states[0].weight + callees;
        let allowance = if is_large && !program[id].may_return_much() { 0 } else { HEAVIEST_COPIES };
        if weight <= CALL_WEIGHT || (weight <= HEAVIEST && weight * callers[id.0].saturating_sub(1) <= allowance) {
            weights.insert(id, weight);
        }
    }
    weights.into_keys().collect()
}

/// What Rust is told of `procedure`, given whether it `is_chosen`.
pub fn hint(procedure: &Procedure, is_chosen: bool, is_large: bool) -> Inlining {
    match procedure.run {
        _ if is_chosen => Inlining::Always,
        RunKind::Match => Inlining::UpToRust,
        RunKind::Explain if is_large => Inlining::Cold,
        RunKind::Explain => Inlining::Never,
    }
}

/// Explaining code is kept small, but the call of a rule like `' '*` costs more than all that the rule does.
fn is_one_scan(procedure: &Procedure) -> bool {
    let mut steps = procedure.states[0].steps();
    let is_scan = steps.next().is_some_and(|step| matches!(step.op, Op::Repeat { skip: Some(_), .. }));
    is_scan && steps.next().is_none() && procedure.states[0].weight <= CALL_WEIGHT
}
