//! What generated code calls around a label that has a recovery rule, and around a call of a `#[recover]` rule.

use super::context::Context;
use super::foresight::Survey;
use super::history::History;
use super::outcome::{Explanation, from_horizon};
use super::retries::Extent;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Label};
use crate::report::recovered::Recovered;
use alloc::{boxed::Box, vec::Vec};

pub(super) enum Recovery<'r> {
    /// The run recovers.
    Mending(Box<History<'r>>),
    /// It looks ahead for one that does.
    Surveying(Box<Survey>),
}

/// A call of a `#[recover]` rule, with all that its outcome depends on.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Attempt {
    pub(super) at: usize,
    site: usize,
    groups: Vec<Extent>,
}

/// A call of a `#[recover]` rule, as it is written.
#[derive(Clone, Copy)]
pub struct CallSite<'a> {
    /// Its address tells this call from all others, in any grammar.
    pub identity: &'static u8,
    /// The groups from outside that the rule refers to.
    pub groups: &'a [Extent],
}

impl CallSite<'_> {
    fn attempt(self, at: usize) -> Attempt {
        Attempt { at, site: core::ptr::from_ref(self.identity).addr(), groups: self.groups.into() }
    }
}

/// What there is to find out about a call that has failed.
#[derive(Clone, Copy)]
pub enum Probe {
    /// Match a terminal that may follow the call.
    Follower,
    /// Make the call again, and note every failure.
    Explain,
}

