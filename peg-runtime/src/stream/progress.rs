//! Where a decoder stands, in its buffer and in the stream.

use crate::compat::LONGEST_CHARACTER;
use crate::report::error::Error;
use crate::report::place::Place;
use core::ops::Range;

pub(super) struct Progress {
    /// Where in the buffer the input of the next record begins.
    pub(super) next: usize,
    /// Where in the stream the input of the latest record began.
    pub(super) latest: u64,
    /// Where in the stream the buffer begins.
    start: u64,
    /// How far in the buffer lines have been counted.
    counted: usize,
    /// The place in the stream that this has come to.
    place: Place,
}

impl Progress {
    pub(super) const START: Progress = Progress { next: 0, latest: 0, start: 0, counted: 0, place: Place::START };

    /// Whether nothing of the stream has been passed.
    pub(super) fn is_at_start(&self) -> bool {
        self.start == 0 && self.next == 0
    }

    /// Moves past the next record, which has matched this `range` of its input. Returns that as a range of the stream.
    #[inline]
    pub(super) fn pass_record(&mut self, range: Range<usize>) -> Range<u64> {
        self.latest = self.start + self.next as u64;
        self.next += range.end;
        self.latest + range.start as u64..self.latest + range.end as u64
    }

    /// Gives up the bytes at the start of `buffer` that are not needed any more, and returns their number.
    pub(super) fn release(&mut self, buffer: &[u8]) -> usize {
        self.count_lines(buffer);
        let count = core::mem::take(&mut self.counted);
        (self.start, self.next) = (self.start + count as u64, self.next - count);
        count
    }

    /// `error`, whose place counts from the next record, with its place counted from the start of the stream.
    pub(super) fn located(&mut self, buffer: &[u8], error: Error) -> Error {
        self.count_lines(buffer);
        let place = self.place.after(&buffer[self.counted..self.next + error.offset()]);
        error.moved_to(place)
    }

    /// Counts on to the next record.
    fn count_lines(&mut self, buffer: &[u8]) {
        let passed = &buffer[self.counted..self.next];
        // A record of bytes, or a piece that is skipped, may end inside a character, which is to count as one column.
        let lead = passed.iter().rev().take(LONGEST_CHARACTER - 1).position(|&byte| byte >= 0xc0);
        let whole = &passed[..passed.len() - lead.map_or(0, |distance| distance + 1)];
        (self.place, self.counted) = (self.place.after(whole), self.counted + whole.len());
    }
}
