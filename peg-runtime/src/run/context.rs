//! The state of one run of a parser.

use super::recovery::Recovery;
use super::stack::Stack;
use super::watch::Watch;
use crate::compat::cold_path;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Label, Limit};
use crate::report::recovered::Recovered;
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use crate::values::substitution::SpareDraft;
use crate::values::table::Pool;
use alloc::{boxed::Box, vec::Vec};
use core::mem::ManuallyDrop;

/// What every generated function is handed. Nothing here allocates until it is used.
pub struct Context<'r, I: Encoding + ?Sized> {
    pub(super) stack: Stack,
    /// What has ended the parse. No choice or predicate absorbs it.
    pub(super) halt: Option<Box<Fault>>,
    /// How many predicates are open.
    pub(super) peeking: u32,
    /// How many of those are a `&` whose failures are noted.
    pub(super) expecting: u32,
    /// How many rules with a `#[label]` are open.
    pub(super) muted: u32,
    /// Present only under `parse_recovering`, and in the run that looks ahead for it.
    pub(super) recovery: Option<Recovery<'r>>,
    pub(super) recovered: Vec<Recovered>,
    /// How often something has happened that a second try at the same place would have to repeat: a failure that was
    /// noted, a label, a recovery.
    pub events: usize,
    /// Whether it has entered another grammar whose functions keep state. No work is shared from then on.
    pub(super) has_met_state: bool,
    /// The first run's guess at where its error lies. The run that words it notes no failure before this.
    pub(super) horizon: usize,
    /// How far the first run has looked, where that is beyond the horizon.
    pub(super) farthest_look: usize,
    /// Present only in a run that asks whether the grammar looks past the end. Its horizon is that end.
    pub(super) watch: Option<&'r mut Watch>,
    /// Present only once the first run has failed.
    pub(crate) failures: Option<Box<Failures>>,
    #[cfg(feature = "trace")]
    pub(crate) trace: Option<Trace>,
    /// The buffers that tables share.
    pub pool: Pool,
    /// The buffer that substitutions share.
    pub spare_draft: SpareDraft<I>,
}

/// The buffers of a context, kept from one match to the next. A context itself is tied to one thread and one stack.
pub(crate) struct Buffers<I: Encoding + ?Sized> {
    pool: Pool,
    spare_draft: SpareDraft<I>,
}

impl<I: Encoding + ?Sized> Buffers<I> {
    pub(crate) fn new() -> Self {
        Buffers { pool: Pool::default(), spare_draft: SpareDraft::NONE }
    }

    /// Makes `run` with these in `cx`.
    #[inline(always)]
    pub(crate) fn lend<'r, T>(&mut self, cx: &mut Context<'r, I>, run: impl FnOnce(&mut Context<'r, I>) -> T) -> T {
        self.swap(cx);
        let outcome = run(cx);
        self.swap(cx);
        outcome
    }

    #[inline(always)]
    fn swap(&mut self, cx: &mut Context<I>) {
        core::mem::swap(&mut self.pool, &mut cx.pool);
        core::mem::swap(&mut self.spare_draft, &mut cx.spare_draft);
    }
}

/// A context that is dropped only if it has something to free. Mostly it has not, and a short input would feel the
/// cost of a call to find that out.
pub(crate) struct Served<'r, I: Encoding + ?Sized>(pub(crate) ManuallyDrop<Context<'r, I>>);

impl<I: Encoding + ?Sized> Served<'_, I> {
    #[inline(always)]
    pub(crate) fn new(max_stack: usize) -> Self {
        Served(ManuallyDrop::new(Context::new(max_stack)))
    }
}

impl<I: Encoding + ?Sized> Drop for Served<'_, I> {
    #[inline(always)]
    fn drop(&mut self) {
        // Every field is named, so that a new one cannot leak unnoticed.
        let Context {
            halt,
            recovery,
            recovered,
            failures,
            #[cfg(feature = "trace")]
            trace,
            pool,
            spare_draft,
            stack: _,
            peeking: _,
            expecting: _,
            muted: _,
            events: _,
            has_met_state: _,
            horizon: _,
            farthest_look: _,
            watch: _,
        } = &*self.0;
        let has_records = halt.is_some() | failures.is_some() | (recovered.capacity() > 0);
        #[cfg(feature = "trace")]
        let has_records = has_records | trace.is_some();
        if has_records | pool.has_memory() | spare_draft.has_memory() | recovery.is_some() {
            cold_path();
            *self.0 = Context::new(0);
        }
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    #[inline]
    pub(crate) fn new(max_stack: usize) -> Self {
        Context {
            stack: Stack::new(max_stack),
            halt: None,
            peeking: 0,
            expecting: 0,
            muted: 0,
            recovery: None,
            recovered: Vec::new(),
            events: 0,
            has_met_state: false,
            horizon: 0,
            farthest_look: 0,
            watch: None,
            failures: None,
            #[cfg(feature = "trace")]
            trace: None,
            pool: Pool::default(),
            spare_draft: SpareDraft::NONE,
        }
    }

    /// The outcome of `run` in a new context.
    #[inline(always)]
    pub(crate) fn serve<T>(max_stack: usize, run: impl FnOnce(&mut Self) -> T) -> T {
        run(&mut Served::new(max_stack).0)
    }

    /// Whether the parse must end without trying anything else.
    #[inline]
    pub fn halted(&self) -> bool {
        self.halt.is_some()
    }

    /// Halts the parse for nesting too deep.
    #[inline]
    pub fn too_deep(&mut self, at: usize) {
        self.pass_limit(at, Limit::Depth);
    }

    #[cold]
    #[inline(never)]
    pub(super) fn pass_limit(&mut self, at: usize, limit: Limit) {
        self.stop(Fault::Limit(at, limit));
    }

    pub(super) fn stop(&mut self, fault: Fault) {
        self.halt = Some(Box::new(fault));
    }

    /// Halts the parse with a label, and says so; in a predicate it does neither.
    #[cold]
    #[inline(never)]
    pub fn throw(&mut self, at: usize, label: &'static Label) -> bool {
        self.events += 1;
        if self.peeking == 0 {
            self.stop(Fault::Label(at, label));
        }
        self.peeking == 0
    }

    /// How many errors have been recovered from: the mark for [`Self::rewind`].
    #[inline]
    pub fn mark(&self) -> usize {
        self.recovered.len()
    }

    /// Forgets the errors recovered from since `mark`.
    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        self.recovered.truncate(mark);
    }

    /// Closes the predicates and labelled rules that a run has left from the inside.
    pub(super) fn close_all(&mut self) {
        (self.peeking, self.expecting, self.muted) = (0, 0, 0);
    }

    /// Opens a predicate.
    #[inline]
    pub fn begin_peek(&mut self) {
        self.peeking += 1;
    }

    /// Closes a predicate.
    #[inline]
    pub fn end_peek(&mut self) {
        self.peeking -= 1;
    }
}
