//! Turns a log into JSON Lines, by a pattern that is read from a file as the program runs.
//!
//! ```text
//! cargo run --release --features dynamic --example logs -- examples/logs/sample.grammar examples/logs/sample.log
//! ```

mod convert;
mod functions;
mod input;
mod output;
mod pattern;
#[cfg(test)]
mod tests;

use convert::convert;
use output::{Output, Status};
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::{env, process::ExitCode};

const USAGE: &str = "\
Usage: logs GRAMMAR [LOG...]

Prints the captures of each line of each LOG as a line of JSON. With no LOG, or `-`, it reads standard input.

The file GRAMMAR holds the pattern of a whole line, or rules of which the first is that pattern:

    {| {:client: address :} ' ' {:status: integer :} ' ' {:message: rest :} |}

Rules:     address, ipv4, ipv6, integer, number, word, quoted, rest, pairs, common_time, rfc3339_time, or_dash<p>
Functions: tonumber, lower, null, object, month

Blank lines are passed over, and so are blanks that the pattern leaves at the end of a line. A line that does not
match is reported, and the exit status is then 1. It is 2 if a file cannot be read or GRAMMAR has a mistake.";

/// An error is one of writing. All others are reported on the way.
fn run(arguments: &[OsString], output: &mut Output<impl Write, impl Write>) -> io::Result<()> {
    let is_flag = |argument: &OsString| argument != "-" && argument.to_string_lossy().starts_with('-');
    match arguments {
        [flag] if flag == "--help" || flag == "-h" => output.print(USAGE)?,
        [path, logs @ ..] if !arguments.iter().any(is_flag) => {
            let Some(grammar) = pattern::load(input::open(path), output)? else { return Ok(()) };
            let standard_input = [OsString::from("-")];
            for log in if logs.is_empty() { &standard_input } else { logs } {
                convert(&grammar, input::open(log), output)?;
            }
        }
        _ => USAGE.lines().try_for_each(|line| output.report(Status::Failed, line))?,
    }
    output.flush()
}

fn main() -> ExitCode {
    let mut output = Output::new(BufWriter::new(io::stdout().lock()), io::stderr());
    match run(&Vec::from_iter(env::args_os().skip(1)), &mut output) {
        // A closed pipe means that a reader such as `head` has seen all that it wants.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            _ = writeln!(io::stderr(), "logs: cannot write: {error}");
            ExitCode::from(Status::Failed as u8)
        }
        _ => ExitCode::from(output.status as u8),
    }
}
