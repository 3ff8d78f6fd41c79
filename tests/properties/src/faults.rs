//! The parts of an error that the reference interpreter predicts.

use crate::actions::REFUSAL;
use crate::reference::{Failure, Interpreter};
use pegsmith::{Error, ErrorKind};
use std::{fmt, ops::Range};

/// A part of an answer that the interpreter may leave open. It then equals any other.
#[derive(Clone, Debug)]
pub struct Open<T>(pub Option<T>);

impl<T: PartialEq> PartialEq for Open<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().zip(other.0.as_ref()).is_none_or(|(own, other)| own == other)
    }
}

/// Its offsets are as the compiled parser counts them.
#[derive(Clone, PartialEq)]
pub struct Fault {
    pub kind: ErrorKind,
    pub start: usize,
    end: Open<usize>,
    /// Whether its message is that of a `->?` function.
    pub is_refusal: bool,
}

impl fmt::Debug for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let end = self.end.0.map(|end| end.to_string()).unwrap_or_default();
        write!(f, "{:?}{} {}..{end}", self.kind, if self.is_refusal { " by ->?" } else { "" }, self.start)
    }
}

impl Fault {
    pub fn of(error: &Error) -> Fault {
        assert_eq!(error.to_string(), format!("{}:{}: {}", error.line(), error.column(), error.message()));
        assert_eq!(error.span().start, error.offset());
        Fault {
            kind: error.kind(),
            start: error.offset(),
            end: Open(Some(error.span().end)),
            is_refusal: error.message() == REFUSAL,
        }
    }

    /// How far the parse had got.
    pub fn reach(&self) -> usize {
        self.end.0.filter(|_| self.kind == ErrorKind::Rejected).unwrap_or(self.start)
    }
}

impl Interpreter<'_> {
    /// An error over the word or the character at `at`.
    pub fn fault_at(&self, kind: ErrorKind, at: usize) -> Fault {
        let rest = &self.input[at..];
        let word = rest.len() - rest.trim_start_matches(|unit| self.grammar.is_word(unit)).len();
        let unit = rest.chars().next().map_or(0, char::len_utf8);
        // After a near miss, what is found may be a word even without `#[word]`.
        let end = Open((word > unit || !self.near_misses.contains(&at)).then(|| self.offset(at + word.max(unit))));
        Fault { kind, start: self.offset(at), end, is_refusal: false }
    }

    /// The error of what began at `begin`, after the `earlier` misses. `None` if the interpreter gave up.
    pub fn fault(&self, failure: Failure, earlier: usize, begin: usize) -> Option<Fault> {
        let rejected = |text, is_refusal| {
            let Range { start, end } = self.offsets(text);
            Fault { kind: ErrorKind::Rejected, start, end: Open(Some(end)), is_refusal }
        };
        Some(match failure {
            Failure::GaveUp => return None,
            Failure::Thrown(at) => self.fault_at(ErrorKind::Labelled, at),
            Failure::Refused(start, end) => rejected(start..end, true),
            Failure::Mismatch => match self.farthest(earlier).map_or((begin, None), |miss| (miss.at, miss.refused)) {
                (end, Some(start)) => rejected(start..end, false),
                (at, None) => match self.unchained.as_ref().filter(|operator| operator.start == at) {
                    Some(operator) => {
                        Fault { end: Open(Some(self.offset(operator.end))), ..self.fault_at(ErrorKind::Mismatch, at) }
                    }
                    None => self.fault_at(ErrorKind::Mismatch, at),
                },
            },
        })
    }
}
