//! From the entries as a parse wrote them to a tree: groups become fields, blanks that were given back go, and shelves
//! are put where they were recalled.
//!
//! It reads the tape backwards, so that each node is met before what it holds, and from right to left.

use super::schema::{Field, Schema, Tag};
use super::tape::{Entry, Tape};
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Adds to the tape the blanks, literals and tokens of some text in an `Error` node.
pub(crate) type Cut<'a> = &'a mut dyn FnMut(Range<usize>, &mut Tape);

/// The `entries` of a tape, with only nodes and leaves left.
pub(crate) fn tidy(entries: Vec<Entry>, schema: &Schema, length: u32, cut: Cut) -> Vec<Entry> {
    let tape = Tape::untidy(entries);
    let whole = Level { unread: 0..tape.mark(), start: 0, gaps: Gaps::Text, field: Field::NONE, kind: Kind::Shelf };
    let (pieces, levels) = (Vec::new(), vec![whole]);
    let mut tidier = Tidier { tape, schema, pieces, count: 0, tidy: 0..0, levels, done: length, limit: length };
    while let Some(level) = tidier.levels.last().cloned() {
        let next = level.unread.clone().next_back();
        if !(level.gaps == Gaps::Uncut && tidier.cut_gap(&level, next, cut)) {
            match next {
                Some(index) if tidier.copy_tidy(index, &level) => {}
                Some(index) => tidier.read(index, &level),
                None => tidier.leave(&level),
            }
        }
    }
    let mut entries = Vec::with_capacity(tidier.count + 1);
    for piece in tidier.pieces.into_iter().rev() {
        match piece {
            Piece::New(entry) => entries.push(entry),
            Piece::Kept(kept) => entries.extend_from_slice(&tidier.tape.entries[kept]),
        }
    }
    entries
}

struct Tidier<'a> {
    tape: Tape,
    schema: &'a Schema,
    /// The tidy tape so far, from its end.
    pieces: Vec<Piece>,
    /// How many entries those are.
    count: usize,

    /// Some entries that are known to be tidy, back to one that is not.
    tidy: Range<usize>,
    /// What is open, outermost first.
    levels: Vec<Level>,
    /// The offset from which the text is accounted for.
    done: u32,
    /// Whatever ends past this offset was given back.
    limit: u32,
}

enum Piece {
    New(Entry),
    /// These entries of the tape, as they are.
    Kept(Range<usize>),
}

#[derive(Clone)]
struct Level {
    unread: Range<usize>,
    start: u32,
    gaps: Gaps,
    field: Field,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    /// With the index of its piece, and the count of entries with it.
    Node { piece: usize, count: usize },
    /// A group or blanks, which leave no entry of their own but end a run of text.
    Span,
    /// Entries from elsewhere on the tape, which leave no trace of that.
    Shelf,
}

/// What lies between the entries of a level.
#[derive(Clone, Copy, PartialEq)]
enum Gaps {
    Text,
    /// Blanks, in a node whose gaps are all blanks.
    Blanks,
    /// Blanks, in a node whose gaps are text.
    ExplicitBlanks,
    /// The text of an `Error` node, which has yet to be cut into tokens.
    Uncut,
}

