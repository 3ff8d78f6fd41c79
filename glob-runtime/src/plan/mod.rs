//! The fast matcher: steps over bytes that never backtrack. `Glob::new` interprets them; `glob!` writes them as Rust.

mod characters;
mod clues;
mod factor;
mod gate;
mod lower;
mod prefilter;
mod route;
mod shift;
mod span;
mod spell;
mod strands;
pub(crate) mod text;
mod wide;
mod word;

use crate::{extended::Dfa, list::List};
pub use characters::Characters;
use core::mem::replace;
pub use gate::{Alternatives, Gate};
pub(crate) use lower::lower;
pub use prefilter::Prefilter;
pub use shift::{ShiftAnd, Stage};
pub use span::Span;
use text::Text;
pub use wide::Wide;
pub use word::{Masked, Probe, Word};

/// A call of the [`Span`] method of the same name. Words are sorted longest first.
#[derive(PartialEq)]
pub enum Step {
    /// [`Span::prefix`]
    Prefix(List<Word>),
    /// [`Span::suffix`]
    Suffix(List<Word>),
    /// [`Span::trim`]
    Trim(usize, usize),
    /// [`Span::exact`]
    Exact(List<Word>),
    /// [`Span::infix`]
    Infix(List<Word>),
    /// [`Span::accepted_by`]. The list has one item, which would make every step larger.
    AcceptedBy(List<Dfa>),
    /// [`Span::within_segment`]
    WithinSegment,
    /// [`Span::ends_at_boundary`]
    EndsAtBoundary,
    /// [`Span::first_segment`]
    FirstSegment(List<Step>),
    /// [`Span::last_segment`]
    LastSegment(List<Step>),
    /// [`Span::seek`]
    Seek(List<Word>, List<Step>),
    /// [`Span::seek_around`]
    SeekAround(List<Word>, usize, List<Step>),
    /// [`Span::attempt`], on each list until one succeeds. No step follows this one.
    Attempt(List<List<Step>>),
}

/// How to match one pattern quickly.
pub struct Plan {
    /// What most paths fail.
    pub gate: Gate,
    /// What decides about the others.
    pub steps: List<Step>,
    /// What stands in for many steps on a short path.
    pub short: Option<ShiftAnd>,
}

impl Plan {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn is_match(&self, path: &[u8]) -> bool {
        if self.steps.is_empty() {
            return self.gate.admits(path);
        }
        self.gate.admits(path) && self.interpret(path)
    }

    #[inline(never)]
    fn interpret(&self, path: &[u8]) -> bool {
        if let Some(verdict) = self.short.as_ref().and_then(|short| short.decide(path)) {
            return verdict;
        }
        Span::whole(path, |span| run(&self.steps, span))
    }
}

/// Runs `steps` in a call of their own, which takes the span in registers.
#[cfg_attr(not(debug_assertions), inline(always))]
fn call(steps: &[Step], span: &mut Span<'_>) -> bool {
    #[inline(never)]
    fn outlined(steps: &[Step], text: Text<'_>, start: usize, end: usize) -> Option<usize> {
        let mut span = Span { text, start, end };
        run(steps, &mut span).then_some(span.start)
    }
    steps.is_empty() || outlined(steps, span.text, span.start, span.end).map(|start| span.start = start).is_some()
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn run<'t>(steps: &[Step], span: &mut Span<'t>) -> bool {
    let mut steps = steps.iter();
    // While a segment's steps run: the steps after them, and what is left for those. This spares a call.
    let mut outer = None;
    loop {
        let Some(step) = steps.next() else {
            let Some(resumed) = outer.take() else { return true };
            (steps, *span) = resumed;
            continue;
        };
        let matched = match step {
            Step::Prefix(words) => span.prefix(&**words),
            Step::Suffix(words) => span.suffix(&**words),
            Step::Trim(start, end) => span.trim(*start, *end),
            Step::Exact(words) => span.exact(&**words),
            Step::Infix(words) => span.infix(&**words),
            Step::AcceptedBy(dfa) => span.accepted_by(&dfa[0]),
            Step::WithinSegment => span.within_segment(),
            Step::EndsAtBoundary => span.ends_at_boundary(),
            Step::FirstSegment(inner) | Step::LastSegment(inner) => {
                let mut segment = *span;
                let keep = |found: &mut Span<'t>| {
                    segment = *found;
                    true
                };
                let found =
                    if let Step::FirstSegment(_) = step { span.first_segment(keep) } else { span.last_segment(keep) };
                outer = Some((replace(&mut steps, inner.iter()), replace(span, segment)));
                found
            }
            Step::Seek(words, then) => span.seek(&**words, |rest| call(then, rest)),
            Step::SeekAround(clues, depth, then) => span.seek_around(&**clues, *depth, |rest| call(then, rest)),
            Step::Attempt(ways) => ways.iter().any(|steps| span.attempt(|copy| call(steps, copy))),
        };
        if !matched {
            return false;
        }
    }
}
