//! From the parser's offsets to the browser's.

use std::ops::Range;

/// The offset of each byte in a text field: in UTF-16 units, and without carriage returns, which a field drops.
pub struct Offsets(Vec<u32>);

impl Offsets {
    pub fn new(text: &str) -> Offsets {
        let (mut table, mut units) = (Vec::with_capacity(text.len() + 1), 0);
        for &byte in text.as_bytes() {
            table.push(units);
            units += match byte {
                b'\r' | 0x80..=0xbf => 0,
                // The first of four bytes, which make a surrogate pair.
                0xf0.. => 2,
                _ => 1,
            };
        }
        table.push(units);
        Offsets(table)
    }

    pub fn at(&self, byte: usize) -> usize {
        self.0[byte.min(self.0.len() - 1)] as usize
    }

    pub fn span(&self, bytes: Range<usize>) -> [usize; 2] {
        [self.at(bytes.start), self.at(bytes.end)]
    }
}
