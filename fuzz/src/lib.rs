//! What the glob targets share: the tests' reference implementations, and how an input is cut up.

#[path = "../../tests/glob/engines.rs"]
pub mod engines;
#[path = "../../tests/glob/naive.rs"]
pub mod naive;
#[path = "../../tests/glob/peg.rs"]
pub mod peg;

use engines::Engines;
use naive::Options;

/// The characters beyond ASCII whose every case the naive matcher knows.
const KNOWN_CASES: &str = "éÉⱥȺσςΣßẞµμΜſ\u{212a}😎";

/// Reads a byte of options, and then lines: a pattern and paths. `None` if the pattern is rightly refused, or the
/// naive matcher cannot judge the case.
pub fn case(input: &[u8]) -> Option<(Engines, Vec<&[u8]>)> {
    let (&flags, text) = input.split_first()?;
    let [case_insensitive, lenient, backslash_separator, extended] = [1, 2, 4, 8].map(|bit| flags & bit != 0);
    let mut characters = text.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
    if case_insensitive && !characters.all(|c| c.is_ascii() || KNOWN_CASES.contains(c)) {
        return None;
    }
    let mut lines = text.split(|&byte| byte == b'\n');
    // The naive matcher knows nothing of the limit on nesting, and is slow with many expansions. Seven groups are
    // enough to leave a pattern without a plan.
    let is_small = |pattern: &&str| pattern.len() <= 512 && pattern.matches(',').count() <= 7;
    let pattern = str::from_utf8(lines.next()?).ok().filter(is_small)?;
    let engines = Engines::new(pattern, Options { case_insensitive, lenient, backslash_separator, extended })?;
    // It also takes a power of the path's length for each extended group that lies in another.
    let longest = match if extended { pattern.matches('(').count() } else { 0 } {
        0 => usize::MAX,
        1..=2 => 150,
        3..=4 => 24,
        5..=8 => 8,
        _ => return None,
    };
    Some((engines, lines.filter(|path| path.len() <= longest).take(4).collect()))
}
