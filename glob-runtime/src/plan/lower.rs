//! From routes to steps.
//!
//! What comes before the first `**` is taken off the start of the path and what comes after the last off its end.
//! The runs between are then sought from left to right; the first place where one fits leaves the most for the rest.

use super::clues::clues;
use super::factor::any_of;
use super::route::{first, has_shapes, is_route, last, segment_at, shapes, shortest, written};
use super::spell::{Purpose, Speller};
use super::{Gate, Plan, ShiftAnd, Step, Word};
use crate::extended::{Dfa, DfaBuilder};
use crate::list::List;
use crate::outline::Expander;
use crate::program::{Program, Token};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

/// `None` if the plan would be far larger than the pattern.
pub(crate) fn lower(program: &Program) -> Option<Plan> {
    let mut lowering = Lowering {
        speller: Speller::new(program),
        expander: Expander::new(program),
        cores: Vec::new(),
        ranges_left: MOST_RANGES,
        is_too_large: false,
        least_length: usize::MAX,
    };
    let mut steps =
        if is_route(&program.tokens) { lowering.route(&program.tokens) } else { lowering.outlined(program) };
    if lowering.is_too_large {
        return None;
    }
    let gate = Gate::new(&mut steps, lowering.least_length);
    let short = if lowering.cores.is_empty() { ShiftAnd::beside(&steps, lowering.least_length, program) } else { None };
    Some(Plan { gate, short, steps: steps.into() })
}

/// Each word holds a copy of its classes beyond ASCII, so braces multiply their ranges, and likewise the tables of DFAs.
const MOST_RANGES: usize = 1 << 18;

struct Lowering<'p> {
    speller: Speller<'p>,
    expander: Expander,
    /// What [`Token::Core`] refers to.
    cores: Vec<Dfa>,
    ranges_left: usize,
    /// Once this is set, the steps are worthless.
    is_too_large: bool,
    /// The fewest characters of a path on any route so far.
    least_length: usize,
}

