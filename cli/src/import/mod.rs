//! Turns a grammar of pest into a `grammar!` call.
//!
//! [`read`] gives pest's rules, and [`lists`], [`start`] and [`stack`] rewrite what has no counterpart. [`plan`]
//! decides how each rule is marked, [`lower`] makes its pattern, and [`document`] writes and checks the text.

mod blanks;
mod comments;
mod document;
mod entries;
mod facts;
mod layout;
mod lists;
mod lower;
mod modes;
mod names;
mod pattern;
mod plan;
mod read;
mod rules;
mod stack;
mod start;
mod syntax;
mod terminals;
#[cfg(test)]
mod tests;

use facts::Facts;
use lower::Tags;
use std::ops::Range;
use std::{panic, thread};

/// pest's checks recurse once for each part of a sequence or choice, and on through the rules that it calls.
const STACK_BYTES: usize = 256 << 20;

/// A part of a pest grammar that is wrong, or that cannot be carried over.
#[derive(Clone, Debug, PartialEq)]
pub struct Refusal {
    /// Its bytes in the source.
    pub span: Range<usize>,
    pub message: String,
}

impl Refusal {
    fn new(span: &Range<usize>, message: impl Into<String>) -> Refusal {
        Refusal { span: span.clone(), message: message.into() }
    }
}

/// The text of a Rust file with one `grammar!` call, whose struct is named after the `stem` of the pest file's name.
pub fn convert(source: &str, stem: &str) -> Result<String, Vec<Refusal>> {
    let outcome = thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || translate(source, stem)) {
            Ok(worker) => worker.join().unwrap_or_else(|payload| panic::resume_unwind(payload)),
            Err(error) => Err(vec![Refusal::new(&(0..0), format!("cannot start a thread to read this: {error}"))]),
        }
    });
    outcome.map_err(|mut refusals| {
        refusals.sort_by_key(|refusal| (refusal.span.start, refusal.span.end));
        refusals.dedup();
        refusals
    })
}

fn translate(source: &str, stem: &str) -> Result<String, Vec<Refusal>> {
    let mut grammar = read::read(source)?;
    lists::rotate(&mut grammar);
    let facts = Facts::of(&grammar);
    let entries = entries::find(&grammar, &facts);
    let uses = modes::Uses::of(&grammar, &entries);
    let mut refusals = start::settle(&mut grammar, &facts, &entries, &uses);
    refusals.extend(stack::nest(&mut grammar, &entries));
    unless_any(refusals)?;

    let plan = plan::Plan::new(&grammar, &facts, &entries, &uses)?;
    let write = |tags| rules::document(&plan, stem, tags).checked();
    // A tag is a capture here, and there are places where none may stand.
    write(Tags::AsFields).or_else(|_| write(Tags::Dropped))
}

fn unless_any(refusals: Vec<Refusal>) -> Result<(), Vec<Refusal>> {
    if refusals.is_empty() { Ok(()) } else { Err(refusals) }
}
