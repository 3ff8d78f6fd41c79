//! `pegsmith play`
//!
//! The `server` hands out the page, and takes its questions (`protocol`). For each, `jobs` starts this program again
//! as a `worker`, since a parse cannot be stopped from within. That works out the `answer`.

mod answer;
mod assets;
mod call;
mod jobs;
mod offsets;
mod protocol;
mod server;
mod tree;
mod worker;

pub use worker::work;

use crate::args::Play;
use crate::grammar::Source;
use crate::status::{Outcome, Status, Stop};
use crate::{input, report};
use protocol::{NamedFile, Start};
use std::io::{self, Write};

pub fn run(args: &Play) -> Outcome {
    let (start, files) = read(args)?;
    let jobs =
        jobs::Jobs::new(files).map_err(|error| report::error(format_args!("cannot find this program: {error}")))?;
    let (server, port) = server::listen(args.port, start, jobs)
        .map_err(|error| report::error(format_args!("cannot listen on port {}: {error}", args.port)))?;
    writeln!(io::stdout(), "http://127.0.0.1:{port}/")?;
    report::note("open this address in a browser; Ctrl+C ends the playground");
    server.join().map_err(report::error)?;
    Ok(Status::Fine)
}

/// What the command line names. No file is read after this.
fn read(args: &Play) -> Outcome<(Start, Vec<NamedFile>)> {
    let (mut start, mut files) = (Start { rule: args.rule.clone(), ..Start::default() }, Vec::new());
    if let Some(path) = &args.grammar {
        let source = Source::read(path, args.name.as_deref())?;
        // A grammar with mistakes is welcome: the page shows them.
        if let (Some(rule), Ok((review, ()))) = (&args.rule, source.review(|_| ())) {
            source.rule_named(Some(rule), &review)?;
        }
        let main = &source.sources.main;
        start.grammar = Some(if source.is_in_rust() { call::unindented(main) } else { main.clone() });
        start.is_re = source.sources.is_re;
        files.extend(source.sources.files.into_iter().map(|file| NamedFile { name: file.name, text: file.text }));
    }
    if let Some(path) = &args.file {
        start.input = input::read(path).map_err(|_| Stop::Reported)?.text;
        if start.input.len() > server::LARGEST_REQUEST {
            let (name, most) = (input::name(path), server::LARGEST_REQUEST >> 20);
            return Err(report::error(format_args!(
                "{name} is over {most} MiB, too long for a page; try `pegsmith parse`"
            )));
        }
    }
    Ok((start, files))
}
