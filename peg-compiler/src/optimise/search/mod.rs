//! Where a search need not try: it looks for rare bytes of what it seeks, and passes over a run that has failed.

mod needle;
mod prefilter;
mod rarity;
mod runs;
mod vector_search;

pub use runs::Runs;

use super::blanks::KnownBlanks;
use super::dispatch::Dispatcher;
use super::symbol_tests;
use crate::first::Prefix;
use crate::flow::{Needle, Scan, Seeker, Shortcuts};
use crate::ir::{EntryPoint, Form, Node, ProbePair, Procedure, ProcedureId, Program, RunKind, Signature};
use crate::sets::{Input, Symbols};
use needle::{Needed, beginnings, needed};
use prefilter::Prefilter;
use rarity::{redundancy, share};
use vector_search::FARTHEST;

/// Each range costs a comparison in every block.
const MOST_RANGES: usize = 4;
/// Bytes more common than this are not worth looking for inside a match.
const MOST_COMMON: f64 = 0.03;

/// What the searches of the entry with this `index` pass over. It adds a prefilter to the entry, if that needs one.
pub fn shortcuts(program: &mut Program, index: usize, runs: &Runs, blanks: &KnownBlanks, input: Input) -> Shortcuts {
    let entry = &program.entries[index];
    let procedure = &program[entry.check];
    let rule = &procedure.states[0];
    // To try at a plain blank is to try at the next byte. But a match that begins inside a comment is none, so a search
    // has to stop at each comment.
    let comments = entry.blanks.and_then(|[id, _]| blanks.kind(id)).map_or(Symbols::NONE, |kind| kind.others);
    let non_starters = input.whole_units(!(rule.first_sets.guard() | comments) & !Symbols::END);
    let to_candidate = if comments.is_empty() {
        to_beginning(&Prefilter::of(rule, program), &entry.prefix, non_starters, input)
    } else {
        Seeker { vector_search: None, scan: symbol_tests::over(non_starters), prefix: Vec::new() }
    };
    let run = runs.leading(rule).filter(|_| entry.blanks.is_none());
    let prefilter = prefilter_of(program, entry);
    let needle = needle(&prefilter, input);
    if run.is_none() && prefilter.loops > 0 {
        let signature = Signature { form: Form::Prefilter(prefilter.loops), ..procedure.signature.clone() };
        program.entries[index].prefilter = Some(ProcedureId(program.procedures.len()));
        program.procedures.push(Procedure { signature, run: RunKind::Match, states: vec![prefilter.body] });
    }
    Shortcuts {
        shortest: 0,
        longest: None,
        needle,
        to_candidate,
        after_failure: run.map(|run| Dispatcher::apart(true).whole(&run)),
    }
}

fn prefilter_of(program: &Program, entry: &EntryPoint) -> Prefilter {
    let procedures = entry.blanks.map(|[id, _]| id).into_iter().chain([entry.check]);
    Prefilter::of(&Node::sequence(procedures.map(|id| program[id].states[0].clone()).collect()), program)
}

/// The two offsets of `prefix` whose bytes are likely the rarest, if there are two to be had.
fn probes(prefix: &[Symbols], input: Input) -> Option<ProbePair> {
    let rarest = |taken: &[usize]| {
        let offsets = prefix.iter().copied().enumerate().take(FARTHEST);
        let usable =
            offsets.filter(|(offset, set)| !taken.contains(offset) && (1..=MOST_RANGES).contains(&set.ranges().len()));
        let passing = |&(offset, set): &(usize, Symbols)| share(set) * redundancy(offset, taken);
        usable.min_by(|a, b| passing(a).total_cmp(&passing(b)))
    };
    let best = rarest(&[]).filter(|&(_, set)| !symbol_tests::is_broad(set))?;
    Some(ProbePair { first: prefix[0] & !input.inside_units(), pair: [best, rarest(&[best.0])?], wide: None })
}

/// The same for a loop that seeks `prefix`. It mostly stops soon, so it turns to a vector search only later.
pub fn loop_probes(prefix: &[Symbols], input: Input) -> Option<ProbePair> {
    let pair = probes(prefix, input)?;
    let search = vector_search::to(&[Prefix { bytes: prefix.into(), is_whole: false }], input);
    Some(ProbePair { wide: search.map(|search| search.probes), ..pair })
}

/// What moves on to where a rule may begin, given its `prefilter`, its `prefix`, and the bytes at which it cannot: the
/// `non_starters`.
fn to_beginning(prefilter: &Prefilter, prefix: &[Symbols], non_starters: Symbols, input: Input) -> Seeker {
    // A prefilter keeps alternatives apart, but a prefix sees through recursion.
    let vector_search = vector_search::to(&beginnings(&prefilter.body), input)
        .or_else(|| vector_search::to(&[Prefix { bytes: prefix.into(), is_whole: false }], input));
    // A vector search may end inside a character.
    let passed = if vector_search.is_some() { non_starters | input.inside_units() } else { non_starters };
    Seeker {
        vector_search,
        scan: probes(prefix, input).map(|probes| Scan::Seek(Box::new(probes))).or(symbol_tests::over(passed)),
        prefix: from_start_of_unit(prefix, input),
    }
}

/// As much of `prefix` as is worth a look, with no first byte that lies inside a character.
fn from_start_of_unit(prefix: &[Symbols], input: Input) -> Vec<Symbols> {
    let first = prefix.first().map(|&first| first & !input.inside_units());
    first.into_iter().chain(prefix.iter().copied().take(FARTHEST).skip(1)).collect()
}

/// What every match holds after its start, if that is better to look for.
fn needle(prefilter: &Prefilter, input: Input) -> Option<Needle> {
    let Needed { prefixes, before } = Some(needed(&prefilter.body)).filter(|needed| !needed.before.is_empty())?;
    let (vector_search, bytes) = (vector_search::to(&prefixes, input), Prefix::widest(&prefixes)?.bytes);
    let first = *bytes.first()? & !input.inside_units();
    let scan = match probes(&bytes, input) {
        Some(probes) => Some(Scan::Seek(Box::new(probes))),
        None if vector_search.is_some() || share(first) <= MOST_COMMON => symbol_tests::over(!(first | Symbols::END)),
        None => return None,
    };
    // Going back must end at the start of a character.
    let before = if input == Input::Text && before.meets(Symbols::HIGH) { before | Symbols::HIGH } else { before };
    Some(Needle { seeker: Seeker { vector_search, scan, prefix: from_start_of_unit(&bytes, input) }, before })
}
