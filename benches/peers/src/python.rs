//! ruff's parser.

use harness::Race;

/// Its answer is the number of statements at the top of each source, or `None` for one that it refuses.
pub fn enter<'a>(race: &mut Race<'a, Vec<Option<usize>>>, sources: &'a [String]) {
    let count = |source: &String| Some(ruff_python_parser::parse_module(source).ok()?.syntax().body.len());
    race.enter("ruff", move || sources.iter().map(count).collect(), |counts| counts);
}
