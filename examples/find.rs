//! Lists the files and directories that match some globs.
//!
//! ```text
//! cargo run --release --features walk --example find -- '**/*.rs' '!target/**'
//! ```

use ignore::{WalkBuilder, WalkState};
use pegsmith::{Glob, GlobError, GlobSet};
use std::error::Error;
use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::{env, process::ExitCode, sync::mpsc, thread};

const USAGE: &str = "\
Usage: find PATTERN... [OPTION]...

Lists the paths below a directory that match. A leading `!` excludes, and the last pattern that matches decides.
A last `/` asks for directories only. Extended groups such as `@(a|b)`, `+([0-9])` and `!(*.o)` are read as in bash;
write `\\(` for a parenthesis in a name. Quote each pattern, or the shell will expand it.

  --in DIR               search DIR, not the current directory
  --follow-links         enter linked directories
  --sorted               go depth first, through names in byte order
  --gitignore            leave out what git ignores, and `.git`
  --parallel             read directories on several threads
  --case-insensitive     match letters in either case
  --lenient              read malformed patterns as language servers mean them
  --backslash-separator  read a backslash as a slash
  --explain              print each pattern's grammar, and search nothing
  --                     take all that follows as patterns

With --gitignore or --parallel the ignore crate walks, and a pattern may not start with `/` or `./` or end with `/`.
The exit status is 1 if a directory could not be read, and 2 if the command or a pattern is wrong.";

type Found = io::Result<PathBuf>;

#[derive(Default)]
struct Command {
    patterns: Vec<String>,
    root: Option<PathBuf>,
    follow_links: bool,
    sorted: bool,
    gitignore: bool,
    parallel: bool,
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
                "--follow-links" => command.follow_links = true,
                "--sorted" => command.sorted = true,
                "--gitignore" => command.gitignore = true,
                "--parallel" => command.parallel = true,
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
        if !command.explain && command.patterns.first().is_some_and(|first| without_exclusion(first) != first) {
            return Err("the first pattern excludes, but nothing is included yet: put '**' before it".into());
        }
        if command.sorted && command.parallel {
            return Err("`--sorted` does not go with `--parallel`".into());
        }
        let is_shell_path = |pattern: &&String| {
            let path = without_exclusion(pattern);
            path.starts_with('/') || path.starts_with("./") || path.ends_with('/')
        };
        if let Some(pattern) = command.patterns.iter().find(is_shell_path).filter(|_| command.needs_ignore()) {
            return Err(format!(
                "with `--gitignore` or `--parallel`, {pattern:?} may not start with `/` or `./` or end with `/`"
            ));
        }
        Ok(command)
    }

    fn needs_ignore(&self) -> bool {
        self.gitignore || self.parallel
    }

    fn search(&self, set: GlobSet) -> Box<dyn Iterator<Item = Found>> {
        let root = self.root.clone().filter(|root| root != Path::new("")).unwrap_or_else(|| ".".into());
        if self.needs_ignore() {
            return self.search_with_ignore(set, root);
        }
        Box::new(set.walk(root).shell_paths(true).follow_links(self.follow_links).sorted(self.sorted))
    }

    /// The set prunes and filters the ignore crate's walk.
    fn search_with_ignore(&self, set: GlobSet, root: PathBuf) -> Box<dyn Iterator<Item = Found>> {
        // With a last slash, a root that is no directory is an error.
        let mut walker = WalkBuilder::new(root.join(""));
        walker.standard_filters(self.gitignore).hidden(false).ignore(false).follow_links(self.follow_links);
        if self.sorted {
            walker.sort_by_file_name(Ord::cmp);
        }
        let (wanted, top, skips_git) = (set.clone(), root.clone(), self.gitignore);
        walker.filter_entry(move |entry| {
            let path = entry.path().strip_prefix(&top).unwrap_or(entry.path());
            let is_dir = entry.file_type().is_some_and(|file_type| file_type.is_dir());
            !(skips_git && entry.file_name() == ".git")
                && (wanted.is_match(path) || is_dir && wanted.may_match_under(path))
        });
        let matching = move |item: Result<ignore::DirEntry, ignore::Error>| match item {
            Ok(entry) => {
                let is_match = entry.depth() > 0 && set.is_match(entry.path().strip_prefix(&root).ok()?);
                is_match.then(|| Ok(entry.into_path()))
            }
            // Its message holds the path as it is, control characters too.
            Err(error) => Some(Err(io::Error::other(error.to_string().escape_debug().to_string()))),
        };
        if !self.parallel {
            return Box::new(walker.build().filter_map(matching));
        }
        let (walker, (sender, items)) = (walker.build_parallel(), mpsc::sync_channel(1024));
        thread::spawn(move || {
            walker.run(|| Box::new(|item| sender.send(item).map_or(WalkState::Quit, |()| WalkState::Continue)));
        });
        Box::new(items.into_iter().filter_map(matching))
    }

    fn set(&self) -> Result<GlobSet, GlobError> {
        let builder = GlobSet::builder(&self.patterns).case_insensitive(self.case_insensitive).lenient(self.lenient);
        let set = builder.backslash_separator(self.backslash_separator).extended(true).build()?;
        set.warnings().for_each(|warning| complain(&format_args!("warning: {warning}")));
        Ok(set)
    }

    fn grammars(&self) -> Result<String, GlobError> {
        let grammar = |pattern: &String| {
            let builder = Glob::builder(without_exclusion(pattern)).lenient(self.lenient).extended(true);
            let builder = builder.case_insensitive(self.case_insensitive).backslash_separator(self.backslash_separator);
            let glob = builder.build()?;
            glob.warnings().for_each(|warning| complain(&format_args!("warning: in {pattern:?}: {warning}")));
            Ok(format!("-- {pattern:?}\n{}", glob.to_peg()))
        };
        Ok(self.patterns.iter().map(grammar).collect::<Result<Vec<_>, _>>()?.join("\n"))
    }
}

/// A leading `!(` opens a group.
fn without_exclusion(pattern: &str) -> &str {
    pattern.strip_prefix('!').filter(|rest| !rest.starts_with('(')).unwrap_or(pattern)
}

fn complain(message: &dyn Display) {
    // If standard error is closed too, there is nobody left to tell.
    _ = writeln!(io::stderr(), "find: {message}");
}

fn list(walk: impl Iterator<Item = Found>, out: &mut dyn Write) -> io::Result<ExitCode> {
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
        list(command.search(command.set()?), &mut out)
    };
    match written.and_then(|status| out.flush().map(|()| status)) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(ExitCode::SUCCESS),
        outcome => Ok(outcome?),
    }
}

fn main() -> ExitCode {
    run().unwrap_or_else(|error| {
        complain(&error);
        ExitCode::from(2)
    })
}
