//! How a command ends.

use crate::report;
use std::io;
use std::process::ExitCode;

/// The program's exit status. Of several, the greatest counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    /// Input was refused, nothing was found, or a test failed.
    Failed = 1,
    /// The call, a file or the grammar is wrong.
    Wrong = 2,
}

/// Why a command ends early.
#[derive(Debug)]
pub enum Stop {
    /// Something is wrong, and the user has been told.
    Reported,
    /// Standard output cannot be written.
    Output(io::Error),
}

pub type Outcome<T = Status> = Result<T, Stop>;

impl Stop {
    pub fn into_status(self) -> Status {
        match self {
            Stop::Reported => Status::Wrong,
            // The reader has all that it wants, as with `| head`.
            Stop::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => Status::Fine,
            Stop::Output(error) => report::error(format_args!("cannot write the output: {error}")).into_status(),
        }
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Output(error)
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> ExitCode {
        ExitCode::from(status as u8)
    }
}
