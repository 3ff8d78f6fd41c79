//! What the standard library has only in versions after the oldest that is supported.

use core::fmt::{self, Display, Formatter};

/// The most bytes that a character takes in UTF-8.
pub const LONGEST_CHARACTER: usize = 4;

/// Tells the compiler that this path is seldom taken.
#[cfg_attr(not(has_cold_path), cold)]
#[inline(always)]
#[clippy::msrv = "1.95"]
pub fn cold_path() {
    #[cfg(has_cold_path)]
    core::hint::cold_path();
}

/// What is displayed by calling `write`.
pub fn displayed(write: impl Fn(&mut Formatter<'_>) -> fmt::Result) -> impl Display {
    struct Displayed<F>(F);

    impl<F: Fn(&mut Formatter<'_>) -> fmt::Result> Display for Displayed<F> {
        fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
            self.0(f)
        }
    }

    Displayed(write)
}
