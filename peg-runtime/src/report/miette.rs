//! Errors as diagnostics of the miette crate.

use super::error::{Error, LAST_COLUMN};
use alloc::boxed::Box;
use core::fmt::Display;
use miette::{Diagnostic, LabeledSpan};

fn is_too_far_right(error: &Error) -> bool {
    error.visible_span().1 > LAST_COLUMN
}

/// Its one label is over [`Error::span`], or at the end of the input over the last character. Add the input with
/// `miette::Report::with_source_code`. Past column 16,000, where miette might panic, there is a line of help instead.
impl Diagnostic for Error {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        if is_too_far_right(self) {
            return None;
        }
        let (span, (shown, column)) = (self.span(), self.visible_span());
        let text = if shown == span { "here" } else { "after here" };
        let end = shown.end.min(shown.start + LAST_COLUMN + 1 - column);
        Some(Box::new(core::iter::once(LabeledSpan::new_primary_with_span(Some(text.into()), shown.start..end))))
    }

    fn help(&self) -> Option<Box<dyn Display + '_>> {
        is_too_far_right(self).then(|| Box::new("the line is too long to show") as _)
    }
}
