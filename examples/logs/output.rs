//! Where records and reports go, and the exit status that the reports add up to.

use std::fmt::Display;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    LineRefused = 1,
    Failed = 2,
}

pub struct Output<Records, Reports> {
    pub records: Records,
    pub reports: Reports,
    /// The worst that has been reported.
    pub status: Status,
}

impl<Records: Write, Reports: Write> Output<Records, Reports> {
    pub fn new(records: Records, reports: Reports) -> Self {
        Output { records, reports, status: Status::Fine }
    }

    pub fn print(&mut self, record: impl Display) -> io::Result<()> {
        writeln!(self.records, "{record}")
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.records.flush()
    }

    /// Writes one line. The records so far go first, so that a terminal shows all in order, and an error is theirs.
    pub fn report(&mut self, status: Status, message: impl Display) -> io::Result<()> {
        self.flush()?;
        self.status = self.status.max(status);
        // A terminal would obey the control characters in a file's name.
        let line = message.to_string().replace(char::is_control, "\u{fffd}") + "\n";
        // The records are still wanted if nobody reads the reports.
        _ = self.reports.write_all(line.as_bytes());
        Ok(())
    }
}
