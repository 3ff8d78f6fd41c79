//! Turns one log into records, a line at a time.

use crate::input::{self, Input, NOT_TEXT, Reader};
use crate::output::{Output, Status};
use pegsmith::{Grammar, json::Value};
use std::io::{self, BufRead, Read, Write};

/// So that a file without line breaks does not fill the memory.
pub const LONGEST_LINE: usize = 16 << 20;

pub fn convert(grammar: &Grammar, log: Input, output: &mut Output<impl Write, impl Write>) -> io::Result<()> {
    let Input { name, reader } = log;
    let mut reader = match reader {
        Ok(reader) => reader,
        Err(error) => return output.report(Status::Failed, format_args!("{name}: {error}")),
    };
    let mut line = Vec::new();
    for number in 1_u64.. {
        // The next read may wait, as it does after `tail -f`, and the records so far should not.
        if !reader.buffer().contains(&b'\n') {
            output.flush()?;
        }
        match read_line(&mut reader, &mut line) {
            Err(error) => return output.report(Status::Failed, format_args!("{name}: {error}")),
            Ok(false) => break,
            Ok(true) if line.len() <= LONGEST_LINE && line.trim_ascii().is_empty() => {}
            Ok(true) => match record(grammar, &line) {
                Ok(record) => output.print(record)?,
                Err((column, why)) => {
                    output.report(Status::LineRefused, format_args!("{name}:{number}:{column}: {why}"))?;
                }
            },
        }
    }
    Ok(())
}

/// Reads a line without its break, and returns whether there was one. Only the start of an overlong one is kept.
fn read_line(reader: &mut Reader, line: &mut Vec<u8>) -> io::Result<bool> {
    line.clear();
    let length = reader.take(LONGEST_LINE as u64 + 2).read_until(b'\n', line)?;
    if line.pop_if(|last| *last == b'\n').is_none() && length > LONGEST_LINE {
        reader.skip_until(b'\n')?;
    }
    line.pop_if(|last| *last == b'\r');
    Ok(length > 0)
}

/// The captures of a line, or else a column and what is wrong there.
fn record<'i>(grammar: &Grammar, line: &'i [u8]) -> Result<Value<'i>, (usize, String)> {
    if line.len() > LONGEST_LINE {
        return Err((1, format!("this line is longer than {} MiB", LONGEST_LINE >> 20)));
    }
    let text = input::text(line).map_err(|(_, column)| (column, NOT_TEXT.into()))?;
    // Files that were joined with `cat` keep their byte-order marks.
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let parser = grammar.parser();
    // Blanks at the end cannot be seen, so a pattern may take them but need not.
    let trimmed = Some(text.trim_ascii_end()).filter(|trimmed| trimmed.len() < text.len());
    parser.parse(text).or_else(|error| {
        trimmed.and_then(|trimmed| parser.parse_opt(trimmed)).ok_or_else(|| (error.column(), error.message().into()))
    })
}
