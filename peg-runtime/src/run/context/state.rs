//! The part of a context that effects change.

use super::nesting::Nesting;
use super::window::Window;
use crate::report::failures::Failures;
use crate::report::fault::Fault;
use crate::report::recovered::Recovered;
use crate::run::mode::Mode;
use crate::run::recovery::History;
use alloc::{boxed::Box, vec::Vec};
use core::mem;

/// The horizon of a run that notes no failures.
const NO_HORIZON: usize = usize::MAX;

pub(in crate::run) struct State<'r> {
    pub(in crate::run) mode: Mode<'r>,
    /// The offset before which no failure is noted, so that explaining code may take shortcuts there.
    pub(super) horizon: usize,
    pub(in crate::run) nesting: Nesting,
    pub(super) window: Window,
    /// What has ended the parse. No choice or predicate absorbs it.
    pub(in crate::run) halt: Option<Box<Fault>>,
    /// The errors that the parse has gone on after. Backtracking drops them.
    pub(in crate::run) recovered: Vec<Recovered>,
    /// Whether the run has entered another grammar whose functions keep state. From then on only a `#[memo]`, which
    /// the author has asked for, keeps an attempt that had effects.
    pub(in crate::run) has_met_user_state: bool,
}

/// Where recovery stood at some moment.
#[derive(Clone, Copy)]
pub struct Mark {
    /// How many errors had been recovered from on the path to that moment.
    pub(in crate::run) recovered: usize,
    /// See [`History::has_erred`].
    pub(in crate::run) has_erred: bool,
}

impl Mark {
    /// The start of a run.
    pub const START: Mark = Mark { recovered: 0, has_erred: false };
}

impl<'r> State<'r> {
    #[inline]
    pub(super) fn new() -> Self {
        State {
            mode: Mode::Match,
            horizon: NO_HORIZON,
            nesting: Nesting::NONE,
            window: Window::WHOLE,
            halt: None,
            recovered: Vec::new(),
            has_met_user_state: false,
        }
    }

    /// Changes to the `explaining` mode, which notes the failures from `horizon` on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::run) fn start_explaining(&mut self, explaining: Mode<'r>, horizon: usize) {
        self.mode.start_explaining(explaining);
        self.horizon = horizon;
    }

    /// Undoes [`Self::start_explaining`], and returns its arguments.
    pub(in crate::run) fn stop_explaining(&mut self) -> (Mode<'r>, usize) {
        (self.mode.stop_explaining(), mem::replace(&mut self.horizon, NO_HORIZON))
    }

    /// The same for [`Mode::Explain`], and returns what that has gathered. Each error comes this way, so it builds no mode
    /// only to take it apart.
    #[inline]
    pub(in crate::run) fn finish_explaining(&mut self) -> Box<Failures> {
        self.horizon = NO_HORIZON;
        match mem::take(&mut self.mode) {
            Mode::Explain(failures) => failures,
            Mode::ExplainRecovery(failures, history) => {
                self.mode = Mode::Recover(history);
                failures
            }
            _ => unreachable!("the run does not explain"),
        }
    }

    pub(in crate::run) fn stop(&mut self, fault: Fault) {
        self.halt = Some(Box::new(fault));
    }

    /// Halts the parse with `fault` and returns true, unless a predicate is open.
    pub(in crate::run) fn raise(&mut self, fault: impl FnOnce() -> Fault) -> bool {
        if !self.nesting.is_in_predicate() {
            self.stop(fault());
        }
        !self.nesting.is_in_predicate()
    }

    /// The failures of the run, unless a predicate hides what fails here.
    #[inline]
    pub(in crate::run) fn failures(&mut self) -> Option<&mut Failures> {
        self.mode.failures().filter(|_| !self.nesting.hides_failures())
    }

    /// The history of a run that recovers, unless a predicate is open: nothing recovers in one.
    pub(in crate::run) fn history(&mut self) -> Option<&mut History<'r>> {
        self.mode.history_mut().filter(|_| !self.nesting.is_in_predicate())
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        let has_erred = self.mode.history().is_some_and(History::has_erred);
        Mark { recovered: self.recovered.len(), has_erred }
    }

    /// Readies recovery to repeat what the run has done since `mark`. Unlike backtracking, this goes back to before the
    /// first error, if the mark lies there.
    pub(in crate::run) fn repeat_from(&mut self, mark: Mark) {
        self.recovered.truncate(mark.recovered);
        if let Some(history) = self.mode.history_mut() {
            history.set_erred(mark.has_erred);
        }
    }
}
