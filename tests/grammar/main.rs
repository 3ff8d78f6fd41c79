//! `grammar!` as its manual describes it, a module for each topic.

mod blanks;
mod composing;
mod conversions;
mod counts;
mod errors;
mod fallible;
mod groups;
mod limits;
mod mending;
mod messages;
mod names;
mod notation;
mod operators;
mod overlap;
mod partial;
mod recovery;
mod recovery_caches;
mod recovery_patterns;
mod recursion;
mod reduced;
mod running;
mod rust;
mod searching;
mod shortcuts;
mod state;
#[cfg(feature = "std")]
mod streams;
mod values;
mod word_lists;

use pegsmith::{Parser, Yields};

/// Which of `inputs` the rule matches whole.
fn accepted<'i>(parser: Parser<impl Yields<'i, Input = str>>, inputs: &[&'i str]) -> Vec<&'i str> {
    let verdict = |input: &&'i str| {
        let is_valid = parser.validate(input).is_ok();
        assert_eq!(parser.parse(input).is_ok(), is_valid, "on {input:?}");
        is_valid
    };
    inputs.iter().copied().filter(verdict).collect()
}
