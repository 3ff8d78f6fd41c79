//! A grammar that has no mistake, after each stage, for the tests of that stage.

mod embedder;
mod lexer;
mod tour;

use crate::analyse::analyse;
use crate::core::Grammar;
use crate::desugar::desugar;
use crate::diagnostic::Diagnostics;
use crate::flow::Flow;
use crate::ir::{Program, RunKind};
use crate::options::Options;
use crate::read::{Source, read};
use crate::resolve::{Resolved, resolve};
use crate::settle::{Settled, settle};
use crate::token_tree::is_word;
use crate::{embedder::Embedder, handle::Span, lower::lower, optimise::optimise, overlap, typing::assign_types};
use embedder::Plain;

fn without_errors<T>(stage: impl FnOnce(&mut Diagnostics) -> T) -> T {
    let mut diagnostics = Diagnostics::default();
    let outcome = stage(&mut diagnostics);
    assert_eq!(Vec::from_iter(diagnostics.errors.iter().map(|error| &error.message)), [""; 0]);
    outcome
}

/// `source` is the rules alone, or else attributes, `struct G;` and the rules.
pub fn resolved(source: &str) -> Resolved {
    let (trees, embedder) = (lexer::lex(source), Plain::default());
    let (attributes, rules) = match trees.iter().position(|tree| is_word(Some(tree), "struct")) {
        Some(keyword) => (&trees[..keyword], &trees[keyword + 3..]),
        None => (&[][..], &trees[..]),
    };
    let attributes = attributes.chunks(2).filter_map(|trees| embedder.attribute(trees).ok()).collect();
    let source = Source { rules: rules.to_vec(), attributes, fields: Vec::new(), name: Span::WHOLE };
    without_errors(|diagnostics| resolve(read(source, &embedder, Options::default(), diagnostics), diagnostics))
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
