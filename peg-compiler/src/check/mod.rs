//! The stage after `analyse`: errors and warnings about what a grammar matches, with a file for each family. It changes
//! nothing. Mistakes in the types and numbers of values are found by `typing`.

mod adjacency;
mod advance;
mod blanks;
mod captures;
mod grouping;
mod hidden_operators;
mod loops;
mod operators;
mod scopes;
mod shadowing;
mod visibility;

use crate::analyse::Analysed;
use crate::diagnostic::Diagnostics;
use crate::options::Options;

pub fn check(analysed: &Analysed, options: Options, diagnostics: &mut Diagnostics) {
    scopes::check(analysed, options, diagnostics);
    advance::check(analysed, diagnostics);
    operators::check(analysed, diagnostics);
    hidden_operators::check(analysed, diagnostics);
    visibility::check(analysed, diagnostics);
    blanks::check(analysed, diagnostics);
    shadowing::check(analysed, diagnostics);
    grouping::check(analysed, diagnostics);
    for rule in analysed.grammar.rules.iter().filter(|rule| !analysed.facts(&rule.body).is_invalid) {
        adjacency::check(rule, analysed, diagnostics);
        loops::check(rule, analysed, diagnostics);
        captures::check(rule, analysed, diagnostics);
    }
}
