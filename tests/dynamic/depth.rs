//! `max_depth` alone bounds the nesting of rules and of values, on any stack.

use crate::load;
use pegsmith::{Error, ErrorKind, json::Value};
use std::thread;

const BRACKETS: &str = "s <- '[' s? ']'";

fn nested(depth: usize) -> String {
    "[".repeat(depth) + &"]".repeat(depth)
}

fn is_too_deep<T>(outcome: Result<T, Error>) -> bool {
    outcome.is_err_and(|error| error.kind() == ErrorKind::TooDeep)
}

fn on_a_small_stack(job: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(256 << 10).spawn(job).unwrap().join().unwrap();
}

#[test]
fn the_limit_is_where_the_compiled_grammar_has_it() {
    pegsmith::grammar! { struct G; pub s <- '[' s? ']' }
    let grammar = load(BRACKETS);
    for input in [3, 4, 5, 6, 7].map(nested) {
        assert_eq!(grammar.parser().max_depth(4).validate(&input), G.s().max_depth(4).validate(&input));
    }
    assert!(grammar.parser().is_match(&nested(500)));
    assert!(is_too_deep(grammar.parser().parse(&nested(600))));
}

#[test]
fn no_choice_or_predicate_absorbs_the_limit() {
    let grammar = load(&format!("all <- !s .* / .*  {BRACKETS}"));
    assert!(is_too_deep(grammar.parser().validate(&nested(600))));
}

#[test]
fn rules_use_no_native_stack() {
    on_a_small_stack(|| {
        let (grammar, input) = (load(BRACKETS), nested(20_000));
        let parser = grammar.parser().max_depth(usize::MAX).max_stack(1);
        assert!(parser.parse(&input).is_ok());
        assert!(parser.partial(&input).unwrap().is_some());
        assert_eq!(parser.tree(&input).root().descendants().count(), 60_000);
        assert_eq!(parser.validate(&input[..30_000]).unwrap_err().offset(), 30_000);
        assert_eq!(parser.parse_recovering(&input[..30_000]).1.len(), 1);
    });
}

#[test]
fn tail_calls_and_chains_to_the_left_count_for_nothing() {
    let input = "1".to_owned() + &"+1".repeat(2000);
    for source in ["s <- %d ('+' s / !.)", "e <- #[left] e '+' e / %d", "#[left_recursive] e <- e '+' %d / %d"] {
        assert!(load(source).parser().max_depth(4).parse(&input).is_ok(), "{source}");
    }
}

/// Grammars that nest a value once for each `+1`, with no recursion.
const NESTING: [&str; 8] = [
    "e <- #[left] {| e '+' e |} / { %d }",
    "e <- #[left] {| {:left: e :} '+' {:right: e :} |} / { %d }",
    "e: T <- #[left] e '+' e / { %d }",
    "e <- #[left] (e '+' e) -> list / { %d }",
    "e <- #[left] (e '+' e) ->? list / { %d }",
    "#[left_recursive] e <- (e '+' { %d }) => list / { %d }",
    "{ %d } (('+' %d) >> list)*",
    "({ %d } ('+' { %d })*) ~> list",
];

fn chain(length: usize) -> String {
    "1".to_owned() + &"+1".repeat(length)
}

#[test]
fn the_limit_bounds_values_exactly() {
    for source in NESTING {
        let grammar = load(source);
        assert!(grammar.parser().max_depth(10).parse(&chain(10)).is_ok(), "{source}");
        assert!(is_too_deep(grammar.parser().max_depth(10).parse(&chain(11))), "{source}");
    }
}

#[test]
fn values_that_are_too_deep_or_left_over_do_not_overflow_the_stack() {
    on_a_small_stack(|| {
        let input = chain(20_000);
        for source in NESTING {
            let grammar = load(source);
            assert!(is_too_deep(grammar.parser().max_depth(64).parse(&input)), "{source}");
            assert!(grammar.parser().max_depth(64).parse(&(input.clone() + "+")).is_err(), "{source}");
        }
    });
}

#[test]
fn values_that_are_not_made_are_not_too_deep() {
    assert!(load(NESTING[0]).parser().validate(&chain(2000)).is_ok());
}

#[test]
fn a_function_that_extends_a_list_nests_nothing() {
    let builder = crate::builder("{| { %d } |} (('+' { %d }) >> push)*").function("push", |values| {
        let Ok([Value::Array(mut items), item]) = <[_; 2]>::try_from(values) else { return Err("no list".into()) };
        items.push(item);
        Ok(Value::Array(items))
    });
    let input = chain(2000);
    let value = crate::built(builder).parser().max_depth(1).parse(&input).unwrap();
    assert_eq!(value.as_array().map(<[_]>::len), Some(2001));
}
