//! Four grammars, each written for rust-peg, winnow and pest. All build the values of [`model`].

mod json_peg;
mod json_pest;
pub mod model;
mod with_peg;
mod with_pest;
mod with_winnow;

use harness::Race;
use model::{Json, Request, Rows};
use std::fmt::Debug;

/// One grammar's parsers, in the order of [`NAMES`].
pub type Parsers<'i, T> = [fn(&'i str) -> Option<T>; 3];

/// The names of the libraries.
pub const NAMES: [&str; 3] = ["rust-peg", "winnow", "pest"];

/// Enters a grammar's parsers.
pub fn enter<'i, T: PartialEq + Debug + 'i>(race: &mut Race<'i, T>, parsers: Parsers<'i, T>, text: &'i str) {
    for (name, parse) in NAMES.into_iter().zip(parsers) {
        race.enter(name, move || parse(text), move |value| value.unwrap_or_else(|| panic!("{name} refused its input")));
    }
}

/// A JSON document.
pub fn json<'i>() -> Parsers<'i, Json<'i>> {
    [json_peg::parse as _, with_winnow::json as _, json_pest::parse as _]
}

/// Records of comma-separated fields, each ended by a line break.
pub fn csv<'i>() -> Parsers<'i, Rows<'i>> {
    [|text| with_peg::csv::file(text.as_bytes()).ok(), with_winnow::csv as _, with_pest::csv as _]
}

/// An access log in the combined format.
pub fn log<'i>() -> Parsers<'i, Vec<Request<'i>>> {
    [|text| with_peg::log::file(text.as_bytes()).ok(), with_winnow::log as _, with_pest::log as _]
}

/// The value of the expression on each line, in wrapping arithmetic.
pub fn arithmetic<'i>() -> Parsers<'i, Vec<i64>> {
    [|text| with_peg::arithmetic::file(text.as_bytes()).ok(), with_winnow::arithmetic as _, with_pest::arithmetic as _]
}
