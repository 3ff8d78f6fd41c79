//! From an outline to steps.
//!
//! What comes before the first `**` is taken off the start of the path and what comes after the last off its end.
//! The runs between are then sought from left to right; the first place where one fits leaves the most for the rest.

use super::spell::Speller;
use super::strands::strands;
use super::{Gate, Plan, ShiftAnd, Step, Word};
use crate::list::List;
use crate::outline::{JOIN_REACH, Piece, Route, Segment, Shape, Spelling, most_spelt, shortest, spelt};
use crate::program::{Program, Token};
use alloc::{vec, vec::Vec};
use core::slice;

/// `None` if the plan would be far larger than the pattern.
pub(crate) fn lower(program: &Program, routes: &[Route]) -> Option<Plan> {
    if copies_large_classes(program, routes) {
        return None;
    }
    let lowering = Lowering { speller: Speller::new(program) };
    let (mut ways, mut least) = (Vec::new(), usize::MAX);
    for route in routes {
        ways.push(lowering.route(route));
        least = least.min(least_length(route));
    }
    let mut steps = any_of(ways);
    let gate = Gate::new(&mut steps, least);
    let cost = cost(&steps);
    let pays = cost >= FEW_STEPS && cost >= 2 * least;
    let short = pays.then(|| ShiftAnd::new(&strands(routes, &lowering.speller)?, SETTING_OUT + cost)).flatten();
    Some(Plan { gate, steps: steps.into(), short })
}

/// Steps that [`cost`] less than this are quick on any path.
const FEW_STEPS: usize = 12;

/// What it costs to come to the first step.
const SETTING_OUT: usize = 4;

/// Roughly how many bytes a [`ShiftAnd`] reads in the least time that all of `steps` take.
fn cost(steps: &[Step]) -> usize {
    let of = |step: &Step| match step {
        Step::Trim(..) => 1,
        Step::Prefix(_) | Step::Suffix(_) | Step::Exact(_) | Step::WithinSegment | Step::EndsAtBoundary => 3,
        Step::Infix(_) => 5,
        Step::FirstSegment(inner) | Step::LastSegment(inner) => 3 + cost(inner),
        Step::Seek(_, then) | Step::SeekAround(_, _, then) => 5 + cost(then),
        Step::Attempt(ways) => ways.iter().map(|steps| 2 + cost(steps)).sum(),
    };
    steps.iter().map(of).sum()
}

/// Whether braces have multiplied a class of many ranges, of which each word would hold a copy.
fn copies_large_classes(program: &Program, routes: &[Route]) -> bool {
    const LARGE: usize = 32;
    const MOST_COPIED: usize = 1 << 18;
    let ranges =
        |token: &Token| if let Token::Class(index) = *token { program.classes[index as usize].ranges.len() } else { 0 };
    let pieces = routes.iter().flatten().flatten().flatten().flatten();
    program.classes.iter().any(|class| class.ranges.len() > LARGE)
        && pieces.flatten().flatten().map(ranges).fold(0, usize::saturating_add) > MOST_COPIED
}

/// The fewest characters of a path on `route`.
fn least_length(route: &Route) -> usize {
    let mut length = 0;
    for run in route {
        for segment in run {
            let mut least = usize::MAX;
            for shape in segment {
                least = least.min(shape.iter().fold(0, |sum, piece| sum + shortest(piece)));
            }
            length += least + 1;
        }
    }
    length - 1
}

/// Bounds the recursion of the planner and of the interpreter.
const DEEPEST_FORK: usize = 4;

fn any_of(ways: Vec<Vec<Step>>) -> Vec<Step> {
    factored(ways, DEEPEST_FORK)
}

