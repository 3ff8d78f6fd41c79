//! Random grammars, compiled with the optimiser and without, must answer as a reference interpreter does.
//!
//! `PEGSMITH_SEED=500 PEGSMITH_GRAMMARS=200 cargo test -p pegsmith-properties` tries those with the seeds from 500 to 699.
#![cfg(test)]

mod actions;
mod answers;
mod coverage;
mod inputs;
mod random;
mod reference;
mod values;

use answers::{Answers, answers, expected};
use coverage::{Coverage, Event};

type Compiled = fn(&str) -> Answers;

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

const INPUTS: usize = 60;
/// Each event must be seen on this many inputs, unless the run is a short one, as when a seed is looked into.
const LEAST_INPUTS: usize = 5;
const LEAST_GRAMMARS: usize = 64;
/// The interpreter's frames are large.
const STACK: usize = 256 << 20;

/// What the inputs exercised, or the shortest on which a compiled parser is wrong.
fn compare(seed: u64, compiled: [Compiled; 2]) -> Result<Coverage, String> {
    let (grammar, mut rng, mut coverage) = (random::grammar(seed), fastrand::Rng::with_seed(seed), Coverage::default());
    let mut inputs = Vec::from_iter((0..INPUTS).map(|_| inputs::input(&grammar, &mut rng)));
    inputs.sort_by_key(|input| (input.len(), input.clone()));
    inputs.dedup();
    for input in inputs {
        let Some((expected, mut seen)) = expected(&grammar, &input) else { continue };
        let in_text = grammar.builds(seed).iter().any(|(.., spelling)| spelling.in_text);
        seen.note(Event::MatchedInText, in_text && seen.count(Event::Matched) > 0);
        coverage.add(&seen);
        for ((name, _, spelling), run) in grammar.builds(seed).into_iter().zip(compiled).rev() {
            let found = std::panic::catch_unwind(|| run(&input));
            let difference = found.map_or(Some("it panicked".into()), |found| expected.difference(&found));
            if let Some(difference) = difference {
                return Err(format!("seed {seed}, {name}, on {input:?}: {difference}\n{spelling}"));
            }
        }
    }
    Ok(coverage)
}

#[test]
fn compiled_grammars_answer_as_the_interpreter_does() {
    let compare_all = || Vec::from_iter(COMPILED.iter().map(|&(seed, compiled)| compare(seed, compiled)));
    let outcomes = std::thread::Builder::new().stack_size(STACK).spawn(compare_all).unwrap().join().unwrap();
    let faults = Vec::from_iter(outcomes.iter().filter_map(|outcome| outcome.as_ref().err().cloned()));
    assert!(faults.is_empty(), "{} grammars gave wrong answers:\n{}", faults.len(), faults.join("\n"));
    let mut coverage = Coverage::default();
    outcomes.iter().flatten().for_each(|seen| coverage.add(seen));
    println!("{coverage:?}");
    let matched = coverage.count(Event::Matched);
    assert!(matched >= COMPILED.len() * 5, "only {matched} inputs matched, so values went untested");
    let rare = Vec::from_iter(Event::ALL.iter().filter(|&&event| coverage.count(event) < LEAST_INPUTS));
    assert!(rare.is_empty() || COMPILED.len() < LEAST_GRAMMARS, "too few inputs exercised {rare:?}");
}
