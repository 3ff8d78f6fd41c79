//! Reading on until the outcome of a record is certain.

use super::progress::Progress;
use super::source::{Ending, Source};
use crate::report::error::Error;
use crate::run::context::Context;
use crate::run::parser::Parser;
use crate::run::partial::Outlook;
use crate::run::rule::Yields;
use crate::run::watch::Watch;
use alloc::borrow::ToOwned;
use core::borrow::Borrow;
use std::io::{self, Read};

/// How far past `max_record` the parser may always look, to see that a record ends there.
const GRACE: usize = 8;
/// A record that has no more bytes than this so far is tried in full after each read, so that it fails at once.
const SHORT: usize = 256;
/// How far past `max_depth` a watch may go, since it lacks some shortcuts of the run that the limit is for.
const SPARE_DEPTH: usize = 16;

/// How much input the parser is shown for a record at first.
#[inline]
pub(super) fn first_limit(max_record: usize) -> usize {
    max_record.saturating_add(GRACE)
}

/// What a wait has come to.
pub(super) enum Arrival {
    /// The record's outcome is that on so many bytes.
    Record(usize),
    /// Only blanks are left.
    End,
    Error(io::Error),
}

/// The wait for one record. It outlives an error of the reader.
pub(super) struct Wait {
    watch: Watch,
    /// Whether the record seems to end within `max_record`, but looks farther. The parser is then shown twice as much.
    is_extended: bool,
}

impl Wait {
    pub(super) fn new() -> Wait {
        Wait { watch: Watch::resuming(), is_extended: false }
    }

    /// Readies the wait for the next record.
    pub(super) fn begin(&mut self) {
        self.watch.forget();
        self.is_extended = false;
    }

    /// Reads from `source` into `buffer`, until the outcome of the next record is certain, and no further.
    pub(super) fn read_until_certain<R: for<'i> Yields<'i>>(
        &mut self,
        parser: &Parser<R>,
        source: &mut Source<impl Read>,
        buffer: &mut <R::Input as ToOwned>::Owned,
        progress: &mut Progress,
    ) -> io::Result<Arrival> {
        loop {
            let whole: &R::Input = (*buffer).borrow();
            progress.skip_byte_order_mark(whole);
            let limit = first_limit(progress.max_record).saturating_mul(if self.is_extended { 2 } else { 1 });
            let (bytes, input) = (whole.as_ref(), progress.input(whole, limit));
            let (length, is_full) = (input.as_ref().len(), bytes.len() - progress.next >= limit);
            let blanks = || parser.blanks(&mut Context::new(parser.max_stack), input, 0);
            if source.ending == Some(Ending::End) && !is_full {
                return Ok(if blanks() == Some(length) { Arrival::End } else { Arrival::Record(length) });
            }
            let error = match self.verdict(parser, input, is_full || source.ending.is_some()) {
                Some(Ok(())) => return Ok(Arrival::Record(length)),
                Some(Err(error)) => progress.located(bytes, error),
                None if is_full && !self.is_extended && ends_within(parser, input, progress.max_record) => {
                    self.is_extended = true;
                    continue;
                }
                None if is_full => progress.too_long(bytes, blanks().filter(|&end| end < length).unwrap_or(0)),
                None if source.ending.is_some() => progress.not_text(bytes),
                None => {
                    source.read_into::<R::Input>(buffer)?;
                    continue;
                }
            };
            return Ok(Arrival::Error(error));
        }
    }

    /// `None` if more input could change the record's outcome. Otherwise `Ok` if the record is to be built, or the
    /// error that has halted it.
    ///
    /// A watch runs no `->?`, so a refusal in a long record is found only once no more input will come: `is_last`.
    fn verdict<'i, R: Yields<'i>>(
        &mut self,
        parser: &Parser<R>,
        input: &'i R::Input,
        is_last: bool,
    ) -> Option<Result<(), Error>> {
        let length = Some(input.as_ref().len()).filter(|&length| length > 0)?;
        let is_open = match parser.watch(input, &mut self.watch, parser.max_depth.saturating_add(SPARE_DEPTH)) {
            Outlook::Settled if !self.watch.is_doubtful => return Some(Ok(())),
            Outlook::Open if !is_last && length > SHORT => return None,
            outlook => matches!(outlook, Outlook::Open) && !self.watch.is_doubtful,
        };
        let mut cx = Context::new(parser.max_stack);
        if parser.check(&mut cx, input).is_some_and(|end| cx.look_ahead.has_kept_clear(end, length))
            && builds_clear(parser, input)
        {
            return Some(Ok(()));
        }
        // Without a halt to stop at, a second watch would only repeat the first.
        if (is_open && !cx.halted()) || !parser.is_settled(&mut cx, input) {
            return None;
        }
        Some(if cx.halted() { Err(parser.error(&mut cx, input, 0)) } else { Ok(()) })
    }
}

/// Whether the run that builds the record keeps clear of the end. Unlike a check, it skips the blanks before a last
/// `{}`.
fn builds_clear<'i, R: Yields<'i>>(parser: &Parser<R>, input: &'i R::Input) -> bool {
    let mut cx = Context::new(parser.max_stack);
    parser
        .build(&mut cx, input, 0)
        .is_some_and(|(_, range)| cx.look_ahead.has_kept_clear(range.end, input.as_ref().len()))
}

/// Whether a record would be no longer than `max_record` if nothing followed `input`.
fn ends_within<'i, R: Yields<'i>>(parser: &Parser<R>, input: &'i R::Input, max_record: usize) -> bool {
    parser.check(&mut Context::new(parser.max_stack), input).is_some_and(|end| end <= max_record)
}
