//! The way from one directory to the next. At most one is open at a time, and nothing recurses.

use super::children::{Child, Children};
use super::selection::{Scope, Selection, Verdict};
use super::{Entry, Settings, error::Action, joined, on_disk, shell};
use crate::GlobSet;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{collections::BTreeSet, format, fs, vec::Vec};

pub(super) struct Traversal {
    selection: Selection,
    /// The directories that the walk is inside, from the root down.
    levels: Vec<Level>,
    /// The relative path of the name in hand. Most names are not wanted, and get no path of their own.
    relative: PathBuf,
}

struct Directory {
    path: PathBuf,
    relative: PathBuf,
    scope: Scope,
}

struct Level {
    directory: Directory,
    children: Children,
    /// The children that are still to be entered.
    waiting: Vec<Directory>,
    /// Asked for when a link is first followed below here.
    identity: Option<Identity>,
}

impl Traversal {
    pub fn start(patterns: &GlobSet, root: &Path, settings: &Settings) -> io::Result<Traversal> {
        // Looking inside the root fails if it is absent, no directory, or closed to us.
        fs::metadata(root.join(".")).map_err(|error| Action::Read.failed(root, error))?;
        let selection = if settings.shell_paths {
            shell::selection(patterns, on_disk(root)).map_err(|error| Action::Walk.failed(root, error))?
        } else {
            Selection::new(patterns.clone(), BTreeSet::new())
        };
        let mut traversal = Traversal { selection, levels: Vec::new(), relative: PathBuf::new() };
        if let Some(scope) = traversal.selection.root() {
            traversal.enter(Directory { path: root.into(), relative: PathBuf::new(), scope }, settings);
        }
        Ok(traversal)
    }

    pub fn advance(&mut self, settings: &mut Settings) -> io::Result<Option<Entry>> {
        while let Some(level) = self.levels.last_mut() {
            let is_open = matches!(level.children, Children::Listing(_));
            if !is_open && let Some(directory) = level.waiting.pop() {
                self.enter(directory, settings);
            } else if let Some(child) = level.children.next(&level.directory.path) {
                if let Some(entry) = self.visit(child?, settings)? {
                    return Ok(Some(entry));
                }
            } else if level.waiting.is_empty() {
                self.levels.pop();
            }
        }
        Ok(None)
    }

    fn enter(&mut self, directory: Directory, settings: &Settings) {
        let Directory { path, relative, scope } = &directory;
        let looked_up = self.selection.only_names(scope).and_then(|names| Children::looked_up(path, names));
        let mut children =
            looked_up.unwrap_or_else(|| Children::listed(path, || self.selection.literals(scope, relative)));
        if settings.sorted {
            children.sort(path);
        }
        self.levels.push(Level { directory, children, waiting: Vec::new(), identity: None });
    }

    /// Gives the entry for a child of the innermost directory if it matches, and notes it if it is to be entered.
    fn visit(&mut self, child: Child, settings: &mut Settings) -> io::Result<Option<Entry>> {
        let innermost = self.levels.len() - 1;
        let parent = &self.levels[innermost].directory;
        self.relative.clone_from(&parent.relative);
        self.relative.push(&child.name);
        let mut judge = |is_dir| self.selection.judge(&parent.scope, &self.relative, &child.name, is_dir);

        let mut verdict = judge(child.file_type.is_dir());
        let as_directory = (settings.follow_links && child.file_type.is_symlink()).then(|| judge(true));
        if !verdict.is_wanted() && !as_directory.as_ref().is_some_and(Verdict::is_wanted) {
            return Ok(None);
        }
        let path = joined(&parent.path, &child.name);
        let mut entry = Entry { path, relative: self.relative.clone(), file_type: child.file_type };

        let mut obstacle = None;
        if let Some(as_directory) = as_directory {
            match fs::metadata(&entry.path) {
                Ok(target) if target.is_dir() => {
                    if as_directory.below.is_some() {
                        obstacle = self.check_for_loop(&entry.path, &target).err();
                    }
                    (entry.file_type, verdict) = (target.file_type(), as_directory);
                }
                Ok(target) => entry.file_type = target.file_type(),
                Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {}
                Err(error) => obstacle = as_directory.below.map(|_| error),
            }
        }

        let is_wanted = verdict.is_wanted() || obstacle.is_some();
        if !is_wanted || settings.prunes.iter_mut().any(|refuses| refuses(&entry)) {
            return Ok(None);
        }
        if let Some(error) = obstacle {
            return Err(Action::Follow.failed(&entry.path, error));
        }
        let Some(scope) = verdict.below else { return Ok(Some(entry)) };
        let found = verdict.is_match.then(|| entry.clone());
        self.levels[innermost].waiting.push(Directory { path: entry.path, relative: entry.relative, scope });
        Ok(found)
    }

    /// Fails if `link` leads to a directory that the walk is inside.
    fn check_for_loop(&mut self, link: &Path, target: &fs::Metadata) -> io::Result<()> {
        let target = identify(link, target)?;
        for level in &mut self.levels {
            let path = on_disk(&level.directory.path);
            if level.identity.is_none() {
                level.identity = Some(identify(path, &fs::metadata(path)?)?);
            }
            if level.identity.as_ref() == Some(&target) {
                return Err(io::Error::other(format!("the link loops back to {path:?}, which the walk is inside")));
            }
        }
        Ok(())
    }
}

/// What is the same for a directory by whichever path it is reached.
#[derive(PartialEq)]
struct Identity {
    #[cfg(unix)]
    device_and_inode: (u64, u64),
    #[cfg(not(unix))]
    canonical: PathBuf,
}

#[cfg(unix)]
fn identify(_: &Path, metadata: &fs::Metadata) -> io::Result<Identity> {
    use std::os::unix::fs::MetadataExt;
    Ok(Identity { device_and_inode: (metadata.dev(), metadata.ino()) })
}

#[cfg(not(unix))]
fn identify(path: &Path, _: &fs::Metadata) -> io::Result<Identity> {
    Ok(Identity { canonical: fs::canonicalize(path)? })
}
