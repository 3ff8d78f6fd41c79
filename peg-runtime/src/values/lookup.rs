//! The query capture, `p -> [TABLE]`.

use alloc::collections::BTreeMap;
use core::borrow::Borrow;

/// A map or a slice of pairs. It is called as a method, so that arrays, `Vec`s and lazy statics dereference to one.
pub trait Lookup<Q: ?Sized> {
    /// What the table holds.
    type Value;
    /// A clone of the value under `key`.
    fn look_up_in_query_table(&self, key: &Q) -> Option<Self::Value>;
}

impl<Q: PartialEq + ?Sized, K: Borrow<Q>, V: Clone> Lookup<Q> for [(K, V)] {
    type Value = V;

    #[inline]
    fn look_up_in_query_table(&self, key: &Q) -> Option<V> {
        self.iter().find(|(known, _)| known.borrow() == key).map(|(_, value)| value.clone())
    }
}

impl<Q: Ord + ?Sized, K: Borrow<Q> + Ord, V: Clone> Lookup<Q> for BTreeMap<K, V> {
    type Value = V;

    #[inline]
    fn look_up_in_query_table(&self, key: &Q) -> Option<V> {
        self.get(key).cloned()
    }
}

#[cfg(feature = "std")]
impl<Q, K, V, S> Lookup<Q> for std::collections::HashMap<K, V, S>
where
    Q: core::hash::Hash + Eq + ?Sized,
    K: Borrow<Q> + core::hash::Hash + Eq,
    V: Clone,
    S: core::hash::BuildHasher,
{
    type Value = V;

    #[inline]
    fn look_up_in_query_table(&self, key: &Q) -> Option<V> {
        self.get(key).cloned()
    }
}
