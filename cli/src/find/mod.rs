//! `pegsmith find`

mod filter;
mod haystack;
mod printer;
mod template;

use crate::args::{Find, FindFormat};
use crate::grammar::{Runnable, Source};
use crate::input::{self, Document};
use crate::report::{self, Message};
use crate::status::{Outcome, Status, Stop};
use filter::Filter;
use haystack::Haystack;
use ignore::{DirEntry, WalkBuilder, WalkState};
use printer::{Format, Printer};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use template::Template;

pub fn run(mut args: Find) -> Outcome {
    let grammar = grammar(&mut args)?;
    if args.paths.is_empty() {
        args.paths.push(if io::stdin().is_terminal() { "." } else { "-" }.into());
    }
    let format = match (&args.replace, args.format) {
        (Some(template), _) => Format::Replaced(Template::new(template)?),
        _ if args.count => Format::Count { is_named: args.paths.len() > 1 || args.paths[0].is_dir() },
        (None, FindFormat::Lines) => Format::Lines,
        (None, FindFormat::Values) => Format::Values,
    };
    let walk = walk(&args)?;
    let search = Search { grammar, format, has_found: false.into(), stop: Mutex::default() };
    if args.sort || args.replace.is_some() {
        let mut worker = Worker::new(&search);
        _ = walk.build().any(|entry| worker.visit(entry) == WalkState::Quit);
    } else {
        walk.build_parallel().run(|| {
            let mut worker = Worker::new(&search);
            Box::new(move |entry| worker.visit(entry))
        });
    }
    match search.stop.into_inner().expect("no worker has panicked") {
        Some(stop) => Err(stop),
        None => Ok(if search.has_found.into_inner() { Status::Fine } else { Status::Failed }),
    }
}

/// With `--grammar`, what was taken for the pattern becomes the first path.
fn grammar(args: &mut Find) -> Outcome<Runnable> {
    if let Some(path) = &args.grammar {
        args.paths.splice(..0, args.pattern.take());
        return Runnable::load(path, &args.entry);
    }
    let pattern =
        args.pattern.as_deref().and_then(Path::to_str).ok_or_else(|| report::error("the pattern is not UTF-8"))?;
    let source = Source::new(Document { name: "<pattern>".into(), text: pattern.into() }, false);
    let grammar = source.compile(&args.entry).inspect_err(|_| {
        if !pattern.contains(['"', '\'', '%']) {
            report::note(format_args!("to find this very text, put it in quotes that the shell leaves: '{pattern:?}'"));
        }
    })?;
    source.warn(grammar.warnings());
    Ok(grammar)
}

fn walk(args: &Find) -> Outcome<WalkBuilder> {
    let (mut walk, filter) = (WalkBuilder::new(&args.paths[0]), Filter::new(&args.glob)?);
    for path in &args.paths[1..] {
        walk.add(path);
    }
    // The file that the output goes to would be searched as it grows.
    walk.standard_filters(!args.no_ignore).hidden(!args.hidden).require_git(false).skip_stdout(true);
    walk.sort_by_file_path(Ord::cmp).threads(std::thread::available_parallelism().map_or(1, usize::from));
    walk.filter_entry(move |entry| filter.admits(entry));
    Ok(walk)
}

/// What the workers share.
struct Search {
    grammar: Runnable,
    format: Format,
    has_found: AtomicBool,
    stop: Mutex<Option<Stop>>,
}

/// Searches one file after another, with the same buffers.
struct Worker<'a> {
    search: &'a Search,
    bytes: Vec<u8>,
    printer: Printer<'a>,
}

impl<'a> Worker<'a> {
    fn new(search: &'a Search) -> Self {
        Worker { search, bytes: Vec::new(), printer: Printer::new(&search.format) }
    }

    fn visit(&mut self, entry: Result<DirEntry, ignore::Error>) -> WalkState {
        let Err(stop) = entry.map_err(report::error).and_then(|entry| self.file(&entry)) else {
            return WalkState::Continue;
        };
        let mut first = self.search.stop.lock().expect("no worker has panicked");
        match stop {
            Stop::Reported => {
                first.get_or_insert(stop);
                WalkState::Continue
            }
            Stop::Output(_) => {
                *first = Some(stop);
                WalkState::Quit
            }
        }
    }

    fn file(&mut self, entry: &DirEntry) -> Outcome<()> {
        // What the user has named is searched even if it is a pipe, or binary.
        let is_named = entry.depth() == 0;
        if !entry.file_type().map_or(is_named, |kind| kind.is_file() || (is_named && !entry.path().is_dir())) {
            return Ok(());
        }
        let path = if entry.is_stdin() { PathBuf::from("-") } else { entry.path().into() };
        let read = Haystack::read(&path, is_named, &mut self.bytes);
        let Some(haystack) = read.map_err(|error| input::cannot_read(&path, &error))? else { return Ok(()) };

        let mut matches = self.search.grammar.parser().find_iter(&haystack.text).peekable();
        if matches.peek().is_none() && !is_named {
            return Ok(());
        }
        let name = input::name(&path);
        let (mut file, mut failure) = (self.printer.begin(&name, &haystack), None);
        for found in matches {
            match found {
                Ok((value, range)) => {
                    self.search.has_found.store(true, Relaxed);
                    file.add(&value, range)?;
                }
                Err(error) => failure = Some(error),
            }
        }
        file.finish()?;
        let Some(error) = failure else { return Ok(()) };
        Message::of(&error, &name, &haystack.text).error();
        Err(Stop::Reported)
    }
}
