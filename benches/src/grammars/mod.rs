//! Five grammars beside rust-peg, winnow and pest.

use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::grammars::{self as theirs, Parsers};
use std::fmt::Debug;

fn race<'i, T: PartialEq + Debug + 'i>(
    report: &Report,
    case: &str,
    text: &'i str,
    peers: Parsers<'i, T>,
) -> Result<Heat> {
    let mut race = Race::new(case, text.len());
    theirs::enter(&mut race, peers, text);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let documents = data::json_documents()?;
    let json = documents.iter().map(|each| race(report, &format!("JSON {}", each.name), &each.text, theirs::json()));
    let heats = vec![
        Heat::mean("JSON", &json.collect::<Result<Vec<_>>>()?),
        race(report, "CSV", &data::text::csv(10_000), theirs::csv())?,
        race(report, "Access log", &data::text::access_log(5_000), theirs::log())?,
        race(report, "Arithmetic", &data::text::arithmetic(10_000), theirs::arithmetic())?,
        race(report, "Search for dates", &data::text::prose(10_000), theirs::search())?,
    ];
    let mut comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    for peer in theirs::NAMES {
        comparison = comparison.ratio(&format!("To {peer}"), "pegsmith", &[peer]);
    }
    report.add_comparison(&comparison);
    report.add_chart("grammars", "Speeds on five grammars", comparison.bars("Five grammars, MB/s (more is better)"));
    Ok(())
}
