//! Pretty-prints a JSON file, or standard input.
//!
//! ```sh
//! cargo run --release --example json -- [--lines] [FILE]
//! ```

use pegsmith::json;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::{env, ffi::OsStr, fs::File, path::Path, process::ExitCode};

const USAGE: &str = "usage: json [--lines] [FILE]
Pretty-prints FILE, or standard input if there is none or it is `-`.
With --lines the input is any number of values, as in JSON Lines, and each is printed as soon as it is whole.";

/// Why the program ends early.
enum Stop {
    /// A reader such as `head` has seen all that it wants.
    Unread,
    Failed(String),
}

fn main() -> ExitCode {
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    let has_lines = arguments.extract_if(.., |argument| argument == "--lines").count() > 0;
    let outcome = match &arguments[..] {
        [] => pretty_print(OsStr::new("-"), has_lines),
        [flag] if flag == "--help" || flag == "-h" => print(USAGE),
        [file] => pretty_print(file, has_lines),
        _ => Err(Stop::Failed(USAGE.into())),
    };
    if let Err(Stop::Failed(message)) = outcome {
        eprintln!("{message}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn pretty_print(file: &OsStr, has_lines: bool) -> Result<(), Stop> {
    let (name, reader): (String, io::Result<Box<dyn Read>>) = if file == "-" {
        ("<stdin>".into(), Ok(Box::new(io::stdin())))
    } else {
        let name = Path::new(file).display().to_string().replace(char::is_control, "\u{fffd}");
        (name, File::open(file).map(|file| Box::new(file) as _))
    };
    let reader = reader.map_err(|error| unreadable(&name, error))?;
    if has_lines { print_each(&name, reader) } else { print_one(&name, reader) }
}

fn print_one(name: &str, mut reader: impl Read) -> Result<(), Stop> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| unreadable(name, error))?;
    let text = json::decode(&bytes).map_err(|error| Stop::Failed(format!("{name}:{error}")))?;
    let value = json::parse(&text).map_err(|error| Stop::Failed(format!("{name}:{}", error.report(&*text))))?;
    print(format_args!("{value:#}"))
}

fn print_each(name: &str, reader: impl Read) -> Result<(), Stop> {
    let mut values = json::parser().stream(reader);
    while let Some(value) = values.read().map_err(|error| unreadable(name, error))? {
        print(format_args!("{value:#}"))?;
    }
    Ok(())
}

/// A stream's own errors begin with their line and column.
fn unreadable(name: &str, error: io::Error) -> Stop {
    Stop::Failed(match error.downcast::<pegsmith::Error>() {
        Ok(error) => format!("{name}:{error}"),
        Err(error) => format!("{name}: {error}"),
    })
}

fn print(text: impl std::fmt::Display) -> Result<(), Stop> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{text}").and_then(|()| out.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::Unread,
        _ => Stop::Failed(format!("cannot write: {error}")),
    })
}
