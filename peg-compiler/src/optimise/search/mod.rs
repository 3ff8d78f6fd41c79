//! Where a search need not try: it looks for rare bytes of what it seeks, and passes over a run that has failed.

mod leap;
mod needle;
mod rarity;
mod runs;
mod sieve;

pub use runs::Runs;

use super::blanks::Blanks;
use super::dispatch::Dispatcher;
use super::lookahead;
use crate::flow::{Finder, Needle, Scan, Shortcuts};
use crate::ir::{Entry, Form, Node, Probes, Procedure, ProcedureId, Program, Run, Signature};
use crate::opening::Path;
use crate::sets::{Input, Symbols};
use leap::FARTHEST;
use needle::{Needed, beginnings, needed};
use rarity::{redundancy, share};
use sieve::Sieve;

/// Each range costs a comparison in every block.
const MOST_RANGES: usize = 4;
/// Bytes more common than this are not worth looking for inside a match.
const MOST_COMMON: f64 = 0.03;

/// What the searches of the entry with this `index` pass over. It adds a sieve to the entry, if that needs one.
pub fn shortcuts(program: &mut Program, index: usize, runs: &Runs, blanks: &Blanks, input: Input) -> Shortcuts {
    let entry = &program.entries[index];
    let procedure = &program[entry.check];
    let rule = &procedure.states[0];
    // A try at a plain blank is one at the next byte, but a comment may hide a candidate.
    let comments = entry.blanks.and_then(|[id, _]| blanks.kind(id)).map_or(Symbols::NONE, |kind| kind.others);
    let hopeless = input.whole_units(!(rule.reach.guard() | comments) & !Symbols::END);
    let to_candidate = if comments.is_empty() {
        to_beginning(&Sieve::of(rule, program), &entry.prefix, hopeless, input)
    } else {
        Finder { leap: None, scan: lookahead::over(hopeless) }
    };
    let run = runs.leading(rule).filter(|_| entry.blanks.is_none());
    let sieve = sieve_of(program, entry);
    let needle = needle(&sieve, input);
    if run.is_none() && sieve.runs > 0 {
        let signature = Signature { form: Form::Sieve(sieve.runs), ..procedure.signature.clone() };
        program.entries[index].sieve = Some(ProcedureId(program.procedures.len()));
        program.procedures.push(Procedure { signature, run: Run::Match, states: vec![sieve.body] });
    }
    Shortcuts {
        shortest: 0,
        longest: None,
        needle,
        to_candidate,
        after_failure: run.map(|run| Dispatcher::apart(true).whole(&run)),
    }
}

fn sieve_of(program: &Program, entry: &Entry) -> Sieve {
    let procedures = entry.blanks.map(|[id, _]| id).into_iter().chain([entry.check]);
    Sieve::of(&Node::sequence(procedures.map(|id| program[id].states[0].clone()).collect()), program)
}

/// The two offsets of `prefix` whose bytes are likely the rarest, if there are two to be had.
pub fn probes(prefix: &[Symbols], input: Input) -> Option<Probes> {
    let rarest = |taken: &[usize]| {
        let offsets = prefix.iter().copied().enumerate().take(FARTHEST);
        let usable =
            offsets.filter(|(offset, set)| !taken.contains(offset) && (1..=MOST_RANGES).contains(&set.ranges().len()));
        let passing = |&(offset, set): &(usize, Symbols)| share(set) * redundancy(offset, taken);
        usable.min_by(|a, b| passing(a).total_cmp(&passing(b)))
    };
    let best = rarest(&[]).filter(|&(_, set)| !lookahead::is_broad(set))?;
    Some(Probes { first: prefix[0] & !input.inside_units(), pair: [best, rarest(&[best.0])?] })
}

/// What moves on to where a rule may begin, given its `sieve`, its `prefix`, and the bytes at which it is `hopeless`.
fn to_beginning(sieve: &Sieve, prefix: &[Symbols], hopeless: Symbols, input: Input) -> Finder {
    // A sieve keeps alternatives apart, but a prefix sees through recursion.
    let leap = leap::to(&beginnings(&sieve.body), input)
        .or_else(|| leap::to(&[Path { bytes: prefix.into(), is_whole: false }], input));
    // A leap may end inside a character.
    let passed = if leap.is_some() { hopeless | input.inside_units() } else { hopeless };
    Finder { leap, scan: probes(prefix, input).map(|probes| Scan::Seek(Box::new(probes))).or(lookahead::over(passed)) }
}

/// What every match holds after its start, if that is better to look for.
fn needle(sieve: &Sieve, input: Input) -> Option<Needle> {
    let Needed { paths, before } = Some(needed(&sieve.body)).filter(|needed| !needed.before.is_empty())?;
    let (leap, bytes) = (leap::to(&paths, input), Path::widest(&paths)?.bytes);
    let first = *bytes.first()? & !input.inside_units();
    let scan = match probes(&bytes, input) {
        Some(probes) => Some(Scan::Seek(Box::new(probes))),
        None if leap.is_some() || share(first) <= MOST_COMMON => lookahead::over(!(first | Symbols::END)),
        None => return None,
    };
    // Going back must end at the start of a character.
    let before = if input == Input::Text && before.meets(Symbols::HIGH) { before | Symbols::HIGH } else { before };
    Some(Needle { finder: Finder { leap, scan }, before })
}
