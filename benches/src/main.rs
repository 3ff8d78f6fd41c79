//! Measures pegsmith beside its peers, and writes the tables and charts of `docs/performance.md`.

mod grammars;
mod json;
mod machine;

use harness::Section;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: harness::Counting = harness::Counting;

const SECTIONS: &[Section] = &[
    ("machine", machine::describe),
    ("json-parse", json::parse),
    ("grammars", grammars::compare),
    // Globs.
];

fn main() -> ExitCode {
    harness::run(SECTIONS)
}
