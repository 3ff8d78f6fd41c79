//! `pegsmith test`

mod corpus;
mod layout;
mod rewrite;

use crate::args::Test;
use crate::escape;
use crate::grammar::Runnable;
use crate::input::{self, Document};
use crate::report::{self, Message};
use crate::status::{Outcome, Status, Stop};
use corpus::{Case, Expectation};
use ignore::WalkBuilder;
use layout::laid_out;
use similar::TextDiff;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

/// After this, the difference of two huge trees is shown coarsely.
const PATIENCE_FOR_DIFF: Duration = Duration::from_secs(1);

pub fn run(args: &Test) -> Outcome {
    let grammar = Runnable::load(&args.grammar, &args.entry)?;
    let mut runner = Runner { grammar, updates: args.update, tally: Tally::default() };
    let mut status = Status::Fine;
    for root in &args.cases {
        for entry in WalkBuilder::new(root).standard_filters(false).hidden(true).sort_by_file_path(Ord::cmp).build() {
            let outcome = entry.map_err(report::error).and_then(|entry| match entry.path() {
                _ if entry.is_stdin() => runner.file(Path::new("-")),
                path if path.is_dir() => Ok(()),
                path => runner.file(path),
            });
            match outcome {
                Ok(()) => {}
                Err(Stop::Reported) => status = Status::Wrong,
                Err(stop) => return Err(stop),
            }
        }
    }
    let Tally { passed, failed, updated, skipped } = runner.tally;
    if status == Status::Fine && passed + failed + updated + skipped == 0 {
        return Err(report::error("there are no files of cases there"));
    }
    let others = [(updated, "updated"), (skipped, "skipped")].into_iter().filter(|&(count, _)| count > 0);
    let others = String::from_iter(others.map(|(count, what)| format!(", {count} {what}")));
    writeln!(io::stdout(), "{passed} passed, {failed} failed{others}")?;
    Ok(status.max(if failed > 0 { Status::Failed } else { Status::Fine }))
}

struct Runner {
    grammar: Runnable,
    updates: bool,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    passed: usize,
    failed: usize,
    updated: usize,
    skipped: usize,
}

/// New text for some bytes of a file.
struct Edit(Range<usize>, String);

impl Runner {
    fn file(&mut self, path: &Path) -> Outcome<()> {
        let mut bytes = Vec::new();
        input::open(path)
            .and_then(|mut file| file.read_to_end(&mut bytes))
            .map_err(|error| input::cannot_read(path, &error))?;
        let document = input::document(path, Ok(&bytes[..])).map_err(|_| Stop::Reported)?;
        let cases = corpus::cases(&document.text).map_err(|(span, words)| {
            Message::at(&document, span, words).error();
            Stop::Reported
        })?;
        let mut edits = Vec::new();
        for case in &cases {
            edits.extend(self.case(case, &document)?);
        }
        if !edits.is_empty() {
            rewrite::rewrite(path, &bytes, &document.text, &edits)
                .map_err(|error| report::error(format_args!("cannot update {}: {error}", document.name)))?;
            self.tally.updated += edits.len();
        }
        Ok(())
    }

    fn case(&mut self, case: &Case, document: &Document) -> io::Result<Option<Edit>> {
        if case.expectation == Expectation::Skipped {
            self.tally.skipped += 1;
            return Ok(None);
        }
        let tree = self.grammar.parser().tree(&case.input);
        let (expected, actual) = (laid_out(&document.text[case.tree.clone()]), laid_out(&tree.to_string()));
        let wants_error = case.expectation == Expectation::AnError;
        if if wants_error { !tree.errors().is_empty() } else { expected == actual } {
            self.tally.passed += 1;
            return Ok(None);
        }
        let (mut out, is_updated) = (io::stdout().lock(), self.updates && !wants_error);
        let verdict = if is_updated { "updating" } else { "failed" };
        writeln!(out, "{}:{}:1: {verdict}: {}", document.name, case.line, escape::line(case.title))?;
        for error in tree.errors() {
            let (line, column) = (case.input_line + error.line() - 1, error.column());
            writeln!(out, "{}:{line}:{column}: {}", document.name, error.message())?;
        }
        if is_updated {
            return Ok(Some(case.edit(&actual)));
        } else if wants_error {
            writeln!(out, "It is marked `:error`, but has none.\n")?;
        } else {
            let diff = TextDiff::configure().timeout(PATIENCE_FOR_DIFF).diff_lines(&expected, &actual);
            let shown = diff.unified_diff().missing_newline_hint(false).header("expected", "parsed").to_string();
            writeln!(out, "{}", escape::lines(&shown))?;
        }
        self.tally.failed += 1;
        Ok(None)
    }
}
