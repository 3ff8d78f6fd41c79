//! Compiles a grammar from plain text, where there is no Rust compiler: for a program that loads one as it runs.
//!
//! In `reading`, `lexer`, `header` and `embedder` stand in for rustc and the macro. The later stages are those of
//! [`compile`](crate::compile), with `refusals` and `bounds` between them. The source may come from anyone.

mod bounds;
mod calls;
pub(crate) mod embedder;
mod extent;
pub(crate) mod header;
mod idling;
pub(crate) mod lexer;
mod reading;
mod refusals;
mod report;
mod review;
mod sources;
pub(crate) mod spans;
mod stack;
#[cfg(test)]
mod tests;

pub use calls::{MacroCall, macro_calls};
pub use report::{Diagnostic, GrammarError};
pub use review::{Review, review};
pub use sources::{File, Sources};

use crate::diagnostic::{Diagnostics, Place};
use crate::flow::Flow;
use crate::handle::Span;
use crate::limits::Budget;
use crate::options::Options;
use crate::resolve::{Entry, Resolved, resolve};
use crate::sets::CharSet;
use crate::settle::Settled;
use crate::syntax::{self, Scope};
use crate::{analyse, check, core, desugar, lower, optimise, overlap, settle, typing};
use reading::{Purpose, run};
use std::collections::BTreeMap;

pub struct Loaded {
    /// It has one entry.
    pub flow: Flow,
    /// The class of `#[word]`.
    pub word: Option<CharSet>,
    /// The name of the entry's rule.
    pub entry: String,
    /// Whether that is a `: ()` rule.
    pub is_unit: bool,
    /// Every name that may be asked for as an entry, sorted.
    pub rules: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// Compiles the rule `entry`, or else the first public one, and hands it to `then` on the compiler's own stack.
///
/// The grammar is as the macro would make it with `entry` as one more `pub` rule, after the others.
pub fn load<T: Send>(
    sources: &Sources,
    entry: Option<&str>,
    options: Options,
    then: impl FnOnce(Loaded) -> T + Send,
) -> Result<T, GrammarError> {
    let mut limits = sources.limits();
    if entry.is_some() {
        // A further entry may need another instance of each rule, and the grammar has been accepted already.
        (limits.size, limits.steps) = (3 * limits.size, 3 * limits.steps);
    }
    stack::with_room(sources.length(), || {
        let (loaded, warnings) =
            run(sources, Purpose::Running, Options { limits, ..options }, |grammar, options, found| {
                compile(grammar, entry, options, found)
            })?;
        Ok(then(Loaded { warnings, ..loaded }))
    })
}

/// The stages after `read`. The warnings are left in `diagnostics`.
fn compile(
    grammar: syntax::Grammar,
    entry: Option<&str>,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<Loaded> {
    let mut written = resolve(grammar, diagnostics);
    let rules = entry_rules(&written.grammar);
    let position = match entry.map(|name| rules.get(name).ok_or(name)) {
        None => 0,
        Some(Ok(&rule)) => make_entry(&mut written, rule),
        Some(Err(name)) => {
            diagnostics.report(Place::from(Span::WHOLE).says(format!("there is no rule named `{name}`")));
            return None;
        }
    };
    let grammar = desugar::desugar(&written, options.input, diagnostics);
    drop(written);
    bounds::check_size(&grammar, None, diagnostics)?;
    let mut settled = settle(grammar, options, diagnostics)?;
    if entry.is_none() {
        bounds::check_names(&settled.analysed.grammar, diagnostics)?;
    }
    let overlaps = overlap::find(&settled, diagnostics);
    // The other entries have had their say in all that users can observe, and need no code.
    let entries = &mut settled.analysed.grammar.entries;
    *entries = vec![entries.swap_remove(position)];
    // All that the later stages search for has been paid for once.
    settled.analysed.grammar.budget = Budget::default();
    let typed = typing::assign_types(&settled, options, diagnostics)?;
    let program = lower::lower(&settled, &typed, &overlaps, options);
    let grammar = &settled.analysed.grammar;
    let (rule, word) = (&grammar[grammar.entries[0].rule], grammar.word.as_deref().cloned());
    let (entry, is_unit) = (entry.unwrap_or(&rule.name).into(), rule.is_unit());
    drop((typed, settled));
    let flow = optimise::optimise(program, options);
    Some(Loaded { flow, word, entry, is_unit, rules: rules.into_keys().collect(), warnings: Vec::new() })
}

/// The stages from `analyse` to `settle`, and all else that can refuse a grammar.
fn settle(grammar: core::Grammar, options: Options, diagnostics: &mut Diagnostics) -> Option<Settled> {
    let analysed = analyse::analyse(grammar);
    bounds::check_steps(diagnostics)?;
    check::check(&analysed, options, diagnostics);
    bounds::check_steps(diagnostics)?;
    let settled = settle::settle(analysed, diagnostics);
    // Lowering asks for these again, and is then beyond refusing.
    settled.analysed.reservations();
    bounds::check_size(&settled.analysed.grammar, Some(&settled.analysed), diagnostics)?;
    idling::check(&settled.analysed, diagnostics);
    typing::check_counts(&settled.analysed, diagnostics);
    diagnostics.errors.is_empty().then_some(settled)
}

/// The rules that can be an entry, by name. The main source hides a library, and both hide a nested grammar.
fn entry_rules(grammar: &syntax::Grammar) -> BTreeMap<String, Entry> {
    let mut rules = Vec::from_iter(grammar.rules.iter().enumerate());
    let library = grammar.library.map(|library| library.scope);
    rules.sort_by_key(|(_, rule)| (rule.scope != Scope::OUTERMOST, Some(rule.scope) != library));
    let mut named = BTreeMap::new();
    for (index, rule) in rules {
        let levels = rule.levels().enumerate().filter_map(|(level, mark)| Some((mark.name.as_ref()?, Some(level))));
        for (name, level) in [(&rule.name, None)].into_iter().chain(levels) {
            named.entry(name.clone()).or_insert(Entry { rule: index, level });
        }
    }
    named.retain(|_, entry| grammar.rules[entry.rule].parameters.is_empty());
    named
}

/// The position of `rule` among the entries. It is added to them if it is not there.
fn make_entry(written: &mut Resolved, rule: Entry) -> usize {
    written.entries.iter().position(|&entry| entry == rule).unwrap_or_else(|| {
        written.entries.push(rule);
        written.entries.len() - 1
    })
}
