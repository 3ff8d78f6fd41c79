//! Tells by their types whether an action is `str::parse` into a number, which the runtime then reads in its place.
//!
//! The macro sees only names, and the user may have given `str::parse` or `u32` another meaning.

use crate::scan::digits::{Integer, integer};
use crate::scan::floats::{double, single};
use core::marker::PhantomData;
use core::ops::Deref;

/// The type `T` and the function `F` that the user's names stand for, and the `Standard` pair that they stand for in
/// `core`.
pub struct Numeral<T, F, Standard>(Other<T>, PhantomData<(F, Standard)>);

/// What a [`Numeral`] is if the two pairs differ.
pub struct Other<T>(PhantomData<T>);

/// The action `function` that yields a `T`, beside the `standard` one that yields an `N`.
#[inline(always)]
pub fn numeral<T, N, F, G>(_function: &F, _standard: &G) -> Numeral<T, F, (N, G)> {
    Numeral(Other(PhantomData), PhantomData)
}

/// A type that the runtime reads faster than `str::parse` does.
pub trait Number: Sized {
    /// What `str::parse` makes of `text[start..end]`.
    fn read(text: &str, start: usize, end: usize) -> Option<Self>;
}

impl<T: Integer> Number for T {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(text: &str, start: usize, end: usize) -> Option<T> {
        integer(text, start, end)
    }
}

impl Number for f32 {
    #[inline]
    fn read(text: &str, start: usize, end: usize) -> Option<f32> {
        single(text, start, end)
    }
}

impl Number for f64 {
    #[inline]
    fn read(text: &str, start: usize, end: usize) -> Option<f64> {
        double(text, start, end)
    }
}

impl<T: Number, F> Numeral<T, F, (T, F)> {
    /// What the action makes of `text[start..end]`. Method resolution prefers this to `Other::read`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn read(&self, text: &str, start: usize, end: usize) -> Reading<T> {
        T::read(text, start, end).map_or(Reading::Refused, Reading::Number)
    }
}

impl<T> Other<T> {
    /// The action is not the standard one, so it has to be called.
    #[inline(always)]
    pub fn read(&self, _text: &str, _start: usize, _end: usize) -> Reading<T> {
        Reading::Unknown
    }
}

impl<T, F, Standard> Deref for Numeral<T, F, Standard> {
    type Target = Other<T>;

    #[inline(always)]
    fn deref(&self) -> &Other<T> {
        &self.0
    }
}

/// What is known of an action's answer without calling it.
pub enum Reading<T> {
    /// The action would return this number.
    Number(T),
    /// The action would return an error.
    Refused,
    /// The action has to be called.
    Unknown,
}