impl Tidier<'_> {
    /// Copies the entry `last` and those before it in its level, for as long as they and all that they hold are tidy.
    /// Returns whether there were any.
    fn copy_tidy(&mut self, last: usize, level: &Level) -> bool {
        let entries = &self.tape.entries;
        if level.field != Field::NONE
            || !matches!(level.gaps, Gaps::Text | Gaps::Blanks)
            || entries[last].end > self.limit
        {
            return false;
        } else if !self.tidy.contains(&last) {
            self.tidy =
                entries[..=last].iter().rposition(|entry| !entry.is_tidy()).map_or(0, |index| index + 1)..last + 1;
        }
        let (least, mut first, mut start) = (self.tidy.start.max(level.unread.start), last + 1, self.limit);
        while let Some(entry) =
            entries[..first].last().filter(|entry| entry.first(first - 1) >= least && entry.start >= level.start)
        {
            (first, start) = (entry.first(first - 1), entry.start);
        }
        if first <= last {
            self.pieces.push(Piece::Kept(first..last + 1));
            self.count += last + 1 - first;
            self.levels.last_mut().into_iter().for_each(|own| own.unread.end = first);
            (self.done, self.limit) = (start, start);
        }
        first <= last
    }

    fn read(&mut self, index: usize, level: &Level) {
        let mut entry = self.tape.entries[index];
        let unread = entry.first(index)..index;
        self.levels.last_mut().into_iter().for_each(|own| own.unread.end = unread.start);
        match entry.tag {
            Tag::SHELF => {}
            Tag::GIVE_BACK => self.limit = self.limit.min(entry.start).max(level.start),
            Tag::RECALL => {
                let shelf = index - entry.start as usize;
                let unread = self.tape.entries[shelf].first(shelf)..shelf;
                self.levels.push(Level { unread, kind: Kind::Shelf, ..*level });
            }
            // The text of a group in an `Error` node is cut as well.
            Tag::GROUP | Tag::TEXT if entry.tag == Tag::GROUP || level.gaps == Gaps::Uncut => {
                self.fill(self.end_of_group(index).clamp(level.start, self.limit), level, true);
                let start = entry.start.clamp(level.start, self.limit);
                self.levels.push(Level { unread, start, field: entry.field, kind: Kind::Span, ..*level });
            }
            _ if !entry.is_empty() && (entry.end > self.limit || entry.start < level.start) => {}
            Tag::BLANKS_AROUND => {
                self.fill(entry.end, level, false);
                let (start, gaps) = (entry.start, Gaps::ExplicitBlanks);
                self.levels.push(Level { unread, start, gaps, field: Field::NONE, kind: Kind::Span });
            }
            _ => {
                entry.end = entry.end.clamp(level.start, self.limit);
                entry.start = entry.start.clamp(level.start, entry.end);
                self.fill(entry.end, level, false);
                self.enter(entry, unread, entry.field.or(level.field));
            }
        }
    }

    /// A group around a left operand also holds the blanks before the operator.
    fn end_of_group(&self, mut index: usize) -> u32 {
        let (entries, end) = (&self.tape.entries, self.tape.entries[index].end);
        while entries[index].tag == Tag::GROUP && entries[index].size > 0 {
            index -= 1;
        }
        entries[index].end.max(end)
    }

    fn enter(&mut self, entry: Entry, unread: Range<usize>, field: Field) {
        let (tag, start, piece) = (entry.tag, entry.start, self.pieces.len());
        self.add(Entry { field: if self.schema.is_of_blanks(tag) { Field::NONE } else { field }, ..entry });
        if unread.is_empty() && tag != Tag::ERROR {
            (self.done, self.limit) = (start, start);
            return;
        }
        let gaps = match tag {
            Tag::ERROR => Gaps::Uncut,
            _ if self.schema.has_blank_gaps(tag) => Gaps::Blanks,
            _ => Gaps::Text,
        };
        self.levels.push(Level {
            unread,
            start,
            gaps,
            field: Field::NONE,
            kind: Kind::Node { piece, count: self.count },
        });
    }

    fn add(&mut self, entry: Entry) {
        self.pieces.push(Piece::New(entry));
        self.count += 1;
    }

    fn leave(&mut self, level: &Level) {
        self.levels.pop();
        match level.kind {
            Kind::Shelf => {}
            Kind::Span => self.fill(level.start, level, true),
            Kind::Node { piece, count } => {
                if let [Piece::New(node), Piece::New(only)] = self.pieces[piece..]
                    && (only.tag, only.field, only.range()) == (Tag::TEXT, Field::NONE, node.range())
                {
                    self.pieces.pop();
                    self.count -= 1;
                }
                if let Piece::New(node) = &mut self.pieces[piece] {
                    node.size = (self.count - count) as u32;
                }
                (self.done, self.limit) = (level.start, level.start);
            }
        }
    }

    /// Accounts for the text from `start` on. It gets a leaf only where a gap would be taken for something else.
    fn fill(&mut self, start: u32, level: &Level, is_at_edge: bool) {
        let tag = match level.gaps {
            Gaps::ExplicitBlanks => Some(Tag::BLANK),
            Gaps::Text | Gaps::Uncut if is_at_edge || level.field != Field::NONE => Some(Tag::TEXT),
            Gaps::Text | Gaps::Uncut | Gaps::Blanks => None,
        };
        if let Some(tag) = tag.filter(|_| start < self.done) {
            self.add(Entry { tag, field: level.field, start, end: self.done, size: 0 });
        }
        (self.done, self.limit) = (start, start);
    }

    /// Opens a level for the tokens in the gap after the entry `next`. Returns whether there is such a gap.
    fn cut_gap(&mut self, level: &Level, next: Option<usize>, cut: Cut) -> bool {
        let start = match next.map(|index| self.tape.entries[index]) {
            Some(entry) => entry.end.max(level.start),
            None if matches!(level.kind, Kind::Shelf) => return false,
            None => level.start,
        };
        if start >= self.done {
            return false;
        }
        let first = self.tape.mark();
        cut(start as usize..self.done as usize, &mut self.tape);
        let unread = first..self.tape.mark();
        self.levels.push(Level { unread, start, gaps: Gaps::Text, kind: Kind::Span, ..*level });
        self.limit = self.done;
        true
    }
}
