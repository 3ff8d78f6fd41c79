//! What is noted of a recovery while a run goes on.

use super::fault::{Fault, Label};
use crate::stored::Stored;

/// An error that the parse has gone on after. Backtracking over it forgets it.
#[derive(Clone, PartialEq)]
pub(crate) enum Recovered {
    /// A label whose recovery rule was tried.
    Label { at: usize, label: Stored<Label>, limit: Option<usize> },
    /// The recovery of a call or of blanks, which stands for all the errors from `start` to `farthest`, both included.
    Rule {
        start: usize,
        farthest: usize,
        /// How many errors had been met at the time of the recovery. It does not stand for later ones.
        known: usize,
    },
}

impl Recovered {
    pub(crate) fn label(&self) -> Option<Fault> {
        if let Recovered::Label { at, label, limit } = self {
            Some(Fault::Label(*at, label.clone(), *limit))
        } else {
            None
        }
    }

    pub(crate) fn start(&self) -> usize {
        let (Recovered::Label { at: start, .. } | Recovered::Rule { start, .. }) = self;
        *start
    }
}
