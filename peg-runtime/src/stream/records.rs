//! From one record in a buffer to the next, and past a bad one.

use super::buffer::Buffer;
use super::progress::Progress;
use super::wait::{Arrival, Wait, end_of_blanks};
use crate::input::Encoding;
use crate::report::error::{Error, ErrorKind};
use crate::report::place::{BYTE_ORDER_MARK, Place};
use crate::run::buffers::Buffers;
use crate::run::context::{Context, LazyDrop};
use crate::run::parser::{Found, Parser};
use crate::run::rule::{Rule, Yields};
use alloc::format;
use core::ops::Range;

/// A value, and the range of its match in the stream.
pub(super) type Record<T> = (T, Range<u64>);

/// All of a decoder but its buffer, which a record may borrow while this moves on.
pub(super) struct Records<R: Rule> {
    parser: Parser<R>,
    state: State,
    pub(super) progress: Progress,
    pub(super) wait: Wait,
    /// The byte after which to go on from an error.
    pub(super) resync: Option<u8>,
    buffers: Buffers<R::Input>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The next record follows another in the buffer, and so is probably whole.
    Ready,
    /// The next record is built only once its outcome is certain.
    Waiting,
    /// The next record is bad, and has been reported.
    Failed(FirstTerminal),
    /// The blanks before a bad record are being passed over.
    InBlanks,
    /// A bad record is being passed over.
    InRecord,
}

/// Where the first terminal of a bad record stands, from the start of its input.
#[derive(Clone, Copy, PartialEq, Eq)]
enum FirstTerminal {
    At(usize),
    /// The blanks are too long to hold, and go on from here.
    Beyond(usize),
}

impl<R: Rule> Records<R> {
    pub(super) fn new(parser: Parser<R>) -> Self {
        let (progress, wait, buffers) = (Progress::START, Wait::new(), Buffers::new());
        Records { parser, state: State::Waiting, progress, wait, resync: None, buffers }
    }

    /// Whether an error has ended the records.
    #[cfg(feature = "std")]
    pub(super) fn have_stopped(&self) -> bool {
        self.resync.is_none() && matches!(self.state, State::Failed(_))
    }

