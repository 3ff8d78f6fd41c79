//! The shift-and automaton: a bit for each place in the pattern, all moved on at once by each byte of the path.
//!
//! A step of a plan costs as much as several bytes do here, so this is the quicker on a path that has few bytes for
//! each step.

use super::Step;
use super::spell::{Allowed, Speller};
use super::strands::{Gap, Link, strands};
use crate::{list::List, outline::outline, program::Program};
use alloc::{vec, vec::Vec};
use core::hint::select_unpredictable;

/// A matcher for short paths.
pub struct ShiftAnd {
    /// The longest path on which it is quicker than the steps.
    pub longest: usize,
    /// A path matches if it gets through all the stages of one of these.
    pub strands: List<List<Stage>>,
}

/// As much of a strand as fits a word. Bit 0 is the place that it starts from, and bit `n` is set after `n` links.
pub struct Stage {
    /// For each byte, the links that take it. It covers only ASCII if a link can take a longer character.
    pub takers: List<u64>,
    /// The links with a gap after them.
    pub gaps: u64,
    /// Those whose gap may hold slashes.
    pub deep_gaps: u64,
    /// The links that must start a segment, since they follow a `**/`. The path's end counts as one more link.
    pub segment_starts: u64,
    /// The last link.
    pub goal: u64,
}

/// The start and the path's end have a bit each.
const MOST_LINKS: usize = 62;

/// Steps that [`cost`] less than this are quick on any path.
const FEW_STEPS: usize = 12;

/// What it costs to come to the first step.
const SETTING_OUT: usize = 4;

/// Roughly how many bytes a [`ShiftAnd`] reads in the least time that all of `steps` take.
fn cost(steps: &[Step]) -> usize {
    let of = |step: &Step| match step {
        Step::Trim(..) => 1,
        Step::Prefix(_) | Step::Suffix(_) | Step::Exact(_) | Step::WithinSegment | Step::EndsAtBoundary => 3,
        Step::Infix(_) | Step::AcceptedBy(_) => 5,
        Step::FirstSegment(inner) | Step::LastSegment(inner) => 3 + cost(inner),
        Step::Seek(_, then) | Step::SeekAround(_, _, then) => 5 + cost(then),
        Step::Attempt(ways) => ways.iter().map(|steps| 2 + cost(steps)).sum(),
    };
    steps.iter().map(of).sum()
}

impl ShiftAnd {
    /// The matcher for `program`, if paths of `least_length` or a little more would be slow to go through its `steps`.
    pub(super) fn beside(steps: &[Step], least_length: usize, program: &Program) -> Option<Self> {
        let cost = cost(steps);
        if cost >= FEW_STEPS.max(2 * least_length) { Self::new(program, SETTING_OUT + cost) } else { None }
    }

    /// `None` if there are too many strands, or one cannot be cut into stages.
    #[inline(never)]
    fn new(program: &Program, longest: usize) -> Option<Self> {
        let strands = strands(&outline(program)?, &Speller::new(program))?;
        let strands = strands.iter().map(|strand| stages(strand)).collect::<Option<Vec<_>>>()?;
        Some(ShiftAnd { longest, strands: strands.into() })
    }

    /// Whether `path` matches, unless it is too long or has a character that the tables do not cover.
    #[inline(always)]
    pub fn decide(&self, path: &[u8]) -> Option<bool> {
        if path.len() <= self.longest { self.run(path) } else { None }
    }

    #[inline(never)]
    fn run(&self, path: &[u8]) -> Option<bool> {
        for stages in self.strands.iter() {
            let (last, earlier) = stages.split_last()?;
            if last.may_end(path) && last.matches(earlier.iter().try_fold(path, |rest, stage| stage.skip(rest))?)? {
                return Some(true);
            }
        }
        Some(false)
    }
}

/// Cuts `strand` only where the first arrival leaves the most for the rest: at a `**/`, or at a star before any.
fn stages(mut strand: &[Link]) -> Option<List<Stage>> {
    let mut stages = Vec::new();
    while strand.len() > MOST_LINKS + 1 {
        let links = &strand[..=MOST_LINKS];
        let last_deep = links.iter().rposition(|link| matches!(link.gap, Gap::Segments | Gap::Anything));
        let cut = last_deep.or_else(|| links.iter().rposition(|link| link.gap == Gap::Star)).filter(|&cut| cut > 0)?;
        stages.push(Stage::new(&links[..=cut]));
        strand = &strand[cut..];
    }
    stages.push(Stage::new(strand));
    Some(stages.into())
}

/// How far a path has got in a stage.
struct Progress {
    reached: u64,
    /// The links that may take the next byte, as far as the byte before it tells.
    open: u64,
}

impl Progress {
    /// A stage starts with the path, or after the link before a gap. That link is a slash if the gap is a `**/`.
    const START: Progress = Progress { reached: 1, open: !0 };
}

impl Stage {
    fn new(links: &[Link]) -> Self {
        let is_wide = links.iter().any(|link| link.allowed.is_wide());
        let mut takers = vec![0; if is_wide { 0x80 } else { 0x100 }];
        let (mut gaps, mut deep_gaps, mut segment_starts) = (0, 0, 0);
        for (index, link) in links.iter().enumerate() {
            let bit = 1 << index;
            match link.allowed {
                Allowed::Byte(byte) => takers.get_mut(usize::from(byte)).into_iter().for_each(|links| *links |= bit),
                Allowed::Ascii(mut set) | Allowed::Wide(mut set) => {
                    while set != 0 {
                        takers[set.trailing_zeros() as usize] |= bit;
                        set &= set - 1;
                    }
                }
            }
            gaps |= if link.gap == Gap::Nothing { 0 } else { bit };
            deep_gaps |= if matches!(link.gap, Gap::Segments | Gap::Anything) { bit } else { 0 };
            segment_starts |= if link.gap == Gap::Segments { bit << 1 } else { 0 };
        }
        Stage { takers: takers.into(), gaps, deep_gaps, segment_starts, goal: 1 << (links.len() - 1) }
    }

    #[inline(always)]
    fn advance(&self, progress: Progress, byte: u8) -> Option<Progress> {
        let takers = self.takers.get(usize::from(byte))? & progress.open;
        let staying = select_unpredictable(byte == b'/', self.deep_gaps, self.gaps);
        let open = select_unpredictable(byte == b'/', !0, !self.segment_starts);
        Some(Progress { reached: progress.reached << 1 & takers | progress.reached & staying, open })
    }

    /// What follows the first arrival at the goal. Without one it is nothing, which no later stage matches.
    #[inline(always)]
    fn skip<'p>(&self, path: &'p [u8]) -> Option<&'p [u8]> {
        let (mut progress, mut bytes) = (Progress::START, path.iter());
        while progress.reached & self.goal == 0
            && let Some(&byte) = bytes.next()
        {
            progress = self.advance(progress, byte)?;
        }
        Some(bytes.as_slice())
    }

    /// False only if the last byte of `path` rules out a match.
    #[inline(always)]
    fn may_end(&self, path: &[u8]) -> bool {
        let takers = path.last().and_then(|&byte| self.takers.get(usize::from(byte)));
        takers.is_none_or(|takers| (takers | self.gaps) & self.goal != 0)
    }

    #[inline(always)]
    fn matches(&self, path: &[u8]) -> Option<bool> {
        let end = path.iter().try_fold(Progress::START, |progress, &byte| self.advance(progress, byte))?;
        Some((end.reached & self.goal) << 1 & end.open != 0)
    }
}
