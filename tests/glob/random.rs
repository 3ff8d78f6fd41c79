//! Seeded patterns, and paths that match them or nearly do.

use crate::naive::{Item, Naive, Options};
use fastrand::Rng;

/// How many random cases to try: `usual`, times the variable `PEGSMITH_EFFORT` if it is set.
pub fn seeds(usual: u64) -> impl Iterator<Item = Rng> {
    let effort = std::env::var("PEGSMITH_EFFORT").map_or(1, |effort| effort.parse().expect("a whole number"));
    (0..usual * effort).map(Rng::with_seed)
}

pub fn pick<'a>(rng: &mut Rng, words: &[&'a str]) -> &'a str {
    words[rng.usize(..words.len())]
}

pub fn options(rng: &mut Rng) -> Options {
    let [case_insensitive, lenient, backslash_separator] = [4, 3, 6].map(|odds| rng.u8(..odds) == 0);
    Options { case_insensitive, lenient, backslash_separator, extended: false }
}

pub fn extended_options(rng: &mut Rng) -> Options {
    Options { extended: true, ..options(rng) }
}

/// Few letters, so that near misses are common; and sometimes enough of them to cross a word or a window.
fn letters(rng: &mut Rng) -> String {
    let most = [2, 2, 2, 2, 4, 4, 10, 20][rng.usize(..8)];
    let rare = ["A", "é", "É", "ς", "Σ", "ß", "😎", "ſ", "\u{212a}", "k", "-", "'", "%", "\0", "\n", "0"];
    let is_exotic = rng.u8(..5) == 0;
    let letter =
        |rng: &mut Rng| if is_exotic && rng.bool() { pick(rng, &rare) } else { pick(rng, &["a", "a", "b", "c", "."]) };
    (0..rng.usize(1..=most)).map(|_| letter(rng)).collect()
}

const CLASSES: &[&str] = &[
    "?",
    "?",
    "[ab]",
    "[aA]",
    "[a-c]",
    "[!a]",
    "[^a-b]",
    "[a/]",
    "[/]",
    "[.-0]",
    "[]a]",
    "[a-]",
    "[é-😎]",
    "[!é]",
    "[σ]",
    "[[:alpha:]]",
    "[![:upper:].]",
    "[{,}]",
    r"[\\]",
    r"[\]^%]",
];

fn sequence(rng: &mut Rng, depth: usize) -> String {
    let mut pattern = String::new();
    for _ in 0..rng.usize(..if depth == 0 { 10 } else { 4 }) {
        match rng.u8(..20) {
            0..7 => pattern += &letters(rng),
            7..10 => pattern += if pattern.ends_with('*') { "/" } else { "*" },
            10..12 => pattern += "/",
            12..15 => pattern += if pattern.is_empty() && depth == 0 { "**/" } else { "/**/" },
            15 => pattern += pick(rng, CLASSES),
            16 if rng.bool() => pattern += pick(rng, &["**", "/**", "**/", r"\*", r"\/", r"\\"]),
            _ if depth < 3 => {
                let is_plain = rng.bool();
                let branch = |rng: &mut Rng| if is_plain { letters(rng) } else { sequence(rng, depth + 1) };
                pattern += &format!("{{{}}}", (0..rng.usize(2..4)).map(|_| branch(rng)).collect::<Vec<_>>().join(","));
            }
            _ => {}
        }
    }
    pattern
}

/// A pattern that is usually right.
pub fn pattern(rng: &mut Rng) -> String {
    let start = pick(rng, &["", "", "", "", "**/", "**/*"]);
    // Too many expansions for a plan, though not for the naive matcher.
    let unplanned = if rng.u8(..40) == 0 { "{a,b/}{/a,b}{*/,}{/,c}{a,/c}{,/}{./,a}" } else { "" };
    format!("{start}{}{unplanned}{}", sequence(rng, 0), pick(rng, &["", "", "", "", "/**", "/**/*.a"]))
}

/// Part of one name, with extended groups.
fn name(rng: &mut Rng, depth: usize) -> String {
    let mut pattern = String::new();
    for _ in 0..rng.usize(usize::from(depth == 0)..if depth == 0 { 5 } else { 3 }) {
        let branches = |rng: &mut Rng, least| Vec::from_iter((0..rng.usize(least..4)).map(|_| name(rng, depth + 1)));
        match rng.u8(..12) {
            0..4 => pattern += pick(rng, &["a", "a", "a", "b", "b", "ab", ".", "é", "É", "(a)"]),
            4 if !pattern.ends_with('*') => pattern += "*",
            5 => pattern += pick(rng, CLASSES),
            6 if depth < 2 => pattern += &format!("{{{}}}", branches(rng, 2).join(",")),
            7.. if depth < 3 => {
                pattern += &format!("{}({})", pick(rng, &["@", "?", "*", "+", "!"]), branches(rng, 1).join("|"));
            }
            _ => {}
        }
    }
    pattern
}

