//! `pegsmith::json`, and the arena example, beside the JSON libraries.

mod entries;

use entries::{Enter, compare, race_on};
use harness::{Canonical, Comparison, Race, Report, Result, Table, Unit, data, figure, scratch};
use peers::json::{self as theirs, serde_json_parses, serde_json_validates};
use pegsmith::json;
use std::hint::black_box;

const TREES: [Enter<Canonical>; 2] = [entries::tree, theirs::enter_trees];
const VALIDATORS: [Enter<bool>; 2] = [entries::validator, theirs::enter_validators];

pub fn parse(report: &mut Report) -> Result {
    let comparison = compare(report, &TREES)?
        .ratio("To serde_json", "pegsmith", &["serde_json"])
        .ratio("To the best borrower", "pegsmith", &["serde_json_borrow", "jiter", "simd-json"])
        .ratio("To sonic-rs", "pegsmith", &["sonic-rs"]);
    report.add_comparison(&comparison);
    let chart = comparison.bars("Parsing JSON into a tree, MB/s (more is better)");
    report.add_chart("json-parse", "JSON parsing speeds", chart);
    Ok(())
}

pub fn validate(report: &mut Report) -> Result {
    let comparison = compare(report, &[&VALIDATORS[..], &[peers::sonic::enter_validating_tree]].concat())?
        .ratio("To serde_json", "pegsmith validate", &["serde_json IgnoredAny"])
        .ratio("To jiter", "pegsmith validate", &["jiter next_skip"])
        .ratio("To sonic-rs", "pegsmith validate", &["sonic-rs IgnoredAny", "sonic-rs Value"]);
    report.add_comparison(&comparison);
    let chart = comparison.bars("Validating JSON, MB/s (more is better)");
    report.add_chart("json-validate", "JSON validation speeds", chart);
    Ok(())
}

/// Any of the sections of `benches/native`.
pub fn natively(report: &mut Report) -> Result {
    report.hand_over(scratch::run_natively("pegsmith-native"))
}

/// Tells whether it takes a document.
type Verdict = fn(&str) -> bool;

fn parses(text: &str) -> bool {
    black_box(json::parse(text)).is_ok()
}

fn validates(text: &str) -> bool {
    json::validate(text).is_ok()
}

/// Each document without its last bracket, beside the whole one.
pub fn errors(report: &mut Report) -> Result {
    let mut heats = Vec::new();
    for document in &data::json_documents()? {
        let whole = document.text.trim_end();
        let cut = whole.strip_suffix([']', '}']).ok_or_else(|| format!("{} ends in no bracket", document.name))?;
        let mut race = Race::new(&document.name, whole.len());
        let entries: [(_, Verdict, _); 6] = [
            ("parse", parses, whole),
            ("parse, cut", parses, cut),
            ("Value, cut", serde_json_parses, cut),
            ("validate", validates, whole),
            ("validate, cut", validates, cut),
            ("IgnoredAny, cut", serde_json_validates, cut),
        ];
        for (name, takes, text) in entries {
            race.enter(name, move || takes(text), move |taken| assert_eq!(taken, text == whole, "{name} is wrong"));
        }
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("parse, cut to whole", "parse, cut", &["parse"])
        .ratio("To Value", "parse, cut", &["Value, cut"])
        .ratio("validate, cut to whole", "validate, cut", &["validate"])
        .ratio("To IgnoredAny", "validate, cut", &["IgnoredAny, cut"]);
    report.add_comparison(&comparison);
    let chart = comparison.ratio_bars("Refusing JSON that is cut short, ratios of speeds (right is better)");
    report.add_chart("json-errors", "Speeds of failing parses", chart);
    Ok(())
}

/// An array of numbers that all have exponents.
pub fn exponents(report: &mut Report) -> Result {
    let text = data::exponents(100_000);
    let mut trees = Race::new("Into a tree", text.len());
    entries::tree(&mut trees, &text);
    trees.enter("serde_json", || theirs::serde_json(&text), Canonical::of);
    let mut validators = Race::new("Validating", text.len());
    validators.enter("pegsmith", || validates(&text), |verdict| verdict);
    validators.enter("serde_json", || serde_json_validates(&text), |verdict| verdict);
    let heats = vec![report.race(trees)?, report.race(validators)?];
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    report.add_comparison(&comparison.ratio("To serde_json", "pegsmith", &["serde_json"]));
    Ok(())
}

/// What each contestant allocates, summed over the documents.
pub fn allocations(report: &mut Report) -> Result {
    let documents = data::json_documents()?;
    let mut counts = Vec::new();
    for document in &documents {
        let trees = report.count(race_on(document, &[entries::tree, entries::arena, theirs::enter_trees]))?;
        counts.push([trees, report.count(race_on(document, &VALIDATORS))?].concat());
    }
    let input: usize = documents.iter().map(|document| document.text.len()).sum();
    let mut table = Table::new(["All documents", "Allocations", "Peak bytes per byte of input"]);
    for (index, &(name, _)) in counts[0].iter().enumerate() {
        let usages = || counts.iter().map(|count| count[index].1);
        let allocations: usize = usages().map(|usage| usage.allocations).sum();
        let peaks: usize = usages().map(|usage| usage.peak_bytes).sum();
        table.row([name.into(), allocations.to_string(), figure(peaks as f64 / input as f64)]);
    }
    report.add(table);
    Ok(())
}
