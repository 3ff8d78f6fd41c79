//! What the wildcards took, beside wax and regex.

use super::Input::{self, Names, Paths};
use harness::{Comparison, Heat, Race, Report, Result, Unit, data};
use pegsmith::Glob;

/// Each with a regular expression that has the same captures.
const CASES: [(&str, &str, Input); 10] = [
    ("**/*.ts", r"((?:.*/)?)([^/]*)\.ts", Paths),
    ("src/**", r"src/(.*)", Paths),
    ("src/vs/*/*/*/*", r"src/vs/([^/]*)/([^/]*)/([^/]*)/([^/]*)", Paths),
    ("extensions/*/package.json", r"extensions/([^/]*)/package\.json", Paths),
    ("extensions/*/src/**/*.{ts,json}", r"extensions/([^/]*)/src/((?:.*/)?)([^/]*)\.(ts|json)", Paths),
    ("**/test/**/*.*.ts", r"((?:.*/)?)test/((?:.*/)?)([^/]*)\.([^/]*)\.ts", Paths),
    ("**/{common,node}/**/[a-z]*Service.ts", r"((?:.*/)?)(common|node)/((?:.*/)?)([a-z])([^/]*)Service\.ts", Paths),
    ("*-*.???", r"([^/]*)-([^/]*)\.([^/])([^/])([^/])", Names),
    ("**/+([a-z])+([A-Z])*.ts", r"((?:.*/)?)([a-z]+)([A-Z]+)([^/]*)\.ts", Paths),
    ("+([a-zA-Z]).@(ts|css)", r"([a-zA-Z]+)\.(ts|css)", Names),
];

const PEERS: &[&str] = &["regex", "wax"];

fn race(glob: &Glob, regex: &str, case: String, texts: &[String], report: &Report) -> Result<Heat> {
    let mut race = Race::new(case, texts.len());
    let length = |text: &String| glob.captures(text).map(|captures| captures.iter().map(|part| part.len()).sum());
    race.enter("Glob::new", move || texts.iter().filter_map::<usize, _>(length).sum(), |sum| sum);
    peers::glob::enter_captures(&mut race, glob.as_str(), regex, texts)?;
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let (paths, mut on_matches, mut on_all) = (data::paths()?, Vec::new(), Vec::new());
    for (pattern, regex, input) in CASES {
        let (glob, mut texts) = (Glob::builder(pattern).extended(true).build()?, input.of(&paths));
        on_all.push(race(&glob, regex, input.case(&glob), &texts, report)?);
        texts.retain(|text| glob.is_match(text));
        on_matches.push(race(&glob, regex, input.case(&glob), &texts, report)?);
    }
    for (heading, heats) in [("Time for a path that matches", on_matches), ("Time for any path", on_all)] {
        report.add_comparison(&Comparison::new(heading, Unit::TimePerItem, heats).ratio(
            "To the best",
            "Glob::new",
            PEERS,
        ));
    }
    Ok(())
}
