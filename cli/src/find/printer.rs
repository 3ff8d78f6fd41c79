//! Prints matches. Those of one file stay together, though several files are searched at once.

use super::haystack::Haystack;
use super::template::Template;
use crate::{escape, json};
use anstream::{AutoStream, ColorChoice};
use clap::builder::styling::{AnsiColor, Style};
use pegsmith::json::Value;
use std::io::{self, IsTerminal, StdoutLock, Write};
use std::ops::Range;

/// With more output than this, a file has standard output to itself until it ends.
const MOST_HELD: usize = 1 << 20;
/// So many bytes of a line are shown on each side of the start of a match. A minified file is one line.
const MARGIN: usize = 1000;

pub enum Format {
    Lines,
    Values,
    Count { is_named: bool },
    Replaced(Template),
}

pub struct Printer<'a> {
    format: &'a Format,
    palette: Palette,
    is_terminal: bool,
    held: Vec<u8>,
}

#[derive(Default)]
struct Palette {
    path: Style,
    number: Style,
    matched: Style,
}

/// The matches of one file.
pub struct FilePrinter<'p, 'a> {
    printer: &'p mut Printer<'a>,
    lock: Option<StdoutLock<'static>>,
    name: &'p str,
    haystack: &'p Haystack<'p>,
    count: usize,
    /// How far the text has been counted or copied, and the line and the column there.
    done: usize,
    line: usize,
    column: usize,
}

impl<'a> Printer<'a> {
    pub fn new(format: &'a Format) -> Self {
        let palette = match AutoStream::auto(io::stdout()).current_choice() {
            ColorChoice::AlwaysAnsi => Palette {
                path: AnsiColor::Magenta.on_default(),
                number: AnsiColor::Green.on_default(),
                matched: AnsiColor::Red.on_default().bold(),
            },
            _ => Palette::default(),
        };
        Printer { format, palette, is_terminal: io::stdout().is_terminal(), held: Vec::new() }
    }

    pub fn begin<'p>(&'p mut self, name: &'p str, haystack: &'p Haystack) -> FilePrinter<'p, 'a> {
        FilePrinter { printer: self, lock: None, name, haystack, count: 0, done: 0, line: 1, column: 1 }
    }
}

impl FilePrinter<'_, '_> {
    pub fn add(&mut self, value: &Value, range: Range<usize>) -> io::Result<()> {
        self.count += 1;
        match self.printer.format {
            Format::Lines => self.add_line(range)?,
            Format::Values => {
                json::write_value(&mut self.printer.held, value)?;
                self.printer.held.push(b'\n');
            }
            Format::Count { .. } => {}
            Format::Replaced(template) => {
                self.printer.held.extend(self.haystack.original(self.done, range.start));
                template.fill(&mut self.printer.held, self.haystack.original(range.start, range.end), value);
                self.done = range.end;
            }
        }
        if self.printer.held.len() > MOST_HELD { self.flush() } else { Ok(()) }
    }

    pub fn finish(mut self) -> io::Result<()> {
        let Printer { format, palette: Palette { path, .. }, held, .. } = self.printer;
        match format {
            Format::Count { is_named: true } if self.count > 0 => {
                writeln!(held, "{path}{}{path:#}:{}", self.name, self.count)?
            }
            Format::Count { is_named: false } => writeln!(held, "{}", self.count)?,
            Format::Replaced(_) => held.extend(self.haystack.original(self.done, self.haystack.text.len())),
            Format::Lines | Format::Values | Format::Count { .. } => {}
        }
        self.flush()
    }

    fn add_line(&mut self, range: Range<usize>) -> io::Result<()> {
        let text = &*self.haystack.text;
        let passed = &text[self.done..range.start];
        self.line += memchr::memchr_iter(b'\n', passed.as_bytes()).count();
        self.column = match passed.rsplit_once('\n') {
            Some((_, start_of_line)) => 1 + start_of_line.chars().count(),
            None => self.column + passed.chars().count(),
        };
        self.done = range.start;

        let (shown, [cut_before, cut_after]) = line_around(text, range.start);
        let end = range.end.min(shown.end);
        let [before, inside, after] =
            [shown.start..range.start, range.start..end, end..shown.end].map(|part| escape::line(&text[part]));
        let (name, line, column) = (self.name, self.line, self.column);
        let Printer { palette: Palette { path, number, matched }, held, .. } = self.printer;
        write!(held, "{path}{name}{path:#}:{number}{line}{number:#}:{column}:")?;
        writeln!(held, "{cut_before}{before}{matched}{inside}{matched:#}{after}{cut_after}")
    }

    fn flush(&mut self) -> io::Result<()> {
        let Printer { format, is_terminal, held, .. } = self.printer;
        let out = self.lock.get_or_insert_with(|| io::stdout().lock());
        // Text that goes on to a file or a program must stay as it was.
        if *is_terminal && matches!(format, Format::Replaced(_)) {
            out.write_all(escape::lines(&String::from_utf8_lossy(held).replace("\r\n", "\n")).as_bytes())?;
        } else {
            out.write_all(held)?;
        }
        held.clear();
        out.flush()
    }
}

/// What is shown of the line around the offset `at`, and for each of its ends the sign that it is cut, if it is.
fn line_around(text: &str, at: usize) -> (Range<usize>, [&'static str; 2]) {
    let is_boundary = |&offset: &usize| text.is_char_boundary(offset);
    let from = (at.saturating_sub(MARGIN)..at).find(is_boundary).unwrap_or(at);
    let to = (at..=text.len().min(at + MARGIN)).rfind(is_boundary).unwrap_or(at);
    let start = text[from..at].rfind('\n').map(|found| from + found + 1);
    let end = text[at..to].split_once('\n').map(|(line, _)| at + line.strip_suffix('\r').unwrap_or(line).len());
    let cuts = [start.is_none() && from > 0, end.is_none() && to < text.len()];
    (start.unwrap_or(from)..end.unwrap_or(to), cuts.map(|is_cut| if is_cut { "..." } else { "" }))
}
