//! The files and directories below a root that a glob or a set matches.
//!
//! This reads directories itself because `walkdir` opens each one before its caller can refuse it.

use crate::{Glob, GlobSet};
use std::path::{Component, Path, PathBuf};
use std::{format, fs, io, iter::FusedIterator, vec::Vec};

#[derive(Debug)]
enum Matcher {
    One(Glob),
    Set(GlobSet),
}

/// An iterator over the matching paths below a root, from [`Glob::walk`] or [`GlobSet::walk`].
///
/// It yields the root joined with each relative path that matches, files and directories alike, in any order. It
/// never leaves the root, follows no link below it, and opens no directory that `may_match_under` refuses. For a
/// directory that cannot be read, the root included, it yields an error that names the directory, and goes on.
#[derive(Debug)]
#[must_use = "a walk does nothing until it is iterated"]
pub struct Walk {
    matcher: Matcher,
    root: PathBuf,
    has_started: bool,
    /// The one directory that is open, relative to the root.
    open: Option<(PathBuf, fs::ReadDir)>,
    /// Those still to be read, relative to the root.
    waiting: Vec<PathBuf>,
}

impl Glob {
    /// The files and directories below `root` whose paths, relative to it, match.
    pub fn walk(&self, root: impl AsRef<Path>) -> Walk {
        Walk::new(Matcher::One(self.clone()), root.as_ref())
    }
}

impl GlobSet {
    /// The files and directories below `root` whose paths, relative to it, match.
    pub fn walk(&self, root: impl AsRef<Path>) -> Walk {
        Walk::new(Matcher::Set(self.clone()), root.as_ref())
    }
}

impl Walk {
    fn new(matcher: Matcher, root: &Path) -> Walk {
        Walk { matcher, root: root.into(), has_started: false, open: None, waiting: Vec::new() }
    }

    fn is_match(&self, path: &Path) -> bool {
        match &self.matcher {
            Matcher::One(glob) => glob.is_match(path),
            Matcher::Set(set) => set.is_match(path),
        }
    }

    fn enqueue(&mut self, dir: PathBuf) {
        let is_wanted = match &self.matcher {
            Matcher::One(glob) => glob.may_match_under(&dir),
            Matcher::Set(set) => set.may_match_under(&dir),
        };
        self.waiting.extend(is_wanted.then_some(dir));
    }

    fn failure(&self, relative: &Path, error: io::Error) -> io::Error {
        let path = if relative.as_os_str().is_empty() { self.root.clone() } else { self.root.join(relative) };
        // The debug form makes control characters in a name harmless.
        io::Error::new(error.kind(), format!("cannot read {path:?}: {error}"))
    }

    /// Goes straight to the glob's base, without listing the directories above it.
    fn start(&mut self) -> io::Result<()> {
        let base = match &self.matcher {
            // On Unix, that option lets one name stand for several segments.
            Matcher::One(glob) if !glob.options().backslash_separator => glob.base(),
            _ => "",
        };
        let mut dir = PathBuf::new();
        // Looking inside the root fails if it is absent, no directory, or closed to us.
        let root = if self.root.as_os_str().is_empty() { PathBuf::new() } else { self.root.join(".") };
        fs::metadata(root).map_err(|error| self.failure(&dir, error))?;
        for segment in base.split_terminator('/') {
            // No listing holds `..`, `.`, an empty name or a drive, so no relative path can match.
            if !Path::new(segment).components().eq([Component::Normal(segment.as_ref())]) {
                return Ok(());
            }
            match fs::symlink_metadata(self.root.join(&dir).join(segment)) {
                Ok(found) if found.is_dir() => dir.push(segment),
                Err(error) if !is_absence(&error) => return Err(self.failure(&dir, error)),
                _ => return Ok(()),
            }
        }
        self.enqueue(dir);
        Ok(())
    }

    fn advance(&mut self) -> io::Result<Option<PathBuf>> {
        if !std::mem::replace(&mut self.has_started, true) {
            self.start()?;
        }
        loop {
            let Some((dir, mut entries)) = self.open.take() else {
                let Some(dir) = self.waiting.pop() else { return Ok(None) };
                let entries = fs::read_dir(self.root.join(&dir)).map_err(|error| self.failure(&dir, error))?;
                self.open = Some((dir, entries));
                continue;
            };
            // After an error the listing is dropped, as it might repeat the error for ever.
            let Some(entry) = entries.next().transpose().map_err(|error| self.failure(&dir, error))? else { continue };
            let path = dir.join(entry.file_name());
            self.open = Some((dir, entries));
            let found = self.is_match(&path).then(|| self.root.join(&path));
            if entry.file_type().map_err(|error| self.failure(&path, error))?.is_dir() {
                self.enqueue(path);
            }
            if found.is_some() {
                return Ok(found);
            }
        }
    }
}

/// Whether looking a name up failed because no file has it, or could have it.
fn is_absence(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::InvalidFilename | io::ErrorKind::InvalidInput)
}

impl Iterator for Walk {
    type Item = io::Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        self.advance().transpose()
    }
}

impl FusedIterator for Walk {}
