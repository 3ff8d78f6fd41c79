//! `--glob`

use crate::report;
use crate::status::Outcome;
use ignore::DirEntry;
use pegsmith::Glob;
use std::path::{Path, PathBuf};

pub struct Filter(Vec<Pattern>);

struct Pattern {
    glob: Glob,
    excludes: bool,
    /// Whether it has a `/`. If not, it is matched against a name at any depth.
    is_for_paths: bool,
}

impl Filter {
    pub fn new(globs: &[String]) -> Outcome<Filter> {
        let pattern = |written: &String| {
            // A leading `!(` opens a group.
            let text = written.strip_prefix('!').filter(|rest| !rest.starts_with('(')).unwrap_or(written);
            let excludes = text.len() < written.len();
            let text = text.strip_prefix("./").unwrap_or(text).trim_end_matches('/');
            let glob = Glob::builder(text).extended(true).build();
            let glob = glob.map_err(|error| report::error(format_args!("in the glob `{text}`: {error}")))?;
            glob.warnings().for_each(|warning| report::warning(format_args!("in the glob `{text}`: {warning}")));
            Ok(Pattern { glob, excludes, is_for_paths: text.contains('/') })
        };
        globs.iter().map(pattern).collect::<Outcome<_>>().map(Filter)
    }

    pub fn admits(&self, entry: &DirEntry) -> bool {
        match self.0.iter().rfind(|pattern| pattern.matches(entry)) {
            Some(last) => !last.excludes,
            None => {
                entry.file_type().is_some_and(|kind| kind.is_dir()) || self.0.iter().all(|pattern| pattern.excludes)
            }
        }
    }
}

impl Pattern {
    /// A path may match as it is printed, or from the folder that is searched.
    fn matches(&self, entry: &DirEntry) -> bool {
        if !self.is_for_paths {
            return self.glob.is_match(Path::new(entry.file_name()));
        }
        let path = entry.path();
        let inside =
            || PathBuf::from_iter(path.components().skip(path.components().count().saturating_sub(entry.depth())));
        self.glob.is_match(path.strip_prefix(".").unwrap_or(path)) || self.glob.is_match(inside())
    }
}
