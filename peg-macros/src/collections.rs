//! Collections that are quick to compile.
//!
//! Users build this crate unoptimised, and wait for it. The standard `collect`, `extend`, hash maps and sorts expand to
//! dozens of functions for each type that they are used with, which was over a third of its build time.

use proc_macro2::{TokenStream, TokenTree};

/// What items can be added to.
pub trait Collection<T>: Default {
    fn add(&mut self, item: T);

    /// `extend`.
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.add(item);
        }
    }
}

impl<T> Collection<T> for Vec<T> {
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl Collection<char> for String {
    fn add(&mut self, item: char) {
        self.push(item);
    }
}

impl Collection<TokenTree> for TokenStream {
    fn add(&mut self, item: TokenTree) {
        self.extend(std::iter::once(item));
    }
}

impl Collection<TokenStream> for TokenStream {
    fn add(&mut self, item: TokenStream) {
        self.extend(std::iter::once(item));
    }
}

impl<K: Ord> Collection<K> for Set<K> {
    fn add(&mut self, item: K) {
        self.insert(item);
    }
}

pub trait Collected: IntoIterator + Sized {
    /// `collect`.
    fn collected<C: Collection<Self::Item>>(self) -> C {
        let mut collection = C::default();
        collection.add_all(self);
        collection
    }

    /// `collect` into a `Vec`.
    fn listed(self) -> Vec<Self::Item> {
        self.collected()
    }
}

impl<I: IntoIterator> Collected for I {}

/// A map as a sorted list.
pub struct Map<K, V>(Vec<(K, V)>);

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Map(Vec::new())
    }
}

impl<K: Ord, V> Map<K, V> {
    /// Where `key` is, or belongs.
    fn place(&self, key: &K) -> (usize, bool) {
        let (mut low, mut high) = (0, self.0.len());
        while low < high {
            let middle = low.midpoint(high);
            if self.0[middle].0 < *key { low = middle + 1 } else { high = middle }
        }
        (low, low < self.0.len() && self.0[low].0 == *key)
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        let (index, is_there) = self.place(key);
        if is_there { Some(&self.0[index].1) } else { None }
    }

    /// The value under `key`, which is `value` unless there was one.
    pub fn insert(&mut self, key: K, value: V) -> &mut V {
        let (index, is_there) = self.place(&key);
        if !is_there {
            self.0.insert(index, (key, value));
        }
        &mut self.0[index].1
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }
}

pub struct Set<K>(Map<K, ()>);

impl<K> Default for Set<K> {
    fn default() -> Self {
        Set(Map::default())
    }
}

impl<K: Ord> Set<K> {
    pub fn contains(&self, key: &K) -> bool {
        self.0.place(key).1
    }

    /// Returns whether `key` is new.
    pub fn insert(&mut self, key: K) -> bool {
        let before = self.0.len();
        self.0.insert(key, ());
        self.0.len() > before
    }

    /// In order.
    pub fn iter(&self) -> impl Iterator<Item = &K> {
        self.0.0.iter().map(|(key, ())| key)
    }
}
