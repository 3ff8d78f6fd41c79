//! The files and directories below a root that a glob or a set matches.
//!
//! `selection` says what the patterns want of each name, `children` gets the names from the disk, and `traversal` goes
//! from one directory to the next. This reads directories itself because `walkdir` lists each one, and opens it before
//! its caller can refuse it.

mod children;
mod entry;
mod error;
mod expansions;
mod literals;
mod selection;
mod shell;
mod traversal;

use crate::{Glob, GlobSet, options::Options, set::SetDefinition};
pub use entry::Entry;
pub use error::WalkError;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::{boxed::Box, ffi::OsStr, fmt, io, iter::FusedIterator, vec::Vec};
use traversal::Traversal;

/// An iterator over the matching paths below a root, from [`Glob::walk`] or [`GlobSet::walk`].
///
/// It yields the root joined with each relative path that matches, files and directories alike. It looks literal
/// segments up, and opens no directory that `may_match_under` refuses. With no option set, the order is any, and it
/// follows no link below the root and so never leaves it. For a directory that cannot be read, the root included, it
/// yields an error that holds a [`WalkError`], and goes on.
///
/// Set the options before taking the first item.
#[must_use = "a walk does nothing until it is iterated"]
pub struct Walk {
    patterns: GlobSet,
    root: PathBuf,
    settings: Settings,
    has_started: bool,
    /// The errors that wait in it are the only part that is not unwind-safe, and nothing changes them.
    traversal: AssertUnwindSafe<Option<Box<Traversal>>>,
}

#[derive(Default)]
struct Settings {
    follow_links: bool,
    sorted: bool,
    shell_paths: bool,
    /// A panic in one of these loses the entry in hand, and leaves the walk whole.
    prunes: AssertUnwindSafe<Vec<Prune>>,
}

type Prune = Box<dyn FnMut(&Entry) -> bool + Send + Sync>;

impl Glob {
    /// The files and directories below `root` whose paths, relative to it, match. An empty root is the current
    /// directory.
    pub fn walk(&self, root: impl AsRef<Path>) -> Walk {
        GlobSet::interpreted(SetDefinition::of(self)).walk(root)
    }
}

impl GlobSet {
    /// The files and directories below `root` whose paths, relative to it, match. An empty root is the current
    /// directory.
    pub fn walk(&self, root: impl AsRef<Path>) -> Walk {
        Walk {
            patterns: self.clone(),
            root: root.as_ref().into(),
            settings: Settings::default(),
            has_started: false,
            traversal: AssertUnwindSafe(None),
        }
    }
}

impl Walk {
    /// Enters linked directories too, wherever they lead, and gives each link the type of its target. A dangling link
    /// stays a link.
    ///
    /// Where the walk would enter a link, but it leads to a directory that the walk is inside or cannot be followed, an
    /// error stands in its place.
    pub fn follow_links(mut self, on: bool) -> Self {
        self.settings.follow_links = on;
        self
    }

    /// Goes depth first, through each directory's names in byte order: `b`, `b/c.rs`, `b.rs`.
    pub fn sorted(mut self, on: bool) -> Self {
        self.settings.sorted = on;
        self
    }

    /// Neither yields nor enters what `refuses` is true of. It is asked once about each entry that the walk would
    /// otherwise yield or enter, and never about the root. A second call adds to the first.
    pub fn prune(mut self, refuses: impl FnMut(&Entry) -> bool + Send + Sync + 'static) -> Self {
        self.settings.prunes.push(Box::new(refuses));
        self
    }

    /// Reads the patterns as people type them in a shell.
    ///
    /// - A leading `./` is dropped.
    /// - A last `/` asks for directories only, a link being one only under [`follow_links`](Self::follow_links).
    ///   `!dist/` leaves out all below `dist` too.
    /// - An absolute pattern is matched against the absolute path, with the root as given or with its links resolved.
    ///
    /// If no pattern could match below the root, as with `../*.rs`, the walk's one item is an error that says so.
    pub fn shell_paths(mut self, on: bool) -> Self {
        self.settings.shell_paths = on;
        self
    }

    /// Yields an [`Entry`] in place of each path, at no extra system call.
    pub fn entries(self) -> impl FusedIterator<Item = io::Result<Entry>> + fmt::Debug {
        Entries(self)
    }

    fn advance(&mut self) -> io::Result<Option<Entry>> {
        if !std::mem::replace(&mut self.has_started, true) {
            *self.traversal = Some(Box::new(Traversal::start(&self.patterns, &self.root, &self.settings)?));
        }
        self.traversal.as_mut().map_or(Ok(None), |traversal| traversal.advance(&mut self.settings))
    }
}

impl Iterator for Walk {
    type Item = io::Result<PathBuf>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.advance().transpose()?.map(Entry::into_path))
    }
}

impl FusedIterator for Walk {}

impl fmt::Debug for Walk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk")
            .field("patterns", &self.patterns)
            .field("root", &self.root)
            .field("follow_links", &self.settings.follow_links)
            .field("sorted", &self.settings.sorted)
            .field("shell_paths", &self.settings.shell_paths)
            .finish_non_exhaustive()
    }
}

#[derive(Debug)]
struct Entries(Walk);

impl Iterator for Entries {
    type Item = io::Result<Entry>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.advance().transpose()
    }
}

impl FusedIterator for Entries {}

/// `dir` as the system takes it: to the system, an empty path is not the current directory.
fn on_disk(dir: &Path) -> &Path {
    if dir.as_os_str().is_empty() { Path::new(".") } else { dir }
}

/// `dir.join(name)`, which would allocate twice.
fn joined(dir: &Path, name: &OsStr) -> PathBuf {
    let mut path = PathBuf::with_capacity(dir.as_os_str().len() + 1 + name.len());
    path.push(dir);
    path.push(name);
    path
}

/// The text of `path`, with a slash for each separator.
fn slashed(path: &Path, options: Options) -> impl Iterator<Item = u8> {
    let separates = move |byte| byte == b'\\' && (cfg!(windows) || options.backslash_separator);
    path.as_os_str().as_encoded_bytes().iter().map(move |&byte| if separates(byte) { b'/' } else { byte })
}
