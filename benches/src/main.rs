//! Measures pegsmith beside its peers, and writes the tables and charts of `docs/performance*.md`.

mod binary;
mod builds;
mod cliffs;
mod dynamic;
mod errors;
mod glob;
mod grammars;
mod json;
mod lua;
mod machine;
mod python;
mod recovery;
mod scaling;
mod specialists;
mod streams;
mod techniques;
mod toml;
mod trees;
mod twins;

use harness::Section;
use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: harness::Counting = harness::Counting;

const SECTIONS: &[Section] = &[
    ("machine", machine::describe),
    ("json-parse", json::parse),
    ("json-validate", json::validate),
    ("json-native-trees", json::natively),
    ("json-native-validate", json::natively),
    ("json-errors", json::errors),
    ("json-exponents", json::exponents),
    ("json-allocations", json::allocations),
    ("grammars", grammars::compare),
    ("specialists", specialists::compare),
    ("binary-message-pack", binary::message_pack::compare),
    ("binary-protobuf", binary::protobuf::compare),
    ("toml", toml::compare),
    ("lua", lua::compare),
    ("python", python::compare),
    ("short-errors", errors::short_lines),
    ("recovery", recovery::measure),
    ("trees-json", trees::json),
    ("trees-languages", trees::languages),
    ("trees-keystrokes", trees::keystrokes),
    ("trees-survival", trees::survival::measure),
    ("dynamic-recognising", dynamic::recognising::compare),
    ("dynamic-fields", dynamic::fields::compare),
    ("dynamic-searches", dynamic::searches::compare),
    ("dynamic-trees", dynamic::trees::compare),
    ("dynamic-loading", dynamic::loading::compare),
    ("dynamic-large", dynamic::large::measure),
    ("twins", twins::compare),
    ("cliffs", cliffs::compare),
    ("streams-records", streams::records),
    ("streams-long-record", streams::long_record),
    ("streams-pushed-record", streams::pushed_record),
    ("streams-memory", streams::memory),
    ("techniques", techniques::compare),
    ("scaling", scaling::measure),
    ("build-clean", builds::clean),
    ("build-large-grammar", builds::large_grammar),
    ("glob-paper", glob::single::paper),
    ("glob-everyday", glob::single::everyday),
    ("glob-scripts", glob::scripts::compare),
    ("glob-captures", glob::captures::compare),
    ("glob-extended", glob::extended::compare),
    ("glob-build", glob::building::compare),
    ("glob-families", glob::families::compare),
    ("glob-sets", glob::sets::compare),
    ("glob-walk", glob::walk::compare),
    ("glob-scaling", glob::scaling::measure),
    ("glob-compile", glob::compile::measure),
];

fn main() -> ExitCode {
    harness::run(SECTIONS)
}
