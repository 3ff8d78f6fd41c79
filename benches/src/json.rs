//! `pegsmith::json`, and the arena example, beside the JSON libraries.

#[path = "../../examples/arena.rs"]
#[expect(dead_code, reason = "only the example's parser is used")]
mod example;

use example::{Node, decimal::Kind};
use harness::data::{self, Document};
use harness::{Comparison, Race, Report, Result, Table, Unit, figure};
use peers::grammars::model::Json;
use peers::json::Canonical;
use pegsmith::json;
use std::fmt::Debug;

type Enter<A> = for<'a> fn(&mut Race<'a, A>, &'a str);

fn enter_trees<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("pegsmith", || json::parse(text).expect("valid JSON"), |tree| Canonical::of_printed(tree.to_string()));
    peers::json::enter_trees(race, text);
}

fn enter_validators<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter("pegsmith validate", || json::validate(text), |verdict| verdict.is_ok());
    peers::json::enter_validators(race, text);
}

fn enter_arenas<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    let mut arena = bumpalo::Bump::new();
    race.enter_lending("pegsmith arena", move |judge| {
        arena.reset();
        judge.show(example::parse(&arena, text).expect("valid JSON"), |tree| Canonical::of_model(to_model(tree)));
    });
    peers::json::enter_arenas(race, text);
}

fn to_model(node: Node<'_>) -> Json<'_> {
    match node {
        Node::Null => Json::Null,
        Node::Bool(value) => Json::Bool(value),
        Node::Number(Kind::Unsigned(value)) => Json::Number(value as f64),
        Node::Number(Kind::Negative(value)) => Json::Number(value as f64),
        Node::Number(Kind::Float(value)) => Json::Number(value),
        Node::String(text) => Json::String(text.into()),
        Node::Array(items) => Json::Array(items.iter().copied().map(to_model).collect()),
        Node::Object(members) => {
            Json::Object(members.iter().map(|&(key, value)| (key.into(), to_model(value))).collect())
        }
    }
}

fn race_on<A: PartialEq + Debug>(document: &Document, enter: Enter<A>) -> Race<'_, A> {
    let mut race = Race::new(&document.name, document.text.len());
    enter(&mut race, &document.text);
    race
}

fn compare<A: PartialEq + Debug>(report: &Report, enter: Enter<A>) -> Result<Comparison> {
    let heats =
        data::json_documents()?.iter().map(|document| report.race(race_on(document, enter))).collect::<Result<_>>()?;
    Ok(Comparison::new("MB/s", Unit::MegabytesPerSecond, heats))
}

pub fn parse(report: &mut Report) -> Result {
    let comparison = compare(report, enter_trees)?.ratio("To serde_json", "pegsmith", &["serde_json"]).ratio(
        "To the best other",
        "pegsmith",
        &["serde_json_borrow", "jiter", "simd-json"],
    );
    report.add_comparison(&comparison);
    report.add_chart(
        "json-parse",
        "JSON parsing speeds",
        comparison.bars("Parsing JSON into a tree, MB/s (more is better)"),
    );
    Ok(())
}

pub fn validate(report: &mut Report) -> Result {
    let comparison = compare(report, enter_validators)?.ratio("Ratio", "pegsmith validate", &["serde_json IgnoredAny"]);
    report.add_comparison(&comparison);
    Ok(())
}

pub fn arena(report: &mut Report) -> Result {
    let comparison = compare(report, enter_arenas)?.ratio("Ratio", "pegsmith arena", &["sonic-rs"]);
    report.add_comparison(&comparison);
    Ok(())
}

/// What each contestant allocates, summed over the documents.
pub fn allocations(report: &mut Report) -> Result {
    let documents = data::json_documents()?;
    let mut counts = Vec::new();
    for document in &documents {
        let trees = report.count(race_on(document, enter_trees))?;
        let arenas = report.count(race_on(document, enter_arenas))?;
        counts.push([trees, arenas, report.count(race_on(document, enter_validators))?].concat());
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
