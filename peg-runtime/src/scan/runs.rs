//! What a search remembers of a loop, so that it does not read a run again from each of its characters.

use alloc::vec::Vec;

const WORD: usize = u64::BITS as usize;

/// The latest run of one loop. From where any of its turns began, the loop ends at the same place.
pub struct Run {
    start: usize,
    end: usize,
    /// A bit for each offset from `start`, set where a turn began.
    turns: Vec<u64>,
    is_recording: bool,
}

impl Run {
    /// The loop has not run.
    pub const NONE: Run = Run { start: 0, end: 0, turns: Vec::new(), is_recording: false };

    /// Whether `at` lies before the end of one of the `runs`.
    #[inline]
    pub fn any_is_ahead(runs: &[Run], at: usize) -> bool {
        runs.iter().any(|run| at < run.end)
    }

    #[inline]
    fn holds(&self, at: usize) -> bool {
        (self.start..self.end).contains(&at)
    }

    /// The loop begins at `at`.
    #[inline]
    pub fn begin(&mut self, at: usize) {
        self.is_recording = !self.holds(at);
        if self.is_recording {
            self.start = at;
            self.turns.clear();
        }
    }

    /// A turn begins at `at`. Returns the end of the loop, if that is known.
    #[inline]
    pub fn turn(&mut self, at: usize) -> Option<usize> {
        let (word, bit) = ((at - self.start) / WORD, 1 << ((at - self.start) % WORD));
        if !self.is_recording {
            return (self.turns.get(word)? & bit != 0).then_some(self.end);
        } else if word >= self.turns.len() {
            self.turns.resize(word + 1, 0);
        }
        self.turns[word] |= bit;
        None
    }

    /// The loop has ended at `at`.
    #[inline]
    pub fn finish(&mut self, at: usize) {
        if self.is_recording {
            self.end = at;
        }
    }
}
