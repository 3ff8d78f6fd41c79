//! Grammar files.

use pegsmith_compiler::diagnostic::{Place, Result};
use std::path::Path;

/// The file's text, with no byte-order mark and with `\n` for every line end; and its absolute path.
pub fn load(name: &str, place: Place) -> Result<(String, String)> {
    let path = Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(name);
    let shown = name.escape_debug();
    // Reading a pipe or a device could hang the compiler.
    if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        return place.error(format!("`{shown}` is not a file"));
    }
    let bytes = std::fs::read(&path).map_err(|error| {
        place.says(format!("cannot read `{shown}`: {error}; the path starts at the crate's root, beside Cargo.toml"))
    })?;
    let text = decode(&bytes).map_err(|problem| place.says(format!("`{shown}` {problem}; save it as UTF-8")))?;
    Ok((text, std::path::absolute(&path).unwrap_or(path).to_string_lossy().into_owned()))
}

fn decode(bytes: &[u8]) -> std::result::Result<String, String> {
    match (bytes, str::from_utf8(bytes)) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [_, 0, 0, 0, ..] | [0, 0, 0, ..], _) => {
            Err("is UTF-32".into())
        }
        ([0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [_, 0, ..] | [0, ..], _) => Err("is UTF-16".into()),
        (_, Ok(text)) => Ok(text.strip_prefix('\u{feff}').unwrap_or(text).replace("\r\n", "\n").replace('\r', "\n")),
        (_, Err(error)) => {
            let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
            let byte = bytes[error.valid_up_to()];
            Err(format!("is not UTF-8: line {line} has the byte 0x{byte:02x}, as in Latin-1 or Windows-1252"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::decode;

    #[test]
    fn files_as_editors_save_them() {
        assert_eq!(decode("\u{feff}a <- 'é'\r\n".as_bytes()).unwrap(), "a <- 'é'\n");
        for utf_16 in [&b"\xff\xfea\0"[..], b"\xfe\xff\0a", b"a\0 \0", b"\0a\0 "] {
            assert_eq!(decode(utf_16).unwrap_err(), "is UTF-16");
        }
        assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0").unwrap_err(), "is UTF-32");
        assert!(decode(b"a <- b\nb <- '\xe9'").unwrap_err().contains("line 2 has the byte 0xe9"));
    }
}
