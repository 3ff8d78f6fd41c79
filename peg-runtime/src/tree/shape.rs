//! The last steps from a tidy tape to a tree: empty nodes are put in their places, the root takes in the blanks around
//! it, and each entry learns its parent.

use super::schema::{Schema, Tag};
use super::tape::Entry;
use alloc::{vec, vec::Vec};

/// Moves each empty node to right after what its parent has matched. A parse makes it past any blanks there.
pub(crate) fn place_empty_nodes(entries: &mut [Entry], schema: &Schema) {
    let mut last_empty = None;
    for index in 0..entries.len() {
        let (parent, first) = (entries[index], entries[index].first(index));
        let holds_empty = last_empty >= Some(first);
        last_empty = if parent.is_empty() { Some(index) } else { last_empty };
        if !holds_empty {
            continue;
        }
        // The empty nodes that are on their way to the left, and the offset from which there are only blanks.
        let (mut moving, mut blanks_start) = (index..index, parent.end);
        while moving.start > first {
            let child = entries[moving.start - 1];
            let before = child.first(moving.start - 1);
            if child.end < blanks_start && !schema.has_blank_gaps(parent.tag) {
                put_at(&mut entries[moving.clone()], blanks_start);
                moving.end = moving.start;
            }
            if schema.is_of_blanks(child.tag) {
                entries[before..moving.end].rotate_left(moving.start - before);
                moving.end -= moving.start - before;
            } else if !child.is_empty() {
                put_at(&mut entries[moving.clone()], child.end);
                moving.end = before;
            }
            (moving.start, blanks_start) = (before, child.start);
        }
        put_at(&mut entries[moving], if schema.has_blank_gaps(parent.tag) { parent.start } else { blanks_start });
    }
}

fn put_at(empty: &mut [Entry], at: u32) {
    // What an empty node holds is where that is, so nested ones are not written again at each level.
    if empty.last().is_some_and(|last| last.end != at) {
        empty.iter_mut().for_each(|entry| (entry.start, entry.end) = (at, at));
    }
}

/// Makes one root of all the `entries`. Among them is a node with the tag `root` around the call of the entry rule.
pub(crate) fn widen_root(entries: &mut Vec<Entry>, root: Tag, length: usize) {
    let mut end = entries.len();
    while let Some(last) = entries[..end].last().filter(|last| last.tag != root) {
        end = last.first(end - 1);
    }
    if let Some(index) = end.checked_sub(1) {
        let call = entries.remove(index);
        // A rule whose name begins with `_` has made no node of its own, nor has one that was recovered from.
        if entries[..index].last().is_some_and(|own| own.tag == root && own.size + 1 == call.size) {
            entries.remove(index - 1);
        }
    }
    entries.push(Entry::new(root, 0..length, entries.len()));
}

/// The index of each entry's parent. The root is its own.
pub(crate) fn parents(entries: &[Entry]) -> Vec<u32> {
    let mut parents = vec![0; entries.len()];
    // From the root down: the innermost node around the entry at hand, and the first entry that it holds.
    let (mut parent, mut first) = (entries.len() - 1, 0);
    for (index, entry) in entries.iter().enumerate().rev() {
        while index < first {
            parent = parents[parent] as usize;
            first = entries[parent].first(parent);
        }
        parents[index] = parent as u32;
        if entry.size > 0 {
            (parent, first) = (index, entry.first(index));
        }
    }
    parents
}
