//! What may stand in the parentheses of `p^(n)`, and what the variables of such Rust have to be.

use core::ops::{Bound, Range, RangeBounds, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

/// How many iterations a loop takes. A number too large for a `usize` is its maximum, which no input reaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Iterations {
    /// With fewer the loop fails.
    pub least: usize,
    /// The loop stops at this many.
    pub most: usize,
}

impl Iterations {
    /// How many units of input it takes at least. One that nothing can meet lacks none.
    #[inline]
    pub fn needed(self) -> usize {
        if self.least > self.most { 0 } else { self.least }
    }

    /// What an empty range or a negative number asks for.
    const IMPOSSIBLE: Iterations = Iterations { least: usize::MAX, most: 0 };

    #[inline]
    fn within<N: Copy + TryInto<i128>>(range: impl RangeBounds<N>) -> Iterations {
        let wide = |number: &N| (*number).try_into().unwrap_or(i128::MAX);
        let least = if let Bound::Included(start) = range.start_bound() { wide(start).max(0) } else { 0 };
        let most = match range.end_bound() {
            Bound::Included(end) => wide(end),
            Bound::Excluded(end) => wide(end) - 1,
            Bound::Unbounded => i128::MAX,
        };
        let narrow = |number: i128| usize::try_from(number).unwrap_or(usize::MAX);
        if least > most { Iterations::IMPOSSIBLE } else { Iterations { least: narrow(least), most: narrow(most) } }
    }
}

/// A number of iterations, or a range of them.
#[diagnostic::on_unimplemented(
    message = "a count is an unsigned integer or a range of them, not `{Self}`",
    label = "not a count"
)]
pub trait Count {
    /// The bounds that the count sets.
    fn iterations(self) -> Iterations;
}

macro_rules! counts {
    ($($number:ty),*) => {$(
        impl Count for $number {
            #[inline]
            fn iterations(self) -> Iterations {
                Iterations::within(self..=self)
            }
        }
        counts!($number: Range, RangeInclusive, RangeFrom, RangeTo, RangeToInclusive);
    )*};
    ($number:ty: $($range:ident),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Count for $range<$number> {
            #[inline]
            fn iterations(self) -> Iterations {
                Iterations::within::<$number>(self)
            }
        }
    )*};
}

// `i32` is what Rust makes of `2 * 3`.
counts!(u8, u16, u32, u64, u128, usize, i32);

impl Count for RangeFull {
    #[inline]
    fn iterations(self) -> Iterations {
        Iterations::within::<usize>(self)
    }
}

/// A copy of a group's value, for a count, a `%if` or the arguments of a rule.
#[inline]
pub fn variable<T: Variable>(value: &T) -> T {
    *value
}

/// `Copy`, with a message that says why it is asked for.
#[diagnostic::on_unimplemented(
    message = "a count uses this group, so `{Self}` has to be `Copy`",
    label = "give the group a rule whose value is the number",
    note = "the same holds of a group that a `%if` or the arguments of a rule use"
)]
pub trait Variable: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> Variable for T {}

/// Compiles only if the type suits a parameter of a rule.
#[inline]
pub const fn parameter<T: Parameter>() {}

/// `Copy + PartialEq`, with a message that says why it is asked for.
#[diagnostic::on_unimplemented(
    message = "the arguments of a rule have to be `Copy + PartialEq`, and `{Self}` is not",
    label = "calls are told apart by these",
    note = "derive `Clone`, `Copy` and `PartialEq`, or keep the value in a field of the grammar"
)]
pub trait Parameter: Copy + PartialEq {}

#[diagnostic::do_not_recommend]
impl<T: Copy + PartialEq> Parameter for T {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_count() {
        let all = usize::MAX;
        let counts = [
            3_u8.iterations(),
            (2_u16..5).iterations(),
            (2_u32..=5).iterations(),
            (2_u64..).iterations(),
            (..5_usize).iterations(),
        ];
        assert_eq!(counts.map(|count| (count.least, count.most)), [(3, 3), (2, 4), (2, 5), (2, all), (0, 4)]);
        assert_eq!(
            (u128::MAX.iterations(), (..).iterations()),
            (Iterations { least: all, most: all }, Iterations { least: 0, most: all })
        );
        assert_eq!([(-1).iterations(), (..0_u8).iterations(), (3_u8..3).iterations()], [Iterations::IMPOSSIBLE; 3]);
    }
}
