//! `pegsmith parse`

use crate::args::{Parse, ParseFormat};
use crate::grammar::Runnable;
use crate::report::{self, Message};
use crate::status::{Outcome, Status};
use crate::{input, json};
use pegsmith::Error;
use std::io::{self, BufRead, BufReader, BufWriter, StdoutLock, Write};
use std::path::Path;

const BUFFER: usize = 64 << 10;

pub fn run(args: &Parse) -> Outcome {
    let grammar = Runnable::load(&args.grammar, &args.entry)?;
    let mut printer = Printer { grammar, args, out: BufWriter::with_capacity(BUFFER, io::stdout().lock()) };
    let mut status = Status::Fine;
    for path in &args.files {
        status = status.max(if args.lines { printer.by_line(path)? } else { printer.whole(path)? });
        printer.out.flush()?;
    }
    if status == Status::Failed && !printer.grammar.warnings().is_empty() {
        report::note("the grammar has warnings, which `pegsmith check` shows");
    }
    Ok(status)
}

struct Printer<'a> {
    grammar: Runnable,
    args: &'a Parse,
    out: BufWriter<StdoutLock<'static>>,
}

impl Printer<'_> {
    fn whole(&mut self, path: &Path) -> Outcome {
        let document = match input::read(path) {
            Ok(document) => document,
            Err(status) => return Ok(status),
        };
        if self.args.files.len() > 1 && self.args.format == ParseFormat::Tree {
            writeln!(self.out, "{}:", document.name)?;
        }
        self.parse(&document.name, &document.text, 0)
    }

    fn by_line(&mut self, path: &Path) -> Outcome {
        let mut reader = match input::open(path) {
            Ok(bytes) => BufReader::with_capacity(BUFFER, input::decoded(bytes)),
            Err(error) => return Ok(input::cannot_read(path, &error).into_status()),
        };
        let (name, mut line, mut status) = (input::name(path), Vec::new(), Status::Fine);
        for lines_before in 0.. {
            // The next line may be long in coming.
            if memchr::memchr(b'\n', reader.buffer()).is_none() {
                self.out.flush()?;
            }
            line.clear();
            match reader.read_until(b'\n', &mut line) {
                Ok(0) => break,
                Ok(_) => {}
                Err(error) => return Ok(input::cannot_read(path, &error).into_status()),
            }
            let bytes = line.strip_suffix(b"\n").map_or(&line[..], |line| line.strip_suffix(b"\r").unwrap_or(line));
            status = status.max(match str::from_utf8(bytes) {
                Ok(text) => self.parse(&name, text, lines_before)?,
                Err(error) => {
                    self.out.flush()?;
                    input::not_text(&name, bytes, error, lines_before)
                }
            });
        }
        Ok(status)
    }

    fn parse(&mut self, name: &str, text: &str, lines_before: usize) -> Outcome {
        let errors = self.print(text)?;
        if errors.is_empty() {
            return Ok(Status::Fine);
        }
        self.out.flush()?;
        errors.iter().for_each(|error| Message::of(error, name, text).below(lines_before).error());
        Ok(Status::Failed)
    }

    /// Prints what is asked for of `text`, and gives its errors.
    fn print(&mut self, text: &str) -> io::Result<Vec<Error>> {
        let (parser, out) = (self.grammar.parser(), &mut self.out);
        match self.args.format {
            ParseFormat::None if parser.is_match(text) => Ok(Vec::new()),
            ParseFormat::None => Ok(parser.tree(text).errors().into()),
            ParseFormat::Values => match parser.parse(text) {
                Ok(value) => json::write_value(out, &value).and_then(|()| writeln!(out)).map(|()| Vec::new()),
                // Only a tree goes on after an error, and only a parse runs the functions.
                Err(error) if parser.is_match(text) => Ok(vec![error]),
                Err(_) => Ok(parser.tree(text).errors().into()),
            },
            format @ (ParseFormat::Tree | ParseFormat::Json) => {
                let tree = parser.tree(text);
                match format {
                    ParseFormat::Json => json::write_tree(out, tree.root())?,
                    _ if self.args.lines => write!(out, "{tree}")?,
                    _ => write!(out, "{tree:#}")?,
                }
                writeln!(out)?;
                Ok(tree.errors().into())
            }
        }
    }
}