impl Lowering<'_> {
    #[inline(never)]
    fn outlined(&mut self, program: &Program) -> Vec<Step> {
        let (mut expander, mut builder) = (Expander::new(program), DfaBuilder::new(program));
        let routes = expander.routes(program);
        let cores = routes.as_ref().and_then(|_| expander.cores().map(|core| builder.build(core)).collect());
        let (Some(routes), Some(cores)) = (routes, cores) else {
            self.is_too_large = true;
            return Vec::new();
        };
        self.cores = cores;
        any_of(routes.iter().map(|route| self.route(&written(route))).collect())
    }

    fn route(&mut self, route: &[Token]) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut length = shortest(route);
        if let (Some(start), Some(end)) = (first(route, Token::Globstar), last(route, Token::Globstar)) {
            self.directories(&route[..start], &mut steps);
            if let Some(tail) = route.get(end + 2..) {
                self.tail(tail, &mut steps);
                length -= 1;
            }
            let mut runs = &route[start + 1..=end];
            while let Some(next) = first(runs, Token::Globstar) {
                steps.push(self.search(&runs[1..next]));
                (runs, length) = (&runs[next + 1..], length - 1);
            }
        } else {
            let (directories, name) = route.split_at(segment_at(route, route.len()).start);
            self.directories(directories, &mut steps);
            if first(name, Token::Star).is_some() {
                steps.push(Step::WithinSegment);
            }
            steps.append(&mut self.segment(name));
        }
        self.least_length = self.least_length.min(length);
        steps
    }

    /// Takes `segments`, each with its slash, off the start.
    fn directories(&mut self, mut segments: &[Token], steps: &mut Vec<Step>) {
        while let Some(star) = first(segments, Token::Star) {
            let segment = segment_at(segments, star);
            let text_end = if has_shapes(&segments[segment.clone()]) { segment.start } else { star };
            self.prefixes(&segments[..text_end], steps);
            steps.push(Step::FirstSegment(self.segment(&segments[text_end..segment.end]).into()));
            segments = &segments[segment.end + 1..];
        }
        self.prefixes(segments, steps);
    }

    /// Takes `text` off the start. Each segment with a group has a step of its own, so that they do not multiply.
    #[inline(never)]
    fn prefixes(&mut self, mut text: &[Token], steps: &mut Vec<Step>) {
        while !text.is_empty() {
            let length = match first(text, Token::Open).map(|open| segment_at(text, open)) {
                Some(segment) if segment.start == 0 => text.len().min(segment.end + 1),
                Some(segment) => segment.start,
                None => text.len(),
            };
            self.take(Step::Prefix, &text[..length], Purpose::Comparing, steps);
            text = &text[length..];
        }
    }

    /// Takes the `segments` after the last `**/` off the end.
    fn tail(&mut self, mut segments: &[Token], steps: &mut Vec<Step>) {
        while let Some(varying) = segments.iter().rposition(|token| matches!(token, Token::Star | Token::Close)) {
            let segment = segment_at(segments, varying);
            let tokens = &segments[segment.clone()];
            // Without a star, the shortest spelling that fits need not be the whole segment.
            let star = last(tokens, Token::Star).filter(|_| !has_shapes(tokens));
            let text_start = star.map_or(segment.end, |star| segment.start + star + 1);
            // A group's spellings do not each take a copy of the segments after theirs.
            let cut = if varying < text_start { text_start } else { segments.len().min(segment.end + 1) };
            self.take(Step::Suffix, &segments[cut..], Purpose::Comparing, steps);
            self.take(Step::Suffix, &segments[text_start..cut], Purpose::Comparing, steps);
            let inner = self.segment(&segments[segment.start..text_start]);
            // After `**/`, it does not matter where a leading star begins.
            if segment.start > 0 || !inner.is_empty() {
                steps.push(Step::LastSegment(inner.into()));
            }
            if segment.start == 0 {
                return;
            }
            segments = &segments[..segment.start];
        }
        self.take(Step::Suffix, segments, Purpose::Comparing, steps);
        steps.push(Step::EndsAtBoundary);
    }

    /// Finds the directories between two `**`.
    #[inline(never)]
    fn search(&mut self, run: &[Token]) -> Step {
        let (mut steps, mut words) = (Vec::new(), Vec::new());
        self.directories(run, &mut steps);
        if let Some(clues) = clues(run) {
            for piece in &clues.pieces {
                self.add_words(piece, Purpose::Searching, &mut words);
            }
            return Step::SeekAround(longest_first(words), clues.depth, steps.into());
        }
        match steps.remove(0) {
            Step::Prefix(words) => Step::Seek(words, steps.into()),
            first => {
                steps.insert(0, first);
                self.add_words(&[], Purpose::Comparing, &mut words);
                Step::Seek(words.into(), steps.into())
            }
        }
    }

    /// Steps for a span that is one segment.
    #[inline(never)]
    fn segment(&mut self, segment: &[Token]) -> Vec<Step> {
        if has_shapes(segment) {
            return any_of(shapes(segment).map(|shape| self.segment(shape)).collect());
        }
        let mut steps = Vec::new();
        let (Some(start), Some(end)) = (first(segment, Token::Star), last(segment, Token::Star)) else {
            let mut words = Vec::new();
            self.add_words(segment, Purpose::Comparing, &mut words);
            steps.push(Step::Exact(longest_first(words)));
            return steps;
        };
        self.take(Step::Suffix, &segment[end + 1..], Purpose::Comparing, &mut steps);
        self.take(Step::Prefix, &segment[..start], Purpose::Comparing, &mut steps);
        if let [.., Token::Core(index)] = segment[..end] {
            // The pieces before a core are only clues to it.
            let dfa = &self.cores[index as usize];
            steps.extend((!self.is_too_large).then(|| Step::AcceptedBy(vec![dfa.clone()].into())));
            self.spend(dfa.table.len() / 2); // a range has the size of two cells;
            return steps;
        }
        let mut infixes = &segment[start + 1..=end];
        while let Some(star) = first(infixes, Token::Star) {
            self.take(Step::Infix, &infixes[..star], Purpose::Searching, &mut steps);
            infixes = &infixes[star + 1..];
        }
        steps
    }

    /// Adds the `step` that takes the shortest spelling of `text`, unless that is empty.
    #[inline(never)]
    fn take(&mut self, step: fn(List<Word>) -> Step, text: &[Token], purpose: Purpose, steps: &mut Vec<Step>) {
        if text.is_empty() {
            return;
        }
        let mut words = Vec::new();
        self.add_words(text, purpose, &mut words);
        if words.iter().all(|word| word.length > 0) {
            steps.push(step(longest_first(words)));
        }
    }

    /// Adds a word for each spelling of `text`, which has no star.
    #[inline(never)]
    fn add_words(&mut self, text: &[Token], purpose: Purpose, words: &mut Vec<Word>) {
        if self.is_too_large {
            return;
        }
        if first(text, Token::Open).is_none() {
            let word = self.speller.word(text, purpose);
            let ranges = word.wide.as_ref().map_or(0, |wide| wide.places.iter().map(|set| set.ranges.len()).sum());
            self.spend(ranges);
            make_room(words, 1);
            return words.push(word);
        }
        let Some(spellings) = self.expander.spellings(text) else {
            self.is_too_large = true;
            return;
        };
        make_room(words, spellings.len());
        for spelling in spellings {
            self.add_words(&spelling, purpose, words);
        }
    }

    fn spend(&mut self, ranges: usize) {
        self.is_too_large |= ranges > self.ranges_left;
        self.ranges_left = self.ranges_left.saturating_sub(ranges);
    }
}

/// Words are large, and most lists get all of theirs at once.
fn make_room(words: &mut Vec<Word>, count: usize) {
    if words.is_empty() {
        words.reserve_exact(count);
    }
}

#[inline(never)]
fn longest_first(mut words: Vec<Word>) -> List<Word> {
    words.sort_by_key(|word| Reverse(word.length));
    words.into()
}
