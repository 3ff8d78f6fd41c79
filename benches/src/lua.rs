//! The grammar of the Lua example beside full_moon.

#[path = "../../examples/lua/literal.rs"]
mod literal;
#[path = "../../examples/lua/syntax.rs"]
pub mod syntax;
#[path = "../../examples/lua/tree.rs"]
mod tree;

use harness::{Comparison, Race, Report, Result, Unit, data};
use std::hint::black_box;

/// The statements at the top of a source, less the semicolons, which full_moon does not count.
fn count_statements(source: &str) -> Option<usize> {
    let block = black_box(syntax::Lua.chunk().parse(source.as_bytes()).ok()?);
    Some(block.iter().filter(|statement| !matches!(statement, tree::Statement::Empty)).count())
}

pub fn compare(report: &mut Report) -> Result {
    let files = data::lua_sources()?;
    let (mut race, sources) = (Race::new(files.summary(), files.bytes()), &files.texts);
    race.enter("pegsmith", || sources.iter().map(|source| count_statements(source)).collect(), |counts| counts);
    peers::lua::enter(&mut race, sources);
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, vec![report.race(race)?]);
    report.add_comparison(&comparison.ratio("To full_moon", "pegsmith", &["full_moon"]));
    Ok(())
}
