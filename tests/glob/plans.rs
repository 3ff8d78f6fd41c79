//! The plan's special cases, each on patterns made to reach it, against the general matcher.

use crate::random::{self, pick};
use fastrand::Rng;
use pegsmith::__private::glob::{Definition, Options, Step};

/// A part of a pattern, and texts that it matches or nearly does, parted by `|`.
type Part = (&'static str, &'static str);

/// A pattern, with the parts from which to make paths for it.
struct Case {
    parts: Vec<Part>,
    definition: Definition,
}

impl Case {
    /// `None` if the pattern has no plan.
    fn new(parts: Vec<Part>, case_insensitive: bool) -> Option<Case> {
        let pattern: String = parts.iter().map(|part| part.0).collect();
        let options = Options { case_insensitive, lenient: true, ..Options::default() };
        let definition = Definition::new(&pattern, options).unwrap();
        definition.plan.is_some().then_some(Case { parts, definition })
    }

    fn path(&self, rng: &mut Rng) -> Vec<u8> {
        let mut text = |part: &Part| pick(rng, &Vec::from_iter(part.1.split('|')));
        let mut path: Vec<u8> = self.parts.iter().flat_map(|part| text(part).bytes()).collect();
        for _ in 0..rng.usize(..3) {
            let damage: [&[u8]; 9] =
                [b"", b"/", b"a", b"\xa9", b"\xd0", b"\xe6\x96", b"\xed\xa0\x80", "я".as_bytes(), "😎".as_bytes()];
            let start = rng.usize(..=path.len());
            let end = path.len().min(start + rng.usize(..2));
            path.splice(start..end, damage[rng.usize(..damage.len())].iter().copied());
        }
        path
    }

    /// Checks some paths, and counts them by their answer.
    fn check(&self, rng: &mut Rng, counts: &mut [usize; 2]) {
        for _ in 0..12 {
            let (path, Definition { text, program, .. }) = (self.path(rng), &self.definition);
            let (expected, ignores_case) = (program.is_match(&path), program.options.case_insensitive);
            assert_eq!(self.definition.is_match(&path), expected, "{text} ({ignores_case}) on {}", path.escape_ascii());
            counts[usize::from(expected)] += 1;
        }
    }
}

fn parts(rng: &mut Rng, choices: &[Part], most: usize) -> Vec<Part> {
    (0..rng.usize(1..=most)).map(|_| choices[rng.usize(..choices.len())]).collect()
}

fn assert_common(counts: &[usize]) {
    assert!(counts.iter().all(|&count| count > 100), "a kind of case is too rare: {counts:?}");
}

const FILLERS: &str = "||a|é|яя|文a😎|отчёт о работе за январь|文書文書文書文書文書文書文書文書文書文書文書文書";
const DIRECTORIES: &str = "/|/|/a/|/я/é/|/ab/a/b/|/文書文書文書文書文書文書/отчёт о работе за январь/a/";

#[test]
fn places_beyond_ascii_agree_with_the_general_matcher() {
    const PARTS: &[Part] = &[
        ("*", FILLERS),
        ("*", FILLERS),
        ("*", FILLERS),
        ("/**/", DIRECTORIES),
        ("/**/*", DIRECTORIES),
        ("/", "/"),
        ("?", "a|é|文|😎"),
        ("???", "abc|яяя|a文😎|é.é"),
        ("[!a]", "b|é|文|😎|A"),
        ("[!а-я]", "a|é|文|Я|ѐ"),
        ("[!文]", "a|斈|😎"),
        ("[а-я]", "а|я|р|Р"),
        ("[aé文😎]", "a|é|文|😎|É"),
        ("[\u{80}-\u{7ff}]", "\u{80}|\u{7ff}|é|\u{1c80}"),
        ("[ǆ-😎]", "ǆ|Ǆ|文|😎|µ"),
        ("[!Ā-ӿ]", "a|文|ÿ|\u{2126}"),
        ("a", "a|a|A"),
        (".", "."),
        ("é", "é|é|É"),
        ("文", "文"),
        ("ß", "ß|ß|ẞ"),
        ("ⱥ", "ⱥ|ⱥ|Ⱥ"),
        ("тσ", "тσ|тσ|Тς|ᲄΣ"),
        ("𐐨", "𐐨|𐐨|𐐀"),
        ("abc.abc.a", "abc.abc.a"),
        ("{a,?b}", "a|éb|ab"),
        ("{я,яя,??a}", "я|яя|文文a"),
        ("{,é}", "|é"),
    ];
    let mut counts = [0; 2];
    for mut rng in random::seeds(1500) {
        let start = [("", ""), ("*", FILLERS), ("**/", "|я/|a/文/"), ("**/*", "|я/é")][rng.usize(..4)];
        let parts = [vec![start], parts(&mut rng, PARTS, 7)].concat();
        Case::new(parts, rng.bool()).inspect(|case| case.check(&mut rng, &mut counts));
    }
    assert_common(&counts);
}

