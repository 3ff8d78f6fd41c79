//! The state of one run of a parser.

use crate::input::Encoding;
use crate::report::failures::Failures;
use crate::report::thrown::{Cause, Thrown};
#[cfg(feature = "trace")]
use crate::report::trace::Trace;
use crate::values::substitution::SpareDraft;
use crate::values::table::Pool;
use alloc::{boxed::Box, vec::Vec};

/// What every generated function is handed. Nothing here allocates until it is used.
pub struct Context<I: Encoding + ?Sized> {
    /// The lowest address that the stack may reach.
    stack_floor: usize,
    pub(crate) halt: Option<Thrown>,
    /// How many predicates are open.
    pub(super) peeking: u32,
    /// How many rules with a `#[label]` are open.
    pub(super) muted: u32,
    recovering: bool,
    pub(crate) recovered: Vec<Thrown>,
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

impl<I: Encoding + ?Sized> Context<I> {
    #[inline]
    pub(crate) fn new(max_stack: usize, recovering: bool) -> Self {
        Context {
            stack_floor: stack_address().saturating_sub(max_stack),
            halt: None,
            peeking: 0,
            muted: 0,
            recovering,
            recovered: Vec::new(),
            failures: None,
            #[cfg(feature = "trace")]
            trace: None,
            pool: Pool::default(),
            spare_draft: SpareDraft::NONE,
        }
    }

    /// Measures the stack from here, for a context that outlives the call that made it.
    #[inline]
    pub(crate) fn limit_stack(&mut self, max_stack: usize) {
        self.stack_floor = stack_address().saturating_sub(max_stack);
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
            self.stop(at, Cause::Stack);
        }
        exhausted
    }

    /// Halts the parse for nesting too deep.
    #[inline]
    pub fn too_deep(&mut self, at: usize) {
        self.stop(at, Cause::Depth);
    }

    #[cold]
    pub(super) fn stop(&mut self, at: usize, cause: Cause) {
        self.halt = Some(Thrown { at, cause });
    }

    /// Halts the parse with a label, and says so; in a predicate it does neither.
    #[cold]
    pub fn throw(&mut self, at: usize, message: &'static str) -> bool {
        if self.peeking == 0 {
            self.stop(at, Cause::Label(message));
        }
        self.peeking == 0
    }

    /// Records a label and says so, if its recovery rule is to be tried.
    #[cold]
    pub fn recover(&mut self, at: usize, message: &'static str) -> bool {
        let recovers = self.recovering && self.peeking == 0;
        if recovers {
            self.recovered.push(Thrown { at, cause: Cause::Label(message) });
        }
        recovers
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
