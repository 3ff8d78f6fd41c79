//! An error before it is worded.

use super::farthest::Farthest;
use super::refusal::Refusal;
use core::ops::Range;

#[derive(Clone)]
pub(crate) enum Fault {
    Failure {
        farthest: Farthest,
        /// The latest text that a `!` refused for being a keyword.
        keyword: Option<Range<usize>>,
    },
    Refused(Refusal),
    Label(usize, &'static Label),
    Limit(usize, Limit),
}

/// What follows the `^` of a label.
#[derive(PartialEq, Eq)]
pub struct Label {
    /// What its error says.
    pub message: &'static str,
    /// The `name` of `p^name`.
    pub name: Option<&'static str>,
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Depth,
    Stack,
}

impl Fault {
    /// From where its error lies to where the parse had got.
    pub(crate) fn extent(&self) -> Range<usize> {
        match self {
            Fault::Failure { farthest: Farthest { at, rejection, .. }, .. } => {
                rejection.as_ref().map_or(*at, |(start, _)| *start)..*at
            }
            Fault::Refused(refusal) => refusal.text.clone(),
            &Fault::Label(at, _) | &Fault::Limit(at, _) => at..at,
        }
    }

    pub(crate) fn offset(&self) -> usize {
        self.extent().start
    }
}
