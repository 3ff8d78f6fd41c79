//! Settles how rules call each other: left recursion becomes loops, and each call gets its part in recovery, in the
//! depth limit and in type inference. Users can see all of that, so it follows from the grammar as written, and no
//! optimisation moves it.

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
    /// With no left recursion.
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
