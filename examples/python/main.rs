//! Checks the syntax of Python 3.11 files, and shows the first mistake in each with a caret.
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

use std::io::{self, Write};
use std::{env, fs, path::PathBuf, process::ExitCode};

const USAGE: &str = "\
Usage: python FILE...

Shows the first syntax error in each Python 3.11 file.
The exit status is 1 if there is one, and 2 if a file cannot be read.";

fn check(bytes: &[u8]) -> Result<(), String> {
    let text = source::decode(bytes)?;
    syntax::Python.module().parse(&text).map(drop).map_err(|error| error.report(&*text).to_string())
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
            Ok(Ok(())) => {}
            Ok(Err(report)) => {
                status = status.max(1);
                _ = writeln!(io::stdout(), "{name}:{report}");
            }
            Err(error) => {
                status = 2;
                _ = writeln!(io::stderr(), "python: {name}: {error}");
            }
        }
    }
    ExitCode::from(status)
}
