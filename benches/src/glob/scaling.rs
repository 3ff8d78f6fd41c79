//! What ten times the input costs in time and memory.

use super::sets::{ALL_KINDS, mixed};
use harness::{Race, Report, Result, Table, data, duration, figure, usage};
use pegsmith::{Glob, GlobSet, glob};

/// Adds a row for `work` on an input and on one ten times its size. `work` says whether it did what was expected.
fn row<T>(table: &mut Table, report: &Report, case: &str, inputs: [T; 2], work: impl Fn(&T) -> bool) -> Result {
    if !inputs.iter().all(&work) {
        return Err(format!("{case}: a wrong answer").into());
    }
    let mut race = Race::new(case, 1);
    for (name, input) in ["small", "large"].into_iter().zip(&inputs) {
        race.enter(name, || work(input), |is_right| is_right);
    }
    let heat = report.race(race)?;
    let (Some(small), Some(large)) = (heat.seconds("small"), heat.seconds("large")) else { return Ok(()) };
    let [less, more] = inputs.each_ref().map(|input| usage(|| work(input)).peak_bytes as f64);
    let growth = if less > 0.0 { figure(more / less) + "×" } else { "–".into() };
    let memory = if more > 0.0 { figure(more / 1e3) + " kB" } else { "none".into() };
    table.row([case.into(), duration(large), figure(large / small) + "×", memory, growth]);
    Ok(())
}

pub fn measure(report: &mut Report) -> Result {
    let paths = data::paths()?;
    let mut table = Table::new(["From a tenth to", "Time", "Growth", "Peak heap", "Growth"]);

    let sets = [1000, 10_000].map(|size| mixed(size, ALL_KINDS, &paths));
    row(&mut table, report, "Building a set of 10,000 patterns", sets, |patterns| GlobSet::new(patterns).is_ok())?;
    let patterns = [400, 4000].map(|count| "a*{b,c}*/**/".repeat(count));
    row(&mut table, report, "Building a glob of 48 kB", patterns, |pattern| Glob::new(pattern).is_ok())?;

    let long = [25_000, 250_000].map(|count| "aaa/".repeat(count) + "x");
    let searching = glob!("**/*a*a*b*/**/x");
    row(&mut table, report, "A plan on a path of 1 MB", long.clone(), |path| !searching.is_match(path))?;
    let unplanned = Glob::new(&format!("**/{}/**/x", "{a,b*,}".repeat(12)))?;
    row(&mut table, report, "The general matcher on a path of 1 MB", long, |path| unplanned.is_match(path))?;
    report.add(table);
    Ok(())
}
