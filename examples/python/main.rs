//! Checks the syntax of Python 3.11 files, and shows every mistake with a caret.
//!
//! ```text
//! cargo run --release --example python -- FILE...
//! ```

mod build;
mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;

use std::io::{self, BufWriter, Write};
use std::{env, fs, path::PathBuf, process::ExitCode};

const USAGE: &str = "\
Usage: python FILE...

Shows the syntax errors in Python 3.11 files.
The exit status is 1 if there is a syntax error, and 2 if a file cannot be read.";

/// A report of each mistake.
fn check(bytes: &[u8]) -> Vec<String> {
    match source::decode(bytes) {
        Ok(text) => {
            let (_, errors) = syntax::Python.module().parse_recovering(&text);
            errors.iter().map(|error| error.report(&*text).to_string()).collect()
        }
        Err(report) => vec![report],
    }
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() || paths.iter().any(|path| path.to_string_lossy().starts_with('-')) {
        _ = writeln!(io::stderr(), "{USAGE}");
        return ExitCode::from(2);
    }
    let mut status = 0;
    for path in paths {
        // A terminal would obey the control characters in a name.
        let name = path.to_string_lossy().replace(char::is_control, "\u{fffd}");
        match fs::read(&path).map(|bytes| check(&bytes)) {
            Ok(reports) => {
                status = status.max(u8::from(!reports.is_empty()));
                let mut out = BufWriter::new(io::stdout().lock());
                _ = reports.iter().try_for_each(|report| writeln!(out, "{name}:{report}"));
            }
            Err(error) => {
                status = 2;
                _ = writeln!(io::stderr(), "python: {name}: {error}");
            }
        }
    }
    ExitCode::from(status)
}
