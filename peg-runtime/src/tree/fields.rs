//! Turns the plain groups of a tape into fields, in place. Most tapes then need no tidying, which takes far longer.

use super::schema::Tag;
use super::tape::Entry;
use alloc::vec::Vec;

/// Folds each group that holds just one entry, or nothing. Returns whether the entries are then tidy.
///
/// They must hold no `Error` node, since the text in one has yet to be cut into tokens.
pub(crate) fn fold_groups(tape: &mut Vec<Entry>) -> bool {
    // The indexes of the groups that are gone.
    let (mut gone, mut is_tidy) = (Vec::new(), true);
    let entries = &mut tape[..];
    for index in 0..entries.len() {
        let (entry, kept) = (entries[index], index - gone.len());
        entries.copy_within(index..=index, kept);
        if gone.last().is_some_and(|&last| last >= entry.first(index)) {
            entries[kept].size -= count_from(&gone, entry.first(index));
        }
        match entry.tag {
            _ if entry.is_tidy() => {}
            Tag::GROUP if absorbs(entries, kept, index + 1) => gone.push(index),
            Tag::RECALL => {
                entries[kept].start -= count_from(&gone, index - entry.start as usize);
                is_tidy = false;
            }
            _ => is_tidy = false,
        }
    }
    tape.truncate(tape.len() - gone.len());
    is_tidy
}

/// How many of the sorted `indexes` are `first` or higher. Those are mostly few.
fn count_from(indexes: &[usize], first: usize) -> u32 {
    let near = indexes.len().saturating_sub(8);
    let last = if indexes.get(near).is_some_and(|&index| index < first) { &indexes[near..] } else { indexes };
    (last.len() - last.partition_point(|&index| index < first)) as u32
}

/// Whether the group at `index` can go, once the entry before it has its field. The one after it is still at `next`.
fn absorbs(entries: &mut [Entry], index: usize, next: usize) -> bool {
    let (group, next) = (entries[index], entries.get(next).copied().filter(|next| next.is_tidy()));
    match entries[..index].last_mut() {
        Some(only) if only.is_tidy() && only.size + 1 == group.size && only.range() == group.range() => {
            only.field = only.field.or(group.field);
            true
        }
        // An empty group need not end a run of text where that ends anyway.
        _ => group.size == 0 && group.is_empty() && next.is_some_and(|next| next.start == group.start),
    }
}
