//! `pegsmith::json` beside the JSON libraries.

use harness::{Comparison, Race, Report, Result, Unit, data};

pub fn parse(report: &mut Report) -> Result {
    let mut heats = Vec::new();
    for document in data::json_documents()? {
        let mut race = Race::new(&document.name, document.text.len());
        peers::json::enter_trees(&mut race, &document.text);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("To serde_json", "pegsmith", &["serde_json"])
        .ratio("To the best other", "pegsmith", &["serde_json_borrow", "jiter", "simd-json"]);
    report.add_comparison(&comparison);
    report.add_chart(
        "json-parse",
        "JSON parsing speeds",
        comparison.bars("Parsing JSON into a tree, MB/s (more is better)"),
    );
    Ok(())
}
