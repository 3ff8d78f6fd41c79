//! The paper's experiment: JSON with and without table construction and substitution captures.

use harness::{Comparison, Race, Report, Result, Unit, data};
use peers::grammars::model::{Json, number, unescape};
use std::borrow::Cow;

type Members<'i> = Vec<(Cow<'i, str>, Json<'i>)>;

fn add<'i>(mut members: Members<'i>, key: Cow<'i, str>, value: Json<'i>) -> Members<'i> {
    members.push((key, value));
    members
}

// The four variants are one grammar: each passes its way to build an object, and a string, to the same templates.
pegsmith::grammar! {
    struct Variants;

    pub both: Json<'i> <- value<both, table<both, substituted>, substituted>
    pub no_table: Json<'i> <- value<no_table, accumulated<no_table, substituted>, substituted>
    pub no_substitution: Json<'i> <- value<no_substitution, table<no_substitution, joined>, joined>
    pub neither: Json<'i> <- value<neither, accumulated<neither, joined>, joined>

    table<item, string> <- {| (member<item, string> (',' __ member<item, string>)*)? |}
    accumulated<item, string>
        <- "" -> { Vec::new() } ((member<item, string>) >> add (',' __ (member<item, string>) >> add)*)?

    substituted: Cow<'i, str> <- '"' {~ (plain / escape)* ~} '"'
    joined: Cow<'i, str> <- '"' {| piece* |} -> |pieces: Vec<Cow<str>>| { Cow::Owned(pieces.concat()) } '"'
    piece: Cow<'i, str> <- { plain } / escape -> |c: char| { Cow::Owned(c.into()) }

    value<item, members, string> <- __ (
        string -> Json::String
        / ('-'? ('0' / %d+) ('.' %d+)? ([eE] [+-]? %d+)?) -> number
        / ('{' __ members '}') -> Json::Object
        / ('[' __ {| (item (',' item)*)? |} ']') -> Json::Array
        / ("true" / "false") -> |word| { Json::Bool(word == "true") }
        / "null" -> { Json::Null }
    ) __
    member<item, string> <- string __ ':' item
    plain <- [^ '"' '\\' '\0'-'\x1f']+
    escape <- ('\\' { ['"' '\\' '/' bfnrt] / 'u' ([dD] [89abAB] %x %x "\\u")? %x^4 }) -> unescape
    __ <- [' ' '\t' '\n' '\r']*
}

pub fn compare(report: &mut Report) -> Result {
    let mut documents = data::json_documents()?;
    if data::corpus().is_some() {
        documents.retain(|document| ["canada", "twitter", "twitterescaped", "marine_ik"].contains(&&*document.name));
    }
    let mut heats = Vec::new();
    for data::Document { name, text } in &documents {
        let mut race = Race::new(name, text.len());
        let valid = |tree: std::result::Result<_, _>| tree.expect("valid JSON");
        race.enter("both", || Variants.both().parse(text), valid);
        race.enter("no table", || Variants.no_table().parse(text), valid);
        race.enter("no substitution", || Variants.no_substitution().parse(text), valid);
        race.enter("neither", || Variants.neither().parse(text), valid);
        heats.push(report.race(race)?);
    }
    let comparison = Comparison::new("MB/s", Unit::MegabytesPerSecond, heats)
        .ratio("Gain from tables", "both", &["no table"])
        .ratio("Gain from substitution", "both", &["no substitution"]);
    report.add_comparison(&comparison);
    let title = "JSON with and without table construction and substitution, MB/s (more is better)";
    report.add_chart("techniques", "The gain from each technique", comparison.bars(title));
    Ok(())
}
