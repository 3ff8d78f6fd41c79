//! A list without duplicates, in which an item is quick to find.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::ops::Deref;

/// The items, in the order in which they were first added.
pub struct Numbered<T> {
    items: Vec<T>,
    indexes: BTreeMap<T, usize>,
}

impl<T: Clone + Ord> Numbered<T> {
    /// The index of `item`, which is added if it is new.
    pub fn add(&mut self, item: T) -> usize {
        *self.indexes.entry(item).or_insert_with_key(|item| {
            self.items.push(item.clone());
            self.items.len() - 1
        })
    }

    pub fn has<Key: Ord + ?Sized>(&self, item: &Key) -> bool
    where
        T: Borrow<Key>,
    {
        self.indexes.contains_key(item)
    }

    pub fn into_vec(self) -> Vec<T> {
        self.items
    }
}

impl<T> Default for Numbered<T> {
    fn default() -> Self {
        Numbered { items: Vec::new(), indexes: BTreeMap::new() }
    }
}

impl<T> Deref for Numbered<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.items
    }
}

impl<T: Clone + Ord> Extend<T> for Numbered<T> {
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        for item in items {
            self.add(item);
        }
    }
}
