//! Extended globs, beside the same languages in regex.

use super::Input::{self, Names, Paths};
use super::enter;
use harness::{Comparison, Race, Report, Result, Unit, data};
use pegsmith::{Glob, glob};

/// Each expression leaves out what a search need not read, and spells a negation out.
static CASES: [(Glob, &str, Input); 12] = [
    (glob!("**/*.@(js|ts|css)", extended), r"\.(?:js|ts|css)$", Paths),
    (glob!("**/+([a-z]).ts", extended), r"(?:^|/)[a-z]+\.ts$", Paths),
    (glob!("**/+([a-z])*(-+([a-z])).@(ts|json)", extended), r"(?:^|/)[a-z]+(?:-[a-z]+)*\.(?:ts|json)$", Paths),
    (glob!("**/*+([0-9])?(.*)", extended), r"[0-9](?:\.[^/]*)?$", Paths),
    (glob!("**/+([0-9])/**", extended), r"(?:^|/)[0-9]+/", Paths),
    (glob!("**/+([a-z])-+([a-z])/**", extended), r"(?:^|/)[a-z]+-[a-z]+/", Paths),
    (glob!("**/+(test|common)/**", extended), r"(?:^|/)(?:test|common)+/", Paths),
    (glob!("src/+([a-z])/+([a-z])/**", extended), r"^src/[a-z]+/[a-z]+/", Paths),
    (glob!("!(src)/**", extended), r"^(?:|[^s/][^/]*|s|s[^r/][^/]*|sr|sr[^c/][^/]*|src[^/]+)/", Paths),
    (glob!("**/!(*.d).ts", extended), r"(?:^|[^d]|(?:^|[^.])d)\.ts$", Paths),
    (glob!("+([a-zA-Z.])", extended), r"^[a-zA-Z.]+$", Names),
    (glob!("*a????????????+(s)", extended), r"^[^/]*a[^/]{12}s+$", Names),
];

pub fn compare(report: &mut Report) -> Result {
    let (paths, mut heats) = (data::paths()?, Vec::new());
    for (compiled, regex, input) in &CASES {
        let texts = input.of(&paths);
        let mut race = Race::new(input.case(compiled), texts.len());
        enter(&mut race, "glob!", compiled.clone(), &texts);
        enter(&mut race, "Glob::new", Glob::builder(compiled.as_str()).extended(true).build()?, &texts);
        peers::glob::enter_regex(&mut race, regex, &texts)?;
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("Time for a path", Unit::TimePerItem, heats)
        .ratio("glob! to regex", "glob!", &["regex"])
        .ratio("Glob::new to regex", "Glob::new", &["regex"]);
    report.add_comparison(&comparison);
    Ok(())
}
