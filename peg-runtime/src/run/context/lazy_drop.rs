//! Dropping a context at next to no cost.

use super::{Context, State};
use crate::compat::cold_path;
use crate::input::Encoding;
use crate::run::mode::Mode;
use core::mem::ManuallyDrop;

/// A context that is dropped only if it has something to free. Mostly it has not, and a short input would feel the
/// cost of a call to find that out.
pub(crate) struct LazyDrop<'r, I: Encoding + ?Sized>(pub(crate) ManuallyDrop<Context<'r, I>>);

impl<I: Encoding + ?Sized> LazyDrop<'_, I> {
    #[inline(always)]
    pub(crate) fn new(max_stack: usize) -> Self {
        LazyDrop(ManuallyDrop::new(Context::new(max_stack)))
    }
}

impl<I: Encoding + ?Sized> Drop for LazyDrop<'_, I> {
    #[inline(always)]
    fn drop(&mut self) {
        // Every field is named, so that a new one cannot leak unnoticed.
        let Context { state, pool, spare_draft, effects: _, stack: _, look_ahead: _, stops: _ } = &*self.0;
        let State { mode, halt, recovered, horizon: _, nesting: _, window: _, has_met_user_state: _ } = state;
        let state_has_memory = !matches!(mode, Mode::Match) | halt.is_some() | (recovered.capacity() > 0);
        if state_has_memory | pool.has_memory() | spare_draft.has_memory() {
            cold_path();
            *self.0 = Context::new(0);
        }
    }
}
