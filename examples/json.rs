//! Pretty-prints a JSON file, or standard input.
//!
//! ```sh
//! cargo run --release --example json -- [--lines | --values] [FILE]
//! ```

use pegsmith::{Stream, Yields, json};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::{env, ffi::OsStr, fs::File, path::Path, process::ExitCode};

const USAGE: &str = "usage: json [--lines | --values] [FILE]
Pretty-prints FILE, or standard input if there is none or it is `-`.
With --lines the input is JSON Lines. A bad line is reported, and the others are still printed.
With --values it is any number of values, in any layout, up to the first error.
With either, each value is printed as soon as it is whole.";

/// What the input holds.
#[derive(Clone, Copy)]
enum Layout {
    Document,
    Lines,
    Values,
}

/// Why not all of the input has been printed.
enum Stop {
    /// A reader such as `head` has seen all that it wants.
    Unread,
    Failed(String),
    /// The errors have been reported as they came.
    Reported,
}

fn main() -> ExitCode {
    let mut arguments: Vec<_> = env::args_os().skip(1).collect();
    let layout = match arguments.extract_if(.., |argument| argument == "--lines" || argument == "--values").last() {
        None => Layout::Document,
        Some(flag) if flag == "--lines" => Layout::Lines,
        Some(_) => Layout::Values,
    };
    let outcome = match &arguments[..] {
        [] => pretty_print(OsStr::new("-"), layout),
        [flag] if flag == "--help" || flag == "-h" => print(USAGE),
        [file] => pretty_print(file, layout),
        _ => Err(Stop::Failed(USAGE.into())),
    };
    match outcome {
        Ok(()) | Err(Stop::Unread) => ExitCode::SUCCESS,
        Err(Stop::Reported) => ExitCode::FAILURE,
        Err(Stop::Failed(message)) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn pretty_print(file: &OsStr, layout: Layout) -> Result<(), Stop> {
    let (name, reader): (String, io::Result<Box<dyn Read>>) = if file == "-" {
        ("<stdin>".into(), Ok(Box::new(io::stdin())))
    } else {
        let name = Path::new(file).display().to_string().replace(char::is_control, "\u{fffd}");
        (name, File::open(file).map(|file| Box::new(file) as _))
    };
    let reader = reader.map_err(|error| unreadable(&name, error))?;
    match layout {
        Layout::Document => print_one(&name, reader),
        Layout::Lines => print_each(&name, json::lines().stream(reader).resync(b'\n')),
        Layout::Values => print_each(&name, json::parser().stream(reader)),
    }
}

fn print_one(name: &str, mut reader: impl Read) -> Result<(), Stop> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map_err(|error| unreadable(name, error))?;
    let text = json::decode(&bytes).map_err(|error| Stop::Failed(format!("{name}:{error}")))?;
    let value = json::parse(&text).map_err(|error| Stop::Failed(format!("{name}:{}", error.report(&*text))))?;
    print(format_args!("{value:#}"))
}

fn print_each<R>(name: &str, mut values: Stream<R, impl Read>) -> Result<(), Stop>
where
    R: for<'i> Yields<'i, Output = json::Value<'i>>,
{
    let mut outcome = Ok(());
    loop {
        match values.read().map_err(io::Error::downcast::<pegsmith::Error>) {
            Ok(Some(value)) => print(format_args!("{value:#}"))?,
            Ok(None) => return outcome,
            // Every further line would be an error too.
            Err(Ok(error)) if error.offset() == 0 && error.message().contains("UTF-16") => {
                return Err(Stop::Failed(format!("{name}:{error}")));
            }
            Err(Ok(error)) => {
                _ = writeln!(io::stderr(), "{name}:{error}");
                outcome = Err(Stop::Reported);
            }
            Err(Err(error)) => return Err(unreadable(name, error)),
        }
    }
}

fn unreadable(name: &str, error: io::Error) -> Stop {
    Stop::Failed(format!("{name}: {error}"))
}

fn print(text: impl std::fmt::Display) -> Result<(), Stop> {
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{text}").and_then(|()| out.flush()).map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Stop::Unread,
        _ => Stop::Failed(format!("cannot write: {error}")),
    })
}
