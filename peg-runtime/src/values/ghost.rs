//! Values that exist only for type inference.
//!
//! `validate` builds no values but must call `=>` functions, whose result type may follow only from the code that
//! would consume it, as in `digits.parse()`. That code is therefore kept, in closures that never run.

use core::marker::PhantomData;

/// The type of a value that is not built.
pub struct Ghost<T>(PhantomData<fn() -> T>);

impl<T> Ghost<T> {
    /// A ghost of a known type.
    pub const NEW: Self = Ghost(PhantomData);

    /// The ghost of what `build` would return.
    #[inline(always)]
    pub fn of(_build: impl FnOnce() -> T) -> Self {
        Self::NEW
    }

    /// Stands for the value, inside the closure of [`Ghost::of`].
    pub fn get(self) -> T {
        unreachable!("the closure of a ghost never runs")
    }
}

impl<T> Clone for Ghost<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Ghost<T> {}
