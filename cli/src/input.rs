//! Reads files and standard input as text. A byte-order mark is skipped, and UTF-16 with one is decoded.

use crate::escape;
use crate::report::{self, Message};
use crate::status::{Status, Stop};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::str::Utf8Error;

/// A text, with the name that messages give it.
#[derive(Clone)]
pub struct Document {
    pub name: String,
    pub text: String,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn name(path: &Path) -> String {
    if is_stdin(path) { "<stdin>".into() } else { escape::path(path) }
}

/// The bytes of a file, or for `-` of standard input.
pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if is_stdin(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

/// Those of `reader` as UTF-8, if they are UTF-16; any others as they are.
pub fn decoded(reader: impl Read) -> impl Read {
    DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader)
}

/// The whole text. If there is none, that is reported, and the status tells a file that cannot be read from one that is
/// no text.
pub fn read(path: &Path) -> Result<Document, Status> {
    document(path, open(path))
}

/// The same for the `bytes` of `path`.
pub fn document(path: &Path, bytes: io::Result<impl Read>) -> Result<Document, Status> {
    let (name, mut text) = (name(path), Vec::new());
    bytes
        .and_then(|bytes| decoded(bytes).read_to_end(&mut text))
        .map_err(|error| cannot_read(path, &error).into_status())?;
    match String::from_utf8(text) {
        Ok(text) => Ok(Document { name, text }),
        Err(error) => Err(not_text(&name, error.as_bytes(), error.utf8_error(), 0)),
    }
}

pub fn cannot_read(path: &Path, error: &io::Error) -> Stop {
    report::error(format_args!("cannot read {}: {error}", name(path)))
}

/// Reports the `error` in `bytes`, which follow so many `lines_before`.
pub fn not_text(name: &str, bytes: &[u8], error: Utf8Error, lines_before: usize) -> Status {
    let at = error.valid_up_to();
    let shown =
        Document { name: name.into(), text: String::from_utf8_lossy(&bytes[..bytes.len().min(at + 80)]).into() };
    let message = format!("this is not UTF-8: it has the byte 0x{:02x}, as Latin-1 may; save it as UTF-8", bytes[at]);
    Message::at(&shown, at..at + char::REPLACEMENT_CHARACTER.len_utf8(), &message).below(lines_before).error();
    Status::Failed
}
