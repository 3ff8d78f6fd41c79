//! A grammar that has no mistake, after each stage, for the tests of that stage.

mod tour;

use crate::analyse::analyse;
use crate::core::Grammar;
use crate::desugar::desugar;
use crate::diagnostic::Diagnostics;
use crate::flow::Flow;
use crate::ir::{Program, RunKind};
use crate::limits::Limits;
use crate::options::Options;
use crate::read::{Source, read};
use crate::resolve::{Resolved, resolve};
use crate::settle::{Settled, settle};
use crate::standalone::{embedder::Skimmer, header, lexer, spans::Spans};
use crate::{handle::Span, lower::lower, optimise::optimise, overlap, typing::assign_types};

fn without_errors<T>(stage: impl FnOnce(&mut Diagnostics) -> T) -> T {
    let mut diagnostics = Diagnostics::default();
    let outcome = stage(&mut diagnostics);
    assert_eq!(Vec::from_iter(diagnostics.errors.iter().map(|error| &error.message)), [""; 0]);
    outcome
}

/// `source` is the rules alone, or else attributes, `struct G;` and the rules.
pub fn resolved(source: &str) -> Resolved {
    let mut spans = Spans::new();
    let mut rules = lexer::lex(source, 0, Limits::MACRO, &mut spans).map_err(|error| error.message).unwrap();
    let embedder = Skimmer::new(&spans, &[]);
    without_errors(|diagnostics| {
        let header = header::take(&mut rules, &embedder, diagnostics).map_err(|error| error.message).unwrap();
        let source = Source { rules, attributes: header.patterns, fields: Vec::new(), name: Span::WHOLE };
        resolve(read(source, &embedder, Options::default(), diagnostics), diagnostics)
    })
}

pub fn core(source: &str) -> Grammar {
    without_errors(|diagnostics| desugar(&resolved(source), Options::default().input, diagnostics))
}

pub fn settled(source: &str) -> Settled {
    without_errors(|diagnostics| settle(analyse(core(source)), diagnostics))
}

pub fn program(source: &str) -> Program {
    let settled = settled(source);
    let typed = without_errors(|diagnostics| assign_types(&settled, Options::default(), diagnostics)).unwrap();
    let overlaps = without_errors(|diagnostics| overlap::find(&settled, diagnostics));
    lower(&settled, &typed, &overlaps, Options::default())
}

pub fn flow(source: &str) -> Flow {
    optimise(program(source), Options::default())
}

/// From a printed IR or flow, the body of the first procedure of `rule` for this kind of `run`.
pub fn body_of(printed: &str, rule: &str, run: RunKind) -> String {
    let is_wanted =
        |head: &str| head.starts_with(&format!("{rule}#")) && head.contains("explains") == run.notes_failures();
    let mut lines = printed.lines().skip_while(|line| !is_wanted(line));
    assert!(lines.next().is_some(), "`{rule}` is not in\n{printed}");
    Vec::from_iter(lines.map_while(|line| line.strip_prefix("  "))).join("\n")
}

/// The lines of `expected` after the first are indented by eight, as they stand in a test.
#[track_caller]
pub fn assert_prints(printed: &str, expected: &str) {
    assert!(printed == expected.replace("\n        ", "\n"), "it prints as\n{printed}");
}
