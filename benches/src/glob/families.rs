//! The paper's five families of patterns on which a matcher that backtracks or expands is exponential.

use super::enter;
use harness::chart::{Lines, Panel};
use harness::{Heat, Race, Report, Result, Table, duration, figure};
use pegsmith::Glob;

const SIZES: std::ops::RangeInclusive<usize> = 1..=20;
const NAMES: [&str; 2] = ["Glob::new", "globset"];

/// The pattern of size n is `opening` n times, `middle`, and `closing` n times.
struct Family {
    opening: &'static str,
    middle: &'static str,
    closing: &'static str,
    /// The paper's paths are this, `units` times or else n times, and then `middle` or `wrong_end`.
    unit: &'static str,
    units: Option<usize>,
    wrong_end: &'static str,
}

const FAMILIES: [Family; 5] = [
    Family { opening: "a*", middle: "b", closing: "", unit: "a", units: Some(99), wrong_end: "a" },
    Family { opening: "a/**/", middle: "b", closing: "", unit: "a/", units: Some(99), wrong_end: "a" },
    Family { opening: "a/c/**/", middle: "b", closing: "", unit: "a/c/", units: None, wrong_end: "d" },
    Family { opening: "a*{c,", middle: "b", closing: "}", unit: "a", units: Some(99), wrong_end: "a" },
    Family { opening: "a*{b,c}*/**/", middle: "abcd", closing: "", unit: "axcd/", units: Some(50), wrong_end: "axcd" },
];

/// A kind of path, made for a family and a size.
type Input = (&'static str, fn(&Family, usize) -> String);

/// The paper's two, and the worst for a plan: each step takes only a few bytes.
const INPUTS: [Input; 3] = [
    ("Match", |family, size| family.unit.repeat(family.units.unwrap_or(size)) + family.middle),
    ("No match", |family, size| family.unit.repeat(family.units.unwrap_or(size)) + family.wrong_end),
    ("Match, n units", |family, size| family.unit.repeat(size) + family.middle),
];

impl Family {
    fn name(&self) -> String {
        let closing = if self.closing.is_empty() { String::new() } else { format!(" `{}`×n", self.closing) };
        format!("`{}`×n `{}`{closing}", self.opening, self.middle)
    }

    fn race(&self, (kind, path): Input, size: usize, report: &Report) -> Result<Heat> {
        let pattern = self.opening.repeat(size) + self.middle + &self.closing.repeat(size);
        let paths = vec![path(self, size); 8];
        let mut race = Race::new(format!("{pattern}, {kind}"), paths.len()).brief();
        enter(&mut race, NAMES[0], Glob::new(&pattern)?, &paths);
        peers::glob::enter_globset(&mut race, &pattern, &paths)?;
        report.race(race)
    }
}

pub fn compare(report: &mut Report) -> Result {
    let mut table = Table::new(["Least speed to globset, n = 1 to 20"].into_iter().chain(INPUTS.map(|input| input.0)));
    let mut panels = Vec::new();
    for family in &FAMILIES {
        let mut row = vec![family.name()];
        for (index, input) in INPUTS.into_iter().enumerate() {
            let heats = SIZES.map(|size| family.race(input, size, report)).collect::<Result<Vec<_>>>()?;
            let ratios = heats.iter().filter_map(|heat| Some(heat.seconds(NAMES[1])? / heat.seconds(NAMES[0])?));
            row.push(ratios.reduce(f64::min).map_or("–".into(), |least| figure(least) + "×"));
            let line = |name| {
                let point = |(size, heat): (usize, &Heat)| Some((size as f64, heat.seconds(name)? / heat.work as f64));
                SIZES.zip(&heats).filter_map(point).collect()
            };
            if index < 2 {
                let title = format!("{}: {}", family.name().replace('`', ""), input.0.to_lowercase());
                panels.push(Panel { title, lines: NAMES.map(line).into() });
            }
        }
        table.row(row);
    }
    report.add(table);
    let title = "Hard patterns of size n, time for one of the paper's paths (less is better)".into();
    let chart = Lines { title, series: NAMES.into(), panels, format: duration };
    report.add_chart("glob-families", "Matching times on the five hard families", chart);
    Ok(())
}
