//! The rarer ways of writing on the tape of captures, and the functions that run during the match.

use super::instruction::{CaptureOp, Judge, Refusal};
use super::{Frame, Machine, Outcome};
use crate::dynamic::values::Evaluator;
use pegsmith_runtime::__private::{accept, cursor, decide};

impl Machine<'_, '_, '_> {
    pub(super) fn captures(&mut self, op: &CaptureOp, frame: &mut Frame) -> Outcome {
        match *op {
            CaptureOp::Shelve { opening, shelf } => frame.set(shelf, self.marks.shelve(frame.opening(opening))),
            CaptureOp::Recall { shelf, is_last_use } => self.marks.recall(frame.get(shelf), is_last_use),
            CaptureOp::Drop(opening) => self.marks.rewind(frame.opening(opening).first),
            CaptureOp::GiveBack(start) => self.marks.give_back(frame.get(start)..frame.at),
            CaptureOp::Judge(ref judge) => return self.judge(judge, frame).is_some().into(),
        }
        Outcome::Next
    }

    fn judge(&mut self, judge: &Judge, frame: &Frame) -> Option<()> {
        let opening = frame.opening(judge.opening);
        let text = opening.start..frame.at;
        let mut evaluator = Evaluator::new(&self.program.captures, self.input, self.max_depth);
        let arguments = evaluator.arguments(&mut self.marks, opening.first, text.clone());
        let (arguments, depth) = arguments.map_err(|failure| failure.raise(self.cx)).ok()?;
        let answer = (judge.function)(arguments);
        let value = match judge.refusal {
            Refusal::Halts { site } => accept(answer, self.cx, site, text.clone())?,
            Refusal::Fails { is_noted } => {
                decide(answer, &cursor(self.input, text.end), self.cx, is_noted.then(|| text.clone()))?.1
            }
        };
        let result = evaluator.result(value, depth, text.start).map_err(|failure| failure.raise(self.cx)).ok()?;
        if judge.is_result_marked {
            self.marks.result(result, text);
        }
        Some(())
    }
}
