//! The glob libraries, each compiled beforehand where it can be, and told that `*` does not cross a slash.

use harness::{Race, Result};
use wax::Program;

/// A race to count the paths that match.
pub type Count<'a> = Race<'a, usize>;

/// Counts the paths for which `is_match` holds.
#[inline(always)]
pub fn count(paths: &[String], mut is_match: impl FnMut(&str) -> bool) -> usize {
    paths.iter().filter(|path| is_match(path)).count()
}

fn parse(pattern: &str) -> Result<globset::Glob> {
    Ok(globset::GlobBuilder::new(pattern).literal_separator(true).empty_alternates(true).build()?)
}

/// Enters globset.
pub fn enter_globset<'a>(race: &mut Count<'a>, pattern: &str, paths: &'a [String]) -> Result {
    let matcher = parse(pattern)?.compile_matcher();
    race.enter("globset", move || count(paths, |path| matcher.is_match(path)), |count| count);
    Ok(())
}

/// Enters globset, fast-glob and, unless it refuses the pattern, wax.
pub fn enter_matchers<'a>(race: &mut Count<'a>, pattern: &'a str, paths: &'a [String]) -> Result {
    enter_globset(race, pattern, paths)?;
    race.enter("fast-glob", move || count(paths, |path| fast_glob::glob_match(pattern, path)), |count| count);
    if let Ok(glob) = wax::Glob::new(pattern) {
        race.enter("wax", move || count(paths, |path| glob.is_match(path)), |count| count);
    }
    Ok(())
}

/// Enters globset in a race to build a matcher, which is then checked on `paths`.
pub fn enter_builder<'a>(race: &mut Count<'a>, pattern: &'a str, paths: &'a [String]) {
    let build = move || parse(pattern).expect("globset takes the pattern").compile_matcher();
    race.enter("globset", build, |matcher| count(paths, |path| matcher.is_match(path)));
}

pub(crate) fn set(patterns: &[String]) -> Result<globset::GlobSet> {
    let mut builder = globset::GlobSetBuilder::new();
    for pattern in patterns {
        builder.add(parse(pattern)?);
    }
    Ok(builder.build()?)
}

/// Enters globset in a race to count the paths that some pattern matches.
pub fn enter_set_is_match<'a>(race: &mut Count<'a>, patterns: &[String], paths: &'a [String]) -> Result {
    let set = set(patterns)?;
    race.enter("globset", move || count(paths, |path| set.is_match(path)), |count| count);
    Ok(())
}

/// Enters globset, with a reused vector, in a race to add up the indexes, from 1, of all matches of all paths.
pub fn enter_set_matches<'a>(race: &mut Count<'a>, patterns: &[String], paths: &'a [String]) -> Result {
    let (set, mut found) = (set(patterns)?, Vec::new());
    let mut add_up = move |path: &String| {
        set.matches_into(path, &mut found);
        found.iter().map(|index| index + 1).sum::<usize>()
    };
    race.enter("globset", move || paths.iter().map(&mut add_up).sum(), |sum| sum);
    Ok(())
}

/// Enters globset in a race to build a set, which is then checked on `paths`.
pub fn enter_set_builder<'a>(race: &mut Count<'a>, patterns: &'a [String], paths: &'a [String]) {
    let build = move || set(patterns).expect("globset takes the patterns");
    race.enter("globset", build, |set| count(paths, |path| set.is_match(path)));
}
