//! Where a search need not try: it looks for rare bytes of what it seeks, and passes over a run that has failed.

use super::leap::{self, FARTHEST};
use super::needle::{Needed, beginnings, needed};
use super::rarity::{redundancy, share};
use super::{lookahead, sieve::Sieve};
use crate::flow::{Finder, Needle, Scan};
use crate::ir::{Form, Node, Op, Probes, Procedure, ProcedureId, Program};
use crate::opening::Path;
use crate::sets::{Input, Symbols};

/// Each range costs a comparison in every block.
const MOST_RANGES: usize = 4;
/// Bytes more common than this are not worth looking for inside a match.
const MOST_COMMON: f64 = 0.03;

/// The two offsets of `prefix` whose bytes are likely the rarest, if there are two to be had.
pub fn probes(prefix: &[Symbols], input: Input) -> Option<Probes> {
    let rarest = |taken: &[usize]| {
        let offsets = prefix.iter().copied().enumerate().take(FARTHEST);
        let usable =
            offsets.filter(|(offset, set)| !taken.contains(offset) && (1..=MOST_RANGES).contains(&set.ranges().len()));
        let passing = |&(offset, set): &(usize, Symbols)| share(set) * redundancy(offset, taken);
        usable.min_by(|a, b| passing(a).total_cmp(&passing(b)))
    };
    let best = rarest(&[]).filter(|&(_, set)| !lookahead::is_broad(set))?;
    Some(Probes { first: prefix[0] & !input.inside_units(), pair: [best, rarest(&[best.0])?] })
}

/// What moves on to where a rule may begin, given its `sieve`, its `prefix`, and the bytes at which it is `hopeless`.
pub fn to_beginning(sieve: &Sieve, prefix: &[Symbols], hopeless: Symbols, input: Input) -> Finder {
    // A sieve keeps alternatives apart, but a prefix sees through recursion.
    let leap = leap::to(&beginnings(&sieve.body), input)
        .or_else(|| leap::to(&[Path { bytes: prefix.into(), is_whole: false }], input));
    // A leap may end inside a character.
    let passed = if leap.is_some() { hopeless | input.inside_units() } else { hopeless };
    Finder { leap, scan: probes(prefix, input).map(|probes| Scan::Seek(Box::new(probes))).or(lookahead::over(passed)) }
}

/// What every match holds after its start, if that is better to look for.
pub fn needle(sieve: &Sieve, input: Input) -> Option<Needle> {
    let Needed { paths, before } = Some(needed(&sieve.body)).filter(|needed| !needed.before.is_empty())?;
    let (leap, bytes) = (leap::to(&paths, input), Path::widest(&paths)?.bytes);
    let first = *bytes.first()? & !input.inside_units();
    let scan = match probes(&bytes, input) {
        Some(probes) => Some(Scan::Seek(Box::new(probes))),
        None if leap.is_some() || share(first) <= MOST_COMMON => lookahead::over(!(first | Symbols::END)),
        None => return None,
    };
    // Going back must end at the start of a character.
    let before = if input == Input::Text && before.meets(Symbols::HIGH) { before | Symbols::HIGH } else { before };
    Some(Needle { finder: Finder { leap, scan }, before })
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
