//! A reader's bytes as input, in whole characters.

use crate::compat::LONGEST_CHARACTER;
use crate::input::Encoding;
use crate::report::excerpt::is_continuation;
use alloc::vec::Vec;
use std::io::{self, Read};

/// The first read asks for little, since a connection may never send more. Each read that fills the buffer doubles it.
const FIRST_READ: usize = 4 << 10;
const LARGEST_READ: usize = 64 << 10;

/// Why there is no more input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// The reader is at its end.
    End,
    /// The reader's next bytes are not UTF-8.
    NotText,
}

pub(super) struct Source<S> {
    reader: S,
    /// The buffer that is read into.
    bytes: Vec<u8>,
    /// How many bytes at the start of `bytes` are an unfinished character from the read before.
    left_over: usize,
    /// Once this is set the reader is not asked again, since a terminal would wait for more.
    pub(super) ending: Option<Ending>,
}

impl<S: Read> Source<S> {
    pub(super) fn new(reader: S) -> Self {
        Source { reader, bytes: Vec::new(), left_over: 0, ending: None }
    }

    /// Reads once, and appends to `buffer` the input that this completes.
    pub(super) fn read_into<I: Encoding + ?Sized>(&mut self, buffer: &mut I::Owned) -> io::Result<()> {
        self.bytes.resize(self.bytes.len().max(FIRST_READ), 0);
        let count = loop {
            match self.reader.read(&mut self.bytes[self.left_over..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                outcome => break outcome?,
            }
        };
        let filled = self.left_over + count;
        // The last character is checked apart, since a cut in it would cost a second pass over all the others.
        let last = self.bytes[..filled].iter().rev().take(LONGEST_CHARACTER).position(|&byte| !is_continuation(byte));
        let mut taken = 0;
        for end in [filled - last.map_or(0, |distance| distance + 1), filled] {
            let input = I::valid_prefix(&self.bytes[taken..end]);
            input.append_to(buffer);
            taken += input.as_ref().len();
        }
        self.ending = match str::from_utf8(&self.bytes[taken..filled]) {
            Err(error) if count == 0 || error.error_len().is_some() => Some(Ending::NotText),
            _ => (count == 0).then_some(Ending::End),
        };
        self.bytes.copy_within(taken..filled, 0);
        self.left_over = filled - taken;
        if filled == self.bytes.len() {
            self.bytes.resize(LARGEST_READ.min(2 * filled), 0);
        }
        Ok(())
    }
}
