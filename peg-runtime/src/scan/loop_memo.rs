//! What a search remembers of a loop, so that it does not read the same text again from each of its characters.

use alloc::vec::Vec;

const WORD: usize = u64::BITS as usize;

/// The latest match of one loop. From where any of its iterations began, the loop ends at the same place.
pub struct LoopMemo {
    start: usize,
    end: usize,
    /// A bit for each offset from `start`, set where an iteration began.
    iterations: Vec<u64>,
    /// Whether the running loop began outside the remembered match, and so replaces it.
    is_recording: bool,
}

impl LoopMemo {
    /// The loop has not run.
    pub const NONE: LoopMemo = LoopMemo { start: 0, end: 0, iterations: Vec::new(), is_recording: false };

    /// Whether `at` lies before the end of one of the `loops`.
    #[inline]
    pub fn any_is_ahead(loops: &[LoopMemo], at: usize) -> bool {
        loops.iter().any(|memo| at < memo.end)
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
            self.iterations.clear();
        }
    }

    /// An iteration begins at `at`. Returns the end of the loop, if that is known.
    #[inline]
    pub fn iterate(&mut self, at: usize) -> Option<usize> {
        let (word, bit) = ((at - self.start) / WORD, 1 << ((at - self.start) % WORD));
        if !self.is_recording {
            return (self.iterations.get(word)? & bit != 0).then_some(self.end);
        } else if word >= self.iterations.len() {
            self.iterations.resize(word + 1, 0);
        }
        self.iterations[word] |= bit;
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
