//! What it costs to word the error of a short input.

use harness::{Comparison, Race, Report, Result, Unit, data};
use pegsmith::grammar;

grammar! {
    struct Requests;
    pub line: (&'i str, u16) <- "GET /" { [^ ' ']* } ' ' %d+ ->? str::parse " done"
}

/// Lines that all go wrong at their last word.
pub fn short_lines(report: &mut Report) -> Result {
    let lines = Vec::from_iter(data::paths()?.iter().map(|path| format!("GET /{} 200 lost", path.replace(' ', "_"))));
    let (parser, mut race) = (Requests.line(), Race::new("Bad lines", lines.iter().map(String::len).sum()));
    race.enter("parse", || lines.iter().filter(|line| parser.parse(line).is_err()).count(), |count| count);
    race.enter("parse_opt", || lines.iter().filter(|line| parser.parse_opt(line).is_none()).count(), |count| count);
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, vec![report.race(race)?]);
    report.add_comparison(&comparison.ratio("`parse_opt` to `parse`", "parse_opt", &["parse"]));
    Ok(())
}
