//! The kinds of run, each with the state that only it needs.

use super::recovery::{History, PlainParseLog};
use super::watch::Watch;
use crate::report::failures::Failures;
use crate::report::refusal::Refusal;
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use alloc::boxed::Box;
use core::mem;

/// What a run is for.
///
/// A rule is compiled twice. `Match` and `Recover` run its *fast code*, [`build`] or [`check`]. The others run its
/// *explaining code*, [`explain`], which reports each failure from the horizon on.
///
/// [`build`]: super::rule::Start::build
/// [`check`]: super::rule::Start::check
/// [`explain`]: super::rule::Start::explain
// In this order, each question that generated code asks of the mode is one test of a range.
#[derive(Default)]
pub(super) enum Mode<'r> {
    /// Matches, and nothing else: the first run of `parse`, `validate`, `find` and the like.
    #[default]
    Match,
    /// Finds out whether the grammar looks past the end of the input: for `partial` and streams.
    Watch(&'r mut Watch),
    /// Lists every rule that is tried: `trace`.
    #[cfg(feature = "trace")]
    Trace(Box<Trace>),
    /// Repeats a `Match` run that has failed, to gather what its error will say.
    Explain(Box<Failures>),
    /// Finds out, for a `Recover` run, how the parse fails without recovery.
    PlainParse(Box<Failures>, Box<PlainParseLog>),
    /// Repeats a `Recover` run that has failed, or one call in it, with the recoveries that the history holds.
    ExplainRecovery(Box<Failures>, Box<History<'r>>),
    /// Matches, and recovers from errors: `parse_recovering`.
    Recover(Box<History<'r>>),
}

impl<'r> Mode<'r> {
    #[inline]
    pub(super) fn failures(&mut self) -> Option<&mut Failures> {
        match self {
            Mode::Explain(failures) | Mode::ExplainRecovery(failures, _) | Mode::PlainParse(failures, _) => {
                Some(failures)
            }
            _ => None,
        }
    }

    #[inline]
    pub(super) fn history(&self) -> Option<&History<'r>> {
        match self {
            Mode::Recover(history) | Mode::ExplainRecovery(_, history) => Some(history),
            _ => None,
        }
    }

    pub(super) fn history_mut(&mut self) -> Option<&mut History<'r>> {
        match self {
            Mode::Recover(history) | Mode::ExplainRecovery(_, history) => Some(history),
            _ => None,
        }
    }

    /// Whether the run is a part of `parse_recovering` in which the calls of `#[recover]` rules matter.
    #[inline]
    pub(super) fn is_recovering(&self) -> bool {
        matches!(self, Mode::Recover(_) | Mode::ExplainRecovery(..) | Mode::PlainParse(..))
    }

    /// The refusal of a `->?` that ended the run which this one repeats.
    #[inline]
    pub(super) fn known_refusal(&self) -> Option<&Refusal> {
        match self {
            Mode::Explain(failures) | Mode::ExplainRecovery(failures, _) => failures.refused.as_ref(),
            Mode::Watch(watch) => watch.refused.as_ref(),
            _ => None,
        }
    }

    /// Takes [`Self::known_refusal`] away.
    pub(super) fn take_refusal(&mut self) -> Option<Refusal> {
        match self {
            Mode::Watch(watch) => watch.refused.take(),
            _ => self.failures()?.refused.take(),
        }
    }

    /// Goes from `Match` or `Recover` to the `explaining` mode. A history stays in place.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn start_explaining(&mut self, explaining: Mode<'r>) {
        *self = match (mem::take(self), explaining) {
            (Mode::Recover(history), Mode::Explain(failures)) => Mode::ExplainRecovery(failures, history),
            (recover @ Mode::Recover(_), _) => recover,
            (_, explaining) => explaining,
        };
    }

    /// Undoes [`Self::start_explaining`], and returns the mode that was given to it.
    pub(super) fn stop_explaining(&mut self) -> Mode<'r> {
        let (matching, explaining) = match mem::take(self) {
            Mode::ExplainRecovery(failures, history) => (Mode::Recover(history), Mode::Explain(failures)),
            recover @ Mode::Recover(_) => (recover, Mode::Match),
            explaining => (Mode::Match, explaining),
        };
        *self = matching;
        explaining
    }
}
