//! JSON beside sonic-rs, with the flag that it advises. The report builds this program and hands it these sections.
//!
//! It takes the entries as files, so that the other peers are not built a second time.

#[path = "../../src/json/entries.rs"]
mod entries;
#[path = "../../peers/src/sonic.rs"]
mod sonic;

use entries::{Enter, compare};
use harness::{Canonical, Report, Result, scratch};
use std::{fmt::Debug, process::ExitCode};

/// The same allocator as the report's, so that the two programs differ only in the flag.
#[global_allocator]
static ALLOCATOR: harness::Counting = harness::Counting;

/// A contestant's name, and the function that enters it.
type Side<A> = (&'static str, Enter<A>);

const SONIC_TREE: Side<Canonical> = ("sonic-rs", sonic::enter_tree);

fn duel<A: PartialEq + Debug>(report: &mut Report, chart: &str, ours: Side<A>, theirs: Side<A>) -> Result {
    let ((ours, enter_ours), (theirs, enter_theirs)) = (ours, theirs);
    let comparison = compare(report, &[enter_ours, enter_theirs])?.ratio("To sonic-rs", ours, &[theirs]).with_least();
    report.add_comparison(&comparison);
    let title = format!("Speed of {ours} to {theirs}, both with target-cpu=native");
    report.add_chart(chart, &title, comparison.ratio_bars(&title));
    Ok(())
}

fn parse(report: &mut Report) -> Result {
    duel(report, "json-native-parse", ("pegsmith", entries::tree), SONIC_TREE)
}

fn validate(report: &mut Report) -> Result {
    let theirs: Side<bool> = ("sonic-rs IgnoredAny", sonic::enter_validator);
    duel(report, "json-native-validate", ("pegsmith validate", entries::validator), theirs)
}

fn arena(report: &mut Report) -> Result {
    duel(report, "json-arena", ("pegsmith arena", entries::arena), SONIC_TREE)
}

fn main() -> ExitCode {
    if option_env!("RUSTFLAGS") != Some(scratch::NATIVE) {
        eprintln!("error: this program must be built with {}; run pegsmith-benches instead", scratch::NATIVE);
        return ExitCode::FAILURE;
    }
    harness::run(&[("json-native-parse", parse), ("json-native-validate", validate), ("json-arena", arena)])
}
