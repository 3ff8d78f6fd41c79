//! How time and memory grow with the input.

use crate::grammars::others;
use crate::specialists::searches::{Searches, spans};
use harness::data::{self, text};
use harness::{Race, Report, Result, Table, figure};
use pegsmith::json;
use std::hint::black_box;

const SIZES: [(&str, usize); 3] = [("small", 2_000), ("medium", 20_000), ("large", 200_000)];

/// A name, a generator of inputs with so many records, and a parser that tells whether it took one.
type Case = (&'static str, fn(usize) -> String, fn(&str) -> bool);

const CASES: [Case; 6] = [
    ("`json::parse`", data::posts, |text| black_box(json::parse(text)).is_ok()),
    ("`json::validate`", data::posts, |text| json::validate(text).is_ok()),
    ("CSV", text::csv, |text| black_box(others::csv(text)).is_some()),
    ("Access log", text::access_log, |text| black_box(others::log(text)).is_some()),
    ("Arithmetic", text::arithmetic, |text| black_box(others::arithmetic(text)).is_some()),
    ("Search for dates", text::prose, |text| !black_box(spans(&Searches.date(), text)).is_empty()),
];

fn race<'a>(&(case, _, parse): &Case, inputs: &'a [String]) -> Race<'a, ()> {
    let mut race = Race::new(case, 1);
    for ((size, _), input) in SIZES.into_iter().zip(inputs) {
        race.enter(size, move || parse(input), move |taken| assert!(taken, "{case} refused its input"));
    }
    race
}

/// Each value over the one before it.
pub fn steps(values: impl Iterator<Item = f64>) -> String {
    let values: Vec<f64> = values.collect();
    if values.iter().all(|&value| value == 0.0) {
        return "none used".into();
    }
    values.array_windows().map(|[a, b]| figure(b / a) + "×").collect::<Vec<_>>().join(", ")
}

pub fn measure(report: &mut Report) -> Result {
    let mut table = Table::new(["Two steps of ten", "Largest input", "Input", "Time", "Peak memory"]);
    for case in &CASES {
        let inputs = SIZES.map(|(_, records)| case.1(records));
        let heat = report.race(race(case, &inputs))?;
        if heat.times.is_empty() {
            continue;
        }
        table.row([
            heat.case,
            figure(inputs[2].len() as f64 / 1e6) + " MB",
            steps(inputs.iter().map(|input| input.len() as f64)),
            steps(heat.times.iter().map(|&(_, seconds)| seconds)),
            steps(report.count(race(case, &inputs))?.iter().map(|(_, usage)| usage.peak_bytes as f64)),
        ]);
    }
    report.add(table);
    Ok(())
}