/// Steps that succeed if one of `ways` does. Ways that start alike take their first steps together, up to `depth`
/// forks deep.
fn factored(mut ways: Vec<Vec<Step>>, depth: usize) -> Vec<Step> {
    if ways.len() == 1 {
        return ways.remove(0);
    }
    let mut shared = ways[0].len();
    for way in &ways[1..] {
        shared = (0..shared).find(|&index| way.get(index) != ways[0].get(index)).unwrap_or(shared);
    }
    let mut steps = Vec::new();
    for way in &mut ways {
        let rest = way.split_off(shared);
        steps = core::mem::replace(way, rest);
    }
    if ways.iter().any(Vec::is_empty) {
        return steps;
    }
    let mut groups: Vec<Vec<Vec<Step>>> = Vec::new();
    for way in ways {
        match groups.iter_mut().rev().take(JOIN_REACH).find(|group| depth > 0 && group[0][0] == way[0]) {
            Some(group) => group.push(way),
            None => groups.push(vec![way]),
        }
    }
    let mut forks = Vec::new();
    for group in groups {
        forks.push(factored(group, depth.saturating_sub(1)).into());
    }
    steps.push(Step::Attempt(forks.into()));
    steps
}

/// The spellings of `segment`, if it has no star.
fn literal(segment: &Segment) -> Option<&Piece> {
    match &segment[..] {
        [shape] if shape.len() == 1 => shape.first(),
        _ => None,
    }
}

const SLASH: &[Token] = &[Token::Slash];

fn ended(piece: &Piece, ending: &[Token]) -> Piece {
    piece.iter().map(|spelling| [spelling, ending].concat()).collect()
}

/// Text of which a directory that matches `segment` holds some. If the segment `leads` its run, `None` where its
/// start tells as much.
fn clues(segment: &Segment, leads: bool) -> Option<Piece> {
    let is_class = |token: &Token| matches!(token, Token::Class(_));
    let mut clues = Piece::new();
    for shape in segment {
        let with_class = || shape.iter().position(|piece| piece.iter().all(|spelling| spelling.iter().any(is_class)));
        let index = most_spelt(shape).or_else(with_class).filter(|&index| index > 0 || segment.len() > 1 || !leads)?;
        clues.append(&mut ended(&shape[index], if index + 1 == shape.len() { SLASH } else { &[] }));
    }
    Some(clues)
}

/// Which of `segments` a search should look for: the first, unless it spells out little and another more.
fn most_telling(segments: &[Segment]) -> usize {
    const ENOUGH: usize = 3;
    let (mut best, mut most) = (0, 0);
    for (index, segment) in segments.iter().enumerate() {
        let of_shape = |shape: &Shape| most_spelt(shape).map_or(0, |piece| spelt(&shape[piece]));
        let count = segment.iter().map(of_shape).fold(ENOUGH, usize::min);
        // Looking back has a price, which one more character does not repay.
        if index == 0 || count > most + 1 {
            (best, most) = (index, count);
        }
    }
    best
}

/// The steps for one end of the path, while they are gathered.
struct Side<'l> {
    lowering: &'l Lowering<'l>,
    is_start: bool,
    steps: Vec<Step>,
    /// Text that is not yet a step, since more may join it.
    pending: Spelling,
}

impl Side<'_> {
    /// Takes `piece` next, and then `ending`. Whatever is pending can match in one way only, so no choice is lost.
    fn take(&mut self, piece: &Piece, ending: &[Token]) {
        match &piece[..] {
            [only] if self.is_start => {
                self.pending.extend_from_slice(only);
                self.pending.extend_from_slice(ending);
            }
            [only] => self.pending = [only, ending, &self.pending].concat(),
            _ => self.push(self.step(&ended(piece, ending))),
        }
    }

    fn step(&self, spellings: &[Spelling]) -> Step {
        let words = self.lowering.words(spellings);
        if self.is_start { Step::Prefix(words) } else { Step::Suffix(words) }
    }

    fn flush(&mut self) {
        if !self.pending.is_empty() {
            self.steps.push(self.step(slice::from_ref(&self.pending)));
            self.pending.clear();
        }
    }

    fn push(&mut self, step: Step) {
        self.flush();
        self.steps.push(step);
    }

    fn finish(mut self) -> Vec<Step> {
        self.flush();
        self.steps
    }
}

struct Lowering<'p> {
    speller: Speller<'p>,
}

