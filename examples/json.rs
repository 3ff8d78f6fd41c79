//! Pretty-prints a JSON file, or standard input.
//!
//! ```sh
//! cargo run --release --example json -- [FILE]
//! ```

use pegsmith::json;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::{env, ffi::OsStr, fs, path::Path, process::ExitCode};

const USAGE: &str = "usage: json [FILE]\nPretty-prints FILE, or standard input if there is none or it is `-`.";

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let outcome = match &arguments[..] {
        [] => pretty_print(OsStr::new("-")),
        [flag] if flag == "--help" || flag == "-h" => print(USAGE),
        [file] => pretty_print(file),
        _ => Err(USAGE.into()),
    };
    if let Err(message) = outcome {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn pretty_print(file: &OsStr) -> Result<(), String> {
    let (name, bytes) = if file == "-" {
        let mut bytes = Vec::new();
        ("<stdin>".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
    } else {
        (Path::new(file).display().to_string().replace(char::is_control, "\u{fffd}"), fs::read(file))
    };
    let bytes = bytes.map_err(|error| format!("{name}: {error}"))?;
    let text = json::decode(&bytes).map_err(|error| format!("{name}:{error}"))?;
    let value = json::parse(&text).map_err(|error| format!("{name}:{}", error.report(&*text)))?;
    print(format_args!("{value:#}"))
}

fn print(text: impl std::fmt::Display) -> Result<(), String> {
    let mut out = BufWriter::new(io::stdout().lock());
    match writeln!(out, "{text}").and_then(|()| out.flush()) {
        // A reader such as `head` has seen all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write: {error}")),
        _ => Ok(()),
    }
}
