//! The host's functions: what they are given, when they run, and what becomes of their errors.

use crate::{builder, built, counting, load, outcome, parsed};
use pegsmith::{ErrorKind, json::Value};
use std::num::{IntErrorKind, ParseIntError};
use std::panic::{AssertUnwindSafe, catch_unwind};

const TOO_LARGE: &str = "number too large to fit in target type";

#[test]
fn a_function_is_given_the_values_or_else_the_text() {
    for arrow in ["->", "->?", "=>"] {
        let grammar = load(&format!("('<' {{ %a }}* '>') {arrow} list"));
        assert_eq!(outcome(&grammar, "<ab>"), r#"["a","b"]"#);
        assert_eq!(outcome(&grammar, "<>"), r#"["<>"]"#);
    }
}

#[test]
fn a_table_is_given_whole() {
    assert_eq!(parsed("{| { %a }* |} ->> list", "ab"), r#"[["a","b"]]"#);
    assert_eq!(parsed("{| { %a }* |} -> list", ""), "[[]]");
}

#[test]
fn suffixes_apply_from_left_to_right() {
    assert_eq!(parsed("%d+ -> byte => list ->? list -> list", "7"), "[[[7]]]");
}

#[test]
fn an_accumulator_updates_the_value_before_it() {
    assert_eq!(parsed("{ %a } (('+' { %a } {}) >> list)*", "a+b+c"), r#"[["a","b",3],"c",5]"#);
    assert_eq!(parsed("{| { %a } { %a } '!' >> list { %a } |}", "ab!c"), r#"["a",["b","!"],"c"]"#);
    assert!(parsed("{ %a }? '!' >> list", "!").starts_with("Rejected at 0..1: "));
}

#[test]
fn a_fold_calls_its_function_for_each_later_capture() {
    let grammar = load("({ %a }? {: { %d } {} :}*) ~> list");
    assert_eq!(outcome(&grammar, "a12"), r#"[["a","1",2],"2",3]"#);
    assert_eq!(outcome(&grammar, "a"), r#""a""#);
    assert!(outcome(&grammar, "").starts_with("Rejected at 0..0: "));
}

#[test]
fn the_error_of_a_late_function_is_over_its_text_and_only_where_values_are_made() {
    let grammar = load("'#' %d+ -> byte ';' / .*");
    assert_eq!(outcome(&grammar, "#300;"), format!("Rejected at 1..4: {TOO_LARGE}"));
    assert!(grammar.parser().validate("#300;").is_ok());
    assert_eq!(grammar.parser().parse_opt("#300;"), None);
    assert_eq!(outcome(&grammar, "#300"), r##""#300""##);
    assert_eq!(parsed("{ %d+ } (',' %d) >> byte", "300,1"), format!("Rejected at 3..5: {TOO_LARGE}"));
    assert_eq!(parsed("'#' ({ %d+ } ',' { %d }) ~> byte", "#300,1"), format!("Rejected at 1..6: {TOO_LARGE}"));
}

#[test]
fn a_mismatch_goes_before_the_error_of_a_late_function() {
    assert_eq!(load("%d+ -> byte").parser().parse("300x").unwrap_err().kind(), ErrorKind::Mismatch);
}

#[test]
fn a_fallible_function_ends_the_parse() {
    let grammar = load("'#' %d+ ->? byte ';' / .*");
    assert_eq!(outcome(&grammar, "#300"), format!("Rejected at 1..4: {TOO_LARGE}"));
    assert_eq!(grammar.parser().validate("#300").err(), grammar.parser().parse("#300").err());
}

#[test]
fn a_match_time_function_fails_its_pattern() {
    assert_eq!(parsed("{| (%d+ => byte / { %d+ } / ' ')* |}", "30 300"), r#"[30,"300"]"#);
    assert_eq!(parsed("'#' %d+ => byte", "#300"), format!("Rejected at 1..4: {TOO_LARGE}"));
    assert!(load("!(%d+ => byte) %d+").parser().is_match("300"));
}

#[test]
fn the_functions_own_error_can_be_had_back() {
    for arrow in ["->", "->?"] {
        let error = load(&format!("%d+ {arrow} byte")).parser().parse("300").unwrap_err();
        assert_eq!(error.downcast_ref().map(ParseIntError::kind), Some(&IntErrorKind::PosOverflow));
    }
}

#[test]
fn late_functions_run_once_and_on_the_final_path_alone() {
    let (grammar, calls) = counting("(%a -> count)+ '!' / (%a -> count)+ '?'");
    assert_eq!((outcome(&grammar, "ab?"), calls()), (r#"["a","b"]"#.into(), 2));
    assert_eq!((grammar.parser().parse("ab.").is_ok(), calls()), (false, 0));
    assert_eq!((grammar.parser().parse("ab?.").is_ok(), calls()), (false, 0));
}

#[test]
fn functions_whose_values_nothing_needs_do_not_run() {
    for source in ["(. -> count) -> 0", "&(. -> count) .", "s <- r  r: () <- . -> count", "s: () <- . -> count"] {
        let (grammar, calls) = counting(source);
        assert_eq!((grammar.parser().parse("a").is_ok(), calls()), (true, 0), "{source}");
    }
    let (grammar, calls) = counting(". -> count");
    let parser = grammar.parser();
    assert!(parser.validate("a").is_ok() && parser.is_match("a") && parser.tree("a").errors().is_empty());
    assert_eq!(calls(), 0);
}

#[test]
fn what_feeds_a_deciding_function_runs_at_once_and_not_again() {
    for arrow in ["->?", "=>"] {
        let (grammar, calls) = counting(&format!("%d+ -> count {arrow} byte"));
        assert_eq!((outcome(&grammar, "7"), calls()), ("7".into(), 1));
        assert_eq!((grammar.parser().is_match("7"), calls()), (true, 1));
    }
}

#[test]
fn a_name_may_be_a_path_and_the_last_function_of_a_name_counts() {
    let grammar = builder(". -> is::odd . -> tonumber").function("is::odd", |_| Ok(Value::Bool(false)));
    let grammar = grammar.function("is::odd", |_| Ok(Value::Bool(true))).function("tonumber", |_| Ok(Value::Null));
    assert_eq!(outcome(&built(grammar), "12"), "[true,null]");
}

#[test]
fn tonumber_reads_integers_and_decimals() {
    let grammar = load(".* -> tonumber");
    let numbers = [
        ("007", "7"),
        ("+7", "7"),
        ("18446744073709551615", "18446744073709551615"),
        ("-9223372036854775808", "-9223372036854775808"),
        ("18446744073709551616", "1.8446744073709552e19"),
        ("-01.50", "-1.5"),
        (".5", "0.5"),
        ("25E-1", "2.5"),
    ];
    for (text, number) in numbers {
        assert_eq!(outcome(&grammar, text), number);
    }
    for text in ["", "-", "1e", " 1", "0x10", "1_000", "inf", "NaN", "1e999", "٣"] {
        assert!(outcome(&grammar, text).starts_with("Rejected"), "{text:?}");
    }
    assert!(parsed("({ . } { . }) -> tonumber", "12").starts_with("Rejected"));
}

#[test]
fn a_function_may_run_another_grammar() {
    let inner = load("{| ({ %a+ } ','?)* |}");
    let outer = builder("'[' [^ ']']* -> inner ']'")
        .function("inner", move |values| Ok(inner.parser().parse(values[0].as_str().ok_or("no text")?)?.into_owned()));
    assert_eq!(outcome(&built(outer), "[a,bc]"), r#"["a","bc"]"#);
}

#[test]
fn a_grammar_outlasts_a_panic_in_its_function() {
    let grammar = built(builder("({ %a }+) => second").function("second", |mut values| Ok(values.remove(1))));
    assert!(catch_unwind(AssertUnwindSafe(|| outcome(&grammar, "a"))).is_err());
    assert_eq!(outcome(&grammar, "ab"), r#""b""#);
}
