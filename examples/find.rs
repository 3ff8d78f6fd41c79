//! Lists the files and directories that match some globs.
//!
//! ```text
//! cargo run --release --features walk --example find -- '**/*.rs' '!target/**'
//! ```

use pegsmith::{Glob, GlobError, GlobSet, Walk};
use std::error::Error;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::{env, path::PathBuf, process::ExitCode};

const USAGE: &str = "\
Usage: find PATTERN... [OPTION]...

Lists the paths below a directory that match. A leading `!` excludes, and the last pattern that matches decides.
Quote each pattern, or the shell will expand it.

  --in DIR               search DIR, not the current directory
  --case-insensitive     match letters in either case
  --lenient              read malformed patterns as language servers mean them
  --backslash-separator  read a backslash as a slash
  --explain              print each pattern's grammar, and search nothing
  --                     take all that follows as patterns

The exit status is 1 if a directory could not be read, and 2 if the command or a pattern is wrong.";

#[derive(Default)]
struct Command {
    patterns: Vec<String>,
    root: Option<PathBuf>,
    case_insensitive: bool,
    lenient: bool,
    backslash_separator: bool,
    explain: bool,
    help: bool,
}

impl Command {
    fn from_arguments() -> Result<Command, String> {
        let (mut command, mut takes_options) = (Command::default(), true);
        let mut arguments = env::args_os().skip(1);
        while let Some(argument) = arguments.next() {
            let argument = argument
                .into_string()
                .map_err(|pattern| format!("{pattern:?} is not UTF-8: in a pattern, write `?` for each stray byte"))?;
            if !(takes_options && argument.starts_with('-')) {
                command.patterns.push(argument);
                continue;
            }
            match argument.replace('_', "-").as_str() {
                "--" => takes_options = false,
                "--in" if command.root.is_some() => return Err("`--in` is given twice".into()),
                "--in" => command.root = Some(arguments.next().ok_or("`--in` needs a directory")?.into()),
                "--case-insensitive" => command.case_insensitive = true,
                "--lenient" => command.lenient = true,
                "--backslash-separator" => command.backslash_separator = true,
                "--explain" => command.explain = true,
                "--help" | "-h" => command.help = true,
                _ => return Err(format!("unknown option {argument:?}\n\n{USAGE}")),
            }
        }
        if command.patterns.is_empty() && !command.help {
            return Err(format!("no pattern\n\n{USAGE}"));
        }
        if !command.explain && command.patterns.first().is_some_and(|first| first.starts_with('!')) {
            return Err("the first pattern excludes, but nothing is included yet: put '**' before it".into());
        }
        Ok(command)
    }

    fn set(&self) -> Result<GlobSet, GlobError> {
        let builder = GlobSet::builder(&self.patterns).case_insensitive(self.case_insensitive).lenient(self.lenient);
        builder.backslash_separator(self.backslash_separator).build()
    }

    fn grammars(&self) -> Result<String, GlobError> {
        let grammar = |pattern: &String| {
            let builder = Glob::builder(pattern.strip_prefix('!').unwrap_or(pattern)).lenient(self.lenient);
            let builder = builder.case_insensitive(self.case_insensitive).backslash_separator(self.backslash_separator);
            Ok(format!("-- {pattern:?}\n{}", builder.build()?.to_peg()))
        };
        Ok(self.patterns.iter().map(grammar).collect::<Result<Vec<_>, _>>()?.join("\n"))
    }
}

fn complain(message: &dyn Error) {
    // If standard error is closed too, there is nobody left to tell.
    _ = writeln!(io::stderr(), "find: {message}");
}

fn list(walk: Walk, out: &mut dyn Write) -> io::Result<ExitCode> {
    let (mut status, is_terminal) = (ExitCode::SUCCESS, io::stdout().is_terminal());
    for outcome in walk {
        match outcome {
            // A name may hold escape sequences, which a terminal would obey. A pipe gets the name's own bytes.
            Ok(path) if is_terminal && path.to_str().is_none_or(|name| name.contains(char::is_control)) => {
                writeln!(out, "{path:?}")?;
            }
            Ok(path) => out.write_all(&[path.as_os_str().as_encoded_bytes(), b"\n"].concat())?,
            Err(error) => {
                complain(&error);
                status = ExitCode::FAILURE;
            }
        }
    }
    Ok(status)
}

fn run() -> Result<ExitCode, Box<dyn Error>> {
    let command = Command::from_arguments()?;
    let mut out = BufWriter::new(io::stdout().lock());
    let written = if command.help {
        writeln!(out, "{USAGE}").map(|()| ExitCode::SUCCESS)
    } else if command.explain {
        write!(out, "{}", command.grammars()?).map(|()| ExitCode::SUCCESS)
    } else {
        list(command.set()?.walk(command.root.unwrap_or_else(|| ".".into())), &mut out)
    };
    match written.and_then(|status| out.flush().map(|()| status)) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ExitCode::SUCCESS),
        outcome => Ok(outcome?),
    }
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        complain(&*error);
        ExitCode::from(2)
    })
}
