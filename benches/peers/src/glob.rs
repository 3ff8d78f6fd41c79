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

/// The names of globset's two entries. Only its sets have shortcuts for names and extensions.
pub const GLOBSET: [&str; 2] = ["globset", "globset, set"];

fn parse(pattern: &str, ignores_case: bool) -> Result<globset::Glob> {
    let mut builder = globset::GlobBuilder::new(pattern);
    Ok(builder.literal_separator(true).empty_alternates(true).case_insensitive(ignores_case).build()?)
}

pub(crate) fn set(patterns: &[String]) -> Result<globset::GlobSet> {
    set_of(patterns.iter().map(|pattern| parse(pattern, false)))
}

fn set_of(globs: impl IntoIterator<Item = Result<globset::Glob>>) -> Result<globset::GlobSet> {
    let mut builder = globset::GlobSetBuilder::new();
    for glob in globs {
        builder.add(glob?);
    }
    Ok(builder.build()?)
}

/// `pattern` as the members of a set: a list of extensions is split, so that each is looked up.
fn members(pattern: &str) -> Vec<String> {
    match pattern.strip_prefix("**/*.{").and_then(|rest| rest.strip_suffix('}')) {
        Some(extensions) => extensions.split(',').map(|extension| format!("**/*.{extension}")).collect(),
        None => vec![pattern.into()],
    }
}

/// Enters globset as a matcher and as a set. `answer` turns its count into the one to be checked.
pub fn enter_globset<'a>(
    race: &mut Count<'a>,
    pattern: &str,
    ignores_case: bool,
    paths: &'a [String],
    answer: impl Fn(usize) -> usize + Copy + 'a,
) -> Result {
    let matcher = parse(pattern, ignores_case)?.compile_matcher();
    race.enter(GLOBSET[0], move || count(paths, |path| matcher.is_match(path)), answer);
    let set = set_of(members(pattern).iter().map(|member| parse(member, ignores_case)))?;
    race.enter(GLOBSET[1], move || count(paths, |path| set.is_match(path)), answer);
    Ok(())
}

/// Enters globset, fast-glob and, unless it refuses the pattern, wax.
pub fn enter_matchers<'a>(race: &mut Count<'a>, pattern: &'a str, paths: &'a [String]) -> Result {
    enter_globset(race, pattern, false, paths, |count| count)?;
    race.enter("fast-glob", move || count(paths, |path| fast_glob::glob_match(pattern, path)), |count| count);
    if let Ok(glob) = wax::Glob::new(pattern) {
        race.enter("wax", move || count(paths, |path| glob.is_match(path)), |count| count);
    }
    Ok(())
}

/// Enters globset in a race to build a matcher and a set, which are then checked on `paths`.
pub fn enter_builders<'a>(race: &mut Count<'a>, pattern: &'a str, paths: &'a [String]) {
    let build = move || parse(pattern, false).expect("globset takes the pattern").compile_matcher();
    race.enter(GLOBSET[0], build, |matcher| count(paths, |path| matcher.is_match(path)));
    let members = [pattern.to_owned()];
    let build = move || set(&members).expect("globset takes the pattern");
    race.enter(GLOBSET[1], build, |set| count(paths, |path| set.is_match(path)));
}

/// Enters regex, searching for `expression`.
pub fn enter_regex<'a>(race: &mut Count<'a>, expression: &str, paths: &'a [String]) -> Result {
    let regex = regex::Regex::new(expression)?;
    race.enter("regex", move || count(paths, |path| regex.is_match(path)), |count| count);
    Ok(())
}

/// Enters regex, with reused locations, in a race to add up the lengths of all captures of all paths. wax runs too,
/// unless `pattern` has an extended group.
pub fn enter_captures<'a>(race: &mut Count<'a>, pattern: &'a str, expression: &str, paths: &'a [String]) -> Result {
    let regex = regex::Regex::new(&format!("(?s)^{expression}$"))?;
    let (mut locations, groups) = (regex.capture_locations(), 1..regex.captures_len());
    let mut length = move |path: &String| {
        regex.captures_read(&mut locations, path)?;
        Some(
            (1..locations.len())
                .filter_map(|group| locations.get(group))
                .map(|(start, end)| end - start)
                .sum::<usize>(),
        )
    };
    race.enter("regex", move || paths.iter().filter_map(&mut length).sum(), |sum| sum);
    if pattern.contains('(') {
        return Ok(());
    }
    let glob = wax::Glob::new(pattern)?;
    let length = move |path: &String| {
        let candidate = wax::CandidatePath::from(path.as_str());
        let matched = glob.matched(&candidate)?;
        Some(groups.clone().filter_map(|group| matched.get(group)).map(str::len).sum::<usize>())
    };
    race.enter("wax", move || paths.iter().filter_map(&length).sum(), |sum| sum);
    Ok(())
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
