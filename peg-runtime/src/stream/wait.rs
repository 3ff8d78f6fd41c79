//! Whether the outcome of a record is certain, on the input that has arrived.

use super::buffer::{Buffer, Ending};
use crate::report::error::Error;
use crate::run::context::Context;
use crate::run::parser::Parser;
use crate::run::partial::Outlook;
use crate::run::rule::Yields;
use crate::run::watch::Watch;

const DEFAULT_MAX_RECORD: usize = 16 << 20;
/// How far past `max_record` the parser may always look, to see that a record ends there.
const GRACE: usize = 8;
/// A record that has no more bytes than this so far is tried in full after each piece, so that it fails at once.
const SHORT: usize = 256;
/// How far past `max_depth` a watch may go, since it lacks some shortcuts of the run that the limit is for.
const SPARE_DEPTH: usize = 16;

/// What a wait has come to.
pub(super) enum Arrival {
    /// The record's outcome is that of a parse of its input.
    Record,
    /// This error has halted the record. Its place counts from the record's input.
    Halted(Error),
    /// The record needs more input than it may have.
    TooLong,
    /// The record needs the bytes after its input, which are not UTF-8.
    NotText,
}

/// The wait for one record, which goes on from piece to piece.
pub(super) struct Wait {
    pub(super) max_record: usize,
    watch: Watch,
    /// Whether the record seems to end within `max_record`, but looks farther. The parser is then shown twice as much.
    is_extended: bool,
}

impl Wait {
    pub(super) fn new() -> Wait {
        Wait { max_record: DEFAULT_MAX_RECORD, watch: Watch::resuming(), is_extended: false }
    }

    /// Readies the wait for another record.
    pub(super) fn begin(&mut self) {
        self.watch.forget();
        self.is_extended = false;
    }

    /// How much input the parser is shown for a record at first.
    #[inline]
    pub(super) fn first_limit(&self) -> usize {
        self.max_record.saturating_add(GRACE)
    }

    /// What has become of the record at `at`, and the input that shows it. `None` if that takes more input, or if the
    /// stream ends with only blanks.
    pub(super) fn arrival<'i, R: Yields<'i>>(
        &mut self,
        parser: &Parser<R>,
        buffer: &'i Buffer<R::Input>,
        at: usize,
    ) -> Option<(Arrival, &'i R::Input)> {
        let available = buffer.input(at, usize::MAX).as_ref().len();
        let ending = buffer.ending(at + available);
        loop {
            let limit = self.first_limit().saturating_mul(if self.is_extended { 2 } else { 1 });
            let (input, is_full) = (buffer.input(at, limit), available >= limit);
            if ending == Some(Ending::End) && !is_full {
                return (end_of_blanks(parser, input) != Some(available)).then_some((Arrival::Record, input));
            }
            let arrival = match self.verdict(parser, input, is_full || ending.is_some()) {
                Some(Ok(())) => Arrival::Record,
                Some(Err(error)) => Arrival::Halted(error),
                None if is_full && !self.is_extended && ends_within(parser, input, self.max_record) => {
                    self.is_extended = true;
                    continue;
                }
                None if is_full => Arrival::TooLong,
                None if ending.is_some() => Arrival::NotText,
                None => return None,
            };
            return Some((arrival, input));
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

/// Where the blanks at the start of `input` end, unless they halt the parse.
pub(super) fn end_of_blanks<'i, R: Yields<'i>>(parser: &Parser<R>, input: &'i R::Input) -> Option<usize> {
    parser.blanks(&mut Context::new(parser.max_stack), input, 0)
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
