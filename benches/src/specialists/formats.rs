//! Small formats. In all but the column of floats, each input is parsed alone.

use harness::{Heat, Race, Report, Result, data::formats as data};
use peers::specialists::formats::{self as theirs, Head};
use pegsmith::grammar;
use std::fmt::Debug;
use std::net::{Ipv4Addr, Ipv6Addr};
use std::str::FromStr;

grammar! {
    #[input([u8])]
    struct Http;

    pub head: Head<'i> <- {|
        {:method: token :} ' ' {:target: %g+ :} " HTTP/1." {:minor_version: minor :} line_end
        {:headers: {| header* |} :} line_end
    |}
    minor: u8 <- '0' -> { 0 } / '1' -> { 1 }
    header <- { token } ':' [' ' '\t']* value -> <[u8]>::trim_ascii_end line_end
    value <- ('\t' / !%c .)*
    token <- [%w "!#$%&'*+-.^_`|~"]+
    line_end <- '\r'? '\n'
}

struct Version<'i> {
    major: u64,
    minor: u64,
    patch: u64,
    pre: Option<&'i str>,
    build: Option<&'i str>,
}

grammar! {
    struct Versions;

    pub version: Version<'i> <- {|
        {:major: number :} '.' {:minor: number :} '.' {:patch: number :}
        ('-' {:pre: dotted<pre_release> :})? ('+' {:build: dotted<identifier> :})?
    |}
    number: u64 <- numeral ->? str::parse
    numeral <- '0' / %d+
    pre_release <- %d* [%a '-'] identifier? / numeral
    identifier <- [%w '-']+
    dotted<part> <- part ('.' part)*
}

grammar! {
    struct Addresses;

    pub ipv4: Ipv4Addr <- (octet '.' octet '.' octet '.' octet) -> Ipv4Addr::new
    octet: u8 <- ('0' / %d %d^-2) => |_, digits| { digits.parse() }

    pub ipv6: Ipv6Addr <- (groups ("::" groups)?) => |_, front, back| { fill_gap(front, back) }
    groups: Vec<u16> <- {| (group (':' group)*)? |}
    group <- (two_octets '.' two_octets !.) / (%x %x^-3) ->? |digits| { u16::from_str_radix(digits, 16) }
    two_octets: u16 <- (octet '.' octet) -> |high, low| { u16::from_be_bytes([high, low]) }
}

grammar! {
    struct Uris;

    pub uri: (&'i str, &'i str)
        <- { %a [%w "+-."]* } "://" authority { ('/' text<[":@"]>)* } ('?' text<[":@/?"]>)? ('#' text<[":@/?"]>)?
    authority <- (text<':'> '@')? ('[' [%x ":."]+ ']' / (unreserved / escape)*) (':' %d*)?
    text<also> <- (unreserved / escape / also)*
    unreserved <- [%w "-._~!$&'()*+,;="]
    escape <- '%' %x %x
}

grammar! {
    struct Column;

    pub floats: Vec<f64> <- {| (float '\n')* |}
    float: f64 <- ('-'? %d+ ('.' %d+)?) ->? str::parse
}

/// The address with these groups before and after its `::`, which stands for one zero or more.
fn fill_gap(front: Vec<u16>, back: Option<Vec<u16>>) -> Option<Ipv6Addr> {
    let Some(back) = back else { return <[u16; 8]>::try_from(front).ok().map(Ipv6Addr::from) };
    (front.len() + back.len() < 8).then(|| {
        let mut groups = [0; 8];
        groups[..front.len()].copy_from_slice(&front);
        groups[8 - back.len()..].copy_from_slice(&back);
        groups.into()
    })
}

fn race_on<'a, A: PartialEq + Debug>(case: &str, inputs: &[String]) -> Race<'a, A> {
    Race::new(case, inputs.iter().map(String::len).sum())
}

fn http(report: &Report) -> Result<Heat> {
    let heads = data::http_heads(2_000);
    let mut race = race_on("HTTP heads, beside httparse", &heads);
    race.enter_each("pegsmith", &heads, |head| Http.head().parse(head.as_bytes()), |head| head.ok());
    theirs::enter_http(&mut race, &heads);
    report.race(race)
}

fn versions(report: &Report) -> Result<Heat> {
    let versions = data::versions(10_000);
    let mut race = race_on("Versions, beside semver", &versions);
    let parse = |text| Versions.version().parse(text);
    race.enter_each("pegsmith", &versions, parse, |version| {
        let Version { major, minor, patch, pre, build } = version.expect("a valid version");
        ([major, minor, patch], pre.unwrap_or_default().into(), build.unwrap_or_default().into())
    });
    theirs::enter_versions(&mut race, &versions);
    report.race(race)
}

fn uris(report: &Report) -> Result<Heat> {
    let uris = data::uris(10_000);
    let mut race = race_on("URIs, beside fluent-uri", &uris);
    race.enter_each("pegsmith", &uris, |text| Uris.uri().parse_opt(text), |uri| uri.expect("a valid URI"));
    theirs::enter_uris(&mut race, &uris);
    report.race(race)
}

fn floats(report: &Report) -> Result<Heat> {
    let column = data::floats(100_000).concat();
    let mut race = Race::new("A column of floats, beside std", column.len());
    race.enter("pegsmith", || Column.floats().parse(&column).expect("valid floats"), |floats| floats);
    theirs::enter_floats(&mut race, &column);
    report.race(race)
}

fn beside_std<T>(report: &Report, case: &str, texts: &[String], ours: impl Fn(&str) -> Option<T>) -> Result<Heat>
where
    T: FromStr + PartialEq + Debug,
{
    let mut race = race_on(&format!("{case}, beside std"), texts);
    race.enter_each("pegsmith", texts, ours, |value| value);
    theirs::enter_std(&mut race, texts);
    report.race(race)
}

pub fn heats(report: &Report) -> Result<Vec<Heat>> {
    let ipv4 = |text: &str| Addresses.ipv4().parse_opt(text);
    Ok(vec![
        http(report)?,
        versions(report)?,
        uris(report)?,
        floats(report)?,
        beside_std(report, "IPv4 addresses", &data::ipv4_addresses(10_000), ipv4)?,
        beside_std(report, "Not IPv4 addresses", &data::other_hosts(10_000), ipv4)?,
        beside_std(report, "IPv6 addresses", &data::ipv6_addresses(10_000), |text| Addresses.ipv6().parse_opt(text))?,
    ])
}