impl Lowering<'_> {
    fn side(&self, is_start: bool) -> Side<'_> {
        Side { lowering: self, is_start, steps: Vec::new(), pending: Vec::new() }
    }

    fn words(&self, piece: &[Spelling]) -> List<Word> {
        let mut words: Vec<Word> = piece.iter().map(|spelling| self.speller.word(spelling)).collect();
        words.sort_by_key(|word| core::cmp::Reverse(word.length));
        words.into()
    }

    fn route(&self, route: &Route) -> Vec<Step> {
        let [head, middles @ .., tail] = &route[..] else { return self.without_globstar(&route[0]) };
        let mut steps = self.directories(head).finish();
        steps.append(&mut self.tail(tail));
        for run in middles {
            steps.push(self.search(run));
        }
        steps
    }

    fn without_globstar(&self, segments: &[Segment]) -> Vec<Step> {
        let (directories, name) = (&segments[..segments.len() - 1], &segments[segments.len() - 1]);
        let mut side = self.directories(directories);
        if literal(name).is_none() {
            side.push(Step::WithinSegment);
        }
        let mut steps = side.finish();
        steps.append(&mut self.whole_segment(name));
        steps
    }

    /// Takes `segments`, each with its slash, off the start.
    fn directories(&self, segments: &[Segment]) -> Side<'_> {
        let mut side = self.side(true);
        for segment in segments {
            match (literal(segment), &segment[..]) {
                (Some(piece), _) => side.take(piece, SLASH),
                (None, [shape]) => {
                    side.take(&shape[0], &[]);
                    side.push(Step::FirstSegment(self.starred(shape, false, true).into()));
                }
                (None, _) => side.push(Step::FirstSegment(self.whole_segment(segment).into())),
            }
        }
        side
    }

    /// Takes the segments after the last `**/` off the end.
    fn tail(&self, segments: &[Segment]) -> Vec<Step> {
        let mut side = self.side(false);
        for (index, segment) in segments.iter().enumerate().rev() {
            let ending = if index + 1 < segments.len() { SLASH } else { &[] };
            match (literal(segment), &segment[..]) {
                // Of several spellings, the shortest that fits need not be the whole segment.
                (Some(piece), _) if piece.len() == 1 => {
                    side.take(piece, ending);
                    if index == 0 {
                        side.push(Step::EndsAtBoundary);
                    }
                }
                (None, [shape]) => {
                    side.take(&shape[shape.len() - 1], ending);
                    let inner = self.starred(shape, true, false);
                    // After `**/`, it does not matter where a leading star begins.
                    if index > 0 || !inner.is_empty() {
                        side.push(Step::LastSegment(inner.into()));
                    }
                }
                _ => {
                    side.take(&vec![Vec::new()], ending);
                    side.push(Step::LastSegment(self.whole_segment(segment).into()));
                }
            }
        }
        side.finish()
    }

    /// Finds the directories between two `**`.
    fn search(&self, segments: &[Segment]) -> Step {
        let mut steps = self.directories(segments).finish();
        let sought = most_telling(segments);
        if let Some(clues) = clues(&segments[sought], sought == 0) {
            return Step::SeekAround(self.words(&clues), sought, steps.into());
        }
        match steps.remove(0) {
            Step::Prefix(words) => Step::Seek(words, steps.into()),
            first => {
                steps.insert(0, first);
                Step::Seek(self.words(&[Vec::new()]), steps.into())
            }
        }
    }

    /// Steps for a span that is one segment.
    fn whole_segment(&self, segment: &Segment) -> Vec<Step> {
        let mut ways = Vec::new();
        for shape in segment {
            ways.push(match &shape[..] {
                [piece] => vec![Step::Exact(self.words(piece))],
                _ => self.starred(shape, true, true),
            });
        }
        any_of(ways)
    }

    /// Steps for a shape with stars, within one segment. An end that is already taken is left out.
    fn starred(&self, shape: &Shape, with_prefix: bool, with_suffix: bool) -> Vec<Step> {
        let mut steps = Vec::new();
        let (prefix, infixes, suffix) = (&shape[0], &shape[1..shape.len() - 1], &shape[shape.len() - 1]);
        if with_suffix && shortest(suffix) > 0 {
            steps.push(Step::Suffix(self.words(suffix)));
        }
        if with_prefix && shortest(prefix) > 0 {
            steps.push(Step::Prefix(self.words(prefix)));
        }
        for piece in infixes {
            steps.push(Step::Infix(self.words(piece)));
        }
        steps
    }
}
