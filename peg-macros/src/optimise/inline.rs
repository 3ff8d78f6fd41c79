//! Which procedures are written into their callers, so that a value is built in its consumer's frame.

use crate::ir::{Procedure, Program};

/// The most that one may weigh, with those written into it,
const HEAVIEST: usize = 220;
/// and the most that all its copies may weigh together,
const HEAVIEST_IN_ALL: usize = 1100;
/// unless it is no larger than a call.
const CALL_WEIGHT: usize = 8;

pub fn choose(program: &mut Program) {
    let used = program.used();
    let (mut callers, mut weights) = (vec![0; program.procedures.len()], vec![0; program.procedures.len()]);
    for call in used.iter().flat_map(|id| program.procedures[id.0].calls()) {
        callers[call.procedure.0] += 1;
    }
    // Every cycle has a turn, so leaving the procedures with one out of line ends the recursion.
    let is_candidate = |procedure: &Procedure| {
        !(procedure.explains
            || procedure.is_loop
            || procedure.is_memo
            || procedure.calls().iter().any(|call| call.is_turn))
    };
    for id in program.reachable(used, is_candidate) {
        let procedure = &mut program.procedures[id.0];
        let weight =
            procedure.states[0].weight + procedure.calls().iter().map(|call| weights[call.procedure.0]).sum::<usize>();
        procedure.is_inline =
            weight <= CALL_WEIGHT || (weight <= HEAVIEST && weight * callers[id.0] <= HEAVIEST_IN_ALL);
        if procedure.is_inline {
            weights[id.0] = weight;
        }
    }
}