#[test]
fn the_automaton_for_short_paths_agrees_with_the_general_matcher() {
    const IN_A_SEGMENT: &[Part] = &[("a*", "a|a|aa|ab"), ("b*", "b|ba"), ("{a,b}*", "a|b"), ("[a-c]*", "c|ab")];
    const ACROSS_SEGMENTS: &[Part] = &[
        ("a*", "a|aa|ab"),
        ("*/", "/|a/"),
        ("a/**/", "a/|a/|a/a/|a/ba/"),
        ("/**/", "/|//|/b/"),
        ("b/**/*a", "b/a|b/b/ba"),
        ("é*", "é|éé"),
    ];
    const RARE: &[Part] = &[
        ("?", "a|é"),
        ("{ab,c}", "ab|c"),
        ("{,a}", "|a"),
        ("{a*b,*c}", "ab|ac"),
        ("{a/**/,b}", "a/|b"),
        ("/**", "/a/b"),
    ];
    let (mut counts, mut with_stages, mut with_strands) = ([0; 2], 0, 0);
    for mut rng in random::seeds(1200) {
        let most = [6, 12, 100][rng.usize(..3)];
        let mut chosen = parts(&mut rng, IN_A_SEGMENT, most);
        if rng.bool() {
            chosen.truncate(rng.usize(..=chosen.len()));
            chosen.append(&mut parts(&mut rng, ACROSS_SEGMENTS, most));
        }
        for rare in parts(&mut rng, RARE, 3).into_iter().skip(1) {
            chosen.insert(rng.usize(..=chosen.len()), rare);
        }
        let Some(mut case) = Case::new(chosen, rng.u8(..4) == 0) else { continue };
        let Some(short) = case.definition.plan.as_mut().and_then(|plan| plan.short.as_mut()) else { continue };
        // It must be right at any length, wherever the limit is put.
        short.longest = usize::MAX;
        with_stages += usize::from(short.strands[0].len() > 1);
        with_strands += usize::from(short.strands.len() > 1);
        case.check(&mut rng, &mut counts);
    }
    assert_common(&[counts[0], counts[1], with_stages, with_strands]);
}

#[test]
fn a_search_for_a_later_directory_agrees_with_the_general_matcher() {
    const DIRECTORY: &[Part] = &[
        ("?/", "a/|é/"),
        ("*b/", "b/|ab/|aba/"),
        ("[!b]*/", "a/|aba/"),
        ("*/", "/|aba/"),
        ("/", "/"),
        ("aba/", "aba/|aba/aba/"),
        ("*ab*/", "ab/|baba/"),
        ("{aba,bb*}/", "aba/|bb/"),
        ("**/", "|aba/|a/b/aba/|abababababababababababababababababababababababababababababababa/"),
    ];
    let (mut counts, mut looking_back) = ([0; 2], 0);
    for mut rng in random::seeds(1000) {
        let (start, globstar) = ([("", ""), ("a/", "a/")][rng.usize(..2)], DIRECTORY[DIRECTORY.len() - 1]);
        let end = [("*", "a"), ("aba/a", "aba/a")][rng.usize(..2)];
        let parts = [vec![start, globstar], parts(&mut rng, DIRECTORY, 5), vec![globstar, end]].concat();
        let Some(mut case) = Case::new(parts, false) else { continue };
        let plan = case.definition.plan.as_mut().unwrap();
        plan.short = None;
        looking_back += usize::from(plan.steps.iter().any(|step| matches!(step, Step::SeekAround(_, 1.., _))));
        case.check(&mut rng, &mut counts);
    }
    assert_common(&[counts[0], counts[1], looking_back]);
}

#[test]
fn branches_that_narrow_others_agree_with_the_general_matcher() {
    const PIECES: &[&str] = &["", "a", "a", "b", "{a,b}"];
    let mut counts = [0; 2];
    for mut rng in random::seeds(500) {
        let mut branch = |_| Vec::from_iter((0..rng.usize(1..6)).map(|_| pick(&mut rng, PIECES))).join("*");
        let pattern = format!("{{{}}}", Vec::from_iter((0..4).map(&mut branch)).join(","));
        let definition = Definition::new(&pattern, Options { lenient: true, ..Options::default() }).unwrap();
        for _ in 0..12 {
            let path: String = (0..rng.usize(..6)).map(|_| pick(&mut rng, &["a", "b", "c"])).collect();
            let expected = definition.program.is_match(path.as_bytes());
            assert_eq!(definition.is_match(path.as_bytes()), expected, "{pattern} on {path}");
            counts[usize::from(expected)] += 1;
        }
    }
    assert_common(&counts);
}
