//! pegsmith's entries in the races on JSON. Also built into the program that runs with `target-cpu=native`.

#[path = "../../../examples/arena.rs"]
#[expect(dead_code, reason = "only the example's parser is used")]
mod example;

use example::{Node, decimal::Kind};
use harness::data::{self, Document};
use harness::{Canonical, Comparison, Race, Report, Result, Unit};
use pegsmith::json;
use serde_json::Value;
use std::fmt::Debug;

/// Adds some contestants to a race on a document.
pub type Enter<A> = for<'a> fn(&mut Race<'a, A>, &'a str);

pub fn tree<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter("pegsmith", || json::parse(text).expect("valid JSON"), |tree| Canonical::of_printed(tree.to_string()));
}

pub fn validator<'a>(race: &mut Race<'a, bool>, text: &'a str) {
    race.enter("pegsmith validate", || json::validate(text), |verdict| verdict.is_ok());
}

/// Each parse makes and frees an arena, as sonic-rs does.
pub fn arena<'a>(race: &mut Race<'a, Canonical>, text: &'a str) {
    race.enter_lending("pegsmith arena", move |judge| {
        let arena = bumpalo::Bump::new();
        judge.show(example::parse(&arena, text).expect("valid JSON"), |tree| Canonical::of(to_value(tree)));
    });
}

fn to_value(node: Node<'_>) -> Value {
    match node {
        Node::Null => Value::Null,
        Node::Bool(value) => value.into(),
        Node::Number(Kind::Unsigned(value)) => value.into(),
        Node::Number(Kind::Negative(value)) => value.into(),
        Node::Number(Kind::Float(value)) => value.into(),
        Node::String(text) => text.into(),
        Node::Array(items) => items.iter().copied().map(to_value).collect(),
        Node::Object(members) => members.iter().map(|&(key, value)| (key, to_value(value))).collect(),
    }
}

pub fn race_on<'a, A: PartialEq + Debug>(document: &'a Document, entries: &[Enter<A>]) -> Race<'a, A> {
    let mut race = Race::new(&document.name, document.text.len());
    for enter in entries {
        enter(&mut race, &document.text);
    }
    race
}

/// Races the entries on every document.
pub fn compare<A: PartialEq + Debug>(report: &Report, entries: &[Enter<A>]) -> Result<Comparison> {
    let documents = data::json_documents()?;
    let heats = documents.iter().map(|document| report.race(race_on(document, entries))).collect::<Result<_>>()?;
    Ok(Comparison::new("MB/s", Unit::MegabytesPerSecond, heats))
}
