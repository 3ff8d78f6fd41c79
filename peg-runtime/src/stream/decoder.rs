//! [`Decoder`]: records from bytes that the caller hands over.

use super::buffer::Buffer;
use super::records::Records;
use crate::report::error::Error;
use crate::run::parser::Parser;
use crate::run::rule::{Rule, Yields};
use core::{fmt, ops::Range};

/// The records of bytes that are pushed in pieces, which [`Parser::decoder`] returns. It does no I/O.
///
/// A record may borrow from its buffer, which is why this is no `Iterator`.
///
/// ```
/// pegsmith::grammar! { struct Numbers; pub number: u32 <- ' '* %d+ ->? str::parse }
///
/// let mut numbers = Numbers.number().decoder();
/// numbers.push(b"12 3");
/// assert_eq!((numbers.read()?, numbers.read()?), (Some(12), None));
/// numbers.push(b"4");
/// numbers.finish();
/// assert_eq!((numbers.read()?, numbers.read()?), (Some(34), None));
/// # Ok::<(), pegsmith::Error>(())
/// ```
#[must_use = "a decoder does nothing until it is read"]
pub struct Decoder<R: Rule> {
    buffer: Buffer<R::Input>,
    records: Records<R>,
}

impl<R: Rule> Parser<R> {
    /// One match after another from bytes that you push: the values of repeated [`prefix`](Self::prefix) on them all.
    pub fn decoder(self) -> Decoder<R> {
        Decoder { buffer: Buffer::new(), records: Records::new(self) }
    }
}

impl<R: Rule> Decoder<R> {
    /// This decoder, failing with [`TooLong`](crate::ErrorKind::TooLong) at a record of more than so many `bytes`, the
    /// blanks before it included. The default is 16 MiB.
    pub fn max_record(mut self, bytes: usize) -> Self {
        self.records.wait.max_record = bytes;
        self.records.wait.begin();
        self
    }

    /// This decoder, going on after any error: past the first such `byte` from the bad record's first terminal on.
    pub fn resync(mut self, byte: u8) -> Self {
        self.records.resync = Some(byte);
        self
    }

    /// Hands over the next `bytes`, which may be cut anywhere. They are held until they are read.
    ///
    /// Bytes that come after [`finish`](Self::finish) open the input again.
    pub fn push(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        // What is left is moved only when that frees as much, so that moving takes linear time in all.
        let progress = &mut self.records.progress;
        if progress.next > 0 && progress.next >= self.buffer.bytes().len() - progress.next {
            let released = progress.release(self.buffer.bytes());
            self.buffer.drop_front(released, bytes.len());
        }
        self.buffer.is_finished = false;
        self.buffer.push(bytes);
    }

    /// Says that no more bytes will come, so that a last record need not wait for them.
    pub fn finish(&mut self) {
        self.buffer.is_finished = true;
    }

    /// The next record, as soon as its match is certain. `None` means "not yet", and after [`finish`](Self::finish)
    /// that nothing but blanks is left.
    ///
    /// # Errors
    /// For a syntax error, text that is not UTF-8, a match of nothing, or a record that is too long. The place counts
    /// from the first byte that was pushed. Without [`resync`](Self::resync), only `None` comes after an error.
    #[inline]
    pub fn read(&mut self) -> Result<Option<<R as Yields<'_>>::Output>, Error>
    where
        R: for<'i> Yields<'i>,
    {
        Ok(self.read_with_range()?.map(|(value, _)| value))
    }

    /// What [`read`](Self::read) gives, with the range of its match among all the bytes. That leaves out the blanks
    /// before the record.
    ///
    /// # Errors
    /// Those of [`read`](Self::read).
    #[inline]
    #[expect(clippy::type_complexity, reason = "an alias would hide the pair from the reader of the docs")]
    pub fn read_with_range(&mut self) -> Result<Option<(<R as Yields<'_>>::Output, Range<u64>)>, Error>
    where
        R: for<'i> Yields<'i>,
    {
        self.records.read(&mut self.buffer)
    }

    /// The bytes after the last record, whether or not they are text, less those that [`resync`](Self::resync) has
    /// passed over. Right after an error they begin with the bad record.
    #[must_use]
    pub fn rest(&self) -> &[u8] {
        &self.buffer.bytes()[self.records.progress.next..]
    }

    /// Where in the stream the input of the latest record began.
    pub(super) fn offset(&self) -> u64 {
        self.records.progress.latest
    }

    /// Whether more bytes could give another record.
    #[cfg(feature = "std")]
    pub(super) fn wants_input(&self) -> bool {
        !self.buffer.is_finished && !self.records.have_stopped()
    }

    /// Shows this decoder, or what is wrapped around it, under that `name`.
    pub(super) fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (offset, max_record) = (self.offset(), self.records.wait.max_record);
        f.debug_struct(name).field("offset", &offset).field("max_record", &max_record).finish_non_exhaustive()
    }
}

impl<R: Rule> fmt::Debug for Decoder<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.debug("Decoder", f)
    }
}
