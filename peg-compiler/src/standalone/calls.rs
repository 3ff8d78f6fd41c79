//! Finds the calls of `grammar!` in a Rust file.

use super::report::Locator;
use super::spans::Spans;
use super::{GrammarError, Sources, lexer};
use crate::diagnostic::Diagnostics;
use crate::token_tree::{Group, LiteralValue, Tree, TreeKind, is_sign, is_word};
use std::ops::Range;

pub struct MacroCall {
    /// The name of its struct.
    pub name: Option<String>,
    /// The bytes between its brackets.
    pub inside: Range<usize>,
    /// The path after each `file`, and the bytes of its literal.
    pub files: Vec<(String, Range<usize>)>,
}

/// The calls in the order written, or else the first thing in `text` that is no token of Rust.
pub fn macro_calls(text: &str) -> Result<Vec<MacroCall>, GrammarError> {
    let sources = Sources { main: text.into(), ..Sources::default() };
    let (mut spans, mut diagnostics) = (Spans::new(), Diagnostics::default());
    match lexer::lex(text, 0, sources.limits(), &mut spans) {
        Ok(trees) => Ok(calls_in(&trees, &spans)),
        Err(error) => {
            diagnostics.report(error);
            Err(Locator { sources: &sources, spans: &spans, diagnostics: &diagnostics }.error())
        }
    }
}

fn calls_in(trees: &[Tree], spans: &Spans) -> Vec<MacroCall> {
    let mut calls = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let TreeKind::Group(group) = &tree.kind else { continue };
        match &trees[..index] {
            [.., name, bang] if is_word(Some(name), "grammar") && is_sign(Some(bang), '!') => {
                calls.push(call(group, spans));
            }
            _ => calls.extend(calls_in(&group.trees, spans)),
        }
    }
    calls
}

fn call(group: &Group, spans: &Spans) -> MacroCall {
    let trees = &group.trees;
    let name = trees.windows(2).find(|pair| is_word(pair.first(), "struct")).and_then(|pair| pair[1].word());
    // In `a <- file "x"`, it is a rule.
    let begins_item = |before: &Tree| {
        is_sign(Some(before), ';') || before.literal().is_some() || matches!(before.kind, TreeKind::Group(_))
    };
    let file = |three: &[Tree]| match &three[2].literal()?.value {
        LiteralValue::String(path) if begins_item(&three[0]) && is_word(three.get(1), "file") => {
            Some((path.clone(), spans.location(three[2].span).bytes.clone()))
        }
        _ => None,
    };
    MacroCall {
        name: name.map(String::from),
        inside: spans.location(group.opening).bytes.end..spans.location(group.closing).bytes.start,
        files: trees.windows(3).filter_map(file).collect(),
    }
}
