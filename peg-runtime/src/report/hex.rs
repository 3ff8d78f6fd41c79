//! A few rows of binary input in hexadecimal, with a caret under one byte.

use core::fmt::{self, Display, Formatter};

const ROW: usize = 16;
/// How many rows are shown before that of the place. One is shown after it.
const ROWS_BEFORE: usize = 2;

/// Whether `bytes` hold a control byte that text does not. Text has white space, and the escapes of colours.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let is_foreign = |byte: u8| byte.is_ascii_control() & !matches!(byte, b'\t'..=b'\r' | 0x1b);
    // Without an early exit, a block is tested a vector at a time.
    bytes.chunks(256).any(|block| block.iter().fold(false, |found, &byte| found | is_foreign(byte)))
}

/// Displays the rows around an offset, each after a newline.
pub(super) struct HexExcerpt<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> HexExcerpt<'a> {
    /// An offset past the end is taken as the end.
    pub(super) fn new(bytes: &'a [u8], offset: usize) -> Self {
        HexExcerpt { bytes, offset: offset.min(bytes.len()) }
    }
}

impl Display for HexExcerpt<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let own_start = self.offset - self.offset % ROW;
        let end = self.bytes.len().min(own_start + 2 * ROW).max(own_start + 1);
        let digits = ((end - 1).max(0xffff).ilog(16) + 1) as usize;
        for start in (own_start.saturating_sub(ROWS_BEFORE * ROW)..end).step_by(ROW) {
            let row = &self.bytes[start..self.bytes.len().min(start + ROW)];
            write!(f, "\n{start:0digits$x}:")?;
            row.iter().try_for_each(|byte| write!(f, " {byte:02x}"))?;
            if !row.is_empty() {
                write!(f, "{:padding$}  |", "", padding = 3 * (ROW - row.len()))?;
                let shown = |byte: u8| if matches!(byte, b' '..=b'~') { char::from(byte) } else { '.' };
                row.iter().try_for_each(|&byte| write!(f, "{}", shown(byte)))?;
                f.write_str("|")?;
            }
            if start == own_start {
                write!(f, "\n{:indent$}^^", "", indent = digits + 2 + 3 * (self.offset % ROW))?;
            }
        }
        Ok(())
    }
}
