//! The tape of captures. As on that of a tree, each entry follows all that it holds, and backtracking cuts it short.

use super::nesting::Nested;
use alloc::{boxed::Box, vec::Vec};
use core::{mem, ops::Range};
use pegsmith_runtime::__private::Opening;

/// Room for the captures of a typical record, so that the tape seldom grows twice.
const FIRST_ROOM: usize = 16;

#[derive(Clone, Default)]
pub struct Marks<'i>(Vec<Entry<'i>>);

#[derive(Clone)]
pub(super) struct Entry<'i> {
    pub(super) kind: Kind<'i>,
    pub(super) text: Range<usize>,
    /// How many of the entries before this one it holds, at any depth.
    pub(super) size: usize,
}

#[derive(Clone)]
pub(super) enum Kind<'i> {
    /// With its index in the program.
    Capture(u32),
    /// What a `=>` or a `->?` function has returned.
    Result(Box<Nested<'i>>),
    /// Its text is blanks that were skipped for the empty captures before this entry, and then given back.
    GivenBack,
    /// Holds the match so far of a left recursion or an operator table, which counts only where it is recalled.
    Shelf,
    /// Stands for what the shelf holds that lies so many entries back.
    Recall { distance: usize, is_last_use: bool },
}

/// Entries that are being copied, from the last one down.
struct Stretch {
    entries: Range<usize>,
    /// Whether the results in it may be moved out.
    is_last_use: bool,
    /// The index of the copy of the entry that holds them.
    holder: Option<usize>,
}

impl<'i> Marks<'i> {
    #[inline]
    pub fn mark(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        if mark < self.0.len() {
            self.0.truncate(mark);
        }
    }

    #[inline]
    fn push(&mut self, kind: Kind<'i>, text: Range<usize>, size: usize) {
        if self.0.capacity() == 0 {
            self.0 = Vec::with_capacity(FIRST_ROOM);
        }
        self.0.push(Entry { kind, text, size });
    }

    #[inline]
    pub fn capture(&mut self, capture: u32, opening: Opening, end: usize) {
        self.push(Kind::Capture(capture), opening.start..end, self.mark() - opening.first);
    }

    pub fn result(&mut self, result: Nested<'i>, text: Range<usize>) {
        self.push(Kind::Result(Box::new(result)), text, 0);
    }

    pub fn give_back(&mut self, blanks: Range<usize>) {
        if !blanks.is_empty() {
            self.push(Kind::GivenBack, blanks, 0);
        }
    }

    /// Sets aside the entries since `opening`, and returns their shelf.
    pub fn shelve(&mut self, opening: Opening) -> usize {
        self.push(Kind::Shelf, 0..0, self.mark() - opening.first);
        self.mark() - 1
    }

    pub fn recall(&mut self, shelf: usize, is_last_use: bool) {
        self.push(Kind::Recall { distance: self.mark() - shelf, is_last_use }, 0..0, 0);
    }

    pub(super) fn entries(&self) -> &[Entry<'i>] {
        &self.0
    }

    /// A copy of the entries since `mark`.
    pub fn copy(&self, mark: usize) -> Marks<'i> {
        Marks(self.0[mark..].to_vec())
    }

    pub fn paste(&mut self, copy: Marks<'i>) {
        self.0.extend(copy.0);
    }

    /// Takes the entries since `mark` off the tape, with no shelves, and with what each recall stands for in its place.
    pub(super) fn take(&mut self, mark: usize) -> alloc::vec::Drain<'_, Entry<'i>> {
        if self.0[mark..].iter().any(|entry| matches!(entry.kind, Kind::Shelf | Kind::Recall { .. })) {
            let reversed = self.resolved_in_reverse(mark);
            self.0.truncate(mark);
            self.0.extend(reversed.into_iter().rev());
        }
        self.0.drain(mark..)
    }

    fn resolved_in_reverse(&mut self, mark: usize) -> Vec<Entry<'i>> {
        let mut copies: Vec<Entry> = Vec::new();
        let mut open = Vec::from([Stretch { entries: mark..self.mark(), is_last_use: true, holder: None }]);
        while let Some(stretch) = open.last_mut() {
            let Some(index) = stretch.entries.next_back() else {
                if let Some(holder) = stretch.holder {
                    copies[holder].size = copies.len() - holder - 1;
                }
                open.pop();
                continue;
            };
            let (entry, is_last_use) = (&mut self.0[index], stretch.is_last_use);
            stretch.entries.end -= entry.size;
            match &mut entry.kind {
                Kind::Shelf => {}
                &mut Kind::Recall { distance, is_last_use: is_spent } => {
                    let shelf = index - distance;
                    let entries = shelf - self.0[shelf].size..shelf;
                    open.push(Stretch { entries, is_last_use: is_last_use && is_spent, holder: None });
                }
                Kind::Result(result) if is_last_use => {
                    let kind = Kind::Result(Box::new(mem::take(result)));
                    copies.push(Entry { kind, text: entry.text.clone(), size: 0 });
                }
                Kind::Result(_) | Kind::Capture(_) | Kind::GivenBack => {
                    open.push(Stretch { entries: index - entry.size..index, is_last_use, holder: Some(copies.len()) });
                    copies.push(entry.clone());
                }
            }
        }
        copies
    }
}
