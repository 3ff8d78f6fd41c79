//! An error in the form in which it is predicted and compared.

use crate::actions::{OBJECTION, REFUSAL};
use crate::gaps::{Gap, Predicted};
use pegsmith::{Error, ErrorKind};
use std::fmt;

/// All that an `Error` tells. Its offsets are as the compiled parser counts them.
#[derive(Clone, PartialEq)]
pub struct ErrorParts {
    pub kind: ErrorKind,
    pub start: usize,
    pub end: Predicted<usize>,
    pub expected: Predicted<Vec<String>>,
    pub label: Option<String>,
    /// The message, if the grammar gives it: that of a label or of a function.
    pub own_message: Option<String>,
    pub is_incomplete: Predicted<bool>,
}

impl ErrorParts {
    pub fn of(error: &Error) -> ErrorParts {
        assert_eq!(error.to_string(), format!("{}:{}: {}", error.line(), error.column(), error.message()));
        assert_eq!(error.span().start, error.offset());
        let has_own_message = error.kind() == ErrorKind::Labelled || [REFUSAL, OBJECTION].contains(&error.message());
        ErrorParts {
            kind: error.kind(),
            start: error.offset(),
            end: Predicted::Known(error.span().end),
            expected: Predicted::Known(error.expected().map(String::from).collect()),
            label: error.label().map(String::from),
            own_message: has_own_message.then(|| error.message().into()),
            is_incomplete: Predicted::Known(error.is_incomplete()),
        }
    }

    /// Whether a label or a `->?` function raised it. Such an error ends the parse: no other alternative is tried.
    pub fn is_raised(&self) -> bool {
        self.own_message.as_ref().is_some_and(|message| message != OBJECTION)
    }

    /// How far the parse had got: to the end of a refused text, and otherwise to the error.
    pub fn reach(&self) -> usize {
        match self.end {
            Predicted::Known(end) if self.kind == ErrorKind::Rejected => end,
            _ => self.start,
        }
    }

    /// Leaves open what is known only of the parser without the optimiser.
    pub fn allow_for_optimiser(&mut self) {
        if let Predicted::UnlessOptimised(_, gap) = self.is_incomplete {
            self.is_incomplete = Predicted::Open(gap);
        }
    }

    pub fn gaps(&self) -> impl Iterator<Item = Gap> + use<> {
        [self.end.gap(), self.expected.gap(), self.is_incomplete.gap()].into_iter().flatten()
    }
}

impl fmt::Debug for ErrorParts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ErrorParts { kind, start, end, expected, label, own_message, is_incomplete } = self;
        write!(f, "{kind:?} at {start}..")?;
        if let Predicted::Known(end) = end {
            write!(f, "{end}")?;
        }
        label.iter().chain(own_message).try_for_each(|text| write!(f, " {text:?}"))?;
        if let Predicted::Known(expected) = expected {
            write!(f, " expecting ({})", expected.join(", "))?;
        }
        if is_incomplete.known() == Some(&true) { f.write_str(" incomplete") } else { Ok(()) }
    }
}
