//! Slices: those that a macro can write as constants, and scratch ones.

use alloc::vec::Vec;
use core::ops::Deref;

/// A slice in static memory or on the heap.
#[derive(Clone)]
pub enum List<T: 'static> {
    /// Written by a macro.
    Static(&'static [T]),
    /// Built at run time, and not shrunk to fit, which would slow the building.
    Owned(Vec<T>),
}

impl<T> Deref for List<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            List::Static(items) => items,
            List::Owned(items) => items,
        }
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(items: Vec<T>) -> Self {
        List::Owned(items)
    }
}

/// Lends `len` zeroes, from the stack unless there are more than `LARGE`. Clearing `SMALL` of them should cost
/// next to nothing.
#[inline(always)]
pub(crate) fn with_zeroes<T: Copy + Default, R, const SMALL: usize, const LARGE: usize>(
    len: usize,
    work: impl FnOnce(&mut [T]) -> R,
) -> R {
    let (mut small, mut large, mut heap);
    work(if len <= SMALL {
        small = [T::default(); SMALL];
        &mut small[..len]
    } else if len <= LARGE {
        large = [T::default(); LARGE];
        &mut large[..len]
    } else {
        heap = alloc::vec![T::default(); len];
        &mut heap
    })
}
