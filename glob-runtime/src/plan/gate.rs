//! A test of a path's first and last eight bytes, which turns most paths away at the price of one branch.

use super::text::ends;
use super::{Masked, Step, Word};
use alloc::vec::Vec;
use core::hint::select_unpredictable;

/// What the ends of every matching path look like.
pub struct Gate {
    /// The fewest bytes that it has.
    pub least_length: usize,
    /// Its first eight bytes. Zeroes follow a shorter path.
    pub heads: Alternatives,
    /// Its last eight bytes. Zeroes precede a shorter path.
    pub tails: Alternatives,
}

/// With more alternatives than this for one end, the most alike are tested only by the bits that they share.
const MOST_ALTERNATIVES: usize = 4;

/// Tests of eight bytes, of which one must pass.
#[derive(Default)]
pub struct Alternatives {
    /// How many there are.
    pub count: usize,
    /// Padded with tests that admit no more than these.
    pub tests: [Masked; MOST_ALTERNATIVES],
    /// With any of these bits set, the tests tell nothing. See [`Wide`](super::Wide).
    pub doubts: u64,
}

impl Alternatives {
    /// Zero if a test passes, or none can be trusted.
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
        select_unpredictable(bytes & self.doubts == 0, miss, 0)
    }

    /// Admits what passes `test` too, and as little else as it can.
    fn add(&mut self, test: Masked, doubts: u64) {
        let shared = |known: Masked| {
            let mask = known.mask & test.mask & !(known.value ^ test.value);
            Masked { mask, value: known.value & mask }
        };
        let mut nearest = None;
        for (index, &known) in self.tests[..self.count].iter().enumerate() {
            let both = shared(known);
            let is_lossless = both == known || both == test;
            let merit = if is_lossless { u32::MAX } else { both.mask.count_ones() };
            if (is_lossless || self.count == MOST_ALTERNATIVES) && nearest.is_none_or(|(best, _)| merit > best) {
                nearest = Some((merit, index));
            }
        }
        match nearest {
            Some((_, index)) => self.tests[index] = shared(self.tests[index]),
            None => {
                self.tests[self.count..].fill(test);
                self.count += 1;
            }
        }
        self.doubts |= doubts;
    }
}

impl Gate {
    /// False only if `path` cannot match.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn admits(&self, path: &[u8]) -> bool {
        let (head, tail) = ends(path);
        // The compiler would split a conjunction into several branches, each mispredicted more than this one.
        self.heads.miss(head) | self.tails.miss(tail) | self.least_length.saturating_sub(path.len()) as u64 == 0
    }

    /// The gate for `steps`, from which it removes what it makes needless.
    pub(super) fn new(steps: &mut Vec<Step>, least_length: usize) -> Gate {
        let mut gate = Gate { least_length, heads: Alternatives::default(), tails: Alternatives::default() };
        collect_heads(steps, &mut gate.heads);
        collect_tails(steps, &mut gate.tails);
        drop_checked(steps);
        trim_checked(steps);
        gate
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

fn collect_heads(steps: &[Step], heads: &mut Alternatives) {
    match steps {
        [Step::Prefix(words) | Step::Exact(words), ..] => words
            .iter()
            .for_each(|word| heads.add(word.start[0], word.wide.as_ref().map_or(0, |wide| wide.start_doubts))),
        [Step::Suffix(_) | Step::WithinSegment, rest @ ..] => collect_heads(rest, heads),
        [Step::FirstSegment(inner), ..] => collect_heads(inner, heads),
        [Step::Attempt(ways)] => ways.iter().for_each(|steps| collect_heads(steps, heads)),
        _ => heads.add(Masked::default(), 0),
    }
}

fn collect_tails(steps: &[Step], tails: &mut Alternatives) {
    let takes_the_end =
        |step: &&Step| matches!(step, Step::Suffix(_) | Step::Exact(_) | Step::LastSegment(_) | Step::Attempt(_));
    match steps.iter().find(takes_the_end) {
        Some(Step::Suffix(words) | Step::Exact(words)) => {
            words.iter().for_each(|word| tails.add(word.end[1], word.wide.as_ref().map_or(0, |wide| wide.end_doubts)))
        }
        Some(Step::LastSegment(inner)) => collect_tails(inner, tails),
        Some(Step::Attempt(ways)) => ways.iter().for_each(|steps| collect_tails(steps, tails)),
        _ => tails.add(Masked::default(), 0),
    }
}
