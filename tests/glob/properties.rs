//! Random patterns, through every engine that can take one at run time.

use crate::engines::{Engines, build, build_set};
use crate::{naive::Options, peg::Grammar, random};
use pegsmith::{Glob, GlobSet};

#[test]
fn every_engine_agrees_with_the_naive_matcher() {
    // Cases by whether they have a plan, and by their answer.
    let mut counts = [[0; 2]; 2];
    for mut rng in random::seeds(1200) {
        let (pattern, options) = (random::pattern(&mut rng), random::options(&mut rng));
        let Some(engines) = Engines::new(&pattern, options) else { continue };
        for _ in 0..10 {
            let is_match = engines.check(&random::path(&mut rng, &engines.naive, options));
            counts[usize::from(engines.definition.plan.is_some())][usize::from(is_match)] += 1;
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count > 40), "a kind of case is too rare: {counts:?}");
}

#[test]
fn every_engine_agrees_on_extended_globs() {
    let mut counts = [0; 2];
    for mut rng in random::seeds(250) {
        let (pattern, options) = (random::extended_pattern(&mut rng), random::extended_options(&mut rng));
        let Some(engines) = Engines::new(&pattern, options) else { continue };
        for _ in 0..8 {
            counts[usize::from(engines.check(&random::path(&mut rng, &engines.naive, options)))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 500), "an answer is too rare: {counts:?}");
}

#[test]
fn odd_syntax_is_read_or_refused_as_the_naive_reader_does() {
    for mut rng in random::seeds(8000) {
        let plain = (random::noise(&mut rng), random::options(&mut rng));
        for (pattern, options) in [plain, (random::extended_noise(&mut rng), random::extended_options(&mut rng))] {
            if let Some(engines) = Engines::new(&pattern, options) {
                engines.check(pattern.as_bytes());
                engines.check(&random::path(&mut rng, &engines.naive, options));
            }
        }
    }
}

#[test]
fn the_grammar_is_equivalent() {
    for mut rng in random::seeds(500) {
        let (pattern, options) = (random::pattern(&mut rng), random::options(&mut rng));
        let Some(Engines { glob, naive, .. }) = Engines::new(&pattern, options) else { continue };
        let text = glob.to_peg();
        let grammar = Grammar::new(&text);
        for _ in 0..8 {
            let path: String =
                String::from_utf8_lossy(&random::path(&mut rng, &naive, options)).chars().take(120).collect();
            assert_eq!(grammar.is_match(&path), naive.is_match(path.as_bytes()), "{glob:?} on {path:?}:\n{text}");
        }
    }
}

#[test]
fn an_escaped_text_matches_itself_alone() {
    for mut rng in random::seeds(1000) {
        let (text, other) = (random::noise(&mut rng), random::noise(&mut rng));
        let escaped = Glob::escape(&text);
        let braced = build(&format!("{{{escaped},{escaped}}}"), Default::default()).unwrap();
        let (glob, set) = (Glob::new(&escaped).unwrap(), GlobSet::new([&escaped]).unwrap());
        for path in [&text, &other] {
            assert_eq!([glob.is_match(path), braced.is_match(path), set.is_match(path)], [*path == text; 3], "{text}");
        }
    }
}

#[test]
fn an_escaped_text_matches_itself_alone_among_extended_groups() {
    let options = Options { extended: true, ..Default::default() };
    for mut rng in random::seeds(1000) {
        let (text, other) = (random::extended_noise(&mut rng), random::extended_noise(&mut rng));
        let escaped = Glob::escape(&text);
        let grouped = (!text.contains('/')).then(|| format!("@({escaped})"));
        for pattern in grouped.into_iter().chain([escaped]) {
            let set = build_set(&[pattern], options);
            assert!(set.is_match(&text) && set.is_match(&other) == (other == text), "{set:?}");
        }
    }
}
