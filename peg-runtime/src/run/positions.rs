//! A hash table from offsets to entries, several to an offset. Its memory follows the entries, not the input's length.

use alloc::{vec, vec::Vec};
use core::iter::successors;

pub(super) struct ByPosition<E> {
    /// For each bucket, the number of its latest link, from 1, or 0 if it has none. The length is a power of two, or 0.
    buckets: Vec<usize>,
    links: Vec<Link<E>>,
}

struct Link<E> {
    at: usize,
    /// The number of the link before this one in its bucket.
    earlier: usize,
    entry: E,
}

/// Near offsets get near buckets, which a parse then finds in the processor's cache; regular strides are scattered.
fn bucket(at: usize, count: usize) -> usize {
    let scatter = ((at >> 8) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
    at.wrapping_add(scatter as usize) & count.wrapping_sub(1)
}

impl<E> ByPosition<E> {
    pub(super) const EMPTY: Self = ByPosition { buckets: Vec::new(), links: Vec::new() };

    /// The entries at `at`, the latest first.
    pub(super) fn at(&self, at: usize) -> impl Iterator<Item = &E> {
        let link = |number: usize| self.links.get(number.checked_sub(1)?);
        let latest = self.buckets.get(bucket(at, self.buckets.len())).and_then(|&number| link(number));
        successors(latest, move |later| link(later.earlier)).filter(move |link| link.at == at).map(|link| &link.entry)
    }

    pub(super) fn add(&mut self, at: usize, entry: E) {
        self.links.push(Link { at, earlier: 0, entry });
        let mut unlinked = self.links.len() - 1;
        if self.links.len() > self.buckets.len() / 2 {
            (self.buckets, unlinked) = (vec![0; (4 * self.buckets.len()).max(64)], 0);
        }
        let count = self.buckets.len();
        for (index, link) in self.links.iter_mut().enumerate().skip(unlinked) {
            link.earlier = core::mem::replace(&mut self.buckets[bucket(link.at, count)], index + 1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_entry_is_found_at_its_offset_alone() {
        let mut entries = ByPosition::EMPTY;
        assert_eq!(entries.at(7).count(), 0);
        (0..3000).for_each(|index| entries.add(index / 2 * 4096, index));
        assert!((0..1500).all(|pair| entries.at(pair * 4096).eq(&[2 * pair + 1, 2 * pair])));
        assert_eq!(entries.at(4097).count(), 0);
    }
}
