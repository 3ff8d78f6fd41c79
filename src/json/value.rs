//! The tree that a document is parsed into.

use super::{Number, Object};
use alloc::{borrow::Cow, vec::Vec};
use core::ops::Index;

/// A JSON value. Strings without escapes borrow from the input, whose lifetime is `'i`.
///
/// Indexing never panics: a missing key or position gives `Null`. `Display` writes compact JSON, and `{:#}` indents.
#[derive(Clone, Debug, Default, PartialEq)]
// With a whole word for the tag, a value moves as aligned words, which the processor forwards from store to load.
#[repr(usize)]
pub enum Value<'i> {
    /// `null`.
    #[default]
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number.
    Number(Number),
    /// A string, with its escapes replaced.
    String(Cow<'i, str>),
    /// An array.
    Array(Vec<Value<'i>>),
    /// An object.
    Object(Object<'i>),
}

impl<'i> Value<'i> {
    /// Whether this is `null`.
    #[inline]
    #[must_use]
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The boolean, if this is one.
    #[inline]
    #[must_use]
    pub fn as_bool(&self) -> Option<bool> {
        if let Self::Bool(value) = self { Some(*value) } else { None }
    }

    /// The number, if this is one.
    #[inline]
    #[must_use]
    pub fn as_number(&self) -> Option<Number> {
        if let Self::Number(number) = self { Some(*number) } else { None }
    }

    /// The integer, if this is one that fits an `i64`.
    #[inline]
    #[must_use]
    pub fn as_i64(&self) -> Option<i64> {
        self.as_number()?.as_i64()
    }

    /// The integer, if this is one that fits a `u64`.
    #[inline]
    #[must_use]
    pub fn as_u64(&self) -> Option<u64> {
        self.as_number()?.as_u64()
    }

    /// The nearest `f64`, if this is a number.
    #[inline]
    #[must_use]
    pub fn as_f64(&self) -> Option<f64> {
        Some(self.as_number()?.as_f64())
    }

    /// The string, if this is one.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> Option<&str> {
        if let Self::String(text) = self { Some(text) } else { None }
    }

    /// The items, if this is an array.
    #[inline]
    #[must_use]
    pub fn as_array(&self) -> Option<&[Self]> {
        if let Self::Array(items) = self { Some(items) } else { None }
    }

    /// The object, if this is one.
    #[inline]
    #[must_use]
    pub fn as_object(&self) -> Option<&Object<'i>> {
        if let Self::Object(object) = self { Some(object) } else { None }
    }

    /// Copies the borrowed strings, so that the value can outlive the input.
    #[inline]
    #[must_use]
    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Null => Value::Null,
            Self::Bool(value) => Value::Bool(value),
            Self::Number(number) => Value::Number(number),
            Self::String(text) => Value::String(Cow::Owned(text.into_owned())),
            Self::Array(items) => Value::Array(owned_items(items)),
            Self::Object(object) => Value::Object(object.into_owned()),
        }
    }
}

// A plain loop: in a debug build, `collect` would put a dozen frames on the stack for each level of nesting.
#[inline]
fn owned_items(items: Vec<Value<'_>>) -> Vec<Value<'static>> {
    let mut owned = Vec::with_capacity(items.len());
    for item in items {
        owned.push(item.into_owned());
    }
    owned
}

impl Index<&str> for Value<'_> {
    type Output = Self;

    #[inline]
    fn index(&self, key: &str) -> &Self {
        self.as_object().and_then(|object| object.get(key)).unwrap_or(&Value::Null)
    }
}

impl Index<usize> for Value<'_> {
    type Output = Self;

    #[inline]
    fn index(&self, position: usize) -> &Self {
        self.as_array().and_then(|items| items.get(position)).unwrap_or(&Value::Null)
    }
}
