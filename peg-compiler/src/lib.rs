//! The compiler behind `pegsmith::grammar!`: from a grammar as it is written to optimised control flow.
//!
//! It neither parses nor writes Rust. The program that embeds it reads the Rust inside a grammar, as an [`Embedder`],
//! and carries out the [`Flow`]. Use it through the `pegsmith` crate: nothing here is a stable interface.
#![allow(
    missing_docs,
    reason = "only pegsmith's own crates use it, so an item has a comment only where one adds something"
)]

// The stages.
mod analyse;
mod check;
mod desugar;
mod layout;
mod lower;
mod optimise;
mod overlap;
mod read;
mod resolve;
mod settle;
mod typing;

// What goes in, the forms between the stages, and what comes out.
pub mod core;
pub mod embedder;
pub mod flow;
pub mod ir;
pub mod machine;
mod syntax;
pub mod token_tree;

// What several of them share.
pub mod arithmetic;
pub mod code;
pub mod diagnostic;
mod first;
mod graph;
pub mod handle;
mod limits;
pub mod notation;
pub mod number;
mod numbered;
mod options;
pub mod outline;
pub mod parameters;
mod print;
pub mod sets;
mod size;
#[cfg(test)]
mod testing;
pub mod ty;

#[cfg(feature = "diagrams")]
pub mod diagram;
#[cfg(any(test, feature = "standalone"))]
pub mod standalone;
#[cfg(feature = "unicode")]
pub mod unicode;

pub use analyse::GroupSet;
pub use limits::{Budget, Limits};
pub use options::Options;
pub use read::{RULE_OPTIONS, Source};
pub use resolve::Resolved;
pub use settle::CallKind;

use diagnostic::{Diagnostics, Place};
use embedder::Embedder;
use flow::Flow;

pub struct Compiled {
    /// The rules as they were written.
    pub written: Resolved,
    pub grammar: core::Grammar,
    /// `None` if there are errors.
    pub flow: Option<Flow>,
}

/// A mistake is reported and replaced by something harmless, so that the stages up to `typing` find the others too.
pub fn compile(source: Source, embedder: &dyn Embedder, options: Options, diagnostics: &mut Diagnostics) -> Compiled {
    let name = source.name;
    let written = resolve::resolve(read::read(source, embedder, options, diagnostics), diagnostics);
    let analysed = analyse::analyse(desugar::desugar(&written, options.input, diagnostics));
    check::check(&analysed, options, diagnostics);
    let settled = settle::settle(analysed, diagnostics);
    let flow = typing::assign_types(&settled, options, diagnostics).map(|typed| {
        let overlaps = overlap::find(&settled, diagnostics);
        optimise::optimise(lower::lower(&settled, &typed, &overlaps, options), options)
    });
    let is_too_large = flow.iter().flat_map(|flow| &flow.tree).any(|(tree, _)| tree.schema.is_too_large());
    if is_too_large {
        diagnostics.report(Place::from(name).says(outline::TOO_MANY_NAMES));
    }
    let flow = flow.filter(|_| !is_too_large);
    Compiled { written, grammar: settled.analysed.grammar, flow }
}