/// A pattern for the option `extended` that is usually right.
pub fn extended_pattern(rng: &mut Rng) -> String {
    let mut segments = Vec::new();
    for _ in 0..[1, 1, 2, 3][rng.usize(..4)] {
        segments.extend((rng.u8(..3) == 0).then(|| "**".to_owned()));
        segments.push(match rng.u8(..12) {
            0 => pick(rng, &["a", "*", "*a*"]).to_owned(),
            1 => format!("{{{},{}/{}}}", name(rng, 1), pick(rng, &["a", "**", "+(a)"]), name(rng, 1)),
            _ => name(rng, 0),
        });
    }
    segments.join("/") + pick(rng, &["", "", "", "/**"])
}

/// Like [`noise`], for the option `extended`.
pub fn extended_noise(rng: &mut Rng) -> String {
    let signs = [
        "@(", "?(", "*(", "+(", "!(", "(", ")", ")", ")", "|", "{", "}", ",", "*", "**", "/", "\\", "[", "]", "a", "!",
    ];
    (0..rng.usize(..9)).map(|_| pick(rng, &signs)).collect()
}

/// Signs in any order, which are usually wrong.
pub fn noise(rng: &mut Rng) -> String {
    let signs =
        ["{", "}", ",", "[", "]", "!", "^", "-", "*", "**", "/", "\\", "?", "a", "z", "é", "[:digit:]", "[:a:]", ":"];
    (0..rng.usize(..9)).map(|_| pick(rng, &signs)).collect()
}

fn filler(rng: &mut Rng) -> String {
    (0..[0, 1, 1, 1, 2, 12][rng.usize(..6)]).map(|_| letters(rng)).collect()
}

/// A text that one of `expansions` matches, as far as its classes and negations allow.
fn text(rng: &mut Rng, expansions: &[Vec<Item>], options: Options) -> String {
    // The naive matcher is slow to take a long name through nested groups.
    let filler = |rng: &mut Rng| {
        if options.extended { pick(rng, &["", "a", "b", "ab", "é.", "aab"]).into() } else { filler(rng) }
    };
    let mut text = String::new();
    for item in &expansions[rng.usize(..expansions.len())] {
        match item {
            Item::Char(c) if options.case_insensitive && rng.bool() => text.extend(c.to_uppercase()),
            Item::Char('/') if options.backslash_separator && rng.bool() => text.push('\\'),
            Item::Char(c) => text.push(*c),
            Item::Class(false, ranges) => text.push(ranges[rng.usize(..ranges.len())].0),
            Item::Class(true, _) => text.extend(letters(rng).chars().next()),
            Item::Enter(_) | Item::Leave => {}
            Item::Group('!', _) if rng.bool() => text += &filler(rng),
            Item::Group(sign, expansions) => {
                let turns = rng.usize(usize::from(!"?*".contains(*sign))..=if "*+".contains(*sign) { 2 } else { 1 });
                text.extend((0..turns).map(|_| self::text(rng, expansions, options)));
            }
            Item::Star => text += &filler(rng),
            Item::Segments | Item::Rest => {
                text.extend((0..[0, 0, 1, 2, 9][rng.usize(..5)]).map(|_| filler(rng) + "/"));
                text.extend((*item == Item::Rest).then(|| filler(rng)));
            }
        }
    }
    text
}

/// Such a text, perhaps damaged.
pub fn path(rng: &mut Rng, naive: &Naive, options: Options) -> Vec<u8> {
    let mut path = text(rng, &naive.expansions, options).into_bytes();
    for _ in 0..rng.usize(..3) {
        let start = rng.usize(..=path.len());
        let end = if rng.u8(..8) == 0 { rng.usize(start..=path.len()) } else { path.len().min(start + rng.usize(..2)) };
        let damage: [&[u8]; 9] = [b"", b"", b"/", b"a", b"b", b"\\", b"\0", b"\xa9", "é".as_bytes()];
        path.splice(start..end, damage[rng.usize(..damage.len())].iter().copied());
    }
    path
}
