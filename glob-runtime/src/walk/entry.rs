//! What a walk knows of a file or directory.

use std::fs::FileType;
use std::path::{Path, PathBuf};

/// A file, directory or link below the root of a [`Walk`](crate::Walk).
#[derive(Clone, Debug)]
pub struct Entry {
    pub(super) path: PathBuf,
    pub(super) relative: PathBuf,
    pub(super) file_type: FileType,
}

impl Entry {
    /// The root joined with [`relative`](Self::relative).
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The path from the root, with no leading `./` or last `/`.
    pub fn relative(&self) -> &Path {
        &self.relative
    }

    /// Its type when the walk came by. Under [`follow_links`](crate::Walk::follow_links), a link has the type of its
    /// target, if that can be reached.
    pub fn file_type(&self) -> FileType {
        self.file_type
    }

    /// [`path`](Self::path), owned.
    pub fn into_path(self) -> PathBuf {
        self.path
    }
}
