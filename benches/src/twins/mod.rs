//! Grammars with `#[skip]`, `#[word]` and operator tables, beside their twins with all that written by hand.

mod script;

use crate::grammars::{json, others};
use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::grammars::model::{Json, integer, number, unescape};
use pegsmith::grammar;
use std::{borrow::Cow, fmt::Debug};

type Parse<'i, T> = fn(&'i str) -> Option<T>;

fn json(document: &str) -> Option<Json<'_>> {
    grammar! {
        #[skip([' ' '\t' '\n' '\r'])]
        struct Grammar;

        pub value: Json<'i>
            <- string -> Json::String
             / numeral -> number
             / '{' {| (member (',' member)*)? |} -> Json::Object '}'
             / '[' {| (value (',' value)*)? |} -> Json::Array ']'
             / "true" -> { Json::Bool(true) }
             / "false" -> { Json::Bool(false) }
             / "null" -> { Json::Null }
        member <- string ':' value
        #[token] numeral <- '-'? ('0' / %d+) ('.' %d+)? ([eE] [+-]? %d+)?
        #[token] string: Cow<'i, str> <- '"' {~ ([^ '"' '\\' '\0'-'\x1f']+ / ('\\' { escape }) -> unescape)* ~} '"'
        escape <- ['"' '\\' '/' bfnrt] / 'u' ([dD] [89abAB] %x %x "\\u")? %x^4
    }
    Grammar.value().parse(document).ok()
}

fn arithmetic(file: &str) -> Option<Vec<i64>> {
    grammar! {
        #[skip(' ')]
        struct Arithmetic;

        pub file: Vec<i64> <- {| (e '\n')* |}
        e: i64
            <- #[left] (e '+' e) -> i64::wrapping_add / (e '-' e) -> i64::wrapping_sub
             / #[left] (e '*' e) -> i64::wrapping_mul
             / #[prefix] '-' e -> i64::wrapping_neg
             / digits -> integer / '(' e ')'
        #[token] digits <- %d+
    }
    Arithmetic.file().parse(file).ok()
}

fn race<'i, T: PartialEq + Debug + 'i>(
    report: &Report,
    case: &str,
    text: &'i str,
    declared: Parse<'i, T>,
    by_hand: Parse<'i, T>,
) -> Result<Heat> {
    let mut race = Race::new(case, text.len());
    for (name, parse) in [("declared", declared), ("by hand", by_hand)] {
        race.enter(name, move || parse(text), |value| value.expect("a twin refused its input"));
    }
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let documents = data::json_documents()?;
    let trees =
        documents.iter().map(|each| race(report, &format!("JSON {}", each.name), &each.text, json, json::parse));
    let heats = vec![
        Heat::mean("JSON", &trees.collect::<Result<Vec<_>>>()?),
        race(report, "Arithmetic", &data::text::arithmetic(10_000), arithmetic, others::arithmetic)?,
        race(report, "A small language", &data::script(20_000), script::declared, script::by_hand)?,
    ];
    report.add_comparison(&Comparison::new("MB/s", Unit::MegabytesPerSecond, heats).ratio(
        "Ratio",
        "declared",
        &["by hand"],
    ));
    Ok(())
}
