//! `tree` and `complete`.
//!
//! The reference interpreter predicts the tree of sound input. The manual leaves open how broken input is repaired, so
//! there the promises are checked, and that the two builds of a grammar agree.

use super::Findings;
use crate::compiled::{Compiled, Outline, Suggested};
use crate::coverage::Event;
use crate::gaps::{Gap, Predicted};
use crate::random::{Capture, Grammar, Mark, Pattern};
use crate::reference::{Analysis, Extent, Interpreter};
use pegsmith::ErrorKind;

/// A recovery can make a grammar left-recursive.
const MAX_DEPTH: usize = 4096;

pub struct Trees {
    /// `None` if the input has an error.
    predicted: Option<String>,
    /// What the build that was checked first has given.
    first: Option<(Outline, Vec<Suggested>)>,
}

impl Trees {
    pub fn new(predicted: Option<String>) -> Trees {
        Trees { predicted, first: None }
    }

    pub fn check(
        &mut self,
        parser: &dyn Compiled,
        analysis: &Analysis,
        input: &str,
        findings: &mut Findings,
    ) -> Result<(), String> {
        parser.state().take_calls();
        let (verdict, calls_of_validate) = (parser.validate(input, MAX_DEPTH), parser.state().take_calls());
        let (tree, calls) = (parser.tree(input, MAX_DEPTH)?, parser.state().take_calls());
        let in_order = tree.errors.iter().filter(|error| error.kind() != ErrorKind::TooDeep);
        let wanted = match &self.predicted {
            _ if tree.errors.first() != verdict.as_ref().err() => Some(format!("begin with {verdict:?}")),
            _ if !in_order.is_sorted_by(|a, b| a.offset() < b.offset()) => Some("have its errors in order".into()),
            _ if tree.written.contains("ERROR") != verdict.is_err() => {
                Some("have an `Error` node exactly if it has errors".into())
            }
            Some(predicted) if *predicted != tree.written => Some(format!("be\n    {predicted}")),
            Some(_) if calls != calls_of_validate => {
                Some(format!("make the calls {calls_of_validate:?}, not {calls:?}"))
            }
            _ => None,
        };
        if let Some(wanted) = wanted {
            return Err(format!("the tree is\n    {tree:?}, but should {wanted}"));
        }
        let suggestions = parser.complete(input, MAX_DEPTH);
        if verdict.as_ref().err().is_none_or(|error| error.kind() == ErrorKind::Mismatch && error.is_incomplete()) {
            check_suggestions(parser, analysis, input, &suggestions, findings)?;
        }
        findings.coverage.note(Event::TreeWithField, verdict.is_ok() && tree.written.contains(':'));
        findings
            .coverage
            .note(Event::TreeWithEmptyNode, verdict.is_ok() && !input.is_empty() && tree.written.contains(" 0)"));
        findings.coverage.note(Event::TreeWithSeveralErrors, tree.errors.len() > 1);
        let own = (tree, suggestions);
        match self.first.get_or_insert_with(|| own.clone()) {
            first if *first != own => {
                Err(format!("the builds differ in their trees or suggestions:\n    {first:?}\n    {own:?}"))
            }
            _ => Ok(()),
        }
    }
}

/// `input` has no mistake so far.
fn check_suggestions(
    parser: &dyn Compiled,
    analysis: &Analysis,
    input: &str,
    suggestions: &[Suggested],
    findings: &mut Findings,
) -> Result<(), String> {
    let grammar = analysis.grammar;
    let patterns = Vec::from_iter(grammar.rules.iter().flat_map(|rule| rule.body.descendants()));
    // The manual lets suggestions be guesses where only Rust can tell.
    if patterns.iter().copied().chain(grammar.blanks.iter().flat_map(Pattern::descendants)).any(needs_rust) {
        return Ok(());
    }
    for Suggested { start, literal, .. } in suggestions {
        let Some(literal) = literal.as_ref().filter(|literal| !grammar.on_bytes || !literal.contains('\\')) else {
            continue;
        };
        let typed = typed_in(grammar, input, *start, literal);
        // A label and a function blame the start of their text. A `!<` that fails at the very end is not incomplete.
        let length = if grammar.on_bytes { typed.chars().count() } else { typed.len() };
        let is_past = |error: &pegsmith::Error| {
            error.is_incomplete() || error.offset() == length || error.kind() != ErrorKind::Mismatch
        };
        if let Some(error) = parser.validate(&typed, MAX_DEPTH).err().filter(|error| !is_past(error)) {
            if !is_look_optimised_away(analysis, &typed) {
                return Err(format!("{literal:?} is suggested at {start}, but {typed:?} gives {error}"));
            }
            findings.gaps.insert(Gap::LookOptimisedAway);
        }
        findings.coverage.note(Event::SuggestionTypedIn, true);
    }
    // The other way round: a literal that makes the input whole must have been suggested.
    for pattern in &patterns {
        let Pattern::Literal { text, .. } = pattern else { continue };
        let is_word = |unit| grammar.is_word(unit);
        if text.is_empty()
            || !text.is_ascii()
            || text.contains('\0')
            || (input.ends_with(is_word) && text.starts_with(is_word))
        {
            continue;
        }
        // The leaf might be another literal's, which is suggested only if its own spelling would be read as it.
        let is_rival = |other: &&Pattern| matches!(other, Pattern::Literal { text: own, any_case: true } if own != text && own.eq_ignore_ascii_case(text));
        let typed = format!("{input}{text}");
        let is_suggested = |each: &Suggested| each.literal.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(text));
        if parser.is_match(&typed) && !suggestions.iter().any(is_suggested) && !patterns.iter().any(is_rival) {
            let tree = parser.tree(&typed, MAX_DEPTH)?.written;
            if tree.trim_end_matches(')').ends_with(&format!("L{}", text.len())) {
                return Err(format!("{text:?} should be among {suggestions:?}, for the tree {tree}"));
            }
        }
    }
    Ok(())
}

/// Whether the error on `text` is incomplete only by a predicate that the optimiser may settle without a look.
fn is_look_optimised_away(analysis: &Analysis, text: &str) -> bool {
    let error = Interpreter::new(analysis, text).run(Extent::Whole).ok().and_then(Result::err);
    error.is_some_and(|error| matches!(error.is_incomplete, Predicted::UnlessOptimised(..)))
}

fn needs_rust(pattern: &Pattern) -> bool {
    matches!(
        pattern,
        Pattern::Marked(Mark::Foreign, _)
            | Pattern::Counted(..)
            | Pattern::Capture(Capture::MatchTime(_), _)
            | Pattern::Condition(_)
            | Pattern::Within(_)
    )
}

fn typed_in(grammar: &Grammar, input: &str, start: usize, literal: &str) -> String {
    if grammar.on_bytes {
        input.chars().take(start).chain(literal.bytes().map(char::from)).collect()
    } else {
        format!("{}{literal}", &input[..start])
    }
}
