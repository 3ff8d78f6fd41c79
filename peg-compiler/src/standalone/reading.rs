//! From the sources to the grammar as written, and from the compiler's diagnostics back to places in the sources.

use super::bounds::{self, LONGEST};
use super::embedder::Skimmer;
use super::header::{self, Header};
use super::report::{Diagnostic, GrammarError, Locator};
use super::spans::Spans;
use super::{Sources, lexer, refusals};
use crate::diagnostic::{Diagnostics, Place};
use crate::options::Options;
use crate::read::{Document, Documents, read_documents};
use crate::sets::Input;
use crate::syntax;

/// Why a source is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// What needs Rust is then refused.
    Running,
    Review,
}

/// Reads the `sources`, and runs the `later_stages`. Gives their result, and the warnings.
pub fn run<T>(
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
