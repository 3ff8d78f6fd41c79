//! Sets of mixed patterns, beside `globset::GlobSet`.

use harness::{Comparison, Race, Report, Result, Unit, data};
use peers::glob::count;
use pegsmith::GlobSet;
use std::collections::HashSet;

/// The first kinds of pattern, which globset looks up in hash tables: extensions, names and whole paths.
const PLAIN_KINDS: usize = 3;
pub const ALL_KINDS: usize = 10;

/// `count` different patterns of so many common `kinds`, spelt with the names in `paths`.
pub fn mixed(count: usize, kinds: usize, paths: &[String]) -> Vec<String> {
    let is_plain = |path: &&String| path.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"/._-".contains(&byte));
    let (mut patterns, mut seen) = (Vec::new(), HashSet::new());
    for (turn, path) in paths.iter().filter(is_plain).cycle().enumerate() {
        let Some((parent, name)) = path.rsplit_once('/') else { continue };
        let Some((stem, extension)) = name.split_once('.').filter(|(stem, _)| stem.len() > 3) else { continue };
        let (top, directory) =
            (parent.split('/').next().unwrap_or(parent), parent.rsplit('/').next().unwrap_or(parent));
        let (start, end) = (&stem[..stem.len().min(7)], &stem[stem.len().saturating_sub(7)..]);
        let pattern = match turn % kinds {
            0 => format!("**/*.{extension}"),
            1 => format!("**/{name}"),
            2 => path.clone(),
            3 => format!("{parent}/**"),
            4 => format!("**/{directory}/**"),
            5 => format!("{parent}/*.{extension}"),
            6 => format!("{top}/**/{directory}/**/*.{{{extension},snap}}"),
            7 => format!("**/*{end}.{extension}"),
            8 => format!("**/{start}*.{extension}"),
            _ => format!("**/*{end}*"),
        };
        // Once the names are used up, a number makes new ones.
        let pattern = if turn < paths.len() { pattern } else { pattern.replacen('e', &format!("e{turn}"), 1) };
        if seen.insert(pattern.clone()) {
            patterns.push(pattern);
        }
        if patterns.len() == count {
            break;
        }
    }
    patterns
}

pub fn compare(report: &mut Report) -> Result {
    let paths = data::paths()?;
    let mut heats = Vec::new();
    for (size, kinds) in [(20, ALL_KINDS), (1000, ALL_KINDS), (20, PLAIN_KINDS), (1000, PLAIN_KINDS)] {
        let patterns = mixed(size, kinds, &paths);
        let name = format!("{size} {}", if kinds == ALL_KINDS { "mixed" } else { "plain" });
        let set = GlobSet::new(&patterns)?;
        // With many patterns globset is slow enough that all the paths would take long.
        let paths = &paths[paths.len() - if size > 100 { 2000.min(paths.len()) } else { paths.len() }..];

        let mut race = Race::new(format!("`is_match`, {name}"), paths.len());
        race.enter("GlobSet", || count(paths, |path| set.is_match(path)), |count| count);
        peers::glob::enter_set_is_match(&mut race, &patterns, paths)?;
        heats.push(report.race(race)?);

        let mut race = Race::new(format!("`matches`, {name}"), paths.len());
        race.enter(
            "GlobSet",
            || paths.iter().flat_map(|path| set.matches(path)).map(|index| index + 1).sum(),
            |sum| sum,
        );
        peers::glob::enter_set_matches(&mut race, &patterns, paths)?;
        heats.push(report.race(race)?);

        let mut race = Race::new(format!("Building, {name}"), 1);
        let build = || GlobSet::new(&patterns).expect("it was built above");
        race.enter("GlobSet", build, |set| count(paths, |path| set.is_match(path)));
        peers::glob::enter_set_builder(&mut race, &patterns, paths);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("Time for a path, or a set", Unit::TimePerItem, heats);
    report.add_comparison(&comparison.ratio("To globset", "GlobSet", &["globset"]));
    Ok(())
}
