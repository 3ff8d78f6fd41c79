//! The fast matcher: steps over bytes that never backtrack. `Glob::new` interprets them; `glob!` writes them as Rust.

mod gate;
mod lower;
mod span;
mod spell;
pub(crate) mod text;
mod word;

use crate::{list::List, program::Program};
pub use gate::Gate;
pub(crate) use lower::lower;
pub use span::Span;
pub use word::{Masked, Probe, Word};

/// A call of the [`Span`] method of the same name. Words are sorted longest first.
#[derive(Clone, Debug)]
pub enum Step {
    /// [`Span::prefix`]
    Prefix(List<Word>),
    /// [`Span::suffix`]
    Suffix(List<Word>),
    /// [`Span::exact`]
    Exact(List<Word>),
    /// [`Span::infix`]
    Infix(List<Word>),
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
    SeekAround(List<Word>, List<Step>),
    /// [`Span::attempt`], on each list until one succeeds. No step follows this one.
    Attempt(List<List<Step>>),
}

/// How to match one pattern quickly.
#[derive(Clone, Debug)]
pub struct Plan {
    /// What most paths fail.
    pub gate: Gate,
    /// What decides about the others.
    pub steps: List<Step>,
}

impl Plan {
    #[inline]
    pub(crate) fn is_match(&self, program: &Program, path: &[u8]) -> bool {
        self.gate.guard(program, path, |span| self.steps.is_empty() || run(&self.steps, span))
    }
}

/// Like [`run`], but spares the call where there is nothing to do.
#[inline(always)]
fn run_any(steps: &[Step], span: &mut Span<'_>) -> bool {
    steps.is_empty() || {
        let mut copy = *span;
        let matched = run(steps, &mut copy);
        span.start = copy.start;
        matched
    }
}

fn run(steps: &[Step], outer: &mut Span<'_>) -> bool {
    let mut span = *outer;
    for step in steps {
        let matched = match step {
            Step::Prefix(words) => span.prefix(&**words),
            Step::Suffix(words) => span.suffix(&**words),
            Step::Exact(words) => span.exact(&**words),
            Step::Infix(words) => span.infix(&**words),
            Step::WithinSegment => span.within_segment(),
            Step::EndsAtBoundary => span.ends_at_boundary(),
            Step::FirstSegment(inner) => span.first_segment(|segment| run_any(inner, segment)),
            Step::LastSegment(inner) => span.last_segment(|segment| run_any(inner, segment)),
            Step::Seek(words, then) => span.seek(&**words, |rest| run_any(then, rest)),
            Step::SeekAround(clues, then) => span.seek_around(&**clues, |rest| run_any(then, rest)),
            Step::Attempt(ways) => ways.iter().any(|steps| span.attempt(|copy| run(steps, copy))),
        };
        if !matched {
            return false;
        }
    }
    outer.start = span.start;
    true
}
