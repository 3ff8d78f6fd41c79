//! The tape: a tree as one list, with each node after all that it holds.
//!
//! In that order an operator wraps its left operand without moving it. Entries are only ever added at the end, so
//! backtracking just cuts the list short. What would need more than that is noted in an entry of its own, and left to
//! `tidy.rs`.

use super::schema::{Field, Tag};
use alloc::vec::Vec;
use core::{mem, ops::Range};

/// A node or a leaf. The text between the entries of a node has none of its own.
#[derive(Clone, Copy)]
pub(crate) struct Entry {
    pub(crate) tag: Tag,
    pub(crate) field: Field,
    pub(crate) start: u32,
    pub(crate) end: u32,
    /// How many of the entries before this one it holds, at any depth.
    pub(crate) size: u32,
}

impl Entry {
    /// The input is shorter than 4 GiB, and a tape that is longer than that is refused before it is read.
    #[inline(always)]
    pub(crate) fn new(tag: Tag, text: Range<usize>, size: usize) -> Entry {
        Entry { tag, field: Field::NONE, start: text.start as u32, end: text.end as u32, size: size as u32 }
    }

    /// The entry that recalls the shelf which lies `distance` entries before it.
    #[inline]
    pub(crate) fn recall(distance: usize, at: usize) -> Entry {
        Entry::new(Tag::RECALL, distance..at, 0)
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether it can stand in a tree as it is, if its parent has no field for it.
    #[inline]
    pub(crate) fn is_tidy(self) -> bool {
        !(Tag::ERROR.0..Tag::FIRST_TYPE.0).contains(&self.tag.0)
    }

    /// Whether no run of text can go on across `offset`, which is where this ends. Blanks may yet be given back.
    #[inline]
    fn is_end_of_text(self, offset: usize) -> bool {
        self.is_tidy() && self.tag != Tag::BLANK && self.end as usize == offset
    }

    /// The index of the first entry that it holds, or else its own `index`.
    #[inline]
    pub(crate) fn first(self, index: usize) -> usize {
        index - self.size as usize
    }
}

/// Where something began: in the input, and on the tape.
#[derive(Clone, Copy)]
pub struct Opening {
    /// The offset.
    pub start: usize,
    /// The mark of the tape.
    pub first: usize,
}

/// The entries that one call has made, for a cache to keep beside its outcome.
#[derive(Clone)]
pub struct Nodes(Vec<Entry>);

/// What generated code writes a tree on.
#[derive(Default)]
pub struct Tape {
    pub(crate) entries: Vec<Entry>,
    /// Whether the entries may be no tree as they stand.
    pub(crate) is_untidy: bool,
    /// Whether there may be an empty node among them.
    pub(crate) has_empty_nodes: bool,
    /// The memory of the copy that was pasted last, for the next one.
    spare: Vec<Entry>,
}

impl Tape {
    /// With room for the entries that an input of this `length` mostly has. For a short one, plenty costs nothing.
    pub(crate) fn for_input(length: usize) -> Tape {
        Tape { entries: Vec::with_capacity((length / 2).min(1 << 16).max(length / 8)), ..Tape::default() }
    }

    /// One whose `entries` may be anything that a parse writes.
    pub(crate) fn untidy(entries: Vec<Entry>) -> Tape {
        Tape { entries, is_untidy: true, has_empty_nodes: true, spare: Vec::new() }
    }

    /// The mark for [`Self::rewind`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn mark(&self) -> usize {
        self.entries.len()
    }

    /// Drops the entries since `mark`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rewind(&mut self, mark: usize) {
        self.entries.truncate(mark);
    }

    /// Begins a node, a group or blanks at `start`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn open(&self, start: usize) -> Opening {
        Opening { start, first: self.mark() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn wrap(&self, tag: Tag, opening: Opening, end: usize) -> Entry {
        Entry::new(tag, opening.start..end, self.mark() - opening.first)
    }

    /// Ends a node that has consumed something.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn node(&mut self, tag: u16, opening: Opening, end: usize) {
        self.entries.push(self.wrap(Tag(tag), opening, end));
    }

    /// Ends a node that may be empty, and then has to be moved to before any blanks.
    #[inline]
    pub fn nullable_node(&mut self, tag: u16, opening: Opening, end: usize) {
        self.has_empty_nodes |= opening.start == end;
        self.node(tag, opening, end);
    }

    /// Adds the literal of this `length` that has just been matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn literal(&mut self, length: usize, end: usize) {
        self.entries.push(Entry::new(Tag::LITERAL, end - length..end, 0));
    }

    /// Ends blanks.
    #[inline]
    pub fn blanks(&mut self, opening: Opening, end: usize) {
        if end > opening.start {
            self.is_untidy |= self.mark() > opening.first;
            self.entries.push(self.wrap(Tag::of_blanks(self.mark() - opening.first), opening, end));
        } else {
            self.rewind(opening.first);
        }
    }

    /// Ends a named group.
    #[inline]
    pub fn group(&mut self, field: u16, opening: Opening, end: usize) {
        let group = Entry { field: Field(field), ..self.wrap(Tag::GROUP, opening, end) };
        if group.size > 0 {
            self.push_untidy(group);
        } else if !group.is_empty() {
            self.entries.push(Entry { tag: Tag::TEXT, ..group });
        } else if end > 0 && !self.entries.last().is_some_and(|last| last.is_end_of_text(end)) {
            // Even an empty group ends a run of text.
            self.push_untidy(group);
        }
    }

    /// Takes back the blanks from `at` on.
    #[inline]
    pub fn give_back(&mut self, at: usize) {
        if self.entries.last().is_some_and(|last| last.end as usize > at) {
            self.push_untidy(Entry::new(Tag::GIVE_BACK, at..at, 0));
        }
    }

    /// Sets aside the match so far of a left recursion, and returns its shelf.
    #[inline]
    pub fn shelve(&mut self, opening: Opening, end: usize) -> usize {
        self.push_untidy(self.wrap(Tag::SHELF, opening, end));
        self.mark() - 1
    }

    /// Adds the match on `shelf`, which ends at `end`.
    #[inline]
    pub fn recall(&mut self, shelf: usize, end: usize) {
        self.push_untidy(Entry::recall(self.mark() - shelf, end));
    }

    #[inline]
    fn push_untidy(&mut self, entry: Entry) {
        self.is_untidy = true;
        self.entries.push(entry);
    }

    /// A copy of the entries between two marks.
    #[inline]
    pub fn copy(&mut self, from: usize, to: usize) -> Nodes {
        let mut copy = mem::take(&mut self.spare);
        copy.clear();
        copy.extend_from_slice(&self.entries[from..to]);
        Nodes(copy)
    }

    /// Adds the entries of a call that a cache answers for, and returns its outcome.
    #[inline]
    pub fn paste<T>(&mut self, (outcome, nodes): (T, Nodes)) -> T {
        self.entries.extend_from_slice(&nodes.0);
        self.spare = nodes.0;
        outcome
    }
}

/// The nodes of rules that have ended in tail calls. They all end where the last of those does.
#[derive(Default)]
pub struct TailNodes(Vec<(u16, Opening)>);

impl TailNodes {
    /// Begins one more.
    #[inline]
    pub fn open(&mut self, tag: u16, opening: Opening) {
        self.0.push((tag, opening));
    }

    /// Ends them all.
    #[inline]
    pub fn close(&self, tape: &mut Tape, end: usize) {
        self.0.iter().rev().for_each(|&(tag, opening)| tape.nullable_node(tag, opening, end));
    }
}
