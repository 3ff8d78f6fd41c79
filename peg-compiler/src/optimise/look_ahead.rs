//! How far ahead a pattern may look, so that `partial` need seldom ask whether a run has looked past the end of its
//! input.
//!
//! Every byte that a run's outcome depends on lies less than [`UNNOTED_LOOK_AHEAD`] bytes past where it ends, or past
//! an offset that it has noted. The position goes back only where a pattern fails or a predicate ends, so only those
//! note it, and only if they may have come far. Where a rule has failed is also the best guess at the place of an
//! error.

use crate::flow::Step;
use crate::ir::{MatchTimeCall, Node, Op, Procedure, ProcedureId};
use crate::sets::{Input, Literal, Symbols};
use pegsmith_runtime::__private::{LONGEST_CHARACTER, UNNOTED_LOOK_AHEAD, numbers::LONGEST_LEB128};
use std::collections::BTreeMap;

/// Any distance beyond [`UNNOTED_LOOK_AHEAD`].
const FAR: usize = UNNOTED_LOOK_AHEAD + 1;

/// How many bytes each of the procedures optimised so far may look at.
#[derive(Default)]
pub struct LookAheads(BTreeMap<ProcedureId, usize>);

impl LookAheads {
    pub fn learn(&mut self, id: ProcedureId, procedure: &Procedure) {
        self.0.insert(id, self.widest(&procedure.states));
    }

    /// The most bytes that the procedure moves past, if those are few.
    pub fn longest(&self, id: ProcedureId) -> Option<usize> {
        self.0.get(&id).copied().filter(|&distance| distance <= UNNOTED_LOOK_AHEAD)
    }

    /// Whether `node` may look at more than [`UNNOTED_LOOK_AHEAD`] bytes.
    pub fn is_far(&self, node: &Node) -> bool {
        self.of(node) > UNNOTED_LOOK_AHEAD
    }

    /// The index of the first of `parts` that may fail more than [`UNNOTED_LOOK_AHEAD`] bytes from where the parts
    /// began.
    pub fn first_to_fail_far(&self, parts: &[Node]) -> Option<usize> {
        let (mut distance, mut has_moved) = (0, false);
        parts.iter().position(|part| {
            distance += self.of(part);
            let fails_far = has_moved && distance > UNNOTED_LOOK_AHEAD && part.first_sets.can_fail();
            has_moved |= !part.first_sets.consuming.is_empty();
            fails_far
        })
    }

    fn widest(&self, nodes: &[Node]) -> usize {
        nodes.iter().map(|node| self.of(node)).max().unwrap_or(0)
    }

    /// The most bytes that `node` looks at or moves past, up to [`FAR`].
    fn of(&self, node: &Node) -> usize {
        let distance = match &node.op {
            Op::Literal(literal) => literal.bytes.len(),
            Op::Class(_, Input::Text) if node.first_sets.consuming.meets(Symbols::HIGH) => LONGEST_CHARACTER,
            Op::Class(..) | Op::Ahead(_) | Op::Guard(_) | Op::HorizonGuard(_) => 1,
            &Op::CountedScan { most, .. } => most as usize,
            Op::Number(format, _) => format.width.unwrap_or(LONGEST_LEB128),
            // A longer run is none of them, whatever follows.
            Op::WordAmong { words, .. } => longest(words) + 1,
            Op::Sequence(parts) => parts.iter().map(|part| self.of(part)).sum(),
            &Op::Repeat { ref body, max: Some(max), .. } => self.of(body).saturating_mul(max as usize),
            Op::Call(call) => self.0.get(&call.procedure).copied().unwrap_or(FAR),
            Op::Decide(MatchTimeCall { numeral: Some(_), .. }) => 0,
            Op::Spaced { .. }
            | Op::SpacedLoop { .. }
            | Op::Scan { .. }
            | Op::ComputedScan { .. }
            | Op::Repeat { max: None, .. }
            | Op::Counted { .. }
            | Op::CachedLoop { .. }
            | Op::External(_)
            | Op::BackReference { .. }
            | Op::Decide(_)
            | Op::Jump { .. }
            | Op::Within { .. }
            | Op::Opaque(_)
            | Op::Goto(_) => FAR,
            Op::Choice(_)
            | Op::Switch { .. }
            | Op::RecoverCall { .. }
            | Op::SkipBlanks { .. }
            | Op::Predicate { .. }
            | Op::Certain(_)
            | Op::Memoised { .. }
            | Op::Expect { .. }
            | Op::Named { .. }
            | Op::Muted(_)
            | Op::Annotated { .. }
            | Op::Scoped { .. }
            | Op::Traced { .. } => self.widest(node.op.children()),
            Op::GiveBack { .. }
            | Op::Do(_)
            | Op::Try(_)
            | Op::HaltIfRefused(_)
            | Op::Test(_)
            | Op::Throw(_)
            | Op::RecoverLabel(_)
            | Op::Unused(_)
            | Op::Receipt { .. }
            | Op::Candidate(_)
            | Op::NotAfter(_)
            | Op::Room(_)
            | Op::Hint(..) => 0,
        };
        distance.min(FAR)
    }

    /// `step`, which is `node`, with a note of how far it looks if it does so without moving there, or fails from
    /// there.
    pub fn noting(&self, node: &Node, step: Step) -> Step {
        let ahead = match &node.op {
            Op::Literal(literal) => literal.bytes.len(),
            Op::Switch { literals, .. } => longest(literals),
            Op::WordAmong { words, .. } => longest(words) + 1,
            &Op::CountedScan { least, .. } => least as usize,
            Op::Repeat { min: 2.., .. } | Op::Counted { .. } if self.is_far(node) => {
                return Step::NotingFailure(vec![step]);
            }
            _ => 0,
        };
        if ahead > UNNOTED_LOOK_AHEAD { Step::Sequence(vec![Step::NoteLookAhead { ahead }, step]) } else { step }
    }
}

/// Notes the position before an operator goes back to its left operand, if a function may refuse that before the
/// position is past the blanks again. Each of the `steps` is one of the `parts`.
pub fn note_going_back(parts: &[Node], steps: &mut [Step]) {
    let may_refuse = parts.iter().any(|part| matches!(part.op, Op::Decide(_) | Op::Try(_)));
    if let Some(index) = parts.iter().position(|part| may_refuse && matches!(part.op, Op::Goto(_))) {
        let goto = std::mem::replace(&mut steps[index], Step::NOTHING);
        steps[index] = Step::Sequence(vec![Step::NoteLookAhead { ahead: 0 }, goto]);
    }
}

fn longest(literals: &[Literal]) -> usize {
    literals.iter().map(|literal| literal.bytes.len()).max().unwrap_or(0)
}
