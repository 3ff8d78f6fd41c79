//! The grammar of a glob, against the naive matcher.
#![no_main]

use pegsmith::__private::glob::{Class, Token};
use pegsmith_fuzz::peg::Grammar;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((engines, paths)) = pegsmith_fuzz::case(input) else { return };
    // Folding a class beyond ASCII goes through all of Unicode, which would take most of the fuzzer's time.
    let is_wide = |class: &Class| class.ranges.iter().any(|(_, high)| !high.is_ascii());
    if engines.options.case_insensitive && engines.definition.program.classes.iter().any(is_wide) {
        return;
    }
    if engines.definition.program.tokens.iter().any(|token| matches!(token, Token::Group(_))) {
        return;
    }
    let text = engines.glob.to_peg();
    let grammar = Grammar::new(&text);
    // The grammar's interpreter recurses for each character that a search passes.
    for path in paths.into_iter().filter_map(|path| str::from_utf8(path).ok()).filter(|path| path.len() <= 200) {
        assert_eq!(grammar.is_match(path), engines.naive.is_match(path.as_bytes()), "{path:?}:\n{text}");
    }
});
