//! [`Stream`]: a decoder that gets its bytes from a reader.

use super::decoder::Decoder;
use crate::run::parser::Parser;
use crate::run::rule::{Rule, Yields};
use alloc::vec::Vec;
use core::{fmt, ops::Range};
use std::io::{self, Read};

/// The first read asks for little, since a connection may never send more. Each read that fills the piece doubles it.
const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;

/// The records of a reader, which [`Parser::stream`] returns. Needs the feature `std`.
///
/// It has its own buffer, so the reader needs none. A record may borrow from that, which is why this is no `Iterator`.
///
/// ```
/// pegsmith::grammar! {
///     struct Csv;
///     pub row: Vec<&'i str> <- {| field (',' field)* |} '\n'
///     field <- { [^ ',' '\n']* }
/// }
///
/// let mut rows = Csv.row().stream("a,b\nc,d\n".as_bytes());
/// assert_eq!(rows.read()?, Some(vec!["a", "b"]));
/// assert_eq!(rows.read()?, Some(vec!["c", "d"]));
/// assert_eq!(rows.offset(), 4);
/// assert_eq!(rows.read()?, None);
/// # Ok::<(), std::io::Error>(())
/// ```
#[must_use = "a stream does nothing until it is read"]
pub struct Stream<R: Rule, S> {
    decoder: Decoder<R>,
    reader: S,
    /// What the reader reads into.
    piece: Vec<u8>,
}

impl<R: Rule> Parser<R> {
    /// One match after another from `reader`: the values of repeated [`prefix`](Self::prefix) on all its bytes.
    ///
    /// Needs the feature `std`.
    pub fn stream<S: Read>(self, reader: S) -> Stream<R, S> {
        Stream { decoder: self.decoder(), reader, piece: Vec::new() }
    }
}

impl<R: Rule, S: Read> Stream<R, S> {
    /// This stream, failing with [`TooLong`](crate::ErrorKind::TooLong) at a record of more than so many `bytes`, the
    /// blanks before it included. The default is 16 MiB.
    pub fn max_record(self, bytes: usize) -> Self {
        Stream { decoder: self.decoder.max_record(bytes), ..self }
    }

    /// This stream, going on after any error of its own: past the first such `byte` from the bad record's first
    /// terminal on.
    pub fn resync(self, byte: u8) -> Self {
        Stream { decoder: self.decoder.resync(byte), ..self }
    }

    /// Where in the stream the input of the latest record began. Its `{}` and its spans count from there.
    #[must_use]
    pub fn offset(&self) -> usize {
        usize::try_from(self.decoder.offset()).unwrap_or(usize::MAX)
    }

    /// The next record, or `None` once nothing but blanks is left. It does not wait for input once a match is certain.
    ///
    /// # Errors
    /// `InvalidData`, holding an [`Error`](crate::Error) whose place counts from the start of the stream: for a syntax
    /// error, text that is not UTF-8, a match of nothing, or a record that is too long. Without
    /// [`resync`](Self::resync), `None` comes after it.
    ///
    /// An error of the reader passes through, and `read` may then be called again. `Interrupted` is retried.
    #[inline]
    pub fn read(&mut self) -> io::Result<Option<<R as Yields<'_>>::Output>>
    where
        R: for<'i> Yields<'i>,
    {
        Ok(self.read_with_range()?.map(|(value, _)| value))
    }

    /// What [`read`](Self::read) gives, with the range of its match in the stream. That leaves out the blanks before
    /// the record.
    ///
    /// # Errors
    /// Those of [`read`](Self::read).
    #[inline]
    #[allow(unsafe_code)]
    pub fn read_with_range(&mut self) -> io::Result<Option<(<R as Yields<'_>>::Output, Range<u64>)>>
    where
        R: for<'i> Yields<'i>,
    {
        loop {
            // SAFETY: this is `&mut self.decoder`. Either a record is returned and `self` is not used again, or there is
            // none and nothing borrows the decoder. The borrow checker cannot yet tell those two paths apart.
            let decoder = unsafe { &mut *core::ptr::from_mut(&mut self.decoder) };
            match decoder.read_with_range() {
                Ok(Some(record)) => return Ok(Some(record)),
                Ok(None) => {}
                Err(error) => return Err(io::Error::new(io::ErrorKind::InvalidData, error)),
            }
            // A reader that has ended is not asked again, since a terminal would wait for more.
            if !self.decoder.wants_input() {
                return Ok(None);
            }
            self.read_piece()?;
        }
    }

    /// The reader, and the bytes after the last record that have been read from it already.
    #[must_use]
    pub fn into_parts(self) -> (S, Vec<u8>) {
        (self.reader, self.decoder.rest().to_vec())
    }

    fn read_piece(&mut self) -> io::Result<()> {
        self.piece.resize(self.piece.len().max(FIRST_READ), 0);
        match self.reader.read(&mut self.piece) {
            Ok(0) => self.decoder.finish(),
            Ok(count) => {
                self.decoder.push(&self.piece[..count]);
                if count == self.piece.len() {
                    self.piece.resize(LARGEST_READ.min(2 * count), 0);
                }
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl<R: Rule, S> fmt::Debug for Stream<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decoder.debug("Stream", f)
    }
}
