//! The state of one run of a parser.
//!
//! Whatever an attempt does besides returning its outcome is an *effect*. A cache has to know of each (see
//! `record.rs`), so the [`State`] is private to this module, and [`Context::effect`], the one way to change it from
//! outside, counts.
//!
//! The methods here that change the state without counting are those that no cache needs to repeat: opening and closing
//! in pairs (`nesting.rs`, `window.rs`), undoing ([`Context::rewind`]), and telling an observer of what can never be undone.

mod lazy_drop;
mod nesting;
mod record;
mod state;
mod window;

pub(crate) use lazy_drop::LazyDrop;
pub(super) use nesting::Nesting;
pub use nesting::OpenRules;
pub use record::{AttemptStart, Record};
pub use state::Mark;
pub(super) use state::State;
pub use window::Window;

use self::record::EffectCount;
use super::look_ahead::LookAhead;
use super::mode::Mode;
use super::recovery::{History, KnownArguments};
use super::stack::Stack;
use super::watch::Watch;
use crate::input::Encoding;
use crate::report::fault::{Fault, Label, Limit};
use crate::report::recovered::Recovered;
use crate::report::refusal::Refusal;
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use crate::scan::stops::Stops;
use crate::stored::Stored;
use crate::values::substitution::SpareDraft;
use crate::values::table::Pool;

/// What every generated function is handed. Nothing here allocates until it is used.
pub struct Context<'r, I: Encoding + ?Sized> {
    state: State<'r>,
    effects: EffectCount,
    pub(super) stack: Stack,
    /// How far the fast code has looked.
    pub look_ahead: LookAhead,
    /// What the scans of strings share.
    pub stops: Stops,
    /// The buffers that tables share.
    pub pool: Pool,
    /// The buffer that substitutions share.
    pub spare_draft: SpareDraft<I>,
}

impl<'r, I: Encoding + ?Sized> Context<'r, I> {
    /// For a run in [`Mode::Match`].
    #[inline]
    pub(crate) fn new(max_stack: usize) -> Self {
        Context {
            state: State::new(),
            effects: EffectCount::ZERO,
            stack: Stack::new(max_stack),
            look_ahead: LookAhead::NONE,
            stops: Stops::NONE,
            pool: Pool::default(),
            spare_draft: SpareDraft::NONE,
        }
    }

    /// For a run that another starts, and that gets only what is left of that one's `stack`.
    pub(super) fn within(stack: Stack) -> Self {
        Context { stack, ..Context::new(0) }
    }

    /// The outcome of `run` in a new context.
    #[inline(always)]
    pub(crate) fn scoped<T>(max_stack: usize, run: impl FnOnce(&mut Self) -> T) -> T {
        run(&mut LazyDrop::new(max_stack).0)
    }

    /// Counts an effect, and returns the state to have it on.
    ///
    /// Code that leaves an effect out because of its circumstances, as a label does in a predicate, calls this too:
    /// elsewhere the same attempt would do more.
    #[inline]
    pub(super) fn effect(&mut self) -> &mut State<'r> {
        self.effects.add_one();
        &mut self.state
    }

    /// Ends the run.
    pub(super) fn into_state(self) -> State<'r> {
        self.state
    }

    /// The offset before which no failure is noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn horizon(&self) -> usize {
        self.state.horizon
    }

    /// Whether the run has entered another grammar whose functions keep state.
    #[inline]
    pub(super) fn has_met_user_state(&self) -> bool {
        self.state.has_met_user_state
    }

    /// See [`Mode::known_refusal`].
    #[inline]
    pub(super) fn known_refusal(&self) -> Option<&Refusal> {
        self.state.mode.known_refusal()
    }
}

/// Halting.
impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Whether the parse must end without trying anything else.
    #[inline]
    pub fn halted(&self) -> bool {
        self.state.halt.is_some()
    }

    /// What has halted the parse.
    #[inline]
    pub(super) fn halt(&self) -> Option<&Fault> {
        self.state.halt.as_deref()
    }

    /// Halts the parse for nesting too deep.
    #[inline]
    pub fn too_deep(&mut self, at: usize) {
        self.pass_limit(at, Limit::Depth);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn pass_limit(&mut self, at: usize, limit: Limit) {
        self.effect().stop(Fault::Limit(at, limit));
    }

    /// Halts the parse with a label and returns true. In a predicate a label is a plain failure, so there it does
    /// neither.
    #[cold]
    #[inline(never)]
    pub fn throw(&mut self, at: usize, label: &Stored<Label>) -> bool {
        let limit = self.window().end();
        self.effect().raise(|| Fault::Label(at, label.clone(), limit))
    }
}

/// Recovery.
impl<'r, I: Encoding + ?Sized> Context<'r, I> {
    /// Whether the runtime has to hear of each call of a `#[recover]` rule.
    #[inline]
    pub fn is_recovering(&self) -> bool {
        self.state.mode.is_recovering()
    }

    #[inline]
    pub(super) fn history(&self) -> Option<&History<'r>> {
        self.state.mode.history()
    }

    pub(super) fn known_arguments(&self) -> Option<&KnownArguments> {
        match &self.state.mode {
            Mode::PlainParse(_, log) => Some(&log.arguments),
            mode => mode.history().map(|history| &history.arguments),
        }
    }

    /// The errors that the parse has gone on after, on its present path.
    #[inline]
    pub(super) fn recovered(&self) -> &[Recovered] {
        &self.state.recovered
    }

    /// Where recovery stands, for [`Self::rewind`].
    #[inline]
    pub fn mark(&self) -> Mark {
        self.state.mark()
    }

    /// Forgets the errors recovered from since `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: Mark) {
        self.state.recovered.truncate(mark.recovered);
    }
}

/// Observers. They change no outcome, and backtracking takes nothing back from them.
impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Notes that the outcome of the run may change with more input, unless it has looked only past a window.
    #[inline]
    pub(super) fn look_past_end(&mut self) {
        if self.window().end().is_some() {
            return;
        }
        self.look_ahead.note(usize::MAX, 0);
        if let Some(watch) = self.watch() {
            watch.has_looked_past_end = true;
        } else if let Some(failures) = self.state.mode.failures() {
            failures.looked_past_end = true;
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn watch(&mut self) -> Option<&mut Watch> {
        if let Mode::Watch(watch) = &mut self.state.mode { Some(watch) } else { None }
    }

    /// Whether a watch has seen a look past the end, and so has nothing more to find out.
    #[inline]
    pub fn is_abandoned(&self) -> bool {
        matches!(&self.state.mode, Mode::Watch(watch) if watch.has_looked_past_end)
    }

    #[cfg(feature = "trace")]
    pub(super) fn trace(&mut self) -> Option<&mut Trace> {
        if let Mode::Trace(trace) = &mut self.state.mode { Some(trace) } else { None }
    }
}
