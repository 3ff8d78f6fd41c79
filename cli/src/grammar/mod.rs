//! The grammar that a command is given: from its file to a parser.

mod rust;

use crate::args::Entry;
use crate::input::{self, Document};
use crate::report::{self, Message};
use crate::status::{Outcome, Stop};
use pegsmith::json::Value;
use pegsmith::{Diagnostic, Grammar, GrammarError, HasTree, Parser};
use pegsmith_compiler::standalone::{Review, Sources, review};
use pegsmith_compiler::{Options, Resolved, diagnostic::nearest};
use std::path::Path;

pub const ACTIONS_LEFT_OUT: &str = "Rust does not run here: actions are left out, and `=>` and `->?` accept";

/// A grammar as it is written.
pub struct Source {
    pub sources: Sources,
    /// The file that holds it, and the offset in that at which it begins.
    document: Document,
    start: usize,
    /// Those that it names after `file`.
    files: Vec<Document>,
}

/// The rule of a grammar that was asked for, compiled.
pub struct Runnable {
    grammar: Grammar,
    rule: String,
    max_depth: usize,
    /// Of the grammar as written, with its actions.
    warnings: Vec<Diagnostic>,
}

impl Source {
    /// All of `document`, in tokens or else in the text spelling.
    pub fn new(document: Document, is_re: bool) -> Source {
        let functions = ["tonumber".into()].into();
        let sources = Sources { main: document.text.clone(), is_re, functions, ..Sources::default() };
        Source { sources, document, start: 0, files: Vec::new() }
    }

    /// The grammars of a file. Only a Rust file has several, and the `name` of a struct picks one.
    pub fn read_all(path: &Path, name: Option<&str>) -> Outcome<Vec<Source>> {
        let document = input::read(path).map_err(|_| Stop::Reported)?;
        let file = &document.name;
        match path.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("rs") => rust::calls(path, &document, name),
            Some("pest") => Err(report::error(format_args!("{file} is for pest; `pegsmith import` converts it"))),
            _ if name.is_some() => Err(report::error(format_args!("`--name` is for a Rust file, and {file} is none"))),
            extension => Ok(vec![Source::new(document, extension == Some("peg"))]),
        }
    }

    pub fn read(path: &Path, name: Option<&str>) -> Outcome<Source> {
        let mut all = Source::read_all(path, name)?;
        if let [first, _, ..] = &all[..] {
            return Err(rust::ambiguous(&first.document, name));
        }
        all.pop().ok_or(Stop::Reported)
    }

    /// Whether it is a `grammar!` call.
    pub fn is_in_rust(&self) -> bool {
        self.sources.leaves_actions_out
    }

    pub fn build(&self) -> Result<Grammar, GrammarError> {
        pegsmith::__private::builder_of(self.sources.clone()).build()
    }

    /// Checks the grammar as the macro would, but for its Rust, and hands the rules as written to `inspect`.
    pub fn review<T: Send>(&self, inspect: impl FnOnce(&Resolved) -> T + Send) -> Result<(Review, T), GrammarError> {
        let options = Options { unicode: Some(pegsmith_compiler::unicode::property), ..Options::default() };
        review(&self.sources, options, inspect)
    }

    /// Compiles the rule of `entry`, or reports why it cannot.
    pub fn compile(&self, entry: &Entry) -> Outcome<Runnable> {
        let grammar = self.build().map_err(|error| self.report(&error))?;
        let (review, ()) = self.review(|_| ()).map_err(|error| self.report(&error))?;
        if review.has_rust_actions {
            report::note(format_args!("{}: {ACTIONS_LEFT_OUT}", self.document.name));
        }
        let rule = self.rule_named(entry.rule.as_deref(), &review)?;
        if grammar.rule(&rule).is_none() {
            return Err(report::error(format_args!("the rule `{rule}` cannot be an entry; call it from a `pub` rule")));
        }
        Ok(Runnable { grammar, rule, max_depth: entry.max_depth.into(), warnings: review.warnings })
    }

    /// The rule with this `name`, or else the grammar's own entry.
    pub fn rule_named(&self, name: Option<&str>, review: &Review) -> Outcome<String> {
        let name = name.unwrap_or(&review.entry);
        if review.rules.iter().any(|rule| rule == name) {
            return Ok(name.into());
        }
        let hint = match nearest(name, review.rules.iter().map(String::as_str)) {
            Some(near) => format!("did you mean `{near}`?"),
            None => format!("its own entry is `{}`", review.entry),
        };
        Err(report::error(format_args!(
            "{} has no rule named `{name}` that can be an entry; {hint}",
            self.document.name
        )))
    }

    pub fn report(&self, error: &GrammarError) -> Stop {
        error.mistakes().iter().for_each(|mistake| self.message(mistake).error());
        Stop::Reported
    }

    pub fn warn(&self, warnings: &[Diagnostic]) {
        warnings.iter().for_each(|warning| self.message(warning).warning());
    }

    fn message<'a>(&'a self, diagnostic: &'a Diagnostic) -> Message<'a> {
        let in_file = self.sources.file_of(diagnostic).map(|index| (&self.files[index], 0));
        let ((document, start), span) = (in_file.unwrap_or((&self.document, self.start)), diagnostic.span());
        Message::at(document, start + span.start..start + span.end, diagnostic.message())
    }
}

impl Runnable {
    pub fn load(path: &Path, entry: &Entry) -> Outcome<Runnable> {
        Source::read(path, entry.name.as_deref())?.compile(entry)
    }

    pub fn parser(&self) -> Parser<impl for<'i> HasTree<'i, Input = str, Output = Value<'i>> + use<'_>> {
        self.grammar.rule(&self.rule).expect("it has been compiled").max_depth(self.max_depth)
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
