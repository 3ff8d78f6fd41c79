//! Every match in a text. pest has no search.

use super::{AT_RUN_TIME, COMPILED, comparison};
use crate::specialists::searches::spans;
use harness::{Race, Report, Result, Unit, data};
use peers::dynamic::{lpeg, regex};
use pegsmith::Grammar;
use std::ops::Range;

struct Search {
    case: &'static str,
    source: &'static str,
    compiled: fn(&str) -> Vec<Range<usize>>,
    /// What LPeg passes over where no match begins, which is far quicker than to try each byte.
    skip: &'static str,
    regex: &'static str,
}

macro_rules! search {
    ($case:literal, $source:tt, skip $skip:literal, regex $regex:literal) => {{
        pegsmith::grammar! { struct Compiled; $source }
        let compiled = |text: &str| spans(&Compiled.target(), text);
        Search { case: $case, source: $source, compiled, skip: $skip, regex: $regex }
    }};
}

pub fn compare(report: &mut Report) -> Result {
    let text = data::text::prose(3_000) + &data::text::correspondence(7_000);
    let searches = [
        search!("Dates", "target <- %d^4 '-' %d^2 '-' %d^2", skip ". %D*", regex r"\d{4}-\d{2}-\d{2}"),
        search!(
            "Mail addresses", "target <- [%w._+-]+ '@' [%w-]+ ('.' [%w-]+)+",
            skip "[%w._+-]+ [^%w._+-]* / .", regex r"[a-zA-Z0-9._+-]+@[a-zA-Z0-9-]+(?:\.[a-zA-Z0-9-]+)+"
        ),
        search!("A suffix", "target <- %w+ '.pdf'", skip "%w+ %W* / .", regex r"[a-zA-Z0-9]+\.pdf"),
        search!("A rare phrase", "target <- 'segmentation fault'", skip ". [^s]*", regex "segmentation fault"),
        search!(
            "One of 6 words", "target <- 'Lisbon' / 'Nairobi' / 'Osaka' / 'Quito' / 'Toronto' / 'Warsaw'",
            skip ". [^LNOQTW]*", regex "Lisbon|Nairobi|Osaka|Quito|Toronto|Warsaw"
        ),
        search!("Every word", "target <- %a+", skip "%A+", regex "[a-zA-Z]+"),
    ];
    let mut heats = Vec::new();
    for search in searches {
        let grammar = Grammar::from_re(search.source)?;
        grammar.parser().find(&text)?;
        let mut race = Race::new(search.case, text.len());
        race.enter(AT_RUN_TIME, || spans(&grammar.parser(), &text), |spans| spans);
        race.enter(COMPILED, || (search.compiled)(&text), |spans| spans);
        lpeg::enter_search(&mut race, search.source, search.skip, &text)?;
        regex::enter_search(&mut race, search.regex, &text);
        heats.push(report.race(race)?);
    }
    report.add_comparison(&comparison("MB/s", Unit::MegabytesPerSecond, heats, &[lpeg::NAME, regex::NAME]));
    Ok(())
}
