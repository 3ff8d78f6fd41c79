//! The tape of one thread of the repair machine. Threads share what they wrote before they parted.

use super::stack::Stack;
use crate::tree::schema::Tag;
use crate::tree::tape::{Entry, Opening};
use alloc::vec::Vec;
use core::ops::Range;

/// The nodes of the rules that have ended in tail calls.
pub(super) type TailNodes = Stack<(Tag, Opening)>;

#[derive(Clone)]
pub(super) struct Trail {
    pieces: Stack<Piece>,
    /// How many entries it has.
    len: usize,
}

#[derive(Clone)]
enum Piece {
    One(Entry),
    /// These entries of the machine's store, where generated code writes.
    Stored(Range<usize>),
    /// Nodes that all end at this offset.
    Tail(TailNodes, usize),
}

impl Trail {
    pub(super) const EMPTY: Trail = Trail { pieces: Stack::EMPTY, len: 0 };

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn push(&mut self, entry: Entry) {
        self.add(Piece::One(entry), 1);
    }

    pub(super) fn push_stored(&mut self, stored: Range<usize>) {
        self.add(Piece::Stored(stored.clone()), stored.len());
    }

    pub(super) fn close_all(&mut self, nodes: &TailNodes, end: usize) {
        self.add(Piece::Tail(nodes.clone(), end), nodes.height());
    }

    fn add(&mut self, piece: Piece, count: usize) {
        if count > 0 {
            self.pieces.push(piece);
            self.len += count;
        }
    }

    /// Whether its last entry is an empty `Error` node.
    pub(super) fn ends_with_missing(&self) -> bool {
        matches!(self.pieces.top(), Some(Piece::One(entry)) if entry.tag == Tag::ERROR && entry.is_empty())
    }

    /// Its entries since it was `earlier`.
    pub(super) fn since(&self, earlier: &Trail, store: &[Entry]) -> Vec<Entry> {
        let pieces = Vec::from_iter(self.pieces.iter().take(self.pieces.height() - earlier.pieces.height()));
        let mut entries = Vec::with_capacity(self.len - earlier.len + 1);
        for piece in pieces.into_iter().rev() {
            match piece {
                Piece::One(entry) => entries.push(*entry),
                Piece::Stored(stored) => entries.extend_from_slice(&store[stored.clone()]),
                Piece::Tail(nodes, end) => {
                    for &(tag, Opening { start, first }) in nodes.iter() {
                        entries.push(Entry::new(tag, start.min(*end)..*end, earlier.len + entries.len() - first));
                    }
                }
            }
        }
        entries
    }
}
