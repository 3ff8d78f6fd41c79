//! The record of what an attempt did, with which a cache answers in place of making the attempt again.
//!
//! An *attempt* is any pattern tried at one offset. The `#[memo]` cache, the failure memo and the shared results each
//! keep its outcome under a key of their own, and beside that a [`Record`].
//!
//! **The invariant: no run can tell a cached attempt from one that is made again.** It holds because:
//!
//! 1. An attempt's outcome and effects depend only on its key and its [`Circumstances`].
//! 2. Every effect is counted, and so is every effect that the circumstances have suppressed: see [`Context::effect`].
//!    So an attempt with no count does the same in any circumstances, and its record is empty.
//! 3. Any other record is used only in the circumstances in which it was made, and replaying it repeats each effect
//!    that backtracking or the end of a scope can take back. Other effects are still in force from the first time.
//! 4. An attempt that halts the parse, or meets the first error, changes what comes after it, and gets no record.
//!
//! A new kind of effect needs a field in [`Effects`], and a new thing that effects depend on needs one in
//! [`Circumstances`]. No cache has to change.

use super::{Context, Mark, State};
use crate::input::Encoding;
use crate::report::failures::ScopeFailures;
use crate::report::recovered::Recovered;
use crate::run::recovery::History;
use alloc::boxed::Box;

/// How many effects a run has had. An attempt has had none if this is the same before and after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct EffectCount(usize);

impl EffectCount {
    pub(super) const ZERO: EffectCount = EffectCount(0);

    #[inline]
    pub(super) fn add_one(&mut self) {
        self.0 = self.0.wrapping_add(1);
    }
}

/// The state of a run at the start of an attempt that is to be recorded.
#[derive(Clone, Copy)]
pub struct AttemptStart {
    effects: EffectCount,
    mark: Mark,
}

/// What an attempt did besides returning its outcome. Most do nothing, and their record allocates nothing.
pub struct Record(Option<Box<Effects>>);

struct Effects {
    circumstances: Circumstances,
    failures: Option<ScopeFailures>,
    recovered: Box<[Recovered]>,
}

/// All that an attempt depends on, besides its key.
#[derive(Clone, Copy)]
struct Circumstances {
    /// A label is then a plain failure, and nothing recovers.
    is_in_predicate: bool,
    hides_failures: bool,
    is_muted: bool,
    /// Each failure of a `#[recover]` rule is then an error.
    has_erred: bool,
    /// Where the innermost running pattern of a `#[recover]` began. No call at that offset recovers.
    recovery_start: Option<usize>,
}

impl Circumstances {
    #[inline]
    fn of(State { nesting, mode, .. }: &State) -> Circumstances {
        let history = mode.history().filter(|_| !nesting.is_in_predicate());
        Circumstances {
            is_in_predicate: nesting.is_in_predicate(),
            hides_failures: nesting.hides_failures(),
            is_muted: nesting.is_muted(),
            has_erred: history.is_some_and(History::has_erred),
            recovery_start: history.and_then(History::recovery_start),
        }
    }

    /// What an attempt at `at` can tell of them.
    #[inline]
    fn seen_from(self, at: usize) -> [bool; 5] {
        let Circumstances { is_in_predicate, hides_failures, is_muted, has_erred, recovery_start } = self;
        [is_in_predicate, hides_failures, is_muted, has_erred, recovery_start == Some(at)]
    }
}

impl Record {
    /// That of an attempt with no effects.
    pub(in crate::run) const EMPTY: Record = Record(None);

    #[inline]
    pub(in crate::run) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Whether the attempt, which began at `at`, would do the same now.
    #[inline]
    pub(in crate::run) fn is_valid<I: Encoding + ?Sized>(&self, cx: &Context<I>, at: usize) -> bool {
        self.0.as_ref().is_none_or(|effects| effects.are_valid(&cx.state, at))
    }

    /// Repeats the effects of the attempt.
    #[inline]
    pub(in crate::run) fn replay<I: Encoding + ?Sized>(&self, cx: &mut Context<I>) {
        if let Some(watch) = cx.watch() {
            watch.lose_step();
        }
        if let Some(effects) = &self.0 {
            effects.replay(cx.effect());
        }
    }
}

impl Effects {
    fn are_valid(&self, state: &State, at: usize) -> bool {
        self.circumstances.seen_from(at) == Circumstances::of(state).seen_from(at)
    }

    fn replay(&self, state: &mut State) {
        if let Some((failures, own)) = state.failures().zip(self.failures.as_ref()) {
            failures.replay(own);
        }
        if let Some(history) = state.mode.history() {
            state.recovered.extend(self.recovered.iter().map(|error| history.repeated(error)));
        }
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// For fast code, which shares only the calls that have no effects and so needs no record.
    #[inline]
    pub fn effect_count(&self) -> EffectCount {
        self.effects
    }

    /// Begins an attempt whose effects are to be recorded.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn begin_attempt(&mut self) -> AttemptStart {
        self.open_scope();
        AttemptStart { effects: self.effects, mark: self.mark() }
    }

    /// Ends the attempt, and returns its record if it can have one.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::run) fn end_attempt(&mut self, AttemptStart { effects, mark }: AttemptStart) -> Option<Record> {
        if self.effects != effects {
            return self.end_attempt_with_effects(mark);
        }
        self.merge_scope();
        Some(Record::EMPTY)
    }

    #[cold]
    #[inline(never)]
    fn end_attempt_with_effects(&mut self, start: Mark) -> Option<Record> {
        let record = self.record_since(start);
        // A halt leaves the scopes inside this one open too. What catches the halt closes them all.
        if !self.halted() {
            self.merge_scope();
        }
        record
    }

    /// The record of an attempt that began at `start` and has the innermost scope to itself. It is taken to have had
    /// effects.
    pub(in crate::run) fn record_since(&mut self, start: Mark) -> Option<Record> {
        if self.halted() || self.mark().has_erred != start.has_erred {
            return None;
        }
        Some(Record(Some(Box::new(Effects {
            circumstances: Circumstances::of(&self.state),
            failures: self.state.failures().and_then(|failures| failures.innermost().cloned()),
            recovered: self.state.recovered[start.recovered..].into(),
        }))))
    }
}
