//! What each wildcard and group of a pattern took of a path.

mod greedy;
mod memo;
mod search;
mod subject;

use crate::program::Program;
use alloc::vec::Vec;
use subject::Subject;

impl Program {
    /// What was taken of `path`, if the pattern matches. `slashed` is the same with slashes for separators. The search
    /// is slow to fail, so it runs only if `is_match`.
    pub fn captures<'p>(&self, path: &'p str, slashed: &[u8], is_match: &dyn Fn() -> bool) -> Option<Vec<&'p str>> {
        let mut spare = [0; 16];
        let subject = Subject::new(self, slashed, &mut spare);
        greedy::captures(subject, path).or_else(|| is_match().then(|| search::captures(subject, path))?)
    }
}
