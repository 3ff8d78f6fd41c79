//! Random grammars must answer as a reference interpreter does: compiled and at run time, with the optimiser and without.
//!
//! `random` makes a grammar from a seed, and `inputs` its inputs. `reference` predicts the answers from the manual, and
//! `checks` holds those of the parsers against them. `gaps` lists what can be left unchecked.
//! The seeds that leave 3 or 4 when divided by 5 have the notation for context, and on bytes numbers.
//!
//! `PEGSMITH_SEED=500 PEGSMITH_GRAMMARS=200 cargo test -p pegsmith-properties` compiles the seeds from 500 to 699, and
//! `PEGSMITH_SEED=6119,6984` just those two. With `-- --nocapture` it prints what was exercised and left unchecked.
//!
//! `PEGSMITH_DYNAMIC_SEED` and `PEGSMITH_DYNAMIC_GRAMMARS` do the same for the grammars that only the machine runs, and
//! `PEGSMITH_INPUTS` and `PEGSMITH_LONGEST` say how many inputs each gets, and how long. `PEGSMITH_PATIENCE` is the
//! seconds after which a parser counts as hanging. These need no new build, so a long run is:
//!
//! ```text
//! PEGSMITH_GRAMMARS=0 PEGSMITH_DYNAMIC_GRAMMARS=100000 cargo test --release -p pegsmith-properties
//! ```
//!
//! With `-- --ignored --nocapture`, each of those grammars that gives a wrong answer is printed cut down.
#![cfg(test)]

mod actions;
mod checks;
mod comparison;
mod compiled;
mod coverage;
mod errors;
mod gaps;
mod inputs;
mod machine;
mod random;
mod reduction;
mod reference;
mod seeds;
mod summary;

use comparison::Trial;
use coverage::Event;
use std::collections::BTreeSet;
use summary::{LEAST_GRAMMARS, Summary};

/// Gives the parsers of one grammar, in the order of `Grammar::builds`.
type MakeParsers = fn() -> [Box<dyn compiled::Compiled>; 2];

include!(concat!(env!("OUT_DIR"), "/grammars.rs"));

/// A compiled grammar takes long to build, so it gets many inputs.
const INPUTS: usize = 60;
/// For the machine beside a compiled grammar, where each input is checked in twice as many parsers.
const PAIRED_INPUTS: usize = 20;
const DYNAMIC_INPUTS: usize = 6;
/// In characters. The checks take quadratic time, and without the optimiser a parse may take exponential time.
const DYNAMIC_LONGEST: usize = 16;
const DYNAMIC_GRAMMARS: u64 = 298;
/// For what the first seeds lack: a refusal in a predicate, and a loop of tail calls.
const DYNAMIC_SUPPLEMENT: [u64; 2] = [510, 536];

/// Only of the usual seeds is it known what they exercise.
fn are_seeds_usual() -> bool {
    GRAMMARS.len() >= LEAST_GRAMMARS && GRAMMARS[0].0 == 0
}

fn dynamic_seeds() -> BTreeSet<u64> {
    seeds::chosen("PEGSMITH_DYNAMIC_SEED", "PEGSMITH_DYNAMIC_GRAMMARS", DYNAMIC_GRAMMARS, &DYNAMIC_SUPPLEMENT)
}

fn dynamic_trial(seed: u64) -> Trial {
    let setting = |name, usual| seeds::setting(name).map_or(usual, |numbers| numbers[0] as usize);
    let (count, longest) = (setting("PEGSMITH_INPUTS", DYNAMIC_INPUTS), setting("PEGSMITH_LONGEST", DYNAMIC_LONGEST));
    let grammar = random::dynamic_grammar(seed);
    Trial { seed, inputs: inputs::inputs(&grammar, seed, count, longest), grammar, compiled: None }
}

fn compiled_trial(seed: u64, grammar: random::Grammar, parsers: MakeParsers) -> Trial {
    let count = if grammar.is_dynamic { PAIRED_INPUTS } else { INPUTS };
    Trial { seed, inputs: inputs::inputs(&grammar, seed, count, usize::MAX), grammar, compiled: Some(parsers) }
}

#[test]
fn compiled_grammars_answer_as_the_interpreter_does() {
    let trial = |&(seed, parsers)| compiled_trial(seed, random::grammar(seed), parsers);
    let summary = Summary::of(GRAMMARS.iter().map(trial));
    summary.assert_agreement();
    if are_seeds_usual() {
        summary.assert_exercised(Event::ALL.iter().copied());
    }
}

#[test]
fn the_machine_answers_as_the_compiled_grammars_do() {
    let trial = |&(seed, parsers)| Some(compiled_trial(seed, random::grammar(seed).into_dynamic()?, parsers));
    let summary = Summary::of(GRAMMARS.iter().filter_map(trial));
    summary.assert_agreement();
    assert!(!are_seeds_usual() || summary.grammars * 3 >= GRAMMARS.len(), "too few grammars are free of Rust");
}

#[test]
fn dynamic_grammars_answer_as_the_interpreter_does() {
    let seeds = dynamic_seeds();
    let summary = Summary::of(seeds.iter().copied().map(dynamic_trial));
    summary.assert_agreement();
    if (0..DYNAMIC_GRAMMARS).all(|seed| seeds.contains(&seed)) {
        summary.assert_exercised(Event::ALL.iter().copied().filter(|event| !Event::ONLY_COMPILED.contains(event)));
    }
}

#[test]
#[ignore = "it only prints, for the seeds on which the test before it fails"]
fn reduce() {
    for difference in dynamic_seeds().into_iter().map(dynamic_trial).filter_map(reduction::reduce) {
        println!("{difference}");
    }
}
