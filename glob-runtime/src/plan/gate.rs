//! A test of a path's first and last eight bytes, which turns most paths away at the price of one branch.

use super::text::{Text, ends};
use super::{Masked, Span, Step, Word};
use crate::program::Program;
use alloc::vec::Vec;

/// What the ends of every matching path look like.
pub struct Gate {
    /// The fewest bytes that it has.
    pub least_length: usize,
    /// Its first eight bytes. Zeroes follow a shorter path.
    pub heads: Alternatives,
    /// Its last eight bytes. Zeroes precede a shorter path.
    pub tails: Alternatives,
    /// Whether the pattern has a `?`, a class or a folded letter that can take a character beyond ASCII. The steps
    /// take only ASCII there, so their "no" is final only for an ASCII path.
    pub wide: bool,
}

/// With more alternatives than this for one end, the most alike are tested only by the bits that they share.
const MOST_ALTERNATIVES: usize = 4;

/// Tests of eight bytes, of which one must pass.
pub struct Alternatives {
    /// How many there are.
    pub count: usize,
    /// Padded with copies of the first.
    pub tests: [Masked; MOST_ALTERNATIVES],
}

impl Alternatives {
    /// Zero if a test passes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn miss(&self, bytes: u64) -> u64 {
        let [first, second, third, fourth] = &self.tests;
        let mut miss = first.miss(bytes);
        if self.count > 1 {
            miss = miss.min(second.miss(bytes));
            if self.count > 2 {
                miss = miss.min(third.miss(bytes).min(fourth.miss(bytes)));
            }
        }
        miss
    }
}

const TOP_BITS: u64 = u64::from_ne_bytes([0x80; 8]);

impl Gate {
    /// The verdict on `path` if it does not pass.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn decide(&self, program: &Program, path: &[u8]) -> Option<bool> {
        let (head, tail) = ends(path);
        // The compiler would split a conjunction into several branches, each mispredicted more than this one.
        let miss = self.heads.miss(head) | self.tails.miss(tail) | self.least_length.saturating_sub(path.len()) as u64;
        (miss != 0).then(|| self.wide && (head | tail) & TOP_BITS != 0 && program.is_match(path))
    }

    /// The verdict on a path that has passed.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&self, program: &Program, path: &[u8], steps: impl FnOnce(&mut Span<'_>) -> bool) -> bool {
        let mut spare = [0; 16];
        steps(&mut Span { text: Text::new(path, &mut spare), start: 0, end: path.len() })
            || (self.wide && !path.is_ascii() && program.is_match(path))
    }

    /// The gate for `steps`, from which it removes what it makes needless.
    pub(super) fn new(steps: &mut Vec<Step>, least_length: usize, wide: bool) -> Gate {
        let (mut heads, mut tails) = (Vec::new(), Vec::new());
        collect_heads(steps, &mut heads);
        collect_tails(steps, &mut tails);
        drop_checked(steps);
        trim_checked(steps);
        Gate { least_length, heads: narrowed(&heads), tails: narrowed(&tails), wide }
    }
}

/// Removes a first suffix and a first prefix that the gate decides, where no later step needs them taken off.
fn drop_checked(steps: &mut Vec<Step>) {
    // A search ends at a slash, so it cannot reach into a suffix that holds none.
    if let Some(last) = steps.iter().rposition(|step| !matches!(step, Step::Seek(..) | Step::SeekAround(..)))
        && matches!(&steps[last], Step::Suffix(words) if is_decided_suffix(words))
        && !steps[..last].iter().any(|step| matches!(step, Step::Suffix(_) | Step::LastSegment(_)))
    {
        steps.remove(last);
    }
    if matches!(&steps[..], [Step::Prefix(words)] if is_decided(words)) {
        steps.clear();
    }
}

/// Takes a first prefix and a first suffix off unseen, where the gate decides them and their length is fixed.
fn trim_checked(steps: &mut Vec<Step>) {
    let has_one_length = |words: &[Word]| words[0].length == words[words.len() - 1].length;
    let (mut start, mut end) = (0, 0);
    if let [Step::Prefix(words), ..] = &steps[..]
        && is_decided(words)
        && has_one_length(words)
    {
        start = words[0].length;
        steps.remove(0);
    }
    if let Some(index) = steps.iter().position(|step| !matches!(step, Step::Prefix(_) | Step::WithinSegment))
        && let Step::Suffix(words) = &steps[index]
        && is_decided_suffix(words)
        && has_one_length(words)
    {
        end = words[0].length;
        steps.remove(index);
    }
    if start + end > 0 {
        steps.insert(0, Step::Trim(start, end));
    }
}

fn is_decided_suffix(words: &[Word]) -> bool {
    is_decided(words) && words.iter().all(|word| word.slash.is_none())
}

/// Whether a gate made of `words` says all that they do. Each byte must be one that padding cannot stand in for.
fn is_decided(words: &[Word]) -> bool {
    let fits = |word: &Word| word.length <= 8 && !word.start[0].value.to_le_bytes()[..word.length].contains(&0);
    words.len() <= MOST_ALTERNATIVES && words.iter().all(|word| fits(word) && word.is_plain)
}

fn collect_heads(steps: &[Step], heads: &mut Vec<Masked>) {
    match steps {
        [Step::Prefix(words) | Step::Exact(words), ..] => words.iter().for_each(|word| heads.push(word.start[0])),
        [Step::Suffix(_) | Step::WithinSegment, rest @ ..] => collect_heads(rest, heads),
        [Step::FirstSegment(inner), ..] => collect_heads(inner, heads),
        [Step::Attempt(ways)] => ways.iter().for_each(|steps| collect_heads(steps, heads)),
        _ => heads.push(Masked::default()),
    }
}

fn collect_tails(steps: &[Step], tails: &mut Vec<Masked>) {
    let takes_the_end =
        |step: &&Step| matches!(step, Step::Suffix(_) | Step::Exact(_) | Step::LastSegment(_) | Step::Attempt(_));
    match steps.iter().find(takes_the_end) {
        Some(Step::Suffix(words) | Step::Exact(words)) => words.iter().for_each(|word| tails.push(word.end[1])),
        Some(Step::LastSegment(inner)) => collect_tails(inner, tails),
        Some(Step::Attempt(ways)) => ways.iter().for_each(|steps| collect_tails(steps, tails)),
        _ => tails.push(Masked::default()),
    }
}

/// A few tests that together admit all that `alternatives` do.
fn narrowed(alternatives: &[Masked]) -> Alternatives {
    let shared = |one: Masked, other: Masked| {
        let mask = one.mask & other.mask & !(one.value ^ other.value);
        Masked { mask, value: one.value & mask }
    };
    let mut kept: Vec<Masked> = Vec::new();
    for &next in alternatives {
        let mut nearest = None;
        for (index, &known) in kept.iter().enumerate() {
            let both = shared(known, next);
            let is_lossless = both == known || both == next;
            let merit = if is_lossless { u32::MAX } else { both.mask.count_ones() };
            if (is_lossless || kept.len() == MOST_ALTERNATIVES) && nearest.is_none_or(|(best, _)| merit > best) {
                nearest = Some((merit, index));
            }
        }
        match nearest {
            Some((_, index)) => kept[index] = shared(kept[index], next),
            None => kept.push(next),
        }
    }
    Alternatives { count: kept.len(), tests: core::array::from_fn(|index| *kept.get(index).unwrap_or(&kept[0])) }
}
