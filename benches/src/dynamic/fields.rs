//! Six fields of each line of an access log.

use super::{AT_RUN_TIME, COMPILED, comparison};
use harness::{Heat, Race, Report, Result, Unit, data};
use peers::dynamic::{lpeg, pest, regex};
use pegsmith::{Grammar, grammar, json::Value};

const NAMES: [&str; 6] = ["host", "time", "method", "path", "status", "agent"];
pub const REGEX: &str = r#"^([^ ]+) [^ ]+ [^ ]+ \[([^\]]*)\] "([^ ]+) ([^ ]+)[^"]*" (\d+) [^ ]+ "[^"]*" "([^"]*)"$"#;

struct Request<'i> {
    host: &'i str,
    time: &'i str,
    method: &'i str,
    path: &'i str,
    status: &'i str,
    agent: &'i str,
}

grammar! {
    struct ByName;
    pub request: Request<'i>;
    file "src/dynamic/grammars/by_name.peg";
}

grammar! {
    struct ByPosition;
    pub request: (&'i str, &'i str, &'i str, &'i str, &'i str, &'i str);
    file "src/dynamic/grammars/by_position.peg";
}

/// `names` are those of the grammar's groups, if it has any.
fn heat(report: &Report, case: &str, source: &str, names: &[&str], compiled: fn(&str) -> [&str; 6]) -> Result<Heat> {
    let lines = Vec::from_iter(data::text::access_log(2_000).lines().map(String::from));
    let grammar = Grammar::from_re(source)?;
    let fields = |value: Value| {
        let field = |index| names.get(index).map_or(&value[index], |&name: &&str| &value[name]);
        (0..NAMES.len()).map(|index| field(index).as_str().expect("a string").to_owned()).collect()
    };
    let mut race = Race::new(case, lines.len());
    race.enter_each(AT_RUN_TIME, &lines, |line| grammar.parser().parse(line).expect("a request"), fields);
    race.enter_each(COMPILED, &lines, compiled, |fields| fields.map(String::from).to_vec());
    lpeg::enter_fields(&mut race, source, names, &lines)?;
    pest::enter_fields(&mut race, &lines);
    regex::enter_fields(&mut race, REGEX, &lines);
    report.race(race)
}

pub fn compare(report: &mut Report) -> Result {
    let heats = vec![
        heat(report, "By name", include_str!("grammars/by_name.peg"), &NAMES, |line| {
            let Request { host, time, method, path, status, agent } = ByName.request().parse(line).expect("a request");
            [host, time, method, path, status, agent]
        })?,
        heat(report, "By position", include_str!("grammars/by_position.peg"), &[], |line| {
            ByPosition.request().parse(line).expect("a request").into()
        })?,
    ];
    let others = [lpeg::NAME, pest::NAME, regex::NAME];
    report.add_comparison(&comparison("Time for a line", Unit::TimePerItem, heats, &others));
    Ok(())
}
