//! The grammar of the Python example beside ruff's parser.

#[path = "../../examples/python/build/mod.rs"]
mod build;
#[path = "../../examples/python/syntax.rs"]
pub mod syntax;
#[path = "../../examples/python/tree.rs"]
mod tree;

use harness::{Comparison, Race, Report, Result, Unit, data};
use std::hint::black_box;

fn count_statements(source: &str) -> Option<usize> {
    Some(black_box(syntax::Python.module().parse(source).ok()?).len())
}

pub fn compare(report: &mut Report) -> Result {
    let files = data::python_sources()?;
    let (mut race, sources) = (Race::new(files.summary(), files.bytes()), &files.texts);
    race.enter("pegsmith", || sources.iter().map(|source| count_statements(source)).collect(), |counts| counts);
    peers::python::enter(&mut race, sources);
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, vec![report.race(race)?]);
    report.add_comparison(&comparison.ratio("To ruff", "pegsmith", &["ruff"]));
    Ok(())
}
