//! The glob parser, the plan, the general matcher, the set's index and pruning, against the naive matcher.
#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((engines, paths)) = pegsmith_fuzz::case(input) else { return };
    for path in paths {
        engines.check(path);
    }
});
