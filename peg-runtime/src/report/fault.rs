//! An error before it is worded.

use super::failures::Failures;
use super::refusal::Refusal;
use crate::stored::Stored;
use alloc::boxed::Box;
use core::ops::Range;

#[derive(Clone)]
pub(crate) enum Fault {
    /// Nothing matched.
    Failure(Box<Failures>),
    /// A `->?` function failed.
    Refused(Refusal),
    /// The `p` of a `p^label` failed at this offset, and within this [limit](Self::limit).
    Label(usize, Stored<Label>, Option<usize>),
    /// Nesting passed a limit at this offset.
    Limit(usize, Limit),
}

/// Why text that looks right was refused. An error that lies at that text says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// A `!` on keywords kept the text from being a name.
    Keyword,
    /// The text is a `#[nonassoc]` operator, after another of its level.
    Unchained,
}

/// What follows the `^` of a label.
#[derive(PartialEq)]
pub struct Label {
    /// What its error says.
    pub message: Stored<str>,
    /// The `name` of `p^name`.
    pub name: Option<Stored<str>>,
    /// What `p` may begin with.
    pub expected: Stored<[Stored<str>]>,
}

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Depth,
    Stack,
}

/// The `max_depth` and `max_stack` of a parser.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) depth: usize,
    pub(crate) stack: usize,
}

impl Fault {
    /// From where its error lies to where the parse had got.
    #[inline]
    pub(crate) fn extent(&self) -> Range<usize> {
        match self {
            Fault::Failure(failures) => failures.whole().extent(),
            Fault::Refused(refusal) => refusal.text.clone(),
            &Fault::Label(at, ..) | &Fault::Limit(at, _) => at..at,
        }
    }

    /// The end of the text of the `|>` that it lies in.
    pub(crate) fn limit(&self) -> Option<usize> {
        match *self {
            Fault::Failure(ref failures) => failures.whole().limit,
            Fault::Refused(Refusal { limit, .. }) | Fault::Label(.., limit) => limit,
            Fault::Limit(..) => None,
        }
    }

    pub(crate) fn offset(&self) -> usize {
        self.extent().start
    }
}
