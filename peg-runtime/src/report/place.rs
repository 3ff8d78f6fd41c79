//! Lines and columns.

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
        let Place { offset: from, mut line, mut column } = if self.offset <= offset { self } else { Place::START };
        let mut passed = &input[from..offset];
        if let Some(newline) = passed.iter().rposition(|&byte| byte == b'\n') {
            line += passed.iter().filter(|&&byte| byte == b'\n').count();
            column = 1;
            passed = &passed[newline + 1..];
        } else if from == 0 {
            passed = passed.strip_prefix(BYTE_ORDER_MARK).unwrap_or(passed);
        }
        Place { offset, line, column: column + characters(passed).count() }
    }
}
