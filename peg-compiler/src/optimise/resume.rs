//! Which loops of the run that explains may go on from where they had got to when the input last ran out.
//!
//! It rests on the earlier turns having changed nothing but the position, the named groups and one number.

use crate::flow::{Resumption, Step};
use crate::ir::{Node, Op, Statement, Undo, Value, Var};

/// A loop of no more turns than this is simply run again.
pub const FEW_TURNS: u32 = 16;

/// How a loop over `turns` is resumed, if it can be. A function that keeps state has to see every turn.
pub fn resumption(turns: &[Node], keeps_state: bool) -> Option<Resumption> {
    let changes = || turns.iter().flat_map(|turn| &turn.effects.touched);
    let is_built = changes().any(|change| matches!(change, Undo::Collector(_) | Undo::Flag(_) | Undo::Moved(_)));
    if is_built || (keeps_state && turns.iter().any(|turn| turn.effects.acts)) {
        return None;
    }
    let (mut own, mut assigned) = (Vec::new(), Vec::new());
    for node in turns.iter().flat_map(Node::descendants) {
        match &node.op {
            Op::Do(Statement::Let { var, .. }) => own.push(*var),
            Op::Do(Statement::Assign { var, value, .. }) if !var.is_ghost => assigned.push((*var, value)),
            _ => {}
        }
    }
    let mut number: Option<Var> = None;
    for (var, value) in assigned.into_iter().filter(|(var, _)| !own.contains(var)) {
        if !matches!(value, Value::Number(_)) || number.replace(var).is_some_and(|other| other != var) {
            return None;
        }
    }
    Some(Resumption { number, has_groups: changes().any(|change| matches!(change, Undo::Group(_))) })
}

/// `step`, which is the code of `node`, behind a test if it calls the user's code. Once a run is abandoned its loops
/// fail, so it could otherwise call a function with text that no input would give it.
pub fn unless_abandoned(node: &Node, step: Step) -> Step {
    let calls_rust = match &node.op {
        Op::Decide(_) | Op::Try(_) => true,
        Op::Do(statement) => statement.calls_rust(),
        _ => false,
    };
    if calls_rust { Step::Sequence(vec![Step::LeaveIfAbandoned, step]) } else { step }
}
