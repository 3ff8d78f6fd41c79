//! Where a stream stands in its buffer, and how the outcome of a parse there becomes a record or an error.

use crate::compat::LONGEST_CHARACTER;
use crate::input::Encoding;
use crate::report::error::{Error, ErrorKind};
use crate::report::place::{BYTE_ORDER_MARK, Place};
use crate::run::context::Context;
use crate::run::parser::{Found, Parser};
use crate::run::rule::Yields;
use alloc::format;
use std::io;

const DEFAULT_MAX_RECORD: usize = 16 << 20;

pub(super) struct Progress {
    pub(super) max_record: usize,
    /// The place in the stream of the first byte in the buffer.
    base: Place,
    /// Where in the buffer the input of the next record begins.
    pub(super) next: usize,
    /// Where in the stream the input of the latest record began.
    pub(super) latest: usize,
}

impl Progress {
    pub(super) fn new() -> Progress {
        Progress { max_record: DEFAULT_MAX_RECORD, base: Place::START, next: 0, latest: 0 }
    }

    /// The input of the next record: the rest of `buffer`, but no more than `limit` bytes.
    #[inline]
    pub(super) fn input<'i, I: Encoding + ?Sized>(&self, buffer: &'i I, limit: usize) -> &'i I {
        let mut end = buffer.as_ref().len();
        if end - self.next > limit {
            end = self.next + limit;
            while !buffer.is_boundary(end) {
                end -= 1;
            }
        }
        buffer.part(self.next, end)
    }

    /// Whether the next record's `input` is all the rest of `buffer`.
    #[inline]
    pub(super) fn reaches_end<I: Encoding + ?Sized>(&self, buffer: &I, input: &I) -> bool {
        self.next + input.as_ref().len() == buffer.as_ref().len()
    }

    /// Passes over a byte-order mark at the start of a stream of text.
    pub(super) fn skip_byte_order_mark<I: Encoding + ?Sized>(&mut self, buffer: &I) {
        if I::IS_TEXT && self.base.offset == 0 && self.next == 0 && buffer.as_ref().starts_with(BYTE_ORDER_MARK) {
            self.next = BYTE_ORDER_MARK.len();
        }
    }

    /// Goes on in the empty buffer `new`, with what is still needed of `old`.
    pub(super) fn carry_over<I: Encoding + ?Sized>(&mut self, old: &I, new: &mut I::Owned) {
        let (passed, length) = (&old.as_ref()[..self.next], old.as_ref().len());
        // A record of bytes may end inside a character, which is to count as one column.
        let lead = passed.iter().rev().take(LONGEST_CHARACTER - 1).position(|&byte| byte >= 0xc0);
        let dropped = self.next - lead.map_or(0, |distance| distance + 1);
        old.part(dropped, length).append_to(new);
        (self.base, self.next) = (self.base.after(&passed[..dropped]), self.next - dropped);
    }

    /// The record that was `found` in `input`, which is a part of `buffer`, by the run in `cx`. The stream moves past
    /// it.
    #[inline]
    pub(super) fn take_record<'i, R: Yields<'i>>(
        &mut self,
        parser: &Parser<R>,
        cx: &mut Context<R::Input>,
        (buffer, input): (&R::Input, &'i R::Input),
        found: Option<Found<R::Output>>,
    ) -> io::Result<R::Output> {
        match found {
            Some((value, range)) if !range.is_empty() && range.end <= self.max_record => {
                self.latest = self.base.offset.saturating_add(self.next);
                self.next += range.end;
                Ok(value)
            }
            Some((_, range)) if !range.is_empty() => Err(self.too_long(buffer.as_ref(), range.start)),
            // After a match of nothing, the error is that of `parse`: what the rule could have taken, or the end.
            Some(_) | None => Err(self.located(buffer.as_ref(), parser.error(cx, input, 0))),
        }
    }

    /// `error`, whose place counts from the next record, with its place counted from the start of the stream.
    #[cold]
    pub(super) fn located(&self, buffer: &[u8], error: Error) -> io::Error {
        let place = self.base.after(&buffer[..self.next + error.offset()]);
        io::Error::new(io::ErrorKind::InvalidData, error.moved_to(place))
    }

    /// The error for the next record, which begins after so many bytes of `blanks`.
    #[cold]
    pub(super) fn too_long(&self, buffer: &[u8], blanks: usize) -> io::Error {
        let message = format!("this record is longer than the stream's max_record of {} bytes", self.max_record);
        self.own_error(buffer, ErrorKind::TooLong, blanks, &message)
    }

    /// The error for the bytes after `buffer`, which are not UTF-8.
    pub(super) fn not_text(&self, buffer: &[u8]) -> io::Error {
        self.own_error(buffer, ErrorKind::Encoding, buffer.len() - self.next, "the bytes here are not UTF-8")
    }

    fn own_error(&self, buffer: &[u8], kind: ErrorKind, offset: usize, message: &str) -> io::Error {
        self.located(buffer, Error::new(kind, Place { offset, ..Place::START }, offset, message))
    }
}
