//! A file as text to search, though it may not be quite UTF-8.

use crate::input;
use encoding_rs::Encoding;
use std::borrow::Cow;
use std::io::{self, Read};
use std::path::Path;

/// A file is binary if it has a null byte. Most have one this early, and are read no further.
const FIRST_BLOCK: u64 = 64 << 10;

pub struct Haystack<'a> {
    /// With U+FFFD for what is not UTF-8.
    pub text: Cow<'a, str>,
    /// What `text` was made of.
    bytes: &'a [u8],
    /// Where each U+FFFD that was put in ends, in `text` and in `bytes`.
    replacements: Vec<(usize, usize)>,
}

impl<'a> Haystack<'a> {
    /// Reads the file into `buffer`. It is `None` if that is binary, unless it `may_be_binary`.
    pub fn read(path: &Path, may_be_binary: bool, buffer: &'a mut Vec<u8>) -> io::Result<Option<Self>> {
        let is_skipped = |bytes: &[u8]| !may_be_binary && memchr::memchr(0, bytes).is_some();
        let mut file = input::open(path)?;
        buffer.clear();
        let is_whole = (file.by_ref().take(FIRST_BLOCK).read_to_end(buffer)? as u64) < FIRST_BLOCK;
        let mut checked = 0;
        if Encoding::for_bom(buffer).is_some() {
            input::decoded(io::Cursor::new(std::mem::take(buffer)).chain(file)).read_to_end(buffer)?;
        } else if !is_whole && !is_skipped(buffer) {
            checked = buffer.len();
            file.read_to_end(buffer)?;
        }
        Ok((!is_skipped(&buffer[checked..])).then(|| Haystack::new(buffer)))
    }

    fn new(bytes: &'a [u8]) -> Self {
        if let Ok(text) = simdutf8::basic::from_utf8(bytes) {
            return Haystack { text: text.into(), bytes, replacements: Vec::new() };
        }
        let (mut text, mut replacements, mut read) = (String::with_capacity(bytes.len()), Vec::new(), 0);
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            read += chunk.valid().len() + chunk.invalid().len();
            if !chunk.invalid().is_empty() {
                text.push(char::REPLACEMENT_CHARACTER);
                replacements.push((text.len(), read));
            }
        }
        Haystack { text: text.into(), bytes, replacements }
    }

    /// The bytes that this part of the text was made of.
    pub fn original(&self, start: usize, end: usize) -> &'a [u8] {
        let in_bytes = |offset: usize| {
            let before = &self.replacements[..self.replacements.partition_point(|&(end, _)| end <= offset)];
            before.last().map_or(offset, |(in_text, in_bytes)| in_bytes + (offset - in_text))
        };
        &self.bytes[in_bytes(start)..in_bytes(end)]
    }
}
