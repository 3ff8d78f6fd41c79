//! Compiles a grammar from plain text, where there is no Rust compiler: for a program that loads one as it runs.
//!
//! `lexer`, `header` and `embedder` stand in for rustc and the macro. The stages are those of
//! [`compile`](crate::compile), with `refusals` and `bounds` between them. The source may come from anyone.

mod bounds;
mod calls;
pub(crate) mod embedder;
mod extent;
pub(crate) mod header;
mod idling;
pub(crate) mod lexer;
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
use crate::read::{Document, Documents, read_documents};
use crate::resolve::{Entry, Resolved, resolve};
use crate::sets::{CharSet, Input};
use crate::settle::Settled;
use crate::syntax::{self, Scope};
use crate::{analyse, check, core, desugar, lower, optimise, overlap, settle, typing};
use bounds::LONGEST;
use embedder::Skimmer;
use header::Header;
use report::Locator;
use spans::Spans;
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

/// Why a source is read.
#[derive(Clone, Copy, PartialEq)]
enum Purpose {
    /// What needs Rust is then refused.
    Running,
    Review,
}

/// Reads the `sources`, and runs the `later_stages`. Gives their result, and the warnings.
fn run<T>(
    sources: &Sources,
    purpose: Purpose,
    options: Options,
    later_stages: impl FnOnce(syntax::Grammar, Options, &mut Diagnostics) -> Option<T>,
) -> Result<(T, Vec<Diagnostic>), GrammarError> {
    let options = Options { input: Input::Text, marks_captures: true, ..options };
    let (mut spans, mut diagnostics) = (Spans::new(), Diagnostics::within(options.limits));
    let outcome = lex(sources, &mut spans, &mut diagnostics).and_then(|documents| {
        let (grammar, header) = read(documents, sources, purpose, &spans, options, &mut diagnostics)?;
        let options =
            Options { input: header.input(), optimise: options.optimise && !header.is_unoptimised, ..options };
        Some((later_stages(grammar, options, &mut diagnostics)?, header.lints))
    });
    let locator = Locator { sources, spans: &spans, diagnostics: &diagnostics };
    let (result, lints) = outcome.ok_or_else(|| locator.error())?;
    let warnings = diagnostics.warnings.iter().filter(|warning| !warning.is_allowed(&lints));
    Ok((result, locator.in_order(warnings.map(|warning| &warning.diagnostic))))
}

/// A document for the main source and each library, unless one has a mistake.
fn lex(sources: &Sources, spans: &mut Spans, diagnostics: &mut Diagnostics) -> Option<Vec<Document>> {
    let mut room = LONGEST;
    for (source, text) in sources.texts().enumerate() {
        if text.len() > room {
            let end = (0..=room).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0);
            let message = "a grammar may be 1 MiB long, its libraries included, and this one goes on beyond that";
            diagnostics.report(Place::from(spans.add(source, end..end)).says(message));
            return None;
        }
        room -= text.len();
    }
    let mut documents = Vec::new();
    for (source, text) in sources.texts().enumerate().take(1 + sources.libraries.len()) {
        if sources.is_re {
            let (text, span) = lexer::text(text, source, spans);
            documents.push(Document::Text { text, span });
        } else {
            match lexer::lex(text, source, diagnostics.limits, spans) {
                Ok(trees) => documents.push(Document::Tokens { trees, home: spans.add(source, 0..0) }),
                Err(error) => diagnostics.report(error),
            }
        }
    }
    diagnostics.errors.is_empty().then_some(documents)
}

fn read(
    mut documents: Vec<Document>,
    sources: &Sources,
    purpose: Purpose,
    spans: &Spans,
    options: Options,
    diagnostics: &mut Diagnostics,
) -> Option<(syntax::Grammar, Header)> {
    let (skimmer, mut headers) = (Skimmer::new(spans, &sources.files), Vec::new());
    for document in &mut documents {
        headers.push(match document {
            Document::Tokens { trees, .. } => {
                header::take(trees, &skimmer, diagnostics).map_err(|error| diagnostics.report(error)).ok()?
            }
            Document::Text { .. } => Header::default(),
        });
    }
    let (main, mut header) = (documents.remove(0), headers.remove(0));
    for name in headers.iter().filter_map(|header| header.name) {
        diagnostics.report(Place::from(name).says("a library holds only rules; the struct is the grammar's own"));
    }
    if purpose == Purpose::Running {
        for place in headers.iter_mut().chain([&mut header]).filter_map(|header| header.bytes.take()) {
            diagnostics.report(place.says("a grammar that is loaded at run time reads `str`, and not bytes"));
        }
    }
    let options = Options { input: header.input(), ..options };
    let documents = Documents { main, libraries: documents, name: header.name, attributes: &header.patterns };
    let mut grammar = read_documents(documents, &skimmer, options, diagnostics);
    // These are for the methods of the rules, and each instance of a rule would have a copy.
    grammar.rules.iter_mut().for_each(|rule| rule.declared.attributes.clear());
    if purpose == Purpose::Running {
        refusals::check(&mut grammar, sources, &skimmer, diagnostics);
    }
    bounds::check_steps(diagnostics)?;
    // The rules that were not read would be missed everywhere.
    (!diagnostics.is_full()).then_some((grammar, header))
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
