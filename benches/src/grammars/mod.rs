//! Four grammars beside rust-peg, winnow and pest.

pub mod json;
pub mod others;

use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::grammars::{self as theirs, Parsers, model};
use std::fmt::Debug;

fn race<'i, T: PartialEq + Debug + 'i>(
    report: &Report,
    case: &str,
    text: &'i str,
    ours: fn(&'i str) -> Option<T>,
    peers: Parsers<'i, T>,
) -> Result<Heat> {
    let mut race = Race::new(case, text.len());
    race.enter("pegsmith", move || ours(text), |value| value.expect("pegsmith refused its input"));
    theirs::enter(&mut race, peers, text);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let documents = data::json_documents()?;
    let trees = documents
        .iter()
        .map(|each| race(report, &format!("JSON {}", each.name), &each.text, json::parse, theirs::json()));
    let heats = vec![
        Heat::mean("JSON", &trees.collect::<Result<Vec<_>>>()?),
        race(report, "CSV", &data::text::csv(10_000), others::csv, theirs::csv())?,
        race(report, "Access log", &data::text::access_log(5_000), others::log, theirs::log())?,
        race(report, "Arithmetic", &data::text::arithmetic(10_000), others::arithmetic, theirs::arithmetic())?,
    ];
    let mut comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    for peer in theirs::NAMES {
        comparison = comparison.ratio(&format!("To {peer}"), "pegsmith", &[peer]);
    }
    report.add_comparison(&comparison);
    report.add_chart("grammars", "Speeds on four grammars", comparison.bars("Four grammars, MB/s (more is better)"));
    Ok(())
}
