//! The program `pegsmith`. Each command has a module of its name, but for `test`, which is in `cases`.

mod args;
mod cases;
mod check;
mod escape;
mod find;
mod grammar;
mod import;
mod input;
mod json;
mod parse;
mod play;
mod report;
mod status;
mod trace;

use args::{Args, Command};
use clap::{CommandFactory, Parser};
use status::{Outcome, Status, Stop};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::thread;

/// Printing and dropping a value recurse, as deep as `--max-depth` lets it nest.
const STACK: usize = 64 << 20;

fn main() -> ExitCode {
    let command = Args::parse().command;
    let worker = thread::Builder::new().stack_size(STACK).spawn(|| run(command));
    let outcome = match worker {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(report::error(format_args!("cannot start a thread: {error}"))),
    };
    outcome.unwrap_or_else(Stop::into_status).into()
}

fn run(command: Command) -> Outcome {
    match command {
        Command::Check(args) => check::run(&args),
        Command::Parse(args) => parse::run(&args),
        Command::Find(args) => find::run(args),
        Command::Test(args) => cases::run(&args),
        Command::Trace(args) => trace::run(&args),
        Command::Import { file } => import(&file),
        Command::Play(args) => play::run(&args),
        Command::PlayWorker => play::work(),
        Command::Completions { shell } => completions(shell),
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator would offer hidden commands, and panics on a closed pipe.
    let shown = Vec::from_iter(Args::command().get_subcommands().filter(|command| !command.is_hide_set()).cloned());
    let mut program = clap::Command::new("pegsmith").version(env!("CARGO_PKG_VERSION")).subcommands(shown);
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut program, "pegsmith", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Status::Fine)
}

fn import(path: &Path) -> Outcome {
    let source = input::read(path).map_err(|_| Stop::Reported)?;
    let stem = path.file_stem().filter(|_| !input::is_stdin(path)).map_or("grammar".into(), |it| it.to_string_lossy());
    match import::convert(&source.text, &stem) {
        Ok(call) => io::stdout().write_all(escape::lines(&call).as_bytes())?,
        Err(refusals) => {
            for refusal in refusals {
                report::Message::at(&source, refusal.span, &refusal.message).error();
            }
            return Err(Stop::Reported);
        }
    }
    Ok(Status::Fine)
}
