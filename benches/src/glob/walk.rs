//! Walks of a tree of empty files, beside glob, walkdir and ignore.

use harness::{Comparison, Race, Report, Result, Unit, data, workspace};
use peers::walk::Search;
use pegsmith::GlobSet;
use std::{collections::BTreeSet, fs, path::Path};

fn lay_out(root: &Path, paths: &[String]) -> Result {
    if root.exists() {
        fs::remove_dir_all(root)?;
    }
    for path in paths.iter().map(|path| root.join(path)) {
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, "")?;
    }
    Ok(())
}

/// Patterns for up to 200 of the longer names of directories, wherever they stand.
fn many_directories(paths: &[String]) -> Vec<String> {
    let is_long_and_plain = |name: &&str| name.len() > 9 && name.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let parents = paths.iter().filter_map(|path| path.rsplit('/').nth(1));
    let names: BTreeSet<_> = parents.filter(is_long_and_plain).collect();
    names.iter().take(200).map(|name| format!("**/{name}")).collect()
}

pub fn compare(report: &mut Report) -> Result {
    let (root, paths) = (workspace().join("target/walked"), data::paths()?);
    lay_out(&root, &paths)?;
    let search = |pattern: &str| Search { pattern: pattern.into(), skipped: Vec::new(), sorted: false };
    let cases = [
        ("", search("**/*.ts")),
        (", sorted", Search { sorted: true, ..search("**/*.ts") }),
        (" but `!src/**/*`", Search { skipped: vec!["src".into()], ..search("**/*.ts") }),
        (" with 200 exclusions", Search { skipped: many_directories(&paths), ..search("**/*.ts") }),
        ("", search("src/vs/editor/**/*.css")),
        ("", search("extensions/*/*.json")),
        ("", search("extensions/*/src/extension.ts")),
        ("", search("src/vs/base/common/event.ts")),
    ];
    let mut heats = Vec::new();
    for (note, search) in &cases {
        let exclusions = search.skipped.iter().map(|dir| format!("!{dir}/**/*"));
        let set = GlobSet::new([search.pattern.clone()].into_iter().chain(exclusions))?;
        let mut race = Race::new(format!("`{}`{note}", search.pattern), 1);
        race.enter("Walk", || set.walk(&root).sorted(search.sorted).flatten().count(), |count| count);
        peers::walk::enter(&mut race, search, &root)?;
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("Time for a walk", Unit::TimePerItem, heats)
        .ratio("To one thread", "Walk", &["glob", "walkdir", "ignore"])
        .ratio("To parallel", "Walk", &["ignore, parallel"]);
    report.add_comparison(&comparison);
    Ok(())
}
