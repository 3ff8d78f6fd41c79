//! The steps of a plan. Each takes something off an end of what is left of the path, and none is ever taken back.
//!
//! The interpreter and generated code both call these. They are inlined only in optimised builds, so that a debug
//! build does not compile them again for each glob.

use super::word::{Choice, PROBE_REACH, Word};
use super::{Wide, text::Text};
use crate::extended::Dfa;
use core::hint::select_unpredictable;
use pegsmith_runtime::__private::{Block, Lanes};

/// What is left of a path. A step that returns `false` leaves it unspecified.
#[derive(Clone, Copy)]
pub struct Span<'t> {
    pub(crate) text: Text<'t>,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

const NONE: usize = usize::MAX;

impl<'t> Span<'t> {
    /// Runs `steps` on all of `path`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn whole(path: &[u8], steps: impl FnOnce(&mut Span<'_>) -> bool) -> bool {
        let mut spare = [0; 16];
        steps(&mut Span { text: Text::new(path, &mut spare), start: 0, end: path.len() })
    }

    #[inline(always)]
    fn left(self) -> &'t [u8] {
        self.text.part(self.start, self.end)
    }

    /// The length of `word`, which is wide, if it stands at the start, where `head` follows.
    #[inline(always)]
    fn wide_start(self, word: &Word, wide: &Wide, head: u64) -> usize {
        let may_stand = (word.start[0].miss(head) == 0) | (head & wide.start_doubts != 0);
        if may_stand { wide.length_at_start(self.left()).unwrap_or(NONE) } else { NONE }
    }

    /// The length of `word`, which is wide, if it stands at the end, after `tail`.
    #[inline(always)]
    fn wide_end(self, word: &Word, wide: &Wide, tail: u64) -> usize {
        let may_stand = (word.end[1].miss(tail) == 0) | (tail & wide.end_doubts != 0);
        if may_stand { wide.length_at_end(self.left()).unwrap_or(NONE) } else { NONE }
    }

    /// Takes the shortest of `words` off the start.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn prefix(&mut self, words: impl Choice) -> bool {
        let (span, bytes) = (*self, self.text.after(self.start));
        // The words are sorted longest first, so one of a fixed length is no longer than any found before it.
        let length = words.fold(
            NONE,
            #[inline(always)]
            |best, word: &Word| match word.wide() {
                None => select_unpredictable(word.starts_at(span.text, span.start, bytes), word.length, best),
                Some(wide) => best.min(span.wide_start(word, wide, bytes[0])),
            },
        );
        (length <= self.end - self.start).then(|| self.start += length).is_some()
    }

    /// Takes the shortest of `words` off the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn suffix(&mut self, words: impl Choice) -> bool {
        let (span, bytes) = (*self, self.text.before(self.end));
        let length = words.fold(
            NONE,
            #[inline(always)]
            |best, word: &Word| match word.wide() {
                None => select_unpredictable(word.ends_at(span.text, span.end, bytes), word.length, best),
                Some(wide) => best.min(span.wide_end(word, wide, bytes[1])),
            },
        );
        (length <= self.end - self.start).then(|| self.end -= length).is_some()
    }

    /// Takes bytes that the gate has checked off the start and the end.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn trim(&mut self, start: usize, end: usize) -> bool {
        (self.start, self.end) = (self.start + start, self.end - end);
        self.start <= self.end
    }

    /// Whether what is left is one of `words`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn exact(&self, words: impl Choice) -> bool {
        let (Span { text, start, end }, bytes) = (*self, self.text.after(self.start));
        words.fold(
            false,
            #[inline(always)]
            |found, word: &Word| match word.wide() {
                None => found | ((word.length == end - start) & word.starts_at(text, start, bytes)),
                Some(wide) => found || self.wide_start(word, wide, bytes[0]) == end - start,
            },
        )
    }

    /// Takes all up to the earliest end of one of `words`, none of which is empty. The earliest end, unlike the
    /// leftmost start, leaves the most for what follows.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn infix(&mut self, words: impl Choice) -> bool {
        // Setting up a vector search costs several times as much as looking once, unless that is by character.
        let is_quick = words.is_single() && words.fold(true, |_, word: &Word| word.wide().is_none());
        (is_quick && self.prefix(words)) || self.earliest_end::<2>(words).map(|end| self.start = end).is_some()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn earliest_end<const N: usize>(&self, words: impl Choice) -> Option<usize> {
        let (text, mut from, mut best) = (self.text, self.start, NONE);
        loop {
            let window = text.window::<N>(from);
            best = words.fold(
                best,
                #[inline(always)]
                |best, word: &Word| {
                    let mut candidates = word.candidates(&window);
                    while candidates != 0 {
                        if let Some(wide) = word.wide() {
                            let found = wide.earliest_end(self.left(), from - self.start, candidates);
                            return found.map_or(best, |end| best.min(self.start + end));
                        }
                        let offset = from + candidates.trailing_zeros() as usize;
                        let bytes = if word.length <= 8 { [text.eight(offset), 0] } else { text.after(offset) };
                        if word.starts_at(text, offset, bytes) {
                            return best.min(offset + word.length);
                        }
                        candidates &= candidates - 1;
                    }
                    best
                },
            );
            if from + 16 * N >= self.end.min(best) {
                return (best <= self.end).then_some(best);
            }
            from += 16 * N + 1 - PROBE_REACH;
        }
    }

    /// Whether `dfa` matches what is left, which holds no slash.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn accepted_by(&self, dfa: &Dfa) -> bool {
        dfa.is_match(self.text, self.start..self.end)
    }

    /// Whether no slash is left.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn within_segment(&self) -> bool {
        self.text.first_slash(self.start, self.end).is_none()
    }

    /// Whether the end is at the start of a segment.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn ends_at_boundary(&self) -> bool {
        (self.end == 0) | (self.text.byte(self.end.wrapping_sub(1)) == b'/')
    }

    /// Takes all up to the first slash, which `inner` must accept, and the slash.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn first_segment(&mut self, inner: impl FnOnce(&mut Span<'t>) -> bool) -> bool {
        let Some(slash) = self.text.first_slash(self.start, self.end) else { return false };
        let mut segment = Span { end: slash, ..*self };
        self.start = slash + 1;
        inner(&mut segment)
    }

    /// Takes all after the last slash, which `inner` must accept. The start must be that of a segment.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn last_segment(&mut self, inner: impl FnOnce(&mut Span<'t>) -> bool) -> bool {
        let mut segment = Span { start: self.text.segment_start(self.end), ..*self };
        self.end = segment.start;
        inner(&mut segment)
    }

    /// Runs `steps` on a copy, as one of several alternatives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn attempt(mut self, steps: impl FnOnce(&mut Span<'t>) -> bool) -> bool {
        steps(&mut self)
    }

    /// A `**/`: skips to the first directory that starts with one of `words` and from which `then` goes on.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn seek(&mut self, words: impl Choice, then: impl Fn(&mut Span<'t>) -> bool) -> bool {
        let (mut from, mut after_slash) = (self.start, 1);
        if words.is_single() {
            let mut rest = *self;
            if rest.prefix(words) && then(&mut rest) {
                self.start = rest.start;
                return true;
            }
            after_slash = 0;
        }
        loop {
            let window = self.text.window::<4>(from);
            let slashes = window.slashes();
            let (leads, lengths) = words.fold(
                ([Block::load(&[0; 16]); 4], 0),
                #[inline(always)]
                |(leads, lengths): ([Block; 4], u64), word: &Word| {
                    let own = word.lead.test(window.blocks);
                    // Past the window, any byte may be a slash.
                    let fitting = word.slash.map_or(!0, |place| !(!slashes >> place));
                    let leads = [leads[0].or(own[0]), leads[1].or(own[1]), leads[2].or(own[2]), leads[3].or(own[3])];
                    (leads, lengths | fitting)
                },
            );
            let mut candidates = (slashes << 1 | after_slash) & window.mask(leads) & lengths;
            while candidates != 0 {
                let mut rest = Span { start: from + candidates.trailing_zeros() as usize, ..*self };
                if rest.start >= self.end {
                    return false;
                }
                if rest.prefix(words) && then(&mut rest) {
                    self.start = rest.start;
                    return true;
                }
                candidates &= candidates - 1;
            }
            (from, after_slash) = (self.end.min(from + 64), slashes >> 63);
            // Many paths are longer than a window, but few have a directory beyond it, so this is well predicted.
            if self.text.window::<2>(from).slashes() | (self.end - from) as u64 >> 5 == 0 || from == self.end {
                return false;
            }
        }
    }

    /// A `**/`: skips to the first directory from whose start `then` succeeds. The one `depth` below it must hold one
    /// of `clues`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn seek_around(&mut self, clues: impl Choice, depth: usize, then: impl Fn(&mut Span<'t>) -> bool) -> bool {
        if !(0..depth).all(|_| self.first_segment(|_| true)) {
            return false;
        }
        while let Some(clue_end) = self.earliest_end::<4>(clues) {
            let mut rest = Span { start: clue_end, ..*self };
            for _ in 0..depth + 1 {
                rest.start = self.text.segment_start(rest.start - 1);
            }
            if then(&mut rest) {
                self.start = rest.start;
                return true;
            }
            let Some(slash) = self.text.first_slash(clue_end - 1, self.end) else { break };
            self.start = slash + 1;
        }
        false
    }
}
