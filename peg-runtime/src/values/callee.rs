//! Tells a constant from a function after an arrow, where LPeg takes a string, a number or a table too.

use alloc::collections::BTreeMap;
use core::marker::PhantomData;
use core::ops::Deref;

/// What a name in capitals stands for. `sorted()` gives something [`Callable`], unless the name is of a `Constant`.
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
    /// Gives nothing callable. Method resolution prefers this to `Function::sorted`.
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
    /// A copy, which is [`Callable`].
    #[inline(always)]
    pub fn sorted(&self) -> Self {
        Function(self.0)
    }
}

/// Implemented only by `Function`, for the sake of a message that says what else an arrow takes.
#[diagnostic::on_unimplemented(
    message = "an arrow takes a function, and this names a constant; write a string out, `-> \"text\"`, or a table in brackets, `-> [NAME]`",
    label = "this cannot be called",
    note = "in tokens, any constant can stand in a block: `-> {{ NAME }}`"
)]
pub trait Callable {
    /// The type of a reference to the function.
    type Function;
    /// The reference to the function.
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
