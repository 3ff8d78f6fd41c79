//! Random grammars, compiled with the optimiser and without, must answer as a reference interpreter does.
//!
//! `PEGSMITH_SEED=500 PEGSMITH_GRAMMARS=200 cargo test -p pegsmith-properties` tries those with the seeds from 500 to 699.
#![cfg(test)]

mod actions;
mod answers;
mod inputs;
mod random;
mod reference;
mod values;

use answers::{Answers, answers, expected};

type Compiled = fn(&str) -> Answers;

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

const INPUTS: usize = 60;
/// The interpreter's frames are large.
const STACK: usize = 256 << 20;

/// How many inputs matched whole, or the shortest on which a compiled parser is wrong.
fn compare(seed: u64, compiled: [Compiled; 2]) -> Result<usize, String> {
    let (grammar, mut rng, mut matched) = (random::grammar(seed), fastrand::Rng::with_seed(seed), 0);
    let mut inputs = Vec::from_iter((0..INPUTS).map(|_| inputs::input(&grammar, &mut rng)));
    inputs.sort_by_key(|input| (input.len(), input.clone()));
    inputs.dedup();
    for input in inputs {
        let Some(expected) = expected(&grammar, &input) else { continue };
        matched += usize::from(expected.parse.is_ok());
        for (name, run) in ["optimised", "plain"].into_iter().zip(compiled).rev() {
            let found = std::panic::catch_unwind(|| run(&input)).ok();
            if found.as_ref() != Some(&expected) {
                return Err(format!(
                    "seed {seed}, {name}, on {input:?}:\n{grammar}expected {:?}\n   found {found:?}\n",
                    Some(expected)
                ));
            }
        }
    }
    Ok(matched)
}

#[test]
fn compiled_grammars_answer_as_the_interpreter_does() {
    let compare_all = || Vec::from_iter(COMPILED.iter().map(|&(seed, compiled)| compare(seed, compiled)));
    let outcomes = std::thread::Builder::new().stack_size(STACK).spawn(compare_all).unwrap().join().unwrap();
    let faults = Vec::from_iter(outcomes.iter().filter_map(|outcome| outcome.as_ref().err().cloned()));
    assert!(faults.is_empty(), "{} grammars gave wrong answers:\n{}", faults.len(), faults.join("\n"));
    let matched: usize = outcomes.into_iter().flatten().sum();
    assert!(matched >= COMPILED.len() * 5, "only {matched} inputs matched, so values went untested");
}
