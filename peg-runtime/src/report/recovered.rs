//! What is noted of a recovery while a run goes on.

use super::fault::{Fault, Label};

/// An error that the parse has gone on after. Backtracking over it forgets it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Recovered {
    Label {
        at: usize,
        label: &'static Label,
    },
    /// A `#[recover]` rule, which stands for all the errors in these bytes, both ends included.
    Rule {
        start: usize,
        reach: usize,
        /// How many errors had been met when it was mended. It does not stand for later ones.
        known: usize,
    },
}

impl Recovered {
    pub(crate) fn label(self) -> Option<Fault> {
        if let Recovered::Label { at, label } = self { Some(Fault::Label(at, label)) } else { None }
    }

    pub(crate) fn start(self) -> usize {
        let (Recovered::Label { at: start, .. } | Recovered::Rule { start, .. }) = self;
        start
    }
}
