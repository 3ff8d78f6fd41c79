//! Works out the answer to a question.

use super::call;
use super::offsets::Offsets;
use super::protocol::{Answer, NamedFile, Problem, Question, Severity, Suggestion, Topic};
use super::tree::FlatTree;
use crate::grammar::{ACTIONS_LEFT_OUT, Source};
use crate::input::Document;
use pegsmith::json::Value;
use pegsmith::{Diagnostic, GrammarError, HasTree, Parser};
use pegsmith_compiler::diagram;
use pegsmith_compiler::standalone::File;
use std::fmt::{self, Display, Write};

const MOST_ERRORS: usize = 100;
/// Reading a larger tree would stall the page.
const MOST_NODES: usize = 3_000_000;
/// How many bytes of the captures or the trace are shown.
const MOST_TEXT: usize = 200_000;
/// A trace is kept whole in memory before any of it can be shown, so it covers no more bytes than this.
const MOST_TRACED: usize = 50_000;
const MOST_DIAGRAM_BYTES: usize = 4 << 20;
/// As on the command line.
const MAX_DEPTH: usize = 512;

pub fn answer(question: &Question, files: Vec<NamedFile>) -> Answer {
    let source = source(question, files);
    let answer = match question.topic {
        Topic::Grammar => Ok(grammar(&source, &question.grammar)),
        Topic::Diagrams => diagrams(&source),
        Topic::Call => {
            let (text, note) = call::of(&question.grammar, &source);
            Ok(Answer::Text { text, note: note.map(String::from) })
        }
        _ => parse(&source, question),
    };
    answer.unwrap_or_else(Answer::failure)
}

fn source(question: &Question, files: Vec<NamedFile>) -> Source {
    let text = if question.is_re { question.grammar.clone() } else { call::without_wrapper(&question.grammar) };
    let mut source = Source::new(Document { name: "grammar".into(), text }, question.is_re);
    source.sources.leaves_actions_out = true;
    source.sources.files = files.into_iter().map(|NamedFile { name, text }| File { name, text }).collect();
    source
}

fn grammar(source: &Source, typed: &str) -> Answer {
    let offsets = Offsets::new(typed);
    let problem = |diagnostic: &Diagnostic, severity| {
        let file = source.sources.file_of(diagnostic).and_then(|index| source.sources.files.get(index));
        Problem {
            severity,
            message: diagnostic.message().into(),
            line: diagnostic.line(),
            column: diagnostic.column(),
            span: file.is_none().then(|| offsets.span(diagnostic.span())),
            file: file.map(|file| file.name.clone()),
        }
    };
    match source.build().and_then(|_| source.review(|_| ())) {
        Ok((review, ())) => Answer::Grammar {
            problems: review.warnings.iter().map(|warning| problem(warning, Severity::Warning)).collect(),
            rules: review.rules,
            entry: review.entry,
            note: review.has_rust_actions.then_some(ACTIONS_LEFT_OUT),
        },
        Err(error) => Answer::Grammar {
            problems: error.mistakes().iter().map(|mistake| problem(mistake, Severity::Error)).collect(),
            rules: Vec::new(),
            entry: String::new(),
            note: None,
        },
    }
}

fn diagrams(source: &Source) -> Result<Answer, GrammarError> {
    let (_, text) = source.review(diagram::figures)?;
    Ok(if text.len() > MOST_DIAGRAM_BYTES {
        Answer::failure("this grammar is too large to draw")
    } else {
        Answer::Text { text, note: None }
    })
}

fn parse(source: &Source, question: &Question) -> Result<Answer, GrammarError> {
    let grammar = source.build()?;
    let Some(parser) = grammar.rule(&question.rule) else {
        return Ok(Answer::failure(format!(
            "the rule `{}` cannot be an entry; call it from a `pub` rule",
            question.rule
        )));
    };
    let parser = parser.max_depth(MAX_DEPTH);
    let input = &if question.is_crlf { question.input.replace('\n', "\r\n") } else { question.input.clone() };
    Ok(match question.topic {
        Topic::Captures => captures(&parser, input),
        Topic::Trace => trace(&parser, input),
        Topic::Completions => completions(&parser, input),
        topic => errors(&parser, input, matches!(topic, Topic::Tree)),
    })
}

fn errors<'i>(parser: &Parser<impl HasTree<'i, Input = str>>, input: &'i str, wants_tree: bool) -> Answer {
    let (tree, offsets) = (parser.tree(input), Offsets::new(input));
    let problems = tree.errors().iter().take(MOST_ERRORS).map(|error| Problem {
        severity: Severity::Error,
        message: error.message().into(),
        line: error.line(),
        column: error.column(),
        span: Some(offsets.span(error.span())),
        file: None,
    });
    Answer::Parse {
        problems: problems.collect(),
        count: tree.errors().len(),
        tree: (wants_tree && tree.root().descendants().nth(MOST_NODES).is_none())
            .then(|| FlatTree::new(tree.root(), &offsets)),
    }
}

fn captures<'i>(parser: &Parser<impl HasTree<'i, Input = str, Output = Value<'i>>>, input: &'i str) -> Answer {
    match parser.parse(input) {
        Ok(value) => {
            let (text, is_whole) = beginning(format_args!("{value:#}"));
            let note = "Only the first captures are shown; `pegsmith parse --format values` prints all.";
            Answer::Text { text, note: (!is_whole).then(|| note.into()) }
        }
        Err(error) => Answer::Text { text: String::new(), note: Some(format!("There are no captures: {error}")) },
    }
}

fn trace<'i>(parser: &Parser<impl HasTree<'i, Input = str>>, input: &'i str) -> Answer {
    let traced = &input[..boundary(input, MOST_TRACED)];
    let (text, is_whole) = beginning(parser.trace(traced));
    let note = if traced.len() < input.len() {
        Some(format!(
            "Only a beginning, as if the input ended after {} kB; `pegsmith trace` takes all.",
            MOST_TRACED / 1000
        ))
    } else {
        (!is_whole).then(|| "Only the beginning is shown; `pegsmith trace` prints all.".into())
    };
    Answer::Text { text, note }
}

fn completions<'i>(parser: &Parser<impl HasTree<'i, Input = str>>, input: &'i str) -> Answer {
    let (found, offsets) = (parser.complete(input), Offsets::new(input));
    let suggestions = found.iter().map(|suggestion| Suggestion {
        start: offsets.at(suggestion.start()),
        literal: suggestion.literal().map(String::from),
        token: suggestion.token().map(String::from),
        rules: suggestion.rules().map(String::from).collect(),
    });
    Answer::Completions { suggestions: suggestions.collect() }
}

/// The first bytes of `shown`, and whether they are all of it. The rest is never written.
fn beginning(shown: impl Display) -> (String, bool) {
    struct Bounded(String);
    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let end = boundary(text, MOST_TEXT - self.0.len());
            self.0 += &text[..end];
            if end == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }
    let mut out = Bounded(String::new());
    let is_whole = write!(out, "{shown}").is_ok();
    (out.0, is_whole)
}

/// The last place between characters that is not beyond `most`.
fn boundary(text: &str, most: usize) -> usize {
    (0..=most.min(text.len())).rfind(|&end| text.is_char_boundary(end)).unwrap_or(0)
}
