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
mod parameters;
mod scopes;
mod shadowing;
mod visibility;

use crate::analyse::Analysed;
use crate::diagnostic::Diagnostics;
use crate::options::Options;

pub fn check(analysed: &Analysed, options: Options, diagnostics: &mut Diagnostics) {
    scopes::check(analysed, options, diagnostics);
    parameters::check(analysed, diagnostics);
    advance::check(analysed, diagnostics);
    operators::check(analysed, diagnostics);
    for check in [hidden_operators::check, visibility::check, blanks::check, shadowing::check, grouping::check] {
        diagnostics.advise(|diagnostics| check(analysed, diagnostics));
    }
    diagnostics.advise(|diagnostics| {
        let rules = analysed.grammar.rules.iter().filter(|rule| !analysed.facts(&rule.body).is_invalid);
        for rule in rules.take_while(|rule| analysed.spend(&rule.body, 1)) {
            adjacency::check(rule, analysed, diagnostics);
            loops::check(rule, analysed, diagnostics);
            captures::check(rule, analysed, diagnostics);
        }
    });
}
