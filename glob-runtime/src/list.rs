//! Slices: those that a macro can write as constants, scratch ones, and sorting.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Deref;

/// A slice in static memory or on the heap.
pub enum List<T: 'static> {
    /// Written by a macro.
    Static(&'static [T]),
    /// Built at run time.
    Owned(Box<[T]>),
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
        List::Owned(items.into_boxed_slice())
    }
}

/// A Shell sort. The lists are short, and each use of the standard sort would add to every user's build time.
pub(crate) fn sort<T>(items: &mut [T], is_before: impl Fn(&T, &T) -> bool) {
    let mut gap = items.len();
    while gap > 1 {
        gap = if gap < 32 { 1 } else { (gap * 4 / 9) | 1 };
        for mut index in gap..items.len() {
            while index >= gap && is_before(&items[index], &items[index - gap]) {
                items.swap(index, index - gap);
                index -= gap;
            }
        }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sorts_as_the_standard_library_does() {
        for length in (0..100).chain([1000]) {
            let mut items: Vec<u32> = (0..length).map(|index| index * 7919 % 251).collect();
            let mut expected = items.clone();
            expected.sort_unstable();
            sort(&mut items, |one, other| one < other);
            assert_eq!(items, expected);
        }
    }
}
