//! Random grammars, compiled with the optimiser and without, must answer as a reference interpreter does.
//!
//! Each input is also cut at every place, for `partial` and `stream`.
//! A third of them use `#[recover]`, and a third have alternatives that begin alike.
//!
//! `PEGSMITH_SEED=500 PEGSMITH_GRAMMARS=200 cargo test -p pegsmith-properties` tries those with the seeds from 500 to 699.
//! `PEGSMITH_SEED=6119,6984` tries just those two.
//! Give a long run a time limit: without the optimiser, a rare grammar takes exponential time.
#![cfg(test)]

mod actions;
mod answers;
mod coverage;
mod faults;
mod inputs;
mod pieces;
mod random;
mod recovered;
mod reference;
mod values;

use answers::{Answers, answers, expected};
use coverage::{Coverage, Event};
use pieces::Pieces;
use recovered::Recovered;

type Compiled = fn(&str) -> ((Answers, Recovered), Pieces);

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

const INPUTS: usize = 60;
/// Each event must be seen on this many inputs, unless the usual grammars are left out, as when a seed is looked into.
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
        if pieces::has_costly_cut(&grammar, &input) {
            continue;
        }
        let in_text = grammar.builds(seed).iter().any(|(.., spelling)| spelling.in_text);
        seen.note(Event::MatchedInText, in_text && seen.count(Event::Matched) > 0);
        coverage.add(&seen);
        let mut by_plain = None;
        for ((name, _, spelling), run) in grammar.builds(seed).into_iter().zip(compiled).rev() {
            let blame = |difference| format!("seed {seed}, {name}, on {input:?}: {difference}\n{spelling}");
            let ((found, recovered), pieces) =
                std::panic::catch_unwind(|| run(&input)).map_err(|_| blame("it panicked".into()))?;
            if let Some(difference) = expected.difference(&found) {
                return Err(blame(difference));
            }
            coverage.add(&pieces.check(&grammar, &input).map_err(blame)?);
            match &by_plain {
                Some(plain) if *plain == recovered => {}
                Some(plain) if grammar.recovers() => return Err(blame(format!("{recovered:?} should be {plain:?}"))),
                Some(_) => _ = recovered.check(&grammar, &input).map_err(blame)?,
                None => coverage.add(&recovered.check(&grammar, &input).map_err(blame)?),
            }
            by_plain = Some(recovered);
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
    if COMPILED.len() < LEAST_GRAMMARS {
        return;
    }
    let matched = coverage.count(Event::Matched);
    assert!(matched >= COMPILED.len() * 5, "only {matched} inputs matched, so values went untested");
    let rare = Vec::from_iter(Event::ALL.iter().filter(|&&event| coverage.count(event) < LEAST_INPUTS));
    assert!(rare.is_empty() || COMPILED[0].0 != 0, "too few inputs exercised {rare:?}");
}
