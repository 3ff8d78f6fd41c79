//! A binary format: lists the size and the chunks of a PNG image. It does not verify their checksums.
//!
//! ```text
//! cargo run --example png -- FILE
//! ```

use std::io::{self, Write};
use std::{env, error::Error, fs, process::ExitCode};

#[derive(Debug, PartialEq)]
struct Image<'i> {
    width: u32,
    height: u32,
    /// The type and the data of each chunk between the header and the end.
    chunks: Vec<(&'i [u8], &'i [u8])>,
}

pegsmith::grammar! {
    #[input([u8])]
    struct Png;

    pub image: Image<'i> <- {| b"\x89PNG\r\n\x1a\n"^"this is no PNG image" header {:chunks: chunks :} end |}

    header <- b"\0\0\0\x0dIHDR"^"expected the IHDR chunk" {:width: %{u32be} :} {:height: %{u32be} :} .^5 checksum
    chunks: Vec<(&'i [u8], &'i [u8])> <- {| (!end chunk)* |}
    chunk <- {:length: %{u32be} :} { %a^4 } { .^(length) } checksum
    #[label("the IEND chunk")]
    end <- b"\0\0\0\0IEND" checksum

    #[label("a checksum")]
    checksum <- .^4
}

fn run() -> Result<(), Box<dyn Error>> {
    let [path] = &env::args_os().skip(1).collect::<Vec<_>>()[..] else { return Err("give one file".into()) };
    let bytes = fs::read(path).map_err(|error| format!("{path:?}: {error}"))?;
    let image =
        Png.image().parse(&bytes).map_err(|error| format!("{path:?}, byte {}: {}", error.offset(), error.message()))?;
    let chunks = image.chunks.iter().map(|(kind, data)| format!("\n{} {:>9} bytes", kind.escape_ascii(), data.len()));
    match writeln!(io::stdout(), "{} × {}{}", image.width, image.height, chunks.collect::<String>()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    }
}

fn main() -> ExitCode {
    let Err(error) = run() else { return ExitCode::SUCCESS };
    _ = writeln!(io::stderr(), "png: {error}");
    ExitCode::FAILURE
}

#[cfg(test)]
const SAMPLE: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\x0dIHDR\0\0\x01\x02\0\0\0\x03\x08\0\0\0\0sum1\
    \0\0\0\x08IDAT\0\0\0\0IENDsum2\0\0\0\0IENDsum3";

#[test]
fn data_is_taken_by_its_length() {
    let chunks = vec![(&b"IDAT"[..], &b"\0\0\0\0IEND"[..])];
    assert_eq!(Png.image().parse(SAMPLE), Ok(Image { width: 258, height: 3, chunks }));
}

#[test]
fn a_file_cut_short_is_refused() {
    assert!((0..SAMPLE.len()).all(|length| Png.image().validate(&SAMPLE[..length]).is_err()));
    let error = Png.image().parse(&SAMPLE[..44]).unwrap_err();
    assert_eq!((error.offset(), error.message()), (44, "expected 5 more bytes, found end of input"));
}
