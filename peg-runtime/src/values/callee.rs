//! Tells a constant from a function after an arrow, where LPeg takes a string, a number or a table too.

use alloc::collections::BTreeMap;
use core::marker::PhantomData;
use core::ops::Deref;

/// What a name in capitals stands for. Its `sorted()` is [`Callable`], unless that is a `Constant`.
pub struct Callee<'a, F: ?Sized>(Function<'a, F>);

/// What may be a function.
pub struct Function<'a, F: ?Sized>(&'a F);

impl<'a, F: ?Sized> Callee<'a, F> {
    /// Wraps what the name stands for.
    #[inline(always)]
    pub fn new(named: &'a F) -> Self {
        Callee(Function(named))
    }
}

impl<T: Constant + ?Sized> Callee<'_, T> {
    /// Hides the method of [`Function`].
    pub fn sorted(&self) -> PhantomData<T> {
        PhantomData
    }
}

impl<'a, F: ?Sized> Deref for Callee<'a, F> {
    type Target = Function<'a, F>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<F: ?Sized> Function<'_, F> {
    /// A copy.
    #[inline(always)]
    pub fn sorted(&self) -> Self {
        Function(self.0)
    }
}

/// The way back to the function.
#[diagnostic::on_unimplemented(
    message = "an arrow takes a function, and this names a constant; write a string out, `-> \"text\"`, or a table in brackets, `-> [NAME]`",
    label = "this cannot be called",
    note = "in tokens, any constant can stand in a block: `-> {{ NAME }}`"
)]
pub trait Callable {
    /// A reference to it.
    type Function;
    /// That reference.
    fn function(self) -> Self::Function;
}

#[diagnostic::do_not_recommend]
impl<'a, F: ?Sized> Callable for Function<'a, F> {
    type Function = &'a F;

    #[inline(always)]
    fn function(self) -> &'a F {
        self.0
    }
}

/// A type that cannot be called.
pub trait Constant {}

macro_rules! constants {
    ($($ty:ty),*) => { $(impl Constant for $ty {})* };
}

constants!(str, char, bool, u8, u16, u32, u64, usize, i8, i16, i32, i64, isize, f32, f64);
impl<T: Constant + ?Sized> Constant for &T {}
impl<T> Constant for [T] {}
impl<T, const N: usize> Constant for [T; N] {}
impl<K, V> Constant for BTreeMap<K, V> {}
