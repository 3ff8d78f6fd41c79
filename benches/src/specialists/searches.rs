//! Searches for every match in a text, each beside its regular expression.

use harness::{Heat, Race, Report, Result, data};
use pegsmith::{Parser, Yields};
use std::{borrow::Cow, ops::Range};

pegsmith::grammar! {
    pub struct Searches;

    pub date <- %d^4 '-' %d^2 '-' %d^2
    pub mail <- [%w '.' '_' '+' '-']+ '@' label ('.' label)+
    label <- [%w '-']+
    pub document <- %w+ ".pdf"
    pub fault <- "segmentation fault"
    pub censored: Cow<'i, str> <- {~ ("segmentation fault" -> "crash" / .)* ~}
    pub warning <- "warning"i
    pub city <- "Lisbon" / "Nairobi" / "Osaka" / "Quito" / "Toronto" / "Warsaw"
    pub metal
        <- "aluminium" / "antimony" / "barium" / "bismuth" / "cadmium" / "calcium" / "chromium" / "cobalt" / "copper"
         / "gallium" / "gold" / "hafnium" / "indium" / "iridium" / "iron" / "lead" / "lithium" / "magnesium"
         / "manganese" / "mercury" / "nickel" / "niobium" / "osmium" / "palladium" / "platinum" / "potassium"
         / "rhodium" / "silver" / "sodium" / "tantalum" / "titanium" / "tungsten" / "uranium" / "vanadium" / "zinc"
         / "zirconium"
}

const MAIL: &str = r"[a-zA-Z0-9._+-]+@[a-zA-Z0-9-]+(?:\.[a-zA-Z0-9-]+)+";
const CITIES: &str = "Lisbon|Nairobi|Osaka|Quito|Toronto|Warsaw";
const METALS: &str = "aluminium|antimony|barium|bismuth|cadmium|calcium|chromium|cobalt|copper|gallium|gold|hafnium|\
    indium|iridium|iron|lead|lithium|magnesium|manganese|mercury|nickel|niobium|osmium|palladium|platinum|potassium|\
    rhodium|silver|sodium|tantalum|titanium|tungsten|uranium|vanadium|zinc|zirconium";

/// Where each match lies.
pub fn spans<'i>(parser: &Parser<impl Yields<'i, Input = str>>, text: &'i str) -> Vec<Range<usize>> {
    parser.find_iter(text).map(|found| found.expect("these rules raise no error").1).collect()
}

fn heat<'i, R>(report: &Report, target: &str, parser: Parser<R>, regex: &str, text: &'i str) -> Result<Heat>
where
    R: Yields<'i, Input = str>,
{
    if spans(&parser, text).is_empty() {
        return Err(format!("the search for {target} finds nothing").into());
    }
    let mut race = Race::new(format!("Search for {target}, beside regex"), text.len());
    race.enter("pegsmith", || spans(&parser, text), |spans| spans);
    peers::specialists::enter_search(&mut race, regex, text);
    report.race(race)
}

fn substitution(report: &Report, text: &str) -> Result<Heat> {
    let mut race = Race::new("Replacing a rare phrase, beside regex", text.len());
    race.enter(
        "pegsmith",
        || Searches.censored().parse(text).expect("any text matches"),
        |text| text.as_bytes().to_vec(),
    );
    peers::specialists::enter_replacing(&mut race, "segmentation fault", "crash", text);
    report.race(race)
}

pub fn heats(report: &Report) -> Result<Vec<Heat>> {
    let (prose, letters) = (data::text::prose(10_000), data::text::correspondence(10_000));
    Ok(vec![
        heat(report, "dates", Searches.date(), "[0-9]{4}-[0-9]{2}-[0-9]{2}", &prose)?,
        heat(report, "mail addresses", Searches.mail(), MAIL, &letters)?,
        heat(report, "a suffix", Searches.document(), r"[a-zA-Z0-9]+\.pdf", &letters)?,
        heat(report, "a rare phrase", Searches.fault(), "segmentation fault", &letters)?,
        heat(report, "a word in any case", Searches.warning(), "(?i)warning", &letters)?,
        heat(report, "one of 6 words", Searches.city(), CITIES, &letters)?,
        heat(report, "one of 36 words", Searches.metal(), METALS, &letters)?,
        substitution(report, &letters)?,
    ])
}
