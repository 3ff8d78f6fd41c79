//! Random numbers that are the same where the build script runs and where the test does, whatever the size of a word.

use std::ops::{Bound, RangeBounds};

pub struct Dice(fastrand::Rng);

impl Dice {
    pub fn with_seed(seed: u64) -> Dice {
        Dice(fastrand::Rng::with_seed(seed))
    }

    pub fn bool(&mut self) -> bool {
        self.0.bool()
    }

    pub fn u8(&mut self, range: impl RangeBounds<u8>) -> u8 {
        self.0.u8(range)
    }

    pub fn char(&mut self, range: impl RangeBounds<char>) -> char {
        self.0.char(range)
    }

    pub fn usize(&mut self, range: impl RangeBounds<usize>) -> usize {
        let widen = |bound: Bound<&usize>| bound.map(|&limit| limit as u64);
        self.0.u64((widen(range.start_bound()), widen(range.end_bound()))) as usize
    }

    pub fn choice<I: IntoIterator<IntoIter: ExactSizeIterator>>(&mut self, items: I) -> Option<I::Item> {
        let mut items = items.into_iter();
        let count = Some(items.len()).filter(|&count| count > 0)?;
        items.nth(self.usize(..count))
    }
}
