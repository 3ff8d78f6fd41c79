//! Errors as diagnostics of the miette crate.

use super::error::Error;
use alloc::boxed::Box;
use miette::{Diagnostic, LabeledSpan};

/// Its one label is over [`Error::span`]. Add the input with `miette::Report::with_source_code`.
impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let label = LabeledSpan::new_primary_with_span(Some("here".into()), self.span());
        Some(Box::new(core::iter::once(label)))
    }
}
