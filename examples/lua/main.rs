//! Checks the syntax of Lua 5.4 files, and shows every mistake with a caret.
//!
//! ```text
//! cargo run --release --example lua -- FILE...
//! ```

mod literal;
mod syntax;
#[cfg(test)]
mod tests;
mod tree;

use pegsmith::Error;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::{env, fs, process::ExitCode};

const USAGE: &str = "\
Usage: lua [--tree] FILE...

Shows the syntax errors in Lua 5.4 files. With --tree, prints the tree of each file that has none.
The exit status is 1 if there is a syntax error, and 2 if a file cannot be read.";

fn parse(source: &[u8]) -> Result<tree::Block<'_>, Vec<Error>> {
    match syntax::Lua.chunk().parse_recovering(source) {
        (Some(block), errors) if errors.is_empty() => Ok(block),
        (_, errors) => Err(errors),
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    match fs::read(path)? {
        source if matches!(source[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) => {
            Err(io::Error::other("this is UTF-16, which Lua does not read; save it as UTF-8"))
        }
        source => Ok(source),
    }
}

/// Raises `status` before it writes, so that a closed pipe cannot hide a mistake that has been found.
fn check(paths: &[PathBuf], shows_tree: bool, status: &mut u8) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    for path in paths {
        // A terminal would obey the control characters in a name.
        let name = path.to_string_lossy().replace(char::is_control, "\u{fffd}");
        match read(path) {
            Ok(source) => match parse(&source) {
                Ok(block) if shows_tree => writeln!(out, "{block:?}")?,
                Ok(_) => {}
                Err(errors) => {
                    *status = 1.max(*status);
                    errors.iter().try_for_each(|error| writeln!(out, "{name}:{}", error.report(&source)))?;
                }
            },
            Err(error) => {
                *status = 2;
                writeln!(io::stderr(), "lua: {name}: {error}")?;
            }
        }
        out.flush()?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let (options, paths): (Vec<_>, Vec<_>) =
        env::args_os().skip(1).map(PathBuf::from).partition(|argument| argument.to_string_lossy().starts_with('-'));
    if paths.is_empty() || options.iter().any(|option| option.as_os_str() != "--tree") {
        _ = writeln!(io::stderr(), "{USAGE}");
        return ExitCode::from(2);
    }
    let mut status = 0;
    match check(&paths, !options.is_empty(), &mut status) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            _ = writeln!(io::stderr(), "lua: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::from(status),
    }
}
