//! What an error says of a fault.

use super::error::ErrorKind;
use super::failures::Failures;
use super::farthest::{Expected, Farthest};
use super::fault::{Fault, Hint, Limit, Limits};
use super::found::{Found, Subject, quoted};
use super::refusal::{Reason, Refusal};
use crate::stored::Stored;
use alloc::{format, string::String, string::ToString, vec::Vec};
use core::ops::Range;

/// A message lists so many expected things, and counts the rest.
const MOST_LISTED: usize = 12;

pub(super) struct Wording {
    pub(super) kind: ErrorKind,
    /// The text to underline.
    pub(super) span: Range<usize>,
    /// It may quote the input as that is.
    pub(super) message: String,
    pub(super) expected: Vec<Expected>,
    pub(super) label: Option<Stored<str>>,
    pub(super) reason: Option<Reason>,
}

impl Wording {
    #[inline]
    pub(super) fn of(input: Subject, fault: Fault, limits: Limits) -> Wording {
        let found_at = |at| at..at + input.found(at, &[]).length();
        match fault {
            Fault::Failure(mut failures) if failures.whole().rejection.is_none() => {
                Wording::mismatch(input, &mut failures)
            }
            Fault::Failure(mut failures) => Wording::rejection(input, failures.whole_mut()),
            Fault::Refused(Refusal { text, reason, .. }) => {
                let message = reason.get().to_string();
                Wording { reason: Some(reason), ..Wording::new(ErrorKind::Rejected, text, message) }
            }
            Fault::Label(at, label, _) => Wording {
                expected: listed(label.expected.iter().map(Expected::from).collect()),
                label: label.name.clone(),
                ..Wording::new(ErrorKind::Labelled, found_at(at), String::from(&*label.message))
            },
            Fault::Limit(at, limit) => {
                let limit = match limit {
                    Limit::Depth => format!("max_depth of {}", limits.depth),
                    Limit::Stack => format!("max_stack of {} bytes", limits.stack),
                };
                Wording::new(ErrorKind::TooDeep, found_at(at), format!("nested too deeply: past the parser's {limit}"))
            }
        }
    }

    #[inline]
    fn new(kind: ErrorKind, span: Range<usize>, message: String) -> Wording {
        Wording { kind, span, message, expected: Vec::new(), label: None, reason: None }
    }

    #[inline]
    fn mismatch(input: Subject, failures: &mut Failures) -> Wording {
        let (at, expected) = (failures.whole().at, listed(failures.whole_mut().take_expected()));
        let keyword = match failures.hint.take().filter(|(_, text)| text.start == at) {
            Some((Hint::Unchained, operator)) => {
                let message = quoted(&input.bytes[operator.clone()]) + " does not chain with the operator before it";
                return Wording { expected, ..Wording::new(ErrorKind::Mismatch, operator, message) };
            }
            Some((Hint::Keyword, text)) => input.keyword(text),
            None => None,
        };
        let found = keyword.unwrap_or_else(|| input.found(at, &expected));
        let message = expected_and_found(&expected, found);
        Wording { expected, ..Wording::new(ErrorKind::Mismatch, at..at + found.length(), message) }
    }

    /// For a `=>` function that has said no.
    fn rejection(input: Subject, farthest: &mut Farthest) -> Wording {
        let span = farthest.extent();
        let (message, expected) = match (farthest.rejection.take().and_then(|(_, reason)| reason), span.is_empty()) {
            (Some(reason), true) => (reason, listed(farthest.take_expected())),
            (Some(reason), false) => (reason, Vec::new()),
            (None, true) => ("the input is not allowed here".into(), Vec::new()),
            (None, false) => (quoted(&input.bytes[span.clone()]) + " is not allowed here", Vec::new()),
        };
        Wording { expected, ..Wording::new(ErrorKind::Rejected, span, message) }
    }
}

/// Whatever follows an "anything but" would read as excluded too, so those go last.
fn listed(mut expected: Vec<Expected>) -> Vec<Expected> {
    let is_exclusion = |what: &Expected| what.starts_with("anything but ");
    if !expected.is_sorted_by_key(is_exclusion) {
        expected.sort_by_key(is_exclusion);
    }
    expected
}

/// The message is put together in one buffer, since `format!` would take longer than the parse of a short input.
fn expected_and_found(expected: &[Expected], found: Found) -> String {
    /// Room for the words around the list, and for most things that are found.
    const FRAME: usize = 48;
    let (listed, others) = expected.split_at(expected.len().min(MOST_LISTED));
    let mut message = String::with_capacity(FRAME + listed.iter().map(|what| ", ".len() + what.len()).sum::<usize>());
    for (index, what) in listed.iter().enumerate() {
        match index {
            0 => message += "expected ",
            _ if index + 1 == expected.len() => message += " or ",
            _ => message += ", ",
        }
        message += what;
    }
    if !others.is_empty() {
        message += &format!(" or {} more", others.len());
    }
    if expected.is_empty() {
        message += "unexpected ";
    } else {
        message += ", found ";
    }
    found.append_to(&mut message);
    message
}
