//! Tells a tool what a grammar holds and what is wrong with it, also one that could not be run without Rust.

use super::{Diagnostic, GrammarError, Purpose, Sources, bounds, entry_rules, refusals, run, settle, stack};
use crate::diagnostic::Diagnostics;
use crate::options::Options;
use crate::resolve::{Resolved, resolve};
use crate::syntax::{self, Expr, Kind};
use crate::{desugar, overlap};

pub struct Review {
    /// The rules that can be an entry, in the order written.
    pub rules: Vec<String>,
    /// The one that is, unless another is asked for.
    pub entry: String,
    /// Whether it has actions other than the host's functions.
    pub has_rust_actions: bool,
    pub warnings: Vec<Diagnostic>,
}

/// Finds all mistakes but those in the Rust and its types, and hands the rules as written to `inspect`.
pub fn review<T: Send>(
    sources: &Sources,
    options: Options,
    inspect: impl FnOnce(&Resolved) -> T + Send,
) -> Result<(Review, T), GrammarError> {
    let stages = |mut grammar: syntax::Grammar, options: Options, diagnostics: &mut Diagnostics| {
        let is_in_rust = |expr: &Expr| match &expr.kind {
            Kind::Capture { capture, .. } => refusals::is_in_rust(capture, &sources.functions),
            _ => false,
        };
        let has_rust_actions = grammar.patterns_mut().any(|pattern| pattern.descendants().into_iter().any(is_in_rust));
        let written = resolve(grammar, diagnostics);
        let grammar = desugar::desugar(&written, options.input, diagnostics);
        bounds::check_size(&grammar, None, diagnostics)?;
        overlap::find(&settle(grammar, options, diagnostics)?, diagnostics);

        let mut rules = Vec::from_iter(entry_rules(&written.grammar));
        rules.sort_by_key(|(_, entry)| (entry.rule, entry.level));
        let rules = rules.into_iter().map(|(name, _)| name).collect();
        let entry = written.grammar.rules[written.entries.first()?.rule].name.clone();
        Some((Review { rules, entry, has_rust_actions, warnings: Vec::new() }, inspect(&written)))
    };
    let options = Options { limits: sources.limits(), ..options };
    let ((review, inspected), warnings) =
        stack::with_room(sources.length(), || run(sources, Purpose::Review, options, stages))?;
    Ok((Review { warnings, ..review }, inspected))
}
