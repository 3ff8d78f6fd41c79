//! Objects: members in the order of the document.

use super::Value;
use alloc::{borrow::Cow, vec::Vec};
use core::{fmt, slice};

pub(super) type Member<'i> = (Cow<'i, str>, Value<'i>);

/// A JSON object: all its members in the order written, equal keys included.
///
/// Two objects are equal if they have equal members in the same order.
#[derive(Clone, Default, PartialEq)]
pub struct Object<'i>(Vec<Member<'i>>);

impl<'i> Object<'i> {
    /// The value of the last member with this key.
    ///
    /// This is a linear search. For many look-ups in a large object, collect its members into a map.
    #[inline]
    #[must_use]
    pub fn get(&self, key: &str) -> Option<&Value<'i>> {
        self.iter().rfind(|(name, _)| name == key).map(|(_, value)| value)
    }

    /// The number of members.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no members.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The keys and values, in order.
    #[inline]
    pub fn iter(&self) -> slice::Iter<'_, (Cow<'i, str>, Value<'i>)> {
        self.0.iter()
    }

    #[inline]
    pub(super) fn into_owned(self) -> Object<'static> {
        let mut owned = Vec::with_capacity(self.len());
        for (key, value) in self {
            owned.push((Cow::Owned(key.into_owned()), value.into_owned()));
        }
        Object(owned)
    }
}

impl<'i> From<Vec<Member<'i>>> for Object<'i> {
    #[inline]
    fn from(members: Vec<Member<'i>>) -> Self {
        Self(members)
    }
}

impl<'i> IntoIterator for Object<'i> {
    type Item = Member<'i>;
    type IntoIter = alloc::vec::IntoIter<Member<'i>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, 'i> IntoIterator for &'a Object<'i> {
    type Item = &'a Member<'i>;
    type IntoIter = slice::Iter<'a, Member<'i>>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for Object<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(key, value)| (key, value))).finish()
    }
}
