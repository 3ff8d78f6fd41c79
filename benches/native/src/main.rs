//! JSON beside sonic-rs, with the flag that it advises. The report builds this program and hands it these sections.
//!
//! It takes the entries as files, so that the other peers are not built a second time.

#[path = "../../src/json/entries.rs"]
mod entries;
#[path = "../../peers/src/sonic.rs"]
mod sonic;

use entries::compare;
use harness::{Report, Result, scratch};
use std::process::ExitCode;

/// The same allocator as the report's, so that the two programs differ only in the flag.
#[global_allocator]
static ALLOCATOR: harness::Counting = harness::Counting;

fn trees(report: &mut Report) -> Result {
    let comparison = compare(report, &[entries::tree, entries::arena, sonic::enter_tree])?
        .ratio("json::parse to sonic-rs", "pegsmith", &["sonic-rs"])
        .ratio("Arena to sonic-rs", "pegsmith arena", &["sonic-rs"])
        .with_least();
    report.add_comparison(&comparison);
    let chart = comparison.ratio_bars("Parsing JSON with target-cpu=native, speed to sonic-rs (right is better)");
    report.add_chart("json-native-trees", "JSON parsing speeds beside sonic-rs", chart);
    Ok(())
}

fn validate(report: &mut Report) -> Result {
    let comparison = compare(report, &[entries::validator, sonic::enter_validator, sonic::enter_validating_tree])?
        .ratio("To sonic-rs", "pegsmith validate", &["sonic-rs IgnoredAny", "sonic-rs Value"]);
    report.add_comparison(&comparison);
    Ok(())
}

fn main() -> ExitCode {
    if option_env!("RUSTFLAGS") != Some(scratch::NATIVE) {
        eprintln!("error: this program must be built with {}; run pegsmith-benches instead", scratch::NATIVE);
        return ExitCode::FAILURE;
    }
    harness::run(&[("json-native-trees", trees), ("json-native-validate", validate)])
}
