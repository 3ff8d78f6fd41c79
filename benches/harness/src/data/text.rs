//! Seeded inputs for the grammars other than JSON. Each function gives `lines` lines.

use super::pick;
use fastrand::Rng;

pub(super) const WORDS: &str = "the of and a to in is that it was for on with as by at from this which river market letter \
    morning question between through station country window against however parser machine yesterday naïve café";

fn generate(lines: usize, line: impl Fn(&mut Rng) -> String) -> String {
    let mut rng = Rng::with_seed(3);
    (0..lines).map(|_| line(&mut rng) + "\n").collect()
}

pub(super) fn sentence(rng: &mut Rng) -> String {
    (0..rng.usize(3..16)).map(|_| pick(rng, WORDS)).collect::<Vec<_>>().join(" ")
}

/// Comma-separated values: some fields are empty, some quoted, and a few hold quotes or line breaks.
pub fn csv(lines: usize) -> String {
    generate(lines, |rng| {
        let note = match rng.u8(..10) {
            0 => format!("\"{} \"\"{}\"\"\"", sentence(rng), pick(rng, WORDS)),
            1 => format!("\"{}\n{}\"", sentence(rng), sentence(rng)),
            2..5 => format!("\"{}, {}\"", pick(rng, WORDS), sentence(rng)),
            5..8 => sentence(rng),
            _ => String::new(),
        };
        let (id, month, day, price) = (rng.u32(..1_000_000), rng.u8(1..13), rng.u8(1..29), rng.f64() * 500.0);
        let (item, country) = (pick(rng, WORDS), pick(rng, "DE FR JP BR US "));
        format!("{id},2024-{month:02}-{day:02},{item},{country},{price:.2},{note}")
    })
}

/// A web server's access log in the combined format.
pub fn access_log(lines: usize) -> String {
    const AGENTS: [&str; 3] = [
        "Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0",
        "Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/126.0 Safari/537.36",
        "curl/8.5.0",
    ];
    generate(lines, |rng| {
        let host = format!("10.{}.{}.{}", rng.u8(..), rng.u8(..), rng.u8(..));
        let time =
            format!("{:02}/Mar/2024:{:02}:{:02}:{:02} +0000", rng.u8(1..29), rng.u8(..24), rng.u8(..60), rng.u8(..60));
        let path = format!("/{}/{}?page={}", pick(rng, WORDS), pick(rng, WORDS), rng.u16(..500));
        let (user, method) = (pick(rng, "- - - admin"), pick(rng, "GET GET GET POST HEAD DELETE"));
        let status = pick(rng, "200 200 200 304 404 500");
        let size = if status == "304" { "-".into() } else { rng.u32(..200_000).to_string() };
        let (referrer, agent) =
            (pick(rng, "- https://example.org/ https://example.com/search?q=peg"), AGENTS[rng.usize(..3)]);
        format!(r#"{host} - {user} [{time}] "{method} {path} HTTP/1.1" {status} {size} "{referrer}" "{agent}""#)
    })
}

/// An integer expression on each line, with `+`, `-`, `*`, negation, parentheses and uneven spacing.
pub fn arithmetic(lines: usize) -> String {
    fn expression(rng: &mut Rng, depth: u8) -> String {
        let operand = |rng: &mut Rng| match rng.u8(..10) {
            0..2 if depth > 0 => format!("({})", expression(rng, depth - 1)),
            2 => format!("-{}", rng.u8(..)),
            3..6 => rng.u32(..100_000).to_string(),
            _ => rng.u8(..100).to_string(),
        };
        let first = operand(rng);
        (0..rng.u8(1..5)).fold(first, |left, _| left + [" + ", " - ", " * ", "*", "+"][rng.usize(..5)] + &operand(rng))
    }
    generate(lines, |rng| expression(rng, 4))
}

/// Prose with a date such as `2024-03-09` now and then, and other numbers that only start like one.
pub fn prose(lines: usize) -> String {
    generate(lines, |rng| {
        let aside = match rng.u8(..20) {
            0..2 => format!("on {}-{:02}-{:02}", rng.u16(1900..2030), rng.u8(1..13), rng.u8(1..29)),
            2 => format!("in {}", rng.u16(1900..2030)),
            3 => format!("pages {}-{}", rng.u8(..), rng.u8(..)),
            _ => "and".into(),
        };
        format!("{}, {aside} {}.", sentence(rng), sentence(rng))
    })
}

/// Prose with things to search for: mail addresses, names of files, cities and metals, and near misses of each.
pub fn correspondence(lines: usize) -> String {
    const PEOPLE: &str = "ana bo.lindqvist c_okafor dmitri+lists eun-ji support";
    const CITIES: &str = "Lisbon Nairobi Osaka Quito Toronto Warsaw Lima Naples Oslo Quebec Tunis Wellington";
    const MATERIALS: &str = "copper silver nickel tungsten zinc cobalt lithium cotton silk timber plastic marble";
    generate(lines, |rng| {
        let aside = match rng.u16(..1000) {
            0..30 => format!("write to {}@{}", pick(rng, PEOPLE), pick(rng, "example.org mail.example.com localhost")),
            30..40 => format!("ask @{}", pick(rng, PEOPLE)),
            40..120 => format!("see report{}.{}", rng.u8(..), pick(rng, "pdf pdf png ppt txt")),
            120..220 => format!("from {}", pick(rng, CITIES)),
            220..320 => format!("made of {}", pick(rng, MATERIALS)),
            320..370 => pick(rng, "warning Warning WARNING warming Waiting").into(),
            370 => "a segmentation fault".into(),
            371..380 => "a segment".into(),
            _ => pick(rng, "and but so because although unless").into(),
        };
        format!("{} {}, {aside} {}.", pick(rng, "The A We It They Please Our"), sentence(rng), sentence(rng))
    })
}
