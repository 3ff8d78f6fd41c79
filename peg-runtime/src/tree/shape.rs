//! The last steps from a tidy tape to a tree: empty nodes are put in their places, the root takes in the blanks around
//! it, and each entry learns its parent.

use super::schema::{Schema, Tag};
use super::tape::{Entry, Tape};
use alloc::{collections::BTreeSet, vec::Vec};

/// Makes a tree of the tidy `tape` of an input of this `length`, and returns the index of each entry's parent.
pub(crate) fn shape(tape: &mut Tape, (schema, root): (&Schema, Tag), length: usize) -> Vec<u32> {
    let entries = &mut tape.entries;
    unite(entries, root);
    entries.shrink_to_fit();
    let parents = if tape.has_empty_nodes { place_empty_nodes(entries, schema) } else { parents(entries) };
    let last = entries.len() - 1;
    entries[last] = Entry::new(root, 0..length, last);
    parents
}

/// Moves each empty node to right after what its parent has matched, and returns the parents. A parse makes such a node
/// past any blanks there.
fn place_empty_nodes(entries: &mut [Entry], schema: &Schema) -> Vec<u32> {
    let (found, mut holders) = (parents(entries), BTreeSet::new());
    for (index, (entry, &parent)) in entries[..entries.len() - 1].iter().zip(&found).enumerate() {
        if entry.is_empty() && is_past_blanks(entries, index, parent as usize, schema) {
            holders.insert(parent as usize);
        }
    }
    let mut has_reordered = false;
    for index in holders {
        has_reordered |= place_empty_children(entries, index, schema);
    }
    if has_reordered { parents(entries) } else { found }
}

/// Whether blanks stand right before the entry at `index`, inside the one at `parent`.
fn is_past_blanks(entries: &[Entry], index: usize, parent: usize, schema: &Schema) -> bool {
    let (first, holder) = (entries[index].first(index), entries[parent]);
    let previous = (first > holder.first(parent)).then(|| entries[first - 1]);
    previous.is_some_and(|previous| schema.is_of_blanks(previous.tag))
        || (schema.has_blank_gaps(holder.tag) && previous.map_or(holder.start, |last| last.end) < entries[index].start)
}

/// Places the empty nodes in the node at `index`. Returns whether any entries have changed places.
fn place_empty_children(entries: &mut [Entry], index: usize, schema: &Schema) -> bool {
    let (parent, has_blank_gaps) = (entries[index], schema.has_blank_gaps(entries[index].tag));
    // The empty nodes that are on their way to the left, and the offset from which there are only blanks.
    let (mut moving, mut blanks_start, mut has_reordered) = (index..index, parent.end, false);
    // The root holds the blanks before it too.
    while moving.start > parent.first(index) && entries[moving.start - 1].start >= parent.start {
        let child = entries[moving.start - 1];
        let before = child.first(moving.start - 1);
        if child.end < blanks_start && !has_blank_gaps {
            put_at(&mut entries[moving.clone()], blanks_start);
            moving.end = moving.start;
        }
        if schema.is_of_blanks(child.tag) {
            has_reordered |= !moving.is_empty();
            entries[before..moving.end].rotate_left(moving.start - before);
            moving.end -= moving.start - before;
        } else if !child.is_empty() {
            put_at(&mut entries[moving.clone()], child.end);
            moving.end = before;
        }
        (moving.start, blanks_start) = (before, child.start);
    }
    put_at(&mut entries[moving], if has_blank_gaps { parent.start } else { blanks_start });
    has_reordered
}

fn put_at(empty: &mut [Entry], at: u32) {
    // What an empty node holds is where that is, so nested ones are not written again at each level.
    if empty.last().is_some_and(|last| last.end != at) {
        empty.iter_mut().for_each(|entry| (entry.start, entry.end) = (at, at));
    }
}

/// Makes one root of all the `entries`. Among them is a node with the tag `root` around the call of the entry rule, and
/// the root has its range for now.
fn unite(entries: &mut Vec<Entry>, root: Tag) {
    let (mut end, mut text) = (entries.len(), 0..0);
    while let Some(last) = entries[..end].last().filter(|last| last.tag != root) {
        end = last.first(end - 1);
    }
    if let Some(index) = end.checked_sub(1) {
        let call = entries.remove(index);
        text = call.range();
        // A rule whose name begins with `_` has made no node of its own, nor has one that was recovered from.
        if entries[..index].last().is_some_and(|own| own.tag == root && own.size + 1 == call.size) {
            entries.remove(index - 1);
        }
    }
    entries.push(Entry::new(root, text, entries.len()));
}

/// The index of each entry's parent. The root is its own.
fn parents(entries: &[Entry]) -> Vec<u32> {
    // A last child comes right before its parent. Any other shares the parent of the outermost entry that begins right
    // after it, and that parent comes later than those of the others. This way no branch depends on the tree's shape.
    let root = entries.len() as u32 - 1;
    let mut parents = Vec::from_iter(1..root + 2);
    parents[root as usize] = root;
    for (index, entry) in entries.iter().enumerate().rev() {
        if let Some(before) = entry.first(index).checked_sub(1) {
            parents[before] = parents[before].max(parents[index]);
        }
    }
    parents
}
