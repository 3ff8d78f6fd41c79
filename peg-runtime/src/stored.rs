//! The texts and tables of a grammar, which errors and trees may keep after its parser has gone.

use alloc::borrow::Cow;
use core::ops::Deref;

/// A part of a grammar.
pub enum Stored<T: ?Sized + 'static> {
    /// Of one that is compiled.
    Static(&'static T),
    /// Of one that was read at run time.
    #[cfg(feature = "dynamic")]
    Shared(alloc::sync::Arc<T>),
}

#[cfg(feature = "dynamic")]
impl<T: ?Sized> Stored<T> {
    /// `value`, for as long as something needs it.
    pub fn shared(value: impl Into<alloc::sync::Arc<T>>) -> Self {
        Stored::Shared(value.into())
    }
}

impl<T: ?Sized> Deref for Stored<T> {
    type Target = T;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn deref(&self) -> &T {
        match self {
            Stored::Static(value) => value,
            #[cfg(feature = "dynamic")]
            Stored::Shared(value) => value,
        }
    }
}

impl<T: ?Sized> Clone for Stored<T> {
    #[inline]
    fn clone(&self) -> Self {
        match self {
            Stored::Static(value) => Stored::Static(value),
            #[cfg(feature = "dynamic")]
            Stored::Shared(value) => Stored::Shared(value.clone()),
        }
    }
}

impl<T: ?Sized + PartialEq> PartialEq for Stored<T> {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

/// A text of a grammar as its code hands it over: a `&'static str` or a `&Stored<str>`.
pub trait Text: Copy + Into<Cow<'static, str>> {}

impl<T: Copy + Into<Cow<'static, str>>> Text for T {}

impl From<&Stored<str>> for Cow<'static, str> {
    fn from(text: &Stored<str>) -> Self {
        match text {
            Stored::Static(text) => Cow::Borrowed(text),
            #[cfg(feature = "dynamic")]
            Stored::Shared(text) => Cow::Owned((**text).into()),
        }
    }
}
