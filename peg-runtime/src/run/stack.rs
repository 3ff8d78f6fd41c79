//! How much stack a run may use, and with the feature `stacker`, where it gets more.

use super::context::Context;
use crate::input::Encoding;
use crate::report::fault::Limit;

/// Leaves a quarter of the smallest usual thread to the caller and the actions. That is the main one on Windows and
/// WebAssembly, and elsewhere a spawned one.
pub(super) const DEFAULT_MAX_STACK: usize = if cfg!(feature = "stacker") {
    usize::MAX
} else if cfg!(any(windows, target_family = "wasm")) {
    3 << 18
} else {
    3 << 19
};

#[derive(Clone, Copy)]
pub(super) struct Stack {
    /// Below this address a recursive call has to ask for more stack.
    threshold: usize,
    /// The lowest address that `max_stack` allows in this segment.
    #[cfg(feature = "stacker")]
    limit: usize,
    /// The part of `max_stack` that lies below address 0, and so is left for the next segment.
    #[cfg(feature = "stacker")]
    beyond: usize,
}

/// An address in the caller's frame. The stack grows downwards.
#[inline(always)]
fn address() -> usize {
    let local = core::mem::MaybeUninit::<u8>::uninit();
    local.as_ptr() as usize
}

impl Stack {
    /// With `allowance` bytes from here.
    #[cfg(not(feature = "stacker"))]
    #[inline(always)]
    pub(super) fn new(allowance: usize) -> Stack {
        Stack { threshold: address().saturating_sub(allowance) }
    }

    /// With `allowance` bytes from here. The first recursive call finds out where the segment ends.
    #[cfg(feature = "stacker")]
    #[inline(always)]
    pub(super) fn new(allowance: usize) -> Stack {
        let top = address();
        Stack { threshold: usize::MAX, limit: top.saturating_sub(allowance), beyond: allowance.saturating_sub(top) }
    }
}

impl<I: Encoding + ?Sized> Context<'_, I> {
    /// Whether a recursive call has to go through [`Self::with_more_stack`].
    #[inline]
    pub fn is_low_on_stack(&self) -> bool {
        address() < self.stack.threshold
    }

    /// Halts the parse, and says so, if the stack has grown past its limit.
    #[inline]
    pub fn out_of_stack(&mut self, at: usize) -> bool {
        let is_exhausted = self.is_low_on_stack();
        if is_exhausted {
            self.pass_limit(at, Limit::Stack);
        }
        is_exhausted
    }

    /// Halts the parse: without `stacker` the stack cannot grow.
    #[cfg(not(feature = "stacker"))]
    pub fn with_more_stack<T>(&mut self, at: usize, _call: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        self.pass_limit(at, Limit::Stack);
        None
    }

    /// Makes `call`, on a new segment if this one is nearly full; or halts the parse, if it has used its `max_stack`.
    #[cfg(feature = "stacker")]
    #[cold]
    #[inline(never)]
    pub fn with_more_stack<T>(&mut self, at: usize, call: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        /// Enough for one level of recursion: once through a cycle of rules, with their actions.
        const RESERVE: usize = if cfg!(debug_assertions) { 512 << 10 } else { 128 << 10 };
        const SEGMENT: usize = 4 << 20;

        let (here, outer) = (address(), self.stack);
        let Some(allowance) = here.checked_sub(outer.limit) else {
            self.pass_limit(at, Limit::Stack);
            return None;
        };
        if let Some(room) = stacker::remaining_stack().and_then(|left| left.checked_sub(RESERVE)) {
            self.stack.threshold = outer.limit.max(here.saturating_sub(room));
            return call(self);
        }
        let outcome = stacker::grow(SEGMENT, || {
            self.stack = Stack::new(allowance.saturating_add(outer.beyond));
            call(self)
        });
        self.stack = outer;
        outcome
    }
}
