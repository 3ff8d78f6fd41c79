//! Formats, highlights and completes SQL, all from the syntax tree of one grammar.
//!
//! ```text
//! cargo run --release --example sql -- format examples/sql/sample.sql
//! cargo run --release --example sql -- highlight examples/sql/sample.sql
//! cargo run --release --example sql -- complete examples/sql/sample.sql 10:6
//! ```

mod complete;
mod format;
mod highlight;
mod syntax;
#[cfg(test)]
mod tests;

use std::ffi::{OsStr, OsString};
use std::io::{self, Write};
use std::{env, fs, process::ExitCode};

const USAGE: &str = "\
Usage: sql format FILE
       sql highlight FILE
       sql complete FILE [LINE:COLUMN]

Prints a file of SELECT, INSERT and CREATE TABLE statements laid out afresh, or in colour; or lists the words that may
stand at a place in it, which by default is its end. Only `format` needs the file to be free of syntax errors.
The exit status is 1 if it is not, and 2 if the file cannot be read or has no such place.";

/// The exit status, and what to say.
type Failure = (u8, String);

/// A terminal would obey the control characters in a name.
fn shown(name: &str) -> String {
    name.replace(char::is_control, "\u{fffd}")
}

fn failure(path: &OsStr, message: impl std::fmt::Display) -> Failure {
    (2, format!("sql: {}: {message}", shown(&path.to_string_lossy())))
}

fn read(path: &OsStr) -> Result<String, Failure> {
    let bytes = fs::read(path).map_err(|error| failure(path, error))?;
    decode(&bytes)
        .ok_or_else(|| failure(path, "this is not UTF-8, nor UTF-16 with a byte-order mark; save it as UTF-8"))
}

/// Database tools on Windows save with a byte-order mark, and often as UTF-16.
fn decode(bytes: &[u8]) -> Option<String> {
    let (text, _, is_malformed) = encoding_rs::UTF_8.decode(bytes);
    (!is_malformed).then(|| text.into_owned())
}

/// The offset of `LINE:COLUMN`, which count from 1 as in an error.
fn offset(text: &str, place: &str) -> Option<usize> {
    let (line, column) = place.split_once(':')?;
    let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    let start = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).nth(index(line)?)?;
    let line = text[start..].lines().next().unwrap_or("");
    Some(start + line.char_indices().map(|(at, _)| at).chain([line.len()]).nth(index(column)?)?)
}

fn run(arguments: &[OsString]) -> Result<String, Failure> {
    match arguments {
        _ if arguments.iter().any(|argument| argument.to_string_lossy().starts_with('-')) => Err((2, USAGE.into())),
        [command, path] if command == "format" => {
            let (text, name) = (read(path)?, shown(&path.to_string_lossy()));
            let report = |error: &pegsmith::Error| format!("{name}:{}", error.report(&*text));
            format::format(&text).map_err(|errors| (1, Vec::from_iter(errors.iter().map(report)).join("\n")))
        }
        [command, path] if command == "highlight" => Ok(highlight::highlight(&read(path)?)),
        [command, path, place @ ..] if command == "complete" && place.len() <= 1 => {
            let text = read(path)?;
            let cursor = place.first().map_or(Some(text.len()), |place| offset(&text, place.to_str()?));
            let cursor = cursor.ok_or_else(|| failure(path, "the place must be a LINE:COLUMN within the file"))?;
            let line = |(kind, word): (_, String)| format!("{}\t{kind:?}\n", shown(&word));
            Ok(complete::complete(&text, cursor).into_iter().map(line).collect())
        }
        _ => Err((2, USAGE.into())),
    }
}

fn print(text: String) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err((2, format!("sql: {error}"))),
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let Err((status, message)) = run(&Vec::from_iter(env::args_os().skip(1))).and_then(print) else {
        return ExitCode::SUCCESS;
    };
    _ = writeln!(io::stderr(), "{message}");
    ExitCode::from(status)
}
