//! Lines and columns.

use crate::scan::block::{Block, Lanes};

/// An offset with its line and column, both from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) offset: usize,
    pub(crate) line: usize,
    pub(crate) column: usize,
}

pub(crate) const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// The characters of `bytes`, with `Err` for a byte that is part of none.
pub(crate) fn characters(bytes: &[u8]) -> impl Iterator<Item = Result<char, u8>> {
    bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().copied().map(Err)))
}

impl Place {
    pub(crate) const START: Place = Place { offset: 0, line: 1, column: 1 };

    /// The place of `offset`, counted on from this one where possible, so that many errors cost one pass.
    pub(crate) fn move_to(self, input: &[u8], offset: usize) -> Place {
        let from = if self.offset <= offset { self } else { Place::START };
        from.after(&input[from.offset..offset])
    }

    /// The place after the bytes that are `passed` from this one.
    pub(crate) fn after(self, passed: &[u8]) -> Place {
        let (printable, rest) = passed.split_at(printable_length(passed));
        let (offset, column) =
            (self.offset.saturating_add(printable.len()), self.column.saturating_add(printable.len()));
        let place = Place { offset, column, ..self };
        if rest.is_empty() { place } else { place.after_any(rest) }
    }

    /// The same, without the shortcut for printable ASCII.
    fn after_any(self, mut passed: &[u8]) -> Place {
        let Place { offset, mut line, mut column } = self;
        let end = offset.saturating_add(passed.len());
        if let Some(last) = last_line_end(passed) {
            (line, column) = (line.saturating_add(count_line_ends(&passed[..=last])), 1);
            passed = &passed[last + 1..];
        } else if offset == 0 {
            passed = passed.strip_prefix(BYTE_ORDER_MARK).unwrap_or(passed);
        }
        Place { offset: end, line, column: column.saturating_add(count_characters(passed)) }
    }
}

fn count_characters(bytes: &[u8]) -> usize {
    str::from_utf8(bytes).map_or_else(|_| characters(bytes).count(), |text| text.chars().count())
}

/// A line may be as long as a file, so blocks that have no line end are passed whole.
fn last_line_end(mut bytes: &[u8]) -> Option<usize> {
    while let Some((before, block)) = bytes.split_last_chunk::<128>()
        && count_line_ends(block) == 0
    {
        bytes = before;
    }
    bytes.iter().rposition(|&byte| byte == b'\n')
}

/// Sums that fit a byte are added a vector at a time.
#[inline]
fn count_line_ends(bytes: &[u8]) -> usize {
    let count = |block: &[u8]| usize::from(block.iter().map(|&byte| u8::from(byte == b'\n')).sum::<u8>());
    let (blocks, rest) = bytes.as_chunks::<128>();
    blocks.iter().map(|block| count(block)).sum::<usize>() + count(rest)
}

/// How many of the first `bytes` are surely printable ASCII, of which each is one column. It is all if they all are.
pub(crate) fn printable_length(bytes: &[u8]) -> usize {
    let is_printable = |block| Block::load(block).between(b' ', b'~').mask() == 0xffff;
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().take_while(|byte| matches!(byte, b' '..=b'~')).count();
    };
    let blocks = bytes.as_chunks().0;
    match blocks.iter().position(|block| !is_printable(block)) {
        None if is_printable(last) => bytes.len(),
        other => 16 * other.unwrap_or(blocks.len()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn printable_bytes_are_counted_up_to_the_block_of_the_first_other() {
        for (length, other) in (0..50).flat_map(|length| [b'\n', 0x7f, 0xc3].map(|other| (length, other))) {
            let mut bytes = alloc::vec![b'~'; length];
            assert_eq!(printable_length(&bytes), length);
            for place in (0..length).rev() {
                bytes[place] = other;
                assert!((place / 16 * 16..=place).contains(&printable_length(&bytes)), "{bytes:?}");
            }
        }
    }

    #[test]
    fn a_last_line_of_any_length_is_measured() {
        for (lines, width) in [0, 1, 300].into_iter().flat_map(|lines| (0..200).map(move |width| (lines, width))) {
            let text = "a\n".repeat(lines) + "x" + &"é".repeat(width);
            let expected = Place { offset: text.len(), line: lines + 1, column: width + 2 };
            assert_eq!(Place::START.after(text.as_bytes()), expected);
        }
    }
}
