//! Compares the two builds of one grammar with the reference interpreter, on a thread that is given up if it hangs.

use crate::checks::{Findings, Prediction, check_engines_agree};
use crate::compiled::{Compiled, STACK};
use crate::coverage::Event;
use crate::gaps::Gap;
use crate::random::Grammar;
use crate::reference::Analysis;
use crate::seeds::setting;
use crate::{MakeParsers, machine};
use std::fmt;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::Duration;

/// How many seconds one parser may take over all the checks of one input. That usually takes milliseconds.
const PATIENCE: u64 = 60;

/// A grammar to be tried. A dynamic one is run by the machine.
pub struct Trial {
    pub seed: u64,
    pub grammar: Grammar,
    /// What `grammar!` has made of it. If it is dynamic, the machine must agree with these too.
    pub compiled: Option<MakeParsers>,
    pub inputs: Vec<String>,
}

/// A wrong answer.
pub struct Difference {
    seed: u64,
    /// Which build gave it.
    build: &'static str,
    pub input: String,
    complaint: String,
    spelling: String,
}

impl Difference {
    /// Whether the same check has failed, as its first words tell, in the same build.
    pub fn is_like(&self, other: &Difference) -> bool {
        self.build == other.build && self.complaint.split(' ').take(2).eq(other.complaint.split(' ').take(2))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Difference { seed, build, input, complaint, spelling } = self;
        write!(f, "seed {seed}, {build}, on {input:?}: {complaint}\n{spelling}")
    }
}

/// What the thread that makes the comparison reports.
enum Progress {
    /// It is about to load or to check the parser with the index `build` in `Grammar::builds`.
    Checking {
        build: usize,
        input: String,
    },
    /// It is about to run the reference interpreter.
    Predicting(String),
    Agreed(Findings),
    Differed(String),
}

/// The findings of each input, or what is wrong on the first input on which something is.
pub fn compare(trial: Trial) -> Result<Vec<Findings>, Difference> {
    let (count, trial, (sender, receiver)) = (trial.inputs.len(), Arc::new(trial), mpsc::channel());
    let shared = Arc::clone(&trial);
    std::thread::Builder::new().stack_size(STACK).spawn(move || shared.run(&sender)).unwrap();
    let Trial { seed, grammar, .. } = &*trial;
    let (mut all, mut build, mut input) = (Vec::new(), None, String::new());
    let patience = Duration::from_secs(setting("PEGSMITH_PATIENCE").map_or(PATIENCE, |seconds| seconds[0]));
    while all.len() < count {
        let complaint = match receiver.recv_timeout(patience) {
            Ok(Progress::Checking { build: index, input: used }) => {
                (build, input) = (Some(index), used);
                continue;
            }
            Ok(Progress::Predicting(next)) => {
                (build, input) = (None, next);
                continue;
            }
            Ok(Progress::Agreed(findings)) => {
                all.push(findings);
                continue;
            }
            Ok(Progress::Differed(complaint)) => complaint,
            Err(RecvTimeoutError::Disconnected) => "it panicked".into(),
            Err(RecvTimeoutError::Timeout) if build == Some(1) || (build == Some(0) && grammar.has_state) => {
                all.resize_with(count, || Findings::dropped(Gap::ExponentialTime));
                continue;
            }
            Err(RecvTimeoutError::Timeout) => "it takes too long".into(),
        };
        let (name, _, spelling) = grammar.builds(*seed)[build.unwrap_or(0)];
        let build = if build.is_some() { name } else { "in the reference interpreter" };
        return Err(Difference { seed: *seed, build, input, complaint, spelling: spelling.to_string() });
    }
    Ok(all)
}

impl Trial {
    /// Stops at the first difference, or once nobody listens.
    fn run(&self, progress: &Sender<Progress>) -> Option<()> {
        let compiled = self.compiled.map(|make_parsers| make_parsers());
        if !self.grammar.is_dynamic {
            return self.check(&compiled.expect("it has been compiled"), &[], progress);
        }
        let mut loaded = Vec::new();
        for (build, (_, attribute, spelling)) in self.grammar.builds(self.seed).into_iter().enumerate() {
            progress.send(Progress::Checking { build, input: String::new() }).ok()?;
            match machine::load(attribute, spelling) {
                Ok(grammar) => loaded.push(grammar),
                Err(error) => return progress.send(Progress::Differed(format!("it is refused:\n{error}"))).ok(),
            }
        }
        let parsers = Vec::from_iter(loaded.iter().map(machine::parser));
        self.check(&parsers, compiled.as_ref().map_or(&[], |both| both), progress)
    }

    /// Holds each of the `parsers` against the reference interpreter, and against its like among the `peers`, if any.
    fn check(
        &self,
        parsers: &[Box<dyn Compiled + '_>],
        peers: &[Box<dyn Compiled>],
        progress: &Sender<Progress>,
    ) -> Option<()> {
        let analysis = Analysis::new(&self.grammar);
        let is_in_text = self.grammar.builds(self.seed).iter().any(|(.., spelling)| spelling.in_text);
        for input in &self.inputs {
            progress.send(Progress::Predicting(input.clone())).ok()?;
            let mut findings = match Prediction::new(&analysis, input) {
                Ok(mut prediction) => {
                    let input = prediction.input;
                    // A difference that the unoptimised parser shows too is easier to look into there.
                    for (build, parser) in parsers.iter().enumerate().rev() {
                        progress.send(Progress::Checking { build, input: input.into() }).ok()?;
                        let outcome = prediction.check(&**parser, build == 0).and_then(|()| {
                            peers.get(build).map_or(Ok(()), |peer| check_engines_agree(&**parser, &**peer, input))
                        });
                        if let Err(difference) = outcome {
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
}
