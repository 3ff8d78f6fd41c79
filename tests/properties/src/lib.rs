//! Random grammars, compiled with the optimiser and without, must answer as a reference interpreter does.
//!
//! `random` makes a grammar from a seed, and `inputs` its inputs. `reference` predicts the answers from the manual, and
//! `checks` holds those of the compiled parsers against them. `gaps` lists what can be left unchecked.
//!
//! `PEGSMITH_SEED=500 PEGSMITH_GRAMMARS=200 cargo test -p pegsmith-properties` tries the seeds from 500 to 699, and
//! `PEGSMITH_SEED=6119,6984` just those two. With `-- --nocapture` it prints what was exercised and left unchecked.
#![cfg(test)]

mod actions;
mod checks;
mod comparison;
mod compiled;
mod coverage;
mod errors;
mod gaps;
mod inputs;
mod random;
mod reference;

use checks::Findings;
use coverage::{Coverage, Event};
use std::collections::BTreeMap;

/// Gives the parsers of one grammar, in the order of `Grammar::builds`.
type MakeParsers = fn() -> [Box<dyn compiled::Compiled>; 2];

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// A run of fewer grammars, as when a seed is looked into, is too small for its statistics to be checked.
const LEAST_GRAMMARS: usize = 64;
/// In a run from the first seed, each event must be seen on this many inputs.
const LEAST_INPUTS: usize = 5;
/// The most inputs in a hundred of which any answer may go unchecked.
const MOST_UNCHECKED_PERCENT: usize = 1;
/// The most that may be shortened. Those of a grammar that backtracks exponentially mostly are.
const MOST_SHORTENED_PERCENT: usize = 8;

#[test]
fn compiled_grammars_answer_as_the_interpreter_does() {
    let (mut inputs, mut differences, mut gaps) = (Vec::<Findings>::new(), Vec::new(), BTreeMap::<_, Vec<u64>>::new());
    for &(seed, make_parsers) in GRAMMARS.iter() {
        match comparison::compare(seed, make_parsers) {
            Ok(findings) => {
                findings.iter().flat_map(|each| &each.gaps).for_each(|&gap| gaps.entry(gap).or_default().push(seed));
                inputs.extend(findings);
            }
            Err(difference) => differences.push(difference),
        }
    }
    let mut coverage = Coverage::default();
    inputs.iter().for_each(|findings| coverage.add(&findings.coverage));
    let unchecked = inputs.iter().filter(|findings| !findings.gaps.is_empty()).count();
    println!("{coverage:?}\n{unchecked} of {} inputs were dropped or left partly open:", inputs.len());
    let shortened = inputs.iter().filter(|findings| findings.is_shortened).count();
    for (gap, mut seeds) in gaps {
        let count = seeds.len();
        seeds.dedup();
        println!("{count:7} {gap:?}, with the seeds {seeds:?}");
    }
    println!("{shortened} inputs were shortened, for plain backtracking to end in time.");
    let [unoptimised, optimised] =
        [Event::DepthLeftToCompiler, Event::DepthLeftToOptimiser].map(|event| coverage.count(event));
    println!(
        "On {unoptimised} inputs some max_depth allowed more than one outcome, and on {optimised} with the optimiser."
    );

    assert!(differences.is_empty(), "{} grammars gave wrong answers:\n{}", differences.len(), differences.join("\n"));
    if GRAMMARS.len() < LEAST_GRAMMARS {
        return;
    }
    assert!(unchecked * 100 <= inputs.len() * MOST_UNCHECKED_PERCENT, "too many inputs went unchecked");
    assert!(shortened * 100 <= inputs.len() * MOST_SHORTENED_PERCENT, "too many inputs were shortened");
    let matched = coverage.count(Event::Matched);
    assert!(matched >= GRAMMARS.len() * 5, "only {matched} inputs matched, so values went untested");
    let rare = Vec::from_iter(Event::ALL.iter().filter(|&&event| coverage.count(event) < LEAST_INPUTS));
    assert!(rare.is_empty() || GRAMMARS[0].0 != 0, "too few inputs exercised {rare:?}");
}
