//! Files and standard input, as they are saved on any system.

use encoding_rs_io::DecodeReaderBytesBuilder;
use std::io::{self, BufReader, Read};
use std::{ffi::OsStr, fs::File};

/// What to say of bytes in some other encoding, which could only be guessed.
pub const NOT_TEXT: &str = "this is not text in UTF-8, nor in UTF-16 with a byte-order mark; convert the file to UTF-8";

pub type Reader<'a> = BufReader<Box<dyn Read + 'a>>;

pub struct Input<'a> {
    pub name: String,
    pub reader: io::Result<Reader<'a>>,
}

pub fn open(path: &OsStr) -> Input<'static> {
    if path == "-" {
        Input { name: "<stdin>".into(), reader: Ok(decoded(io::stdin())) }
    } else {
        Input { name: path.to_string_lossy().into(), reader: File::open(path).map(decoded) }
    }
}

/// Drops a byte-order mark, and turns UTF-16 that has one into UTF-8. Other bytes pass as they are.
pub fn decoded<'a>(bytes: impl Read + 'a) -> Reader<'a> {
    BufReader::new(Box::new(DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes)))
}

/// `bytes` as text, or else the line and column, from 1, at which they stop being that.
pub fn text(bytes: &[u8]) -> Result<&str, (usize, usize)> {
    // UTF-16 without a mark is often valid UTF-8, but full of zeros.
    let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let valid = valid.split_once('\0').map_or(valid, |(before, _)| before);
    if valid.len() == bytes.len() {
        return Ok(valid);
    }
    let last_line = valid.rsplit_once('\n').map_or(valid, |(_, last)| last);
    Err((valid.matches('\n').count() + 1, last_line.chars().count() + 1))
}
