//! Sums up the trials of one test, and fails it if an answer was wrong or if too little was checked.

use crate::comparison::{Trial, compare};
use crate::coverage::{Coverage, Event};
use crate::gaps::Gap;
use std::collections::BTreeMap;
use std::time::{Duration, Instant};

/// A run of fewer grammars, as when a seed is looked into, is too small for its statistics to be checked.
pub const LEAST_GRAMMARS: usize = 64;
/// On how many inputs an event must be seen to count as exercised.
const LEAST_INPUTS: usize = 5;
/// The most inputs in a hundred of which any answer may go unchecked.
const MOST_UNCHECKED_PERCENT: usize = 1;
/// The most that may be shortened. Those of a grammar that backtracks exponentially mostly are.
const MOST_SHORTENED_PERCENT: usize = 8;
/// How many seeds are listed for each gap.
const LISTED_SEEDS: usize = 20;
const SLOW: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Summary {
    pub grammars: usize,
    inputs: usize,
    unchecked: usize,
    shortened: usize,
    coverage: Coverage,
    /// The seed of each input that has the gap.
    gaps: BTreeMap<Gap, Vec<u64>>,
    differences: Vec<String>,
    /// The seeds whose trials were slow, each with its time.
    slow: Vec<(u64, Duration)>,
}

impl Summary {
    pub fn of(trials: impl IntoIterator<Item = Trial>) -> Summary {
        let mut summary = Summary::default();
        trials.into_iter().for_each(|trial| summary.add(trial));
        summary.print();
        summary
    }

    fn add(&mut self, trial: Trial) {
        let (seed, start) = (trial.seed, Instant::now());
        self.grammars += 1;
        for findings in
            compare(trial).map_err(|difference| self.differences.push(difference.to_string())).unwrap_or_default()
        {
            self.inputs += 1;
            self.unchecked += usize::from(!findings.gaps.is_empty());
            self.shortened += usize::from(findings.is_shortened);
            self.coverage.add(&findings.coverage);
            findings.gaps.iter().for_each(|&gap| self.gaps.entry(gap).or_default().push(seed));
        }
        self.slow.extend(Some((seed, start.elapsed())).filter(|&(_, time)| time > SLOW));
    }

    fn print(&self) {
        let Summary { grammars, inputs, unchecked, shortened, coverage, .. } = self;
        println!(
            "{coverage:?}\n{unchecked} of {inputs} inputs to {grammars} grammars were dropped or left partly open:"
        );
        for (gap, seeds) in &self.gaps {
            let first = Vec::from_iter(seeds.chunk_by(u64::eq).map(|same| same[0]).take(LISTED_SEEDS));
            println!("{:7} {gap:?}, first with the seeds {first:?}", seeds.len());
        }
        println!("{shortened} inputs were shortened, for plain backtracking to end in time.");
        println!("The slow seeds are {:.0?}.", self.slow);
        let [unoptimised, optimised] =
            [Event::DepthLeftToCompiler, Event::DepthLeftToOptimiser].map(|event| coverage.count(event));
        println!(
            "On {unoptimised} inputs some max_depth allowed more than one outcome, and on {optimised} with the optimiser."
        );
    }

    pub fn assert_agreement(&self) {
        let Summary { grammars, inputs, unchecked, shortened, ref differences, .. } = *self;
        assert!(
            differences.is_empty(),
            "{} grammars gave wrong answers:\n{}",
            differences.len(),
            differences.join("\n")
        );
        if grammars < LEAST_GRAMMARS {
            return;
        }
        assert!(unchecked * 100 <= inputs * MOST_UNCHECKED_PERCENT, "too many inputs went unchecked");
        assert!(shortened * 100 <= inputs * MOST_SHORTENED_PERCENT, "too many inputs were shortened");
        let matched = self.coverage.count(Event::Matched);
        assert!(matched * 10 >= inputs, "only {matched} inputs matched, so values went untested");
    }

    pub fn assert_exercised(&self, events: impl IntoIterator<Item = Event>) {
        let rare = Vec::from_iter(events.into_iter().filter(|&event| self.coverage.count(event) < LEAST_INPUTS));
        assert!(rare.is_empty(), "too few inputs exercised {rare:?}");
    }
}
