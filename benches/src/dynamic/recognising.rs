//! Whether a long text matches. LPeg and both of pegsmith's back ends are given the very same grammar.

use super::{AT_RUN_TIME, COMPILED, comparison};
use harness::{Race, Report, Result, Unit, data};
use peers::dynamic::{lpeg, pest, regex};
use pegsmith::{Grammar, grammar};

grammar! { struct Json; file "src/dynamic/grammars/json.peg"; }
grammar! { struct Csv; file "src/dynamic/grammars/csv.peg"; }
grammar! { struct Log; file "src/dynamic/grammars/log.peg"; }
grammar! { struct Arithmetic; file "src/dynamic/grammars/arithmetic.peg"; }
grammar! { struct Addresses; file "src/dynamic/grammars/addresses.peg"; }
grammar! { struct Words; file "src/dynamic/grammars/words.peg"; }

/// One language, as each contestant has it.
#[derive(Clone, Copy)]
struct Language {
    source: &'static str,
    compiled: fn(&str) -> bool,
    pest_rule: &'static str,
    /// Left out where the language nests, or the grammar's point is how it is tried.
    regex: Option<&'static str>,
}

const JSON: Language = Language {
    source: include_str!("grammars/json.peg"),
    compiled: |text| Json.text().is_match(text),
    pest_rule: "json",
    regex: None,
};
const CSV: Language = Language {
    source: include_str!("grammars/csv.peg"),
    compiled: |text| Csv.text().is_match(text),
    pest_rule: "csv",
    regex: Some(r#"^(?:(?:(?:"[^"]*")+|[^,"\n]*)(?:,(?:(?:"[^"]*")+|[^,"\n]*))*\n)*$"#),
};
const LOG: Language = Language {
    source: include_str!("grammars/log.peg"),
    compiled: |text| Log.text().is_match(text),
    pest_rule: "log",
    regex: Some(r#"^(?:[^ ]+ [^ ]+ [^ ]+ \[[^\]]*\] "[^"]*" \d+ (?:\d+|-) "[^"]*" "[^"]*"\n)*$"#),
};
const ARITHMETIC: Language = Language {
    source: include_str!("grammars/arithmetic.peg"),
    compiled: |text| Arithmetic.text().is_match(text),
    pest_rule: "arithmetic",
    regex: None,
};
const ADDRESSES: Language = Language {
    source: include_str!("grammars/addresses.peg"),
    compiled: |text| Addresses.text().is_match(text),
    pest_rule: "addresses",
    regex: Some(
        r"(?x) ^ (?: (?:
            :: (?: [[:xdigit:]]{1,4} : )? (?: (?: 25[0-5] | 2[0-4]\d | 1\d\d | [1-9]?\d ) \. ){3}
                (?: 25[0-5] | 2[0-4]\d | 1\d\d | [1-9]?\d )
            | [[:xdigit:]]{1,4} (?: : [[:xdigit:]]{1,4} ){7}
            | (?: [[:xdigit:]]{1,4} (?: : [[:xdigit:]]{1,4} )* )? :: (?: [[:xdigit:]]{1,4} (?: : [[:xdigit:]]{1,4} )* )?
        ) \n )* $",
    ),
};
const WORDS: Language = Language {
    source: include_str!("grammars/words.peg"),
    compiled: |text| Words.text().is_match(text),
    pest_rule: "words",
    regex: None,
};

pub fn compare(report: &mut Report) -> Result {
    let cases = [
        ("JSON of objects", JSON, data::posts(1_000)),
        ("JSON of numbers", JSON, data::exponents(20_000)),
        ("CSV", CSV, data::text::csv(4_000)),
        ("Access log", LOG, data::text::access_log(2_000)),
        ("Arithmetic", ARITHMETIC, data::text::arithmetic(3_000)),
        ("IPv6 addresses", ADDRESSES, data::formats::ipv6_addresses(10_000).join("\n") + "\n"),
        ("Words and keywords", WORDS, data::text::prose(2_000)),
    ];
    let mut heats = Vec::new();
    for (case, language, text) in cases {
        let grammar = Grammar::from_re(language.source)?;
        grammar.parser().validate(&text)?;
        let mut race = Race::new(case, text.len());
        race.enter(AT_RUN_TIME, || grammar.parser().is_match(&text), |is_match| is_match);
        race.enter(COMPILED, || (language.compiled)(&text), |is_match| is_match);
        lpeg::enter_recognising(&mut race, language.source, &text)?;
        pest::enter_recognising(&mut race, language.pest_rule, &text);
        if let Some(pattern) = language.regex {
            regex::enter_recognising(&mut race, pattern, &text);
        }
        heats.push(report.race(race)?);
    }
    let others = [lpeg::NAME, pest::NAME, regex::NAME];
    report.add_comparison(&comparison("MB/s", Unit::MegabytesPerSecond, heats, &others).with_least());
    Ok(())
}
