//! The stage after `check`, which settles how rules call each other. Left recursion becomes loops, calls of
//! `#[recover]` rules get their FOLLOW sets, and each call is classed for the depth limit and for type inference.
//!
//! Users can observe all of these, so they are decided from the grammar as written, before any optimisation.

mod calls;
mod follow;
mod left_recursion;
mod recovery;
#[cfg(test)]
mod tests;

pub use calls::{CallKind, Calls, TypeSharing};
pub use left_recursion::left_calls;

use crate::analyse::{Analysed, analyse};
use crate::diagnostic::Diagnostics;

pub struct Settled {
    /// The grammar with its left recursion unrolled, analysed again.
    pub analysed: Analysed,
    pub calls: Calls,
}

pub fn settle(mut analysed: Analysed, diagnostics: &mut Diagnostics) -> Settled {
    let mut builder = analysed.grammar.builder.clone();
    let bodies = left_recursion::unroll(&analysed, &mut builder, diagnostics);
    if !bodies.is_empty() {
        let mut grammar = analysed.grammar;
        grammar.builder = builder;
        for (rule, body) in bodies {
            grammar.rules[rule.0].body = body;
        }
        analysed = analyse(grammar);
    }
    if analysed.grammar.recovers() {
        analysed = analyse(recovery::surround_calls(analysed));
    }
    Settled { calls: Calls::new(&analysed), analysed }
}
