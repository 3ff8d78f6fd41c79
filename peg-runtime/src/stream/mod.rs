//! One match after another from a reader.

mod progress;
mod source;
mod wait;

use crate::input::Encoding;
use crate::run::buffers::Buffers;
use crate::run::context::{Context, LazyDrop};
use crate::run::parser::Parser;
use crate::run::rule::{Rule, Yields};
use alloc::borrow::ToOwned;
use core::{borrow::Borrow, fmt, mem};
use progress::Progress;
use source::{Ending, Source};
use std::io::{self, Read};
use wait::{Arrival, Wait, first_limit};

/// A buffer that a long record has grown past this is freed.
const LARGEST_KEPT: usize = 1 << 20;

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
    parser: Parser<R>,
    source: Source<S>,
    /// The input that has been read.
    held: <R::Input as ToOwned>::Owned,
    /// Where a record that `held` does not settle is completed. A parse of `held` may hand out a value that borrows
    /// it, so the borrow checker does not let `held` grow after one.
    gathered: <R::Input as ToOwned>::Owned,
    state: State,
    progress: Progress,
    wait: Wait,
    buffers: Buffers<R::Input>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The next record begins in `held`.
    Holding,
    /// The next record begins in `gathered`, and needs more input.
    Waiting,
    /// The latest record lies in `gathered`.
    Gathered,
    Finished,
}

impl<R: Rule> Parser<R> {
    /// One match after another from `reader`: the values of repeated [`prefix`](Self::prefix) on all its bytes.
    ///
    /// Needs the feature `std`.
    pub fn stream<S: Read>(self, reader: S) -> Stream<R, S> {
        Stream {
            parser: self,
            source: Source::new(reader),
            held: Default::default(),
            gathered: Default::default(),
            state: State::Waiting,
            progress: Progress::new(),
            wait: Wait::new(),
            buffers: Buffers::new(),
        }
    }
}

impl<R: Rule, S: Read> Stream<R, S> {
    /// This stream, failing with [`TooLong`](crate::ErrorKind::TooLong) at a record of more than so many `bytes`, the
    /// blanks before it included. The default is 16 MiB.
    pub fn max_record(mut self, bytes: usize) -> Self {
        self.progress.max_record = bytes;
        self.wait.begin();
        self
    }

    /// Where in the stream the input of the latest record began. Its `{}` and its spans count from there.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.progress.latest
    }

    /// The next record, or `None` once nothing but blanks is left. It does not wait for input once a match is certain.
    ///
    /// # Errors
    /// `InvalidData`, holding an [`Error`](crate::Error) whose place counts from the start of the stream: for a syntax
    /// error, text that is not UTF-8, a match of nothing, or a record that is too long. After it comes `None`.
    ///
    /// An error of the reader passes through, and `read` may then be called again. `Interrupted` is retried.
    #[inline]
    pub fn read(&mut self) -> io::Result<Option<<R as Yields<'_>>::Output>>
    where
        R: for<'i> Yields<'i>,
    {
        if self.state == State::Gathered {
            self.hold_gathered();
        }
        let Stream { parser, source, held, gathered, state, progress, wait, buffers } = self;
        if *state == State::Holding {
            let buffer: &R::Input = (*held).borrow();
            let input = progress.input(buffer, first_limit(progress.max_record));
            if !input.as_ref().is_empty() {
                let cx = &mut *LazyDrop::new(parser.max_stack).0;
                let found = buffers.lend(cx, |cx| parser.build(cx, input, 0));
                let is_last = source.ending == Some(Ending::End) && progress.reaches_end(buffer, input);
                let is_final = is_last && found.as_ref().is_some_and(|(_, range)| !range.is_empty());
                if let Some(found) = if is_final { Some(found) } else { parser.if_certain(cx, input, found) } {
                    let record = progress.take_record(parser, cx, (buffer, input), found);
                    if record.is_err() {
                        *state = State::Finished;
                    }
                    return record.map(Some);
                }
            }
            progress.carry_over(buffer, gathered);
            wait.begin();
            *state = State::Waiting;
        }
        if *state == State::Finished {
            return Ok(None);
        }
        let arrival = wait.read_until_certain(parser, source, gathered, progress)?;
        *state = State::Finished;
        let buffer: &R::Input = (*gathered).borrow();
        let input = match arrival {
            Arrival::Record(length) => progress.input(buffer, length),
            Arrival::End => return Ok(None),
            Arrival::Error(error) => return Err(error),
        };
        let mut cx = Context::new(parser.max_stack);
        let found = buffers.lend(&mut cx, |cx| parser.build(cx, input, 0));
        progress.take_record(parser, &mut cx, (buffer, input), found).map(Some).inspect(|_| *state = State::Gathered)
    }

    /// Makes `gathered` the held buffer, now that the record which borrowed it is gone.
    #[cold]
    fn hold_gathered(&mut self) {
        mem::swap(&mut self.held, &mut self.gathered);
        if Borrow::<R::Input>::borrow(&self.gathered).as_ref().len() > LARGEST_KEPT {
            self.gathered = Default::default();
        }
        R::Input::truncate(&mut self.gathered, 0);
        self.state = State::Holding;
    }
}

impl<R: Rule, S> fmt::Debug for Stream<R, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Progress { latest, max_record, .. } = &self.progress;
        f.debug_struct("Stream").field("offset", latest).field("max_record", max_record).finish_non_exhaustive()
    }
}
