//! The walkers. glob takes a pattern itself. walkdir and ignore are filtered by globset, and told where to start, how
//! deep to go and what to skip, which pegsmith works out from the patterns.

use crate::glob::{Count, set};
use harness::Result;
use ignore::{WalkBuilder, WalkState};
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What to look for below a root.
pub struct Search {
    /// What the paths must match.
    pub pattern: String,
    /// Patterns for the directories to leave out.
    pub skipped: Vec<String>,
    /// Whether to go depth first, through names in order.
    pub sorted: bool,
}

impl Search {
    /// The directory that holds every match.
    fn base(&self) -> &str {
        let fixed = self.pattern.split(['*', '{']).next().unwrap_or_default();
        fixed.rsplit_once('/').map_or("", |(base, _)| base)
    }

    /// How far below the base a match can lie.
    fn depth(&self) -> Option<usize> {
        let below = self.pattern[self.base().len()..].trim_start_matches('/');
        (!below.contains("**")).then(|| below.split('/').count())
    }
}

/// Enters each walker that can do `search`, in a race to count the matches.
pub fn enter<'a>(race: &mut Count<'a>, search: &'a Search, root: &Path) -> Result {
    // glob has no braces, and no way to skip a directory. It always sorts.
    if search.skipped.is_empty() && !search.pattern.contains('{') {
        let pattern = format!("{}/{}", glob::Pattern::escape(&root.to_string_lossy()), search.pattern);
        race.enter("glob", move || glob::glob(&pattern).expect("glob takes the pattern").count(), |count| count);
    }

    let (start, root_length) = (root.join(search.base()), root.as_os_str().len() + 1);
    // Cutting bytes off is much quicker than `strip_prefix`.
    let test = |patterns: &[String]| -> Result<_> {
        let set = set(patterns)?;
        Ok(move |path: &Path| {
            let relative = || path.as_os_str().as_encoded_bytes().get(root_length..).unwrap_or_default();
            !set.is_empty() && set.is_match_candidate(&globset::Candidate::from_bytes(relative()))
        })
    };
    let (is_wanted, is_skipped) = (test(std::slice::from_ref(&search.pattern))?, test(&search.skipped)?);

    let mut builder = WalkBuilder::new(&start);
    builder.standard_filters(false).max_depth(search.depth());
    if search.sorted {
        builder.sort_by_file_name(Ord::cmp);
    }
    let skips = is_skipped.clone();
    builder.filter_entry(move |entry| !(entry.file_type().is_some_and(|kind| kind.is_dir()) && skips(entry.path())));

    let wants = is_wanted.clone();
    let with_walkdir = move || {
        let walk = walkdir::WalkDir::new(&start).max_depth(search.depth().unwrap_or(usize::MAX));
        let walk = if search.sorted { walk.sort_by_file_name() } else { walk };
        let entries = walk.into_iter().filter_entry(|entry| !(entry.file_type().is_dir() && is_skipped(entry.path())));
        entries.flatten().filter(|entry| wants(entry.path())).count()
    };
    race.enter("walkdir", with_walkdir, |count| count);

    let (serial, wants) = (builder.clone(), is_wanted.clone());
    race.enter("ignore", move || serial.build().flatten().filter(|entry| wants(entry.path())).count(), |count| count);

    if !search.sorted {
        let in_parallel = move || {
            let count = AtomicUsize::new(0);
            builder.build_parallel().run(|| {
                Box::new(|entry| {
                    if entry.is_ok_and(|entry| is_wanted(entry.path())) {
                        count.fetch_add(1, Ordering::Relaxed);
                    }
                    WalkState::Continue
                })
            });
            count.into_inner()
        };
        race.enter("ignore, parallel", in_parallel, |count| count);
    }
    Ok(())
}
