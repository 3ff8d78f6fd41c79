//! The paper's five families of patterns on which a matcher that backtracks or expands is exponential.

use super::enter;
use harness::chart::{Lines, Panel};
use harness::{Heat, Race, Report, Result, Table, duration, figure};
use peers::glob::GLOBSET;
use pegsmith::Glob;

const SIZES: std::ops::RangeInclusive<usize> = 1..=20;
const NAMES: [&str; 3] = ["Glob::new", GLOBSET[0], GLOBSET[1]];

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

/// The paper's two, and short ones, on which each search takes only a few bytes.
const INPUTS: [Input; 5] = [
    ("Match", |family, size| family.unit.repeat(family.units.unwrap_or(size)) + family.middle),
    ("No match", |family, size| family.unit.repeat(family.units.unwrap_or(size)) + family.wrong_end),
    ("n units", |family, size| family.unit.repeat(size) + family.middle),
    ("2n units", |family, size| family.unit.repeat(2 * size) + family.middle),
    ("n units, one spoilt", |family, size| {
        family.unit.repeat(size - 1) + &family.unit.replace('a', "z") + family.middle
    }),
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
        peers::glob::enter_globset(&mut race, &pattern, false, &paths, |count| count)?;
        report.race(race)
    }
}

/// How many times as fast we are as the faster of globset's entries.
fn ratio(heat: &Heat) -> Option<f64> {
    Some(GLOBSET.iter().filter_map(|name| heat.seconds(name)).reduce(f64::min)? / heat.seconds(NAMES[0])?)
}

fn panel(title: &str, heats: &[Heat]) -> Panel {
    let line = |name| {
        let point = |(size, heat): (usize, &Heat)| Some((size as f64, heat.seconds(name)? / heat.work as f64));
        SIZES.zip(heats).filter_map(point).collect()
    };
    Panel { title: title.replace('`', ""), lines: NAMES.map(line).into() }
}

pub fn compare(report: &mut Report) -> Result {
    let mut table = Table::new(["Least speed to globset, n = 1 to 20"].into_iter().chain(INPUTS.map(|input| input.0)));
    let (mut panels, mut losses) = (Vec::new(), Vec::new());
    let mut least_of_all = f64::INFINITY;
    for family in &FAMILIES {
        let mut columns = Vec::new();
        for input in INPUTS {
            let case = format!("{}: {}", family.name(), input.0.to_lowercase());
            let heats = SIZES.map(|size| family.race(input, size, report)).collect::<Result<Vec<_>>>()?;
            let lost = SIZES.zip(&heats).filter(|(_, heat)| ratio(heat).is_some_and(|ratio| ratio < 0.995));
            let lost: Vec<_> = lost.map(|(size, _)| size.to_string()).collect();
            if !lost.is_empty() {
                losses.push(format!("- {case}, at n = {}\n", lost.join(", ")));
            }
            columns.push((heats.iter().filter_map(ratio).reduce(f64::min), panel(&case, &heats)));
        }
        let cells = columns.iter().map(|(least, _)| least.map_or("–".into(), |least| figure(least) + "×"));
        table.row([family.name()].into_iter().chain(cells));

        // The chart has the two worst columns, and any other with a loss.
        let mut columns: Vec<_> = columns.into_iter().filter_map(|(least, panel)| Some((least?, panel))).collect();
        columns.sort_by(|one, other| one.0.total_cmp(&other.0));
        least_of_all = columns.first().map_or(least_of_all, |column| column.0.min(least_of_all));
        let shown = columns.partition_point(|column| column.0 < 1.0).max(2);
        panels.extend(columns.into_iter().take(shown).map(|(_, panel)| panel));
    }
    report.add(table);
    report.offer_ratio("To globset: least", least_of_all);
    if !losses.is_empty() {
        report.add(format!("Cases lost:\n\n{}", losses.concat()));
    }
    let title = "Hard patterns of size n on the paths that suit us least, time for a path (less is better)".into();
    let chart = Lines { title, series: NAMES.into(), panels, format: duration };
    report.add_chart("glob-families", "Matching times on the five hard families", chart);
    Ok(())
}
