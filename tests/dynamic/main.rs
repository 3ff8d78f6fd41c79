//! `Grammar`, which reads a grammar at run time, a module for each topic.

mod captures;
mod context;
mod depth;
mod entries;
mod functions;
mod json;
mod libraries;
mod recursion;
mod reduced;
mod refusals;
mod running;
#[cfg(feature = "serde")]
mod serde;
mod sharing;
mod text;
mod trees;
mod warnings;

use pegsmith::{Diagnostic, Grammar, GrammarBuilder, json::Value};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// A builder with a few functions: `list` gives the array of its values, and `byte` refuses a number over 255.
fn builder(source: &str) -> GrammarBuilder {
    Grammar::builder(source)
        .function("list", |values| Ok(Value::Array(values)))
        .function("null", |_| Ok(Value::Null))
        .function("yes", |_| Ok(Value::Bool(true)))
        .function("byte", |values| {
            let byte: u8 = values[0].as_str().ok_or("no text")?.parse()?;
            Ok(Value::Number(u64::from(byte).into()))
        })
}

#[track_caller]
fn built(builder: GrammarBuilder) -> Grammar {
    match builder.build() {
        Ok(grammar) => grammar,
        Err(error) => panic!("{error}"),
    }
}

#[track_caller]
fn load(source: &str) -> Grammar {
    built(builder(source))
}

/// The value as JSON, or else the kind, the span and the message of the error.
fn outcome(grammar: &Grammar, input: &str) -> String {
    match grammar.parser().parse(input) {
        Ok(value) => value.to_string(),
        Err(error) => format!("{:?} at {:?}: {}", error.kind(), error.span(), error.message()),
    }
}

#[track_caller]
fn parsed(source: &str, input: &str) -> String {
    outcome(&load(source), input)
}

/// The line, the column and the text of each.
fn places<'s>(source: &'s str, diagnostics: &[Diagnostic]) -> Vec<(usize, usize, &'s str)> {
    diagnostics.iter().map(|each| (each.line(), each.column(), &source[each.span()])).collect()
}

/// A grammar that has the function `count`, which hands on its first value, and a way to take the number of its calls.
#[track_caller]
fn counting(source: &str) -> (Grammar, impl Fn() -> usize + use<>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let grammar = built(builder(source).function("count", move |mut values| {
        // A parse that takes exponential time would never get to be judged.
        assert!(counter.fetch_add(1, Relaxed) < 100_000, "too many calls");
        Ok(values.swap_remove(0))
    }));
    (grammar, move || calls.swap(0, Relaxed))
}
