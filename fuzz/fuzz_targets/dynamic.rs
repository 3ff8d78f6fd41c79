//! Grammars that are read at run time: any source is loaded or refused, and its parser's methods agree on any input.
//!
//! A case is a source and then inputs, with a zero byte before each. The source is tried in both spellings.
#![no_main]

use pegsmith::{Diagnostic, Error, ErrorKind, Grammar, GrammarError, HasTree, Parser, json::Value};

/// Bounds the time of what is quadratic by design.
const LONGEST_INPUT: usize = 256;

fn load(source: &str, is_re: bool) -> Result<Grammar, GrammarError> {
    Grammar::builder(source)
        .re(is_re)
        .function("list", |values| Ok(Value::Array(values)))
        .function("last", |mut values| Ok(values.pop().expect("a function is given a value")))
        .function("null", |_| Ok(Value::Null))
        .function("short", |mut values| match values.swap_remove(0) {
            Value::String(text) if text.len() > 1 => Err("too long".into()),
            value => Ok(value),
        })
        .build()
}

fn check_places(source: &str, diagnostics: &[Diagnostic]) {
    assert!(diagnostics.is_sorted_by_key(|each| each.span().start), "{diagnostics:?}");
    for each in diagnostics {
        assert!(source.get(each.span()).is_some(), "{each:?}");
        assert_eq!(each.line(), source[..each.span().start].matches('\n').count() + 1);
        assert!(!each.message().contains(char::is_control), "{each:?}");
    }
}

/// Whether making the values could have given this error, which matching alone never meets.
fn may_be_of_values(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Rejected | ErrorKind::TooDeep)
}

fn check_verdicts<'i>(parser: Parser<impl HasTree<'i, Input = str, Output = Value<'i>>>, input: &'i str) {
    let parsed = parser.parse(input);
    let verdict = parser.validate(input);
    assert_eq!(parser.is_match(input), verdict.is_ok());
    assert_eq!(parser.parse_opt(input).as_ref(), parsed.as_ref().ok());
    match (&parsed, verdict) {
        (Err(error), Ok(())) => assert!(may_be_of_values(error), "{error:?}"),
        (_, verdict) => assert_eq!(parsed.as_ref().err(), verdict.as_ref().err()),
    }
    if let Ok(value) = parsed {
        assert_eq!(parser.prefix(input).map(|(value, _)| value).as_ref(), Ok(&value));
        assert_eq!(parser.find(input).map(|(value, _)| value), Ok(value));
    }
}

fn check_tree<'i>(parser: Parser<impl HasTree<'i, Input = str>>, input: &'i str) {
    let tree = parser.tree(input);
    let leaves = tree.root().descendants().filter(|node| node.elements().next().is_none());
    assert_eq!(String::from_iter(leaves.map(|leaf| leaf.text())), input);
    assert_eq!(tree.errors().first(), parser.validate(input).err().as_ref());
    for suggestion in parser.complete(input) {
        assert!(input.is_char_boundary(suggestion.start()), "{suggestion:?}");
    }
}

fn check_search<'i>(parser: Parser<impl HasTree<'i, Input = str, Output = Value<'i>>>, input: &'i str) {
    let found = Vec::from_iter(parser.find_iter(input));
    let ranges = Vec::from_iter(found.iter().flatten().map(|(_, range)| range));
    assert!(ranges.iter().all(|&range| input.get(range.clone()).is_some()), "{ranges:?}");
    assert!(ranges.is_sorted_by(|before, after| before.end <= after.start), "{ranges:?}");
    match found.first() {
        Some(first) => assert_eq!(first, &parser.find(input)),
        None => assert!(parser.find(input).is_err() && parser.prefix(input).is_err()),
    }
}

/// What `partial` is certain of on a part of the input holds for all of it.
fn check_partial<'i>(parser: Parser<impl HasTree<'i, Input = str, Output = Value<'i>>>, input: &'i str) {
    let whole = parser.prefix(input);
    let place = |error: &Error| (error.kind(), error.offset());
    let cuts = [0, input.len() / 2, input.len().saturating_sub(1), input.len()];
    for part in cuts.into_iter().filter_map(|cut| input.get(..cut)) {
        match parser.partial(part) {
            Ok(None) => {}
            Ok(Some(found)) => assert_eq!(Ok(found), whole, "on {part:?}"),
            Err(error) => assert_eq!(Some(place(&error)), whole.as_ref().err().map(place), "on {part:?}"),
        }
    }
}

fn check_recovery<'i>(
    parser: Parser<impl HasTree<'i, Input = str, Output = Value<'i>>>,
    input: &'i str,
    may_have_labels: bool,
) {
    let (value, errors) = parser.parse_recovering(input);
    assert!(value.is_some() || !errors.is_empty());
    match parser.parse(input) {
        Ok(plain) => assert_eq!((value, errors), (Some(plain), Vec::new())),
        // The error of a label is forgotten if the parse goes back over it.
        Err(_) if may_have_labels => {}
        Err(error) => assert_eq!(errors.first(), Some(&error)),
    }
}

libfuzzer_sys::fuzz_target!(|case: &str| {
    let (source, inputs) = case.split_once('\0').unwrap_or((case, ""));
    for is_re in [false, true] {
        let grammar = match load(source, is_re) {
            Ok(grammar) => grammar,
            Err(error) => {
                assert!(!error.to_string().is_empty());
                check_places(source, error.mistakes());
                continue;
            }
        };
        check_places(source, grammar.warnings());
        // A low limit is one that short inputs reach.
        let parser = grammar.parser().max_depth(12);
        for input in inputs.split('\0').take(8).filter(|input| input.len() <= LONGEST_INPUT) {
            check_verdicts(parser, input);
            check_tree(parser, input);
            check_search(parser, input);
            check_partial(parser, input);
            check_recovery(parser, input, source.contains('^'));
        }
    }
});