    #[inline]
    pub(super) fn read<'i>(
        &mut self,
        buffer: &'i mut Buffer<R::Input>,
    ) -> Result<Option<Record<<R as Yields<'i>>::Output>>, Error>
    where
        R: for<'any> Yields<'any>,
    {
        if self.state == State::Ready {
            let input = buffer.input(self.progress.next, self.wait.first_limit());
            let length = input.as_ref().len();
            if length > 0 {
                let cx = &mut *LazyDrop::new(self.parser.max_stack).0;
                let found = self.buffers.lend(cx, |cx| self.parser.build(cx, input, 0));
                let is_last = buffer.is_finished && self.progress.next + length == buffer.bytes().len();
                let is_final = is_last && found.as_ref().is_some_and(|(_, range)| !range.is_empty());
                if let Some(found) = if is_final { Some(found) } else { self.parser.if_certain(cx, input, found) } {
                    return self.take(cx, buffer, input, found).map(Some);
                }
            }
            self.begin(State::Waiting);
        } else if !self.pass_bad_record(buffer) {
            return Ok(None);
        }
        self.read_if_certain(buffer)
    }

    fn begin(&mut self, state: State) {
        self.wait.begin();
        self.state = state;
    }

    #[inline(never)]
    fn read_if_certain<'i>(&mut self, buffer: &'i Buffer<R::Input>) -> Result<Option<Record<R::Output>>, Error>
    where
        R: Yields<'i>,
    {
        let is_at_mark = R::Input::IS_TEXT && self.progress.is_at_start();
        match buffer.bytes() {
            // The next byte decides what the error says.
            [0xfe | 0xff] if is_at_mark && !buffer.is_finished => return Ok(None),
            bytes if is_at_mark && bytes.starts_with(BYTE_ORDER_MARK) => self.progress.next = BYTE_ORDER_MARK.len(),
            _ => {}
        }
        let Some((arrival, input)) = self.wait.arrival(&self.parser, buffer, self.progress.next) else {
            return Ok(None);
        };
        let error = match &arrival {
            Arrival::Record => {
                let mut cx = Context::new(self.parser.max_stack);
                let found = self.buffers.lend(&mut cx, |cx| self.parser.build(cx, input, 0));
                self.state = State::Ready;
                return self.take(&mut cx, buffer, input, found).map(Some);
            }
            Arrival::Halted(error) => error.clone(),
            Arrival::TooLong => {
                let blanks = end_of_blanks(&self.parser, input).filter(|&end| end < input.as_ref().len());
                self.too_long(blanks.unwrap_or(0))
            }
            Arrival::NotText => self.not_text(buffer.bytes(), input.as_ref().len()),
        };
        Err(self.fail(buffer, self.first_terminal(&arrival, input), error))
    }

    /// The record that the run in `cx` has `found` in `input`, or its error.
    #[inline(always)]
    fn take<'i>(
        &mut self,
        cx: &mut Context<R::Input>,
        buffer: &Buffer<R::Input>,
        input: &'i R::Input,
        found: Option<Found<R::Output>>,
    ) -> Result<Record<R::Output>, Error>
    where
        R: Yields<'i>,
    {
        match found {
            Some((value, range)) if !range.is_empty() && range.end <= self.wait.max_record => {
                Ok((value, self.progress.pass_record(range)))
            }
            _ => Err(self.refuse(cx, buffer, input, found.map(|(_, range)| range))),
        }
    }

    /// The error of the run in `cx`, which has failed, or `matched` too little or too much.
    #[cold]
    fn refuse<'i>(
        &mut self,
        cx: &mut Context<R::Input>,
        buffer: &Buffer<R::Input>,
        input: &'i R::Input,
        matched: Option<Range<usize>>,
    ) -> Error
    where
        R: Yields<'i>,
    {
        let error = match matched {
            Some(range) if !range.is_empty() => self.too_long(range.start),
            // After a match of nothing, the error is that of `parse`: what the rule could have taken, or the end.
            Some(_) | None => self.parser.error(cx, input, 0),
        };
        self.fail(buffer, self.first_terminal(&Arrival::Record, input), error)
    }

    /// Gives up the next record. Returns its `error`, with the place counted from the start of the stream.
    fn fail(&mut self, buffer: &Buffer<R::Input>, first_terminal: FirstTerminal, error: Error) -> Error {
        self.state = State::Failed(first_terminal);
        self.progress.located(buffer.bytes(), error)
    }

    /// The error for the next record, which begins after so many bytes of `blanks`.
    fn too_long(&self, blanks: usize) -> Error {
        let message = format!("this record is longer than the stream's max_record of {} bytes", self.wait.max_record);
        Self::own_error(ErrorKind::TooLong, blanks, &message)
    }

    /// The error for the bytes after the next record's input, which has this `length`.
    fn not_text(&self, buffer: &[u8], length: usize) -> Error {
        let message = match buffer {
            [0xff, 0xfe, ..] | [0xfe, 0xff, ..] if self.progress.is_at_start() => {
                "this begins with the byte-order mark of UTF-16; convert it to UTF-8"
            }
            _ => "the bytes here are not UTF-8",
        };
        Self::own_error(ErrorKind::Encoding, length, message)
    }

    fn own_error(kind: ErrorKind, offset: usize, message: &str) -> Error {
        Error::at(kind, Place { offset, ..Place::START }, offset, message).in_text_if(R::Input::IS_TEXT)
    }

    /// That of the record which has come to this `arrival` on `input`.
    fn first_terminal<'i>(&self, arrival: &Arrival, input: &'i R::Input) -> FirstTerminal
    where
        R: Yields<'i>,
    {
        let mut cx = Context::new(self.parser.max_stack);
        // An error in the blanks stands for the first terminal.
        let at = self.parser.blanks(&mut cx, input, 0).unwrap_or_else(|| self.parser.error(&mut cx, input, 0).offset());
        let is_cut_off = matches!(arrival, Arrival::TooLong) && at == input.as_ref().len();
        if is_cut_off { FirstTerminal::Beyond(at) } else { FirstTerminal::At(at) }
    }

    /// Passes over as much of a bad record as has arrived, and returns whether none is left before the next record.
    fn pass_bad_record(&mut self, buffer: &mut Buffer<R::Input>) -> bool
    where
        R: for<'i> Yields<'i>,
    {
        loop {
            let next = self.progress.next;
            let (passed, state) = match (self.state, self.resync) {
                (State::Ready | State::Waiting, _) => return true,
                (_, None) => return false,
                (State::Failed(FirstTerminal::At(at)), _) => (at, State::InRecord),
                (State::Failed(FirstTerminal::Beyond(at)), _) => (at, State::InBlanks),
                // Only the outcome of what follows shows that the blanks have ended. Its error has been given already.
                (State::InBlanks, _) => match self.wait.arrival(&self.parser, buffer, next) {
                    Some((arrival, input)) => (0, State::Failed(self.first_terminal(&arrival, input))),
                    None => return false,
                },
                (State::InRecord, Some(_)) if next == buffer.bytes().len() => return false,
                (State::InRecord, Some(delimiter)) => {
                    let rest = &buffer.bytes()[next..];
                    let found = rest.iter().position(|&byte| byte == delimiter);
                    found.map_or((rest.len(), State::InRecord), |at| (at + 1, State::Waiting))
                }
            };
            self.progress.next += passed;
            buffer.skip_to(self.progress.next);
            self.begin(state);
        }
    }
}
