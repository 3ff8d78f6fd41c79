//! Measures pegsmith beside its peers, and writes the tables and charts of `docs/performance.md`.

mod glob;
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
    ("glob-paper", glob::single::paper),
    ("glob-everyday", glob::single::everyday),
    ("glob-build", glob::single::build),
    ("glob-families", glob::families::compare),
    ("glob-sets", glob::sets::compare),
    ("glob-scaling", glob::scaling::measure),
    ("glob-compile", glob::compile::measure),
];

fn main() -> ExitCode {
    harness::run(SECTIONS)
}
