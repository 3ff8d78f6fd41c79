//! The buffers of a context, kept from one match to the next by `find_iter` and by streams.

use super::context::Context;
use crate::input::Encoding;
use crate::values::substitution::SpareDraft;
use crate::values::table::Pool;

/// A context cannot itself be kept, since it is tied to one thread and one stack.
pub(crate) struct Buffers<I: Encoding + ?Sized> {
    pool: Pool,
    spare_draft: SpareDraft<I>,
}

impl<I: Encoding + ?Sized> Buffers<I> {
    pub(crate) fn new() -> Self {
        Buffers { pool: Pool::default(), spare_draft: SpareDraft::NONE }
    }

    /// Calls `run` with these buffers in `cx`.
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
