//! Where a search need not try: it looks for two rare bytes of what it seeks, and leaps over a run that has failed.

use crate::ir::{Form, Node, Op, Probes, Procedure, ProcedureId, Program};
use crate::sets::{Input, Symbols};

/// How far into a pattern's beginning to look.
const FARTHEST: usize = 32;
/// Each range costs a comparison in every block.
const MOST_RANGES: usize = 4;

/// The two offsets of `prefix` whose bytes are likely the rarest, if there are two to be had.
pub fn probes(prefix: &[Symbols], input: Input) -> Option<Probes> {
    let rarest = |taken: Option<usize>| {
        let offsets = prefix.iter().copied().enumerate().take(FARTHEST);
        let usable =
            offsets.filter(|&(offset, set)| Some(offset) != taken && (1..=MOST_RANGES).contains(&set.ranges().len()));
        // Neighbours tend to come together, and so say less.
        let penalty = |offset: usize| if taken.is_some_and(|taken| taken.abs_diff(offset) == 1) { 2 } else { 1 };
        usable.min_by_key(|&(offset, set)| commonness(set) * penalty(offset))
    };
    let best = rarest(None).filter(|&(_, set)| set.byte_count() < 128)?;
    let inside_characters = if input == Input::Text { Symbols::range(0x80..=0xbf) } else { Symbols::NONE };
    Some(Probes { first: prefix[0] & !inside_characters, pair: [best, rarest(Some(best.0))?] })
}

/// A guess at how often the members occur in prose, logs and source code.
pub fn commonness(set: Symbols) -> usize {
    let weight = |byte: u8| match byte {
        b' ' => 150,
        b'e' | b't' | b'a' | b'o' | b'i' | b'n' | b's' | b'r' => 60,
        b'j' | b'k' | b'q' | b'v' | b'x' | b'z' => 5,
        b'a'..=b'z' => 22,
        b'0'..=b'9' | b'\n' | b'\t' | b'.' | b',' | b'"' | 0 | 0xc2.. => 14,
        _ => 4,
    };
    (0..=255).filter(|&byte| set.contains(byte.into())).map(weight).sum()
}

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
            (Op::Span { .. }, _) => Some(first.clone()),
            (Op::Class(..), Some(run @ Node { op: Op::Span { bytes, at_least_one: false }, .. }))
                if bytes.includes(first.reach.first) =>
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
