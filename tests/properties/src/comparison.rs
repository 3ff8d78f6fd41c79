//! Compares the two parsers of one grammar with the reference interpreter, on a thread that is given up if it hangs.

use crate::MakeParsers;
use crate::checks::{Findings, Prediction};
use crate::compiled::STACK;
use crate::coverage::Event;
use crate::gaps::Gap;
use crate::random::{self, Grammar};
use crate::reference::Analysis;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

const INPUTS: usize = 60;
/// How long one parser may take over all the checks of one input. That usually takes milliseconds.
const PATIENCE: Duration = Duration::from_secs(60);

/// What the thread that makes the comparison reports.
enum Progress {
    /// It is about to check the parser with the index `build` in `Grammar::builds`.
    Checking {
        build: usize,
        input: String,
    },
    Agreed(Findings),
    Differed(String),
}

/// The findings of each input, or what is wrong on the shortest input on which something is.
pub fn compare(seed: u64, make_parsers: MakeParsers) -> Result<Vec<Findings>, String> {
    let (grammar, (sender, receiver)) = (random::grammar(seed), mpsc::channel());
    let (inputs, mut all, mut build) = (inputs(&grammar, seed), Vec::new(), None);
    let own_inputs = inputs.clone();
    let work = move || check_inputs(seed, make_parsers, own_inputs, &sender);
    std::thread::Builder::new().stack_size(STACK).spawn(work).unwrap();
    let mut input = inputs[0].clone();
    while all.len() < inputs.len() {
        let difference = match receiver.recv_timeout(PATIENCE) {
            Ok(Progress::Checking { build: index, input: used }) => {
                (build, input) = (Some(index), used);
                continue;
            }
            Ok(Progress::Agreed(findings)) => {
                all.push(findings);
                (build, input) = (None, inputs.get(all.len()).cloned().unwrap_or_default());
                continue;
            }
            Ok(Progress::Differed(difference)) => difference,
            Err(RecvTimeoutError::Disconnected) => "it panicked".into(),
            Err(RecvTimeoutError::Timeout) if build == Some(1) || (build == Some(0) && grammar.has_state) => {
                all.resize_with(inputs.len(), || Findings::dropped(Gap::ExponentialTime));
                continue;
            }
            Err(RecvTimeoutError::Timeout) => "it takes too long".into(),
        };
        let (name, _, spelling) = grammar.builds(seed)[build.unwrap_or(0)];
        let name = if build.is_some() { name } else { "in the reference interpreter" };
        return Err(format!("seed {seed}, {name}, on {input:?}: {difference}\n{spelling}"));
    }
    Ok(all)
}

/// The shortest come first.
fn inputs(grammar: &Grammar, seed: u64) -> Vec<String> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut inputs = Vec::from_iter((0..INPUTS).map(|_| crate::inputs::input(grammar, &mut rng)));
    inputs.sort_by_key(|input| (input.len(), input.clone()));
    inputs.dedup();
    inputs
}

/// Stops at the first difference, or once nobody listens.
fn check_inputs(seed: u64, make_parsers: MakeParsers, inputs: Vec<String>, progress: &Sender<Progress>) -> Option<()> {
    let (grammar, parsers) = (random::grammar(seed), make_parsers());
    let analysis = Analysis::new(&grammar);
    let is_in_text = grammar.builds(seed).iter().any(|(.., spelling)| spelling.in_text);
    for input in inputs {
        let mut findings = match Prediction::new(&analysis, &input) {
            Ok(mut prediction) => {
                // A difference that the unoptimised parser shows too is easier to look into there.
                for (index, parser) in parsers.iter().enumerate().rev() {
                    progress.send(Progress::Checking { build: index, input: prediction.input.into() }).ok()?;
                    if let Err(difference) = prediction.check(&**parser, index == 0) {
                        return progress.send(Progress::Differed(difference)).ok();
                    }
                }
                prediction.findings
            }
            Err(gap) => Findings::dropped(gap),
        };
        findings.coverage.note(Event::MatchedInText, is_in_text && findings.coverage.count(Event::Matched) > 0);
        progress.send(Progress::Agreed(findings)).ok()?;
    }
    Some(())
}
