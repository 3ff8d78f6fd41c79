//! Refuses all that needs a Rust compiler, and each function that the host has not registered.

use super::embedder::Skimmer;
use super::sources::Sources;
use crate::code::{Function, FunctionForm, RustPattern, RustPatternForm};
use crate::diagnostic::{Diagnostic, Diagnostics, Suggester};
use crate::notation::{Capture, Terminal};
use crate::syntax::{Count, Expr, Grammar, Kind};
use std::collections::BTreeSet;

const AT_RUN_TIME: &str = "needs Rust, and this grammar is loaded at run time";

pub fn check(grammar: &mut Grammar, sources: &Sources, skimmer: &Skimmer, diagnostics: &mut Diagnostics) {
    let checker = Checker { functions: &sources.functions, skimmer, suggester: diagnostics.suggester() };
    for rule in &mut grammar.rules {
        if rule.declared.rust_parameters.take().is_some() {
            diagnostics.report(
                rule.place
                    .says(format!("a rule with arguments {AT_RUN_TIME}; write a rule for each case, or a template")),
            );
        }
    }
    let mut pending = Vec::from_iter(grammar.patterns_mut());
    pending.reverse();
    while let Some(expr) = pending.pop() {
        if let Kind::Capture { capture, .. } = &mut expr.kind
            && sources.leaves_actions_out
            && is_in_rust(capture, &sources.functions)
        {
            // Like an action, a group yields a value and hides the named groups in it.
            *capture = Capture::Group;
        } else if let Some(refusal) = checker.refusal(expr) {
            diagnostics.report(refusal);
        }
        pending.extend(expr.kind.children_mut().iter_mut().rev());
    }
}

/// Whether `capture` has an action, other than one of the host's `functions`.
pub fn is_in_rust(capture: &Capture, functions: &BTreeSet<String>) -> bool {
    let is_known = |function: &Function| {
        matches!(function.form, FunctionForm::Path)
            && functions.contains(&function.code.text)
            && !function.code.mentions_self()
    };
    matches!(capture, Capture::Block(_) | Capture::Query(_))
        || capture.function().is_some_and(|function| !is_known(function))
}

struct Checker<'a> {
    functions: &'a BTreeSet<String>,
    skimmer: &'a Skimmer<'a>,
    suggester: Suggester,
}

impl Checker<'_> {
    /// What is refused becomes harmless, so that it raises no second error.
    fn refusal(&self, expr: &mut Expr) -> Option<Diagnostic> {
        let message = match &mut expr.kind {
            Kind::Terminal(Terminal::Rust(value)) => unknown_class(value),
            Kind::Condition(_) => {
                format!("`%if` {AT_RUN_TIME}; test the text with `=>` and a function that the host has registered")
            }
            // Their rule has been refused.
            Kind::Name { rust_arguments, .. } => {
                *rust_arguments = None;
                return None;
            }
            Kind::Borrowed(_) => format!("a borrowed rule {AT_RUN_TIME}; define the rule with `<-`"),
            Kind::Counted { count: count @ Count::Computed(_), .. } => {
                *count = Count::Literal { min: 1, max: None };
                format!("this count {AT_RUN_TIME}; write a number or a range of numbers, as in `p^(2..=4)`")
            }
            Kind::Capture { capture: Capture::Block(_), .. } => {
                format!("a block {AT_RUN_TIME}; name a function that the host has registered, or give a string")
            }
            Kind::Capture { capture: Capture::Query(_), .. } => {
                format!("a query {AT_RUN_TIME}; name a function that the host has registered")
            }
            Kind::Capture { capture, .. } if is_in_rust(capture, self.functions) => {
                return Some(self.function(capture.function()?));
            }
            _ => return None,
        };
        if expr.kind.children().is_empty() {
            expr.kind = Kind::Invalid;
        }
        Some(expr.place.says(message))
    }

    fn function(&self, function: &Function) -> Diagnostic {
        let name = &function.code.text;
        let message = match function.form {
            FunctionForm::Path => {
                let hint = self.suggester.suggest(
                    name,
                    self.functions.iter().map(String::as_str),
                    "the host has to register it",
                );
                format!("there is no function named `{name}`{hint}")
            }
            FunctionForm::Method => format!("`self` {AT_RUN_TIME}; name a function that the host has registered"),
            _ => format!("a closure {AT_RUN_TIME}; name a function that the host has registered"),
        };
        self.skimmer.place_of(&function.code).says(message)
    }
}

fn unknown_class(value: &RustPattern) -> String {
    match value.form {
        RustPatternForm::NearClass(near) => format!("there is no class `%{}`; did you mean `%{near}`?", value.code),
        _ if value.code.text == "keyword" => "`%keyword` needs a `#[word]` on the struct".into(),
        _ => format!("a value after `%` {AT_RUN_TIME}; write a class or a literal, or call a rule without the `%`"),
    }
}
