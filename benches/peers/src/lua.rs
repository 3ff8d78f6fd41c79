//! full_moon, reading Lua 5.4.

use full_moon::{LuaVersion, ast::Ast};
use harness::Race;

/// Its answer is the number of statements at the top of each source, or `None` for one that it refuses.
pub fn enter<'a>(race: &mut Race<'a, Vec<Option<usize>>>, sources: &'a [String]) {
    let parse = |source: &String| full_moon::parse_fallible(source, LuaVersion::lua54()).into_result().ok();
    let count = |tree: Ast| tree.nodes().stmts().count() + usize::from(tree.nodes().last_stmt().is_some());
    race.enter("full_moon", move || sources.iter().map(|source| parse(source).map(count)).collect(), |counts| counts);
}
