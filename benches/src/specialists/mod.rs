//! Plainly written grammars, each beside the crate that is made for its job.

mod formats;
mod lexer;
pub mod searches;

use crate::streams::Csv;
use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use peers::specialists::{NAME, enter_csv};

fn csv(report: &Report) -> Result<Heat> {
    let table = data::text::csv(10_000);
    let mut race = Race::new("CSV, beside csv", table.len());
    race.enter("pegsmith", || Csv.file().parse(&table).expect("valid CSV"), |sum| sum);
    enter_csv(&mut race, &table);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let heats = [formats::heats(report)?, vec![csv(report)?, lexer::heat(report)?], searches::heats(report)?].concat();
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats);
    let comparison = comparison.ratio("To the specialist", "pegsmith", &[NAME]).with_least();
    report.add_comparison(&comparison);
    let chart = comparison.ratio_bars("Speed of a grammar to the crate that is made for the job (right is better)");
    report.add_chart("specialists", "Speeds beside the specialists", chart);
    Ok(())
}