impl<'r, I: Encoding + ?Sized> Context<'r, I> {
    /// Nothing recovers in a predicate.
    fn history(&mut self) -> Option<&mut History<'r>> {
        match &mut self.recovery {
            Some(Recovery::Mending(history)) if self.peeking == 0 => Some(history),
            _ => None,
        }
    }

    /// Whether a recovery has begun at `at`, so that no call from there recovers as it would otherwise.
    pub(super) fn is_mending(&mut self, at: usize) -> bool {
        self.history().is_some_and(|history| history.is_mending(at))
    }

    /// Records a label and says so, if its recovery rule is to be tried.
    #[cold]
    pub fn recover(&mut self, at: usize, label: &'static Label) -> bool {
        self.events += 1;
        let Some(history) = self.history() else { return false };
        history.add_raised(Fault::Label(at, label));
        self.recovered.push(Recovered::Label { at, label });
        true
    }

    /// Records the label or the refusal that has halted a run that recovers, and returns where that had got to.
    #[cold]
    #[inline(never)]
    pub(super) fn lift_halt(&mut self) -> Option<usize> {
        self.history()?;
        let fault = self.halt.take_if(|fault| !matches!(**fault, Fault::Limit(..)))?;
        let (reach, record) = (fault.extent().end, self.history()?.add_passed(*fault));
        self.recovered.push(record);
        Some(reach)
    }

    /// Whether a call of a `#[recover]` rule needs more than to be made.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        self.recovery.is_some()
    }

    /// Whether this call has been mended before. If so, its pattern is to be matched at once.
    #[cold]
    #[inline(never)]
    pub fn mend_again(&mut self, site: CallSite, at: usize) -> bool {
        let Some(history) = self.history() else { return false };
        history.has_rules = true;
        let is_known = history.has_mended() && history.reopen(site.attempt(at));
        self.events += usize::from(is_known);
        is_known
    }

    /// Whether the pattern is to be matched in place of this call, which has failed or halted. If so, the halt is lifted.
    /// `mark` is from before the call.
    #[cold]
    #[inline(never)]
    pub fn mend(
        &mut self,
        site: CallSite,
        bytes: &[u8],
        at: usize,
        mark: usize,
        mut probe: impl FnMut(&mut Self, usize, Probe) -> Option<usize>,
    ) -> bool {
        self.events += 1;
        let attempt = site.attempt(at);
        if at == bytes.len()
            || self.history().is_none_or(|history| history.is_mending(at) || history.has_abandoned(&attempt))
        {
            return false;
        }
        let Some(fault) = self.diagnose(&attempt, bytes.len(), &mut probe) else { return false };
        // Its record will stand for the errors inside too. One of theirs that was left ahead would hide earlier ones.
        self.rewind(mark);
        self.history().map(|history| history.open(attempt, fault)).is_some()
    }

    /// The error of a call, unless it is not to be mended.
    fn diagnose(
        &mut self,
        attempt: &Attempt,
        input_length: usize,
        probe: &mut dyn FnMut(&mut Self, usize, Probe) -> Option<usize>,
    ) -> Option<Fault> {
        let (at, raised) = (attempt.at, self.halt.take());
        let fault = match raised.as_deref() {
            Some(fault) => fault.clone(),
            None if self.history()?.is_harmless(attempt) => return None,
            None => self.explain_call(at, input_length, probe)?,
        };
        if let Fault::Limit(..) = fault {
            self.stop(fault);
            return None;
        }
        if fault.extent() == (at..at) {
            self.begin_peek();
            let is_followed = probe(self, at, Probe::Follower).is_some_and(|end| end > at);
            self.end_peek();
            if is_followed || self.halted() {
                self.halt = self.halt.take().or(raised);
                return None;
            }
        }
        let stack = self.stack;
        (raised.is_some() || self.history()?.is_error(attempt, stack)).then_some(fault)
    }

    /// The farthest failure of the call at `at`, with the recoveries inside it made again.
    fn explain_call(
        &mut self,
        at: usize,
        input_length: usize,
        probe: &mut dyn FnMut(&mut Self, usize, Probe) -> Option<usize>,
    ) -> Option<Fault> {
        let (mark, open) = (self.mark(), self.history()?.open_count());
        // A call that begins before an earlier error mostly runs into that again, down attempts that are known to fail
        // and so say nothing of how far they get.
        let guess = self.history()?.farthest_error().max(self.horizon);
        let run = |horizon| {
            (self.horizon, self.failures) = (horizon, Some(Failures::new(at, input_length)));
            probe(self, at, Probe::Explain);
            self.close_all();
            self.history().into_iter().for_each(|history| history.close_down_to(open));
            self.rewind(mark);
            Explanation::take(self)
        };
        let explanation = from_horizon(guess, at, run, |explanation| explanation.reach);
        // The parse goes on from here, and may fail short of this error.
        self.horizon = 0;
        Some(explanation.fault)
    }

    /// Closes a recovery whose pattern has matched. `mark` is from before the call.
    #[cold]
    #[inline(never)]
    pub fn mended(&mut self, mark: usize) {
        if let Some(record) = self.history().and_then(History::close) {
            self.recovered.insert(mark, record);
        }
    }

    /// Closes a recovery whose pattern has failed, and leaves things as the call did. `mark` is from before the call.
    #[cold]
    #[inline(never)]
    pub fn not_mended(&mut self, mark: usize) {
        if !matches!(self.halt.as_deref(), Some(Fault::Limit(..))) {
            self.halt = self.history().and_then(History::abandon);
            self.rewind(mark);
        }
    }

    /// Notes that a call of a `#[recover]` rule has failed, in a run that notes failures.
    #[inline(never)]
    pub fn pass_recovery(&mut self, site: CallSite, at: usize) {
        if self.peeking > 0 || self.halted() {
            // Outside a predicate the same call may recover, so there it cannot take this one's outcome.
            self.events += usize::from(self.is_recovering());
            return;
        }
        if let (Some(Recovery::Surveying(survey)), Some(failures)) = (&mut self.recovery, &self.failures) {
            survey.note_failure(site.attempt(at), failures.reach().max(at));
        }
        #[cfg(feature = "trace")]
        if let Some(trace) = &mut self.trace {
            trace.pass_recovery(at);
        }
    }

    /// Notes that a `->?` has been passed and not run.
    pub(super) fn pass_fallible(&mut self, keeps_state: bool) {
        if let Some(Recovery::Surveying(survey)) = &mut self.recovery {
            survey.note_fallible(keeps_state);
        }
    }
}
