//! The grammar of the Python example, and its twin by hand, beside ruff's parser.

#[path = "../../../examples/python/build/mod.rs"]
mod build;
mod by_hand;
mod fold;
#[path = "../../../examples/python/syntax.rs"]
pub mod syntax;
#[path = "../../../examples/python/tree.rs"]
mod tree;

use harness::{Comparison, Race, Report, Result, Unit, data};
use std::hint::black_box;
use tree::Block;

type Parse = fn(&str) -> Option<Block<'_>>;

const DECLARED: Parse = |source| syntax::Python.module().parse(source).ok();
const BY_HAND: Parse = |source| by_hand::Python.module().parse(source).ok();

/// A tree as text, without its spans: the twin's take in the blanks after them, and leave out a first parenthesis.
fn shape(tree: Option<Block<'_>>) -> String {
    let is_offset = |c: char| c.is_ascii_digit() || c == '.';
    format!("{tree:?}").split("span: ").map(|piece| piece.trim_start_matches(is_offset)).collect()
}

pub fn compare(report: &mut Report) -> Result {
    let files = data::python_sources()?;
    let (mut race, sources) = (Race::new(files.summary(), files.bytes()), &files.texts);
    if let Some(source) = sources.iter().find(|source| shape(DECLARED(source)) != shape(BY_HAND(source))) {
        return Err(format!("the twins differ on the file that begins:\n{source:.200}").into());
    }
    for (name, parse) in [("declared", DECLARED), ("by hand", BY_HAND)] {
        let count_statements = move |source: &String| Some(black_box(parse(source)?).len());
        race.enter(name, move || sources.iter().map(count_statements).collect(), |counts| counts);
    }
    peers::python::enter(&mut race, sources);
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, vec![report.race(race)?])
        .ratio("Declared to ruff", "declared", &["ruff"])
        .ratio("By hand to ruff", "by hand", &["ruff"]);
    report.add_comparison(&comparison);
    Ok(())
}
