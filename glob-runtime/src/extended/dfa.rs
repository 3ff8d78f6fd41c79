//! Part of a segment as a table, with a row for each state and a column for each kind of character.

use super::Alphabet;
use crate::{list::List, plan::text::Text, utf8::decode};
use core::ops::Range;
use pegsmith_runtime::__private::{Block, Lanes};

/// A deterministic automaton for text without a slash. A state is the offset of its row in the table.
#[derive(Clone, PartialEq)]
pub struct Dfa {
    /// The columns of the characters.
    pub alphabet: Alphabet,
    /// Each row has 1 if its state is a match and else 0, the start and the end of its part of `loops`, and then the
    /// next state for each kind of character. The first row is the state from which nothing matches.
    pub table: List<u32>,
    /// Inclusive ranges of ASCII that leave a state as it is. A vector scan skips them.
    pub loops: List<(u8, u8)>,
    /// The second state, which matches whatever follows.
    pub certain: u32,
    /// The state before any text.
    pub start: u32,
}

/// How many cells of a row come before its next states.
pub(super) const HEADER: usize = 3;

impl Dfa {
    /// Whether it matches all of this `part` of `text`.
    #[inline(never)]
    pub(crate) fn is_match(&self, text: Text<'_>, part: Range<usize>) -> bool {
        self.table[self.run(text, part, |_, _| {}).0] != 0
    }

    /// Whether it matches any text at all.
    pub(crate) fn is_satisfiable(&self) -> bool {
        self.start != 0
    }

    /// The end of the longest match from the start of this `part` of `text`.
    #[inline(always)]
    pub(crate) fn last_end(&self, text: Text<'_>, part: Range<usize>) -> Option<usize> {
        let mut last = None;
        let (state, _) = self.run(text, part.clone(), |state, ends| {
            if self.table[state] != 0 {
                last = Some(ends.end - 1);
            }
        });
        if self.table[state] != 0 { Some(part.end) } else { last }
    }

    /// Calls `found` with the end of each match from the start of this `part` of `text`, in order.
    pub(crate) fn find_ends(&self, text: Text<'_>, part: Range<usize>, found: &mut dyn FnMut(usize)) {
        let (state, mut offset) = self.run(text, part.clone(), |state, ends| {
            if self.table[state] != 0 {
                ends.for_each(&mut *found);
            }
        });
        while self.table[state] != 0 && offset <= part.end {
            found(offset);
            offset += decode(text.part(offset, part.end)).1;
        }
    }

    /// Reads `part` of `text` until the verdict is settled, and gives the state and the offset there. `visit` gets each
    /// earlier state, with the offsets at which it held; they are never none.
    #[inline(always)]
    fn run(&self, text: Text<'_>, part: Range<usize>, mut visit: impl FnMut(usize, Range<usize>)) -> (usize, usize) {
        let (table, ascii, certain) = (&*self.table, &*self.alphabet.ascii, self.certain as usize);
        let (mut state, Range { start: mut offset, end }) = (self.start as usize, part);
        while offset < end && state > certain {
            let (entry, loops) = (offset, table[state + 1] as usize..table[state + 2] as usize);
            if !loops.is_empty() {
                offset = skip(text, &self.loops[loops], offset, end);
                if offset >= end {
                    visit(state, entry..end);
                    return (state, end);
                }
            }
            visit(state, entry..offset + 1);
            let (column, length) = match ascii.get(usize::from(text.byte(offset))) {
                Some(&column) => (column, 1),
                None => self.alphabet.wide_column(text.part(offset, end)),
            };
            state = table[state + usize::from(column)] as usize;
            offset += length;
        }
        (state, offset)
    }
}

/// The first offset from `offset` on whose byte is in none of `ranges`, or any from `end` on.
#[inline(always)]
fn skip(text: Text<'_>, ranges: &[(u8, u8)], mut offset: usize, end: usize) -> usize {
    loop {
        let window = text.window::<2>(offset);
        let mut members = [Block::load(&[0; 16]); 2];
        for &(low, high) in ranges {
            members = [0, 1].map(|half| members[half].or(window.blocks[half].between(low, high)));
        }
        let run = window.mask(members).trailing_ones() as usize;
        offset += run;
        if run < 32 || offset >= end {
            return offset;
        }
    }
}
