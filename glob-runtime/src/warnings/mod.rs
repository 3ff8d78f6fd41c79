//! What the macros warn of at build time, and `warnings()` at run time.

mod slips;

use crate::error::{LONGEST_QUOTE, quote};
use crate::options::Options;
use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// A sign that a pattern is written in another notation.
pub struct Slip {
    /// The cause and the mend.
    pub message: String,
    /// The pattern that was probably meant, where one glob can say it.
    pub meant: Option<String>,
}

impl Slip {
    /// The first in `pattern`.
    pub fn in_pattern(pattern: &str, options: Options) -> Option<Slip> {
        slips::find(pattern, options.extended)
    }

    /// The first in an `entry` of a set.
    pub fn in_entry(entry: &str, options: Options) -> Option<Slip> {
        // A second `!` begins a name, or a group.
        let pattern =
            core::iter::successors(meant_to_exclude(entry, options), |&pattern| options.excluded(pattern)).last();
        Slip::in_pattern(pattern.unwrap_or(entry), options)
    }
}

/// What an entry of a set excludes, unless its `!` looks like that of an extended glob, `!(a|b)`.
fn meant_to_exclude(entry: &str, options: Options) -> Option<&str> {
    options.excluded(entry).filter(|pattern| !(pattern.starts_with('(') && pattern.contains('|')))
}

/// The warning where [`excludes_alone`] holds.
pub const EXCLUSIONS_ALONE: &str =
    "a set of exclusions alone matches nothing: put what they exclude from first, such as `\"**\"`";

/// Whether a set has `entries`, and each is meant as an exclusion.
pub fn excludes_alone(entries: &[String], options: Options) -> bool {
    !entries.is_empty() && entries.iter().all(|entry| meant_to_exclude(entry, options).is_some())
}

pub(crate) fn of_set(entries: &[String], options: Options) -> Vec<String> {
    let of_entry = |entry: &String| Some(format!("in {}: {}", Quoted(entry), Slip::in_entry(entry, options)?.message));
    let of_all = excludes_alone(entries, options).then(|| EXCLUSIONS_ALONE.into());
    entries.iter().filter_map(of_entry).chain(of_all).collect()
}

/// Displays the start of a pattern.
struct Quoted<'p>(&'p str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(LONGEST_QUOTE) {
            Some((cut, _)) => quote(f, &[&self.0[..cut], "…"]),
            None => quote(f, &[self.0]),
        }
    }
}
