//! The process that answers one question: a line of JSON in, JSON out.

use super::answer::answer;
use super::protocol::{NamedFile, Question, to_json};
use crate::report;
use crate::status::{Outcome, Status};
use std::io::{self, Write};
use std::{process, thread};

pub fn work() -> Outcome {
    limit_memory();
    let mut line = String::new();
    io::stdin().read_line(&mut line).map_err(report::error)?;
    let (question, files): (Question, Vec<NamedFile>) = serde_json::from_str(&line).map_err(report::error)?;
    // The server holds the pipe open while it wants the answer, so the pipe's end also tells of the server's death.
    thread::spawn(|| {
        _ = io::copy(&mut io::stdin(), &mut io::sink());
        process::exit(Status::Failed as i32);
    });
    let mut out = io::stdout().lock();
    out.write_all(&to_json(&answer(&question, files)))?;
    out.flush()?;
    Ok(Status::Fine)
}

/// A few seconds are enough for a trace to fill the machine's memory.
fn limit_memory() {
    #[cfg(target_os = "linux")]
    {
        const MOST: u64 = 2 << 30;
        // This fails only where the limit is lower already.
        _ = rlimit::Resource::DATA.set(MOST, MOST);
    }
}
