//! From a source to the verdict on one short text, since LPeg and regex leave work to their first match.

use super::{AT_RUN_TIME, comparison};
use harness::{Race, Report, Result, Unit};
use peers::dynamic::{lpeg, pest, regex};
use pegsmith::Grammar;

/// So many are loaded in one call, which leaves little of the time to the pipe that LPeg is reached through.
const LOADS: usize = 20;

struct Case {
    name: &'static str,
    source: &'static str,
    pest: &'static str,
    regex: Option<&'static str>,
    text: &'static str,
}

const CASES: [Case; 3] = [
    Case {
        name: "A date",
        source: "%d^4 '-' %d^2 '-' %d^2 !.",
        pest: r#"date = _{ ASCII_DIGIT{4} ~ "-" ~ ASCII_DIGIT{2} ~ "-" ~ ASCII_DIGIT{2} ~ EOI }"#,
        regex: Some(r"^\d{4}-\d{2}-\d{2}$"),
        text: "2024-03-09",
    },
    Case {
        name: "The fields of a log line",
        source: include_str!("grammars/by_position.peg"),
        pest: pest::FIELDS,
        regex: Some(super::fields::REGEX),
        text: r#"10.0.0.1 - - [09/Mar/2024:17:05:00 +0000] "GET / HTTP/1.1" 200 512 "-" "curl/8.5.0""#,
    },
    Case {
        name: "JSON",
        source: include_str!("grammars/json.peg"),
        pest: pest::JSON,
        regex: None,
        text: r#"{"id": [1, true]}"#,
    },
];

pub fn compare(report: &mut Report) -> Result {
    let mut heats = Vec::new();
    for Case { name, source, pest, regex, text } in CASES {
        Grammar::from_re(source)?.parser().validate(text)?;
        let accepts = || Grammar::from_re(source).is_ok_and(|grammar| grammar.parser().is_match(text));
        let mut race = Race::new(name, LOADS);
        race.enter(AT_RUN_TIME, || (0..LOADS).all(|_| accepts()), |is_match| is_match);
        lpeg::enter_loading(&mut race, source, text, LOADS)?;
        pest::enter_loading(&mut race, pest, text, LOADS);
        if let Some(pattern) = regex {
            regex::enter_loading(&mut race, pattern, text, LOADS);
        }
        heats.push(report.race(race)?);
    }
    let others = [lpeg::NAME, pest::NAME, regex::NAME];
    report.add_comparison(&comparison("Time to load", Unit::TimePerItem, heats, &others));
    Ok(())
}
