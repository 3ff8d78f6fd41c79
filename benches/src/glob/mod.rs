//! Globs and sets of them, beside the glob libraries.

pub mod building;
pub mod captures;
pub mod compile;
pub mod extended;
pub mod families;
pub mod scaling;
pub mod scripts;
pub mod sets;
pub mod single;
pub mod walk;

use peers::glob::{Count, count};
use pegsmith::Glob;

/// What a pattern is matched against.
#[derive(Clone, Copy)]
enum Input {
    Paths,
    /// The last segments of the paths.
    Names,
}

impl Input {
    fn of(self, paths: &[String]) -> Vec<String> {
        let name = |path: &String| path.rsplit('/').next().unwrap_or_default().to_owned();
        match self {
            Input::Paths => paths.to_vec(),
            Input::Names => paths.iter().map(name).collect(),
        }
    }

    fn case(self, glob: &Glob) -> String {
        let suffix = if let Input::Names = self { ", on names" } else { "" };
        format!("`{glob}`{suffix}")
    }
}

/// Enters `glob` under `name`. It is a value here, as in a program that keeps its globs in a table, so a compiled
/// one is reached by a call through a pointer.
fn enter<'a>(race: &mut Count<'a>, name: &'static str, glob: Glob, paths: &'a [String]) {
    race.enter(name, move || count(paths, |path| glob.is_match(path)), |count| count);
}
