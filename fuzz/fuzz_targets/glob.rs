//! The glob parser, the plan, the general matcher, captures, the set's index and pruning, against the naive matcher.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((engines, paths)) = pegsmith_fuzz::case(input) else { return };
    assert!(engines.glob.warnings().all(|warning| !warning.to_string().contains(char::is_control)));
    for path in paths {
        engines.check(path);
        if let Some(text) = str::from_utf8(path).ok().filter(|text| text.len() <= 100) {
            engines.check_captures(text);
        }
    }
});
