//! From the grammar as written to one whose names are resolved and whose structure is sound, with its facts.

mod facts;
mod graph;
mod left_recursion;
mod names;
mod recursion;
mod shadowing;
mod slips;
mod soundness;
mod templates;

pub use facts::{Analysis, Facts, Groups};
pub use recursion::Recursion;

use crate::collections::Collected;
use crate::diagnostic::Diagnostics;
use crate::header::Header;
use crate::syntax::{ExprId, Grammar, Kind, RuleId};

pub struct Checked {
    pub grammar: Grammar,
    pub analysis: Analysis,
    pub recursion: Recursion,
    /// The rules that get a method, each with a call to it.
    pub entries: Vec<(RuleId, ExprId)>,
}

/// A mistake is reported and replaced by something harmless, so that the checks after it still run.
pub fn check(written: Grammar, header: &Header, diagnostics: &mut Diagnostics) -> Checked {
    let (mut grammar, entries) = templates::expand(names::resolve(written, diagnostics), diagnostics);
    let call = |rule: RuleId| {
        let place = grammar[rule].place;
        (rule, grammar.add(Kind::Call(rule), Vec::new(), place))
    };
    let entries: Vec<_> = entries.into_iter().map(call).collected();
    let groups = Groups::referred_to(&grammar, diagnostics);
    let mut analysis = Analysis::new(&grammar, groups, header.input);
    soundness::check(&grammar, &analysis, &entries, diagnostics);
    shadowing::warnings(&grammar, &analysis, diagnostics);
    slips::warnings(&grammar, &analysis, diagnostics);
    if left_recursion::unroll(&mut grammar, &analysis, diagnostics) {
        analysis = Analysis::new(&grammar, analysis.groups, header.input);
    }
    let recursion = Recursion::new(&grammar, &analysis, &entries);
    Checked { grammar, analysis, recursion, entries }
}
