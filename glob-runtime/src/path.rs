//! What can be matched, and how its separators become slashes.

use crate::list::with_zeroes;
use alloc::{borrow::Cow, borrow::ToOwned, boxed::Box, rc::Rc, string::String, sync::Arc, vec::Vec};

/// What a glob can match: `str`, bytes, `Path` and `OsStr`, owned or borrowed. This trait is sealed.
pub trait AsPath: Sealed {}

impl<T: Sealed + ?Sized> AsPath for T {}

#[diagnostic::on_unimplemented(message = "a glob matches `str`, bytes, `Path` or `OsStr`, not `{Self}`")]
pub trait Sealed {
    /// Whether a backslash separates segments whatever the options say.
    const BACKSLASH_SEPARATES: bool = false;

    fn path_bytes(&self) -> &[u8];
}

macro_rules! bytes {
    ($($type:ty),*) => {$(
        impl Sealed for $type {
            #[inline]
            fn path_bytes(&self) -> &[u8] {
                self.as_ref()
            }
        }
    )*};
}
bytes!(str, String, [u8], Vec<u8>);

impl<const N: usize> Sealed for [u8; N] {
    fn path_bytes(&self) -> &[u8] {
        self
    }
}

#[cfg(feature = "std")]
macro_rules! native {
    ($($type:ty),*) => {$(
        impl Sealed for $type {
            const BACKSLASH_SEPARATES: bool = cfg!(windows);

            #[inline]
            fn path_bytes(&self) -> &[u8] {
                std::ffi::OsStr::new(self).as_encoded_bytes()
            }
        }
    )*};
}
#[cfg(feature = "std")]
native!(std::path::Path, std::path::PathBuf, std::ffi::OsStr, std::ffi::OsString);

macro_rules! pointers {
    ($($type:ty $(where T: $bound:path)?),*) => {$(
        impl<T: Sealed + ?Sized $(+ $bound)?> Sealed for $type {
            const BACKSLASH_SEPARATES: bool = T::BACKSLASH_SEPARATES;

            #[inline]
            fn path_bytes(&self) -> &[u8] {
                T::path_bytes(self)
            }
        }
    )*};
}
pointers!(&T, &mut T, Box<T>, Rc<T>, Arc<T>, Cow<'_, T> where T: ToOwned);

/// A segment as far as it is spelt. No directory lists the first three.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Name {
    Empty,
    Dot,
    TwoDots,
    Ordinary,
}

impl Name {
    /// What one more character makes of it.
    pub(crate) fn and(self, character: Option<char>) -> Name {
        match (self, character) {
            (Name::Empty, Some('.')) => Name::Dot,
            (Name::Dot, Some('.')) => Name::TwoDots,
            _ => Name::Ordinary,
        }
    }
}

/// Lends a copy of `path` in which each backslash is a slash.
#[inline(never)]
pub(crate) fn with_slashes<R>(path: &[u8], work: &dyn Fn(&[u8]) -> R) -> R {
    with_zeroes::<u8, R, 128, 4096>(path.len(), |copy| {
        for (to, &from) in copy.iter_mut().zip(path) {
            *to = if from == b'\\' { b'/' } else { from };
        }
        work(copy)
    })
}

/// Lends the text that every path below `dir` starts with.
pub(crate) fn with_directory<R>(dir: &[u8], backslash_separates: bool, work: &dyn Fn(&[u8]) -> R) -> R {
    if backslash_separates {
        return with_slashes(dir, &|dir| with_directory(dir, false, work));
    }
    if matches!(dir, [] | [.., b'/']) {
        return work(dir);
    }
    with_zeroes::<u8, R, 128, 4096>(dir.len() + 1, |copy| {
        copy[..dir.len()].copy_from_slice(dir);
        copy[dir.len()] = b'/';
        work(copy)
    })
}
