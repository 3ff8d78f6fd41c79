//! What is asked of a compiled parser on one input, and how its answers are held against the reference interpreter's.

mod answers;
mod depth;
mod engines;
mod pieces;
mod recovery;
mod trees;

pub use engines::check_engines_agree;

use crate::compiled::Compiled;
use crate::coverage::Coverage;
use crate::errors::ErrorParts;
use crate::gaps::Gap;
use crate::reference::{Analysis, Extent, Interpreter};
use answers::Answers;
use depth::Limits;
use std::collections::BTreeSet;
use trees::Trees;

/// What one input has exercised, and what it has left unchecked.
#[derive(Default)]
pub struct Findings {
    pub coverage: Coverage,
    pub gaps: BTreeSet<Gap>,
    /// Whether only a beginning of the input was used, since all of it took the reference interpreter too many steps.
    pub is_shortened: bool,
}

impl Findings {
    /// Of an input on which nothing is checked.
    pub fn dropped(cause: Gap) -> Findings {
        Findings { gaps: [cause].into(), ..Findings::default() }
    }
}

/// All that the reference interpreter says of one input.
pub struct Prediction<'a> {
    analysis: &'a Analysis<'a>,
    pub input: &'a str,
    answers: Answers,
    limits: Limits,
    recovered: Option<crate::reference::Recovered>,
    trees: Trees,
    pub findings: Findings,
}

impl<'a> Prediction<'a> {
    /// The prediction for `input`, or for a beginning of it on which plain backtracking does not take too long.
    pub fn new(analysis: &'a Analysis<'a>, mut input: &'a str) -> Result<Self, Gap> {
        let length = input.len();
        loop {
            match Prediction::of_all(analysis, input) {
                Err(Gap::TooManySteps) if !input.is_empty() => {
                    input = &input[..input.char_indices().nth(input.chars().count() * 2 / 3).unwrap().0];
                }
                Err(gap) => return Err(gap),
                Ok(mut prediction) => {
                    prediction.findings.is_shortened = input.len() < length;
                    return Ok(prediction);
                }
            }
        }
    }

    fn of_all(analysis: &'a Analysis<'a>, input: &'a str) -> Result<Self, Gap> {
        let (mut whole, mut findings) = (Interpreter::new(analysis, input), Findings::default());
        let parsed = whole.run(Extent::Whole)?;
        let answers = Answers::predict(analysis, input, &whole, &parsed, &mut findings);
        let recovered = recovery::predict(analysis, input, &parsed, &mut findings);
        let limits = Limits::new(&whole, &mut findings);
        findings.coverage.join(&whole.coverage);
        if findings.gaps.contains(&Gap::TooManySteps) || pieces::has_costly_cut(analysis, input) {
            return Err(Gap::TooManySteps);
        }
        let trees = Trees::new(parsed.ok().and_then(|found| found.tree));
        Ok(Prediction { analysis, input, answers, limits, recovered, trees, findings })
    }

    /// Holds the answers of `parser` against this prediction, and gives the first difference as an error.
    pub fn check(&mut self, parser: &dyn Compiled, is_optimised: bool) -> Result<(), String> {
        let mut outcome = self.check_answers(parser);
        if outcome.is_err() && is_optimised {
            self.errors().for_each(ErrorParts::allow_for_optimiser);
            outcome = self.check_answers(parser);
        }
        outcome?;
        let gaps = Vec::from_iter(self.errors().flat_map(|error| error.gaps()));
        self.findings.gaps.extend(gaps);
        self.limits.check(parser, self.input, is_optimised, &mut self.findings)?;
        self.trees.check(parser, self.analysis, self.input, &mut self.findings)?;
        pieces::check(parser, self.analysis, self.input, is_optimised, &mut self.findings)
    }

    fn check_answers(&self, parser: &dyn Compiled) -> Result<(), String> {
        self.answers.check(parser, self.input)?;
        recovery::check(parser, self.analysis.grammar, self.input, self.recovered.as_ref())
    }

    fn errors(&mut self) -> impl Iterator<Item = &mut ErrorParts> {
        self.answers.errors().chain(self.recovered.iter_mut().flat_map(|recovered| &mut recovered.errors))
    }
}
