//! The benchmarks' tools. Nothing here depends on pegsmith, so a change to the compiler rebuilds none of it.
//!
//! A [`Section`] enters contestants in a [`Race`] for each case, and has the [`Report`] run it. The [`Heat`]s that
//! come back become a [`Comparison`], which the report lays out as a table, a chart and a list of the cases lost.

mod allocator;
mod canonical;
pub mod chart;
mod comparison;
pub mod data;
mod options;
mod pages;
mod processor_time;
mod quotes;
mod race;
mod report;
pub mod scratch;
mod table;

pub use allocator::{Counting, Usage, usage};
pub use canonical::Canonical;
pub use comparison::{Comparison, Unit, geometric_mean};
pub use race::{Heat, Judge, Race, median, typical_times};
pub use report::{Report, Section, run, workspace};
pub use table::{Table, duration, figure};

/// What a section returns: any error ends the run with its message.
pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;
