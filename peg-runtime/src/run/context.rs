//! The state of one run of a parser.

use super::recovery::Recovery;
use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::fault::{Fault, Label, Limit};
use crate::report::recovered::Recovered;
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use crate::values::substitution::SpareDraft;
use crate::values::table::Pool;
use alloc::{boxed::Box, vec::Vec};

/// What every generated function is handed. Nothing here allocates until it is used.
pub struct Context<'r, I: Encoding + ?Sized> {
    /// The lowest address that the stack may reach.
    pub(super) stack_floor: usize,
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
    /// Present only once the first run has failed.
    pub(crate) failures: Option<Box<Failures>>,
    #[cfg(feature = "trace")]
    pub(crate) trace: Option<Trace>,
    /// The buffers that tables share.
    pub pool: Pool,
    /// The buffer that substitutions share.
    pub spare_draft: SpareDraft<I>,
}

#[inline(always)]
fn stack_address() -> usize {
    let probe = core::mem::MaybeUninit::<u8>::uninit();
    probe.as_ptr() as usize
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    #[inline]
    pub(crate) fn new(max_stack: usize) -> Self {
        Context {
            stack_floor: stack_address().saturating_sub(max_stack),
            halt: None,
            peeking: 0,
            expecting: 0,
            muted: 0,
            recovery: None,
            recovered: Vec::new(),
            failures: None,
            #[cfg(feature = "trace")]
            trace: None,
            pool: Pool::default(),
            spare_draft: SpareDraft::NONE,
        }
    }

    #[inline]
    pub(super) fn swap_buffers(&mut self, (pool, spare_draft): &mut (Pool, SpareDraft<I>)) {
        core::mem::swap(&mut self.pool, pool);
        core::mem::swap(&mut self.spare_draft, spare_draft);
    }

    /// Whether the parse must end without trying anything else.
    #[inline]
    pub fn halted(&self) -> bool {
        self.halt.is_some()
    }

    /// Halts the parse, and says so, if the stack has grown past its limit.
    #[inline]
    pub fn out_of_stack(&mut self, at: usize) -> bool {
        let exhausted = stack_address() < self.stack_floor;
        if exhausted {
            self.pass_limit(at, Limit::Stack);
        }
        exhausted
    }

    /// Halts the parse for nesting too deep.
    #[inline]
    pub fn too_deep(&mut self, at: usize) {
        self.pass_limit(at, Limit::Depth);
    }

    #[cold]
    #[inline(never)]
    fn pass_limit(&mut self, at: usize, limit: Limit) {
        self.stop(Fault::Limit(at, limit));
    }

    pub(super) fn stop(&mut self, fault: Fault) {
        self.halt = Some(Box::new(fault));
    }

    /// Halts the parse with a label, and says so; in a predicate it does neither.
    #[cold]
    #[inline(never)]
    pub fn throw(&mut self, at: usize, label: &'static Label) -> bool {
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
