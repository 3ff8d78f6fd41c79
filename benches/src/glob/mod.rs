//! Globs and sets of them, beside the glob libraries.

pub mod building;
pub mod compile;
pub mod families;
pub mod scaling;
pub mod scripts;
pub mod sets;
pub mod single;
pub mod walk;

use peers::glob::{Count, count};
use pegsmith::Glob;

/// Enters `glob` under `name`. It is a value here, as in a program that keeps its globs in a table, so a compiled
/// one is reached by a call through a pointer.
fn enter<'a>(race: &mut Count<'a>, name: &'static str, glob: Glob, paths: &'a [String]) {
    race.enter(name, move || count(paths, |path| glob.is_match(path)), |count| count);
}
