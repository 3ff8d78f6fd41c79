//! Replaces a file of cases, whole or not at all.

use super::Edit;
use crate::input;
use encoding_rs::Encoding;
use std::fs;
use std::io::{self, Write};
use std::path::Path;
use tempfile::NamedTempFile;

/// The file had these `bytes`, which made this `text`. It keeps its encoding and its permissions.
pub fn rewrite(path: &Path, bytes: &[u8], text: &str, edits: &[Edit]) -> io::Result<()> {
    let (mut edited, mut copied) = (String::new(), 0);
    for Edit(range, new) in edits {
        edited.extend([&text[copied..range.start], new]);
        copied = range.end;
    }
    edited += &text[copied..];

    if input::is_stdin(path) || !path.is_file() {
        return Err(io::Error::other("it is not a file"));
    }
    // A link goes on pointing at it.
    let path = fs::canonicalize(path)?;
    let permissions = fs::metadata(&path)?.permissions();
    if permissions.readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut file = NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    file.write_all(&encoded_like(bytes, &edited))?;
    file.as_file().set_permissions(permissions)?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}

fn encoded_like(original: &[u8], text: &str) -> Vec<u8> {
    let (encoding, length) = Encoding::for_bom(original).unwrap_or((encoding_rs::UTF_8, 0));
    let mut bytes = original[..length].to_vec();
    if encoding == encoding_rs::UTF_16LE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_le_bytes));
    } else if encoding == encoding_rs::UTF_16BE {
        bytes.extend(text.encode_utf16().flat_map(u16::to_be_bytes));
    } else {
        bytes.extend(text.bytes());
    }
    bytes
}
