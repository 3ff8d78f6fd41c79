//! Where and why a walk failed.

use std::path::{Path, PathBuf};
use std::{error::Error, fmt, io};

/// What every `io::Error` from a [`Walk`](crate::Walk) holds: `error.get_ref()` and `downcast_ref` reach it.
///
/// Its `source()` is an `io::Error` of the same kind as the outer one, and is the system's own if the system refused.
#[derive(Debug)]
pub struct WalkError {
    action: Action,
    path: PathBuf,
    cause: io::Error,
}

/// What the walk was about to do with the path.
#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    Read,
    Follow,
    Walk,
}

impl Action {
    pub fn failed(self, path: &Path, cause: io::Error) -> io::Error {
        io::Error::new(cause.kind(), WalkError { action: self, path: super::on_disk(path).into(), cause })
    }
}

impl WalkError {
    /// The directory or link at fault, starting with the root as the walk's paths do.
    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl fmt::Display for WalkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let verb = match self.action {
            Action::Read => "read",
            Action::Follow => "follow",
            Action::Walk => "walk",
        };
        // The debug form makes control characters in a name harmless.
        write!(f, "cannot {verb} {:?}: {}", self.path, self.cause)
    }
}

impl Error for WalkError {
    fn source(&self) -> Option<&(dyn Error + 'static)> {
        Some(&self.cause)
    }
}
