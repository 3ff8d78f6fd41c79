//! `pegsmith trace`

use crate::args::Trace;
use crate::grammar::Runnable;
use crate::input;
use crate::report::Message;
use crate::status::{Outcome, Status};
use std::io::{self, BufWriter, Write};

pub fn run(args: &Trace) -> Outcome {
    let grammar = Runnable::load(&args.grammar, &args.entry)?;
    let document = match input::read(&args.file) {
        Ok(document) => document,
        Err(status) => return Ok(status),
    };
    let mut out = BufWriter::new(io::stdout().lock());
    writeln!(out, "{}", grammar.parser().trace(&document.text))?;
    out.flush()?;
    let Err(error) = grammar.parser().validate(&document.text) else { return Ok(Status::Fine) };
    Message::of(&error, &document.name, &document.text).error();
    Ok(Status::Failed)
}
