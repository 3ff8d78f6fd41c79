//! How a set of symbols is best tested or scanned.

use crate::flow::{Scan, SymbolTest};
use crate::ir::Skip;
use crate::sets::Symbols;
use pegsmith_runtime::__private::Stride;

/// A set of more ranges than this is tested by table.
const MOST_COMPARED: usize = 2;
/// But this many single bytes are still compared one by one.
const MOST_BYTES_COMPARED: usize = 4;
/// Each range adds to the time before a block's verdict is known. With more than this, blocks pay only in a long run.
const MOST_VECTORED: usize = 5;
/// With more than this they never pay.
const MOST_VECTORED_LATER: usize = 12;

/// The cheapest test for `set`, given that the next symbol is among `known`.
pub fn test(set: Symbols, known: Symbols) -> SymbolTest {
    if set.includes(known) {
        return SymbolTest::Always;
    } else if !set.meets(known) {
        return SymbolTest::Never;
    }
    let spellings = [set, set & known, set | !known].map(Symbols::ranges);
    let fewest = spellings.into_iter().min_by_key(Vec::len).unwrap_or_default();
    let is_few_bytes = fewest.len() <= MOST_BYTES_COMPARED && fewest.iter().all(|(low, high)| low == high);
    if fewest.len() <= MOST_COMPARED || is_few_bytes { SymbolTest::Ranges(fewest) } else { SymbolTest::Table(set) }
}

pub fn is_broad(bytes: Symbols) -> bool {
    bytes.byte_count() >= 128
}

/// Whether a run of `bytes` looks like the text of a string: nearly anything, up to one closing byte.
pub fn is_quoted_text(bytes: Symbols) -> bool {
    is_broad(bytes) && matches!(bytes.stride(), Stride::BlocksUpTo(_))
}

/// The scan past `bytes`, of which `taken` have been passed already.
pub fn scan(bytes: Symbols, taken: usize) -> Scan {
    let ranges = bytes.compared().ranges.len();
    if bytes == !Symbols::END {
        Scan::ToEnd
    } else if ranges > MOST_VECTORED_LATER {
        Scan::Bytewise(bytes)
    } else if ranges > MOST_VECTORED {
        Scan::BytewiseFirst(bytes)
    } else {
        // Most runs of a narrow class are short, and those of blanks are mostly empty.
        Scan::Blockwise { bytes, lead: if is_broad(bytes) { 0 } else { 2 - taken } }
    }
}

/// Those of the `bytes` to scan for, where a loop's turns can take the rest: only ASCII, if just that suits a vector.
pub fn worth_scanning(bytes: Symbols) -> Symbols {
    let (ascii, is_vectored) = (bytes & !Symbols::HIGH, |set: Symbols| set.compared().ranges.len() <= MOST_VECTORED);
    if !is_vectored(bytes) && is_vectored(ascii) && !ascii.is_empty() { ascii } else { bytes }
}

/// The scan past `bytes`, if there are any.
pub fn over(bytes: Symbols) -> Option<Scan> {
    (!bytes.is_empty()).then(|| scan(bytes, 0))
}

pub fn skip(skip: &Skip) -> Option<Scan> {
    match skip {
        Skip::Over(bytes) => over(*bytes),
        Skip::Until(probes) => Some(Scan::Seek(probes.clone())),
    }
}
