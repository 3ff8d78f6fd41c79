//! regex, for bytes and without Unicode, which is its quickest.

use harness::Race;
use regex::bytes::{CaptureLocations, Regex, RegexBuilder};
use std::{hint::black_box, ops::Range};

/// The name that it races under.
pub const NAME: &str = "regex";

fn compile(pattern: &str) -> Regex {
    RegexBuilder::new(pattern).unicode(false).build().expect("a valid pattern")
}

/// The answer is whether `pattern` matches `text`.
pub fn enter_recognising<'a>(race: &mut Race<'a, bool>, pattern: &str, text: &'a str) {
    let regex = compile(pattern);
    race.enter(NAME, move || regex.is_match(text.as_bytes()), |is_match| is_match);
}

/// The answer is the groups of each line. Their places go into one buffer, which is used again.
pub fn enter_fields<'a>(race: &mut Race<'a, Vec<Vec<String>>>, pattern: &str, lines: &'a [String]) {
    let regex = compile(pattern);
    let mut places = regex.capture_locations();
    race.enter_lending(NAME, move |judge| {
        let read = |places: &mut CaptureLocations, line: &str| {
            black_box(regex.captures_read(places, line.as_bytes()).expect("a request"));
        };
        lines.iter().for_each(|line| read(&mut places, line));
        let groups = |line: &String| {
            read(&mut places, line);
            (1..places.len())
                .filter_map(|group| places.get(group))
                .map(|(start, end)| line[start..end].into())
                .collect()
        };
        judge.show(lines, |lines| lines.iter().map(groups).collect());
    });
}

/// The answer is where each match lies.
pub fn enter_search<'a>(race: &mut Race<'a, Vec<Range<usize>>>, pattern: &str, text: &'a str) {
    let regex = compile(pattern);
    race.enter(NAME, move || regex.find_iter(text.as_bytes()).map(|found| found.range()).collect(), |spans| spans);
}

/// Compiles `pattern` and matches `text`, `loads` times. The answer is whether it always matched.
pub fn enter_loading<'a>(race: &mut Race<'a, bool>, pattern: &'a str, text: &'a str, loads: usize) {
    race.enter(NAME, move || (0..loads).all(|_| compile(pattern).is_match(text.as_bytes())), |is_match| is_match);
}
