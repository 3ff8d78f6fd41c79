//! A grammar among threads and other grammars, and what outlives it.

use crate::{builder, built, load, outcome};
use pegsmith::{Diagnostic, ErrorKind, Grammar, GrammarBuilder, GrammarError, json::Value};
use std::sync::{Arc, Barrier};
use std::thread;

#[test]
fn all_can_be_cloned_and_sent() {
    fn check<T: Clone + Send + Sync + std::fmt::Debug + 'static>() {}
    check::<(Grammar, GrammarBuilder, GrammarError, Diagnostic)>();
}

#[test]
fn refusals_can_be_compared() {
    let refusal = |source| Grammar::new(source).unwrap_err();
    assert_eq!(refusal("a <- b"), refusal("a <- b"));
    assert_ne!(refusal("a <- b"), refusal("a <- c"));
}

#[test]
fn threads_share_a_grammar_whose_rules_none_has_asked_for_yet() {
    let (grammar, barrier) = (load("s <- {| n (',' n)* |}  n <- %d+ -> tonumber"), Barrier::new(4));
    let parser = grammar.parser();
    thread::scope(|scope| {
        for number in 0..4 {
            let (grammar, barrier) = (&grammar, &barrier);
            scope.spawn(move || {
                let text = number.to_string();
                barrier.wait();
                assert_eq!(grammar.rule("n").unwrap().parse(&text).unwrap().as_u64(), Some(number));
                assert_eq!(parser.tree(&text).to_string(), format!("(s (n {text:?}))"));
                assert_eq!(parser.parse("1,x").unwrap_err().offset(), 2);
            });
        }
    });
}

#[test]
fn functions_are_dropped_with_the_last_clone() {
    let state = Arc::new(true);
    let held = Arc::clone(&state);
    let grammar = built(builder(". -> state").function("state", move |_| Ok(Value::Bool(*held))));
    let clone = grammar.clone();
    drop(grammar);
    assert_eq!(thread::spawn(move || outcome(&clone, "a")).join().unwrap(), "true");
    assert_eq!(Arc::strong_count(&state), 1);
}

#[test]
fn values_and_errors_outlive_their_grammar() {
    let source =
        r#"s <- {| {:key: 'a' -> "text" :} |} (number / "none")^value  #[token] #[label("a number")] number <- %d"#;
    let value = load(source).parser().parse("a1").unwrap();
    assert_eq!(value.to_string(), r#"{"key":"text"}"#);
    let error = load(source).parser().parse("a!").unwrap_err();
    assert_eq!((error.label(), Vec::from_iter(error.expected())), (Some("value"), vec!["a number", "\"none\""]));
}

pegsmith::grammar! {
    #[skip(' ')]
    struct Host<'g> { guest: &'g Grammar }
    pub all: Vec<Value<'i>> <- '[' {| guest* |} ']'
    pub either: Value<'i> <- guest '!' / '<' guest '>'
    pub bare <- '(' %(self.guest.parser()) ')'
    guest: Value<'i> = self.guest.parser();
}

#[test]
fn a_compiled_grammar_borrows_a_rule() {
    let host = Host { guest: &load("{| {} %d+ -> byte |}") };
    assert_eq!(Value::Array(host.all().parse("[1 23]").unwrap()).to_string(), "[[1,1],[3,23]]");
    assert_eq!(host.either().parse("< 7 >").unwrap().to_string(), "[2,7]");
    assert!(host.bare().is_match("( 7 )"));
    assert_eq!(host.all().parse("[1 x]").unwrap_err().to_string(), "1:4: expected a digit or ']', found 'x'");
    let error = host.all().parse("[1 300]").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::Rejected, 3..6));
}

#[test]
fn a_borrowed_rule_shares_its_callers_limit_and_recovery() {
    let host = Host { guest: &load("s <- '(' s? ')'") };
    assert!(host.all().max_depth(8).is_match("[((()))]"));
    assert_eq!(host.all().max_depth(2).parse("[((()))]").unwrap_err().kind(), ErrorKind::TooDeep);

    let host = Host { guest: &load("s <- '#' (%d -> tonumber)^bad  bad <- %a -> null") };
    let (values, errors) = host.all().parse_recovering("[#x #1]");
    assert_eq!((Value::Array(values.unwrap()).to_string(), errors.len()), ("[null,1]".into(), 1));
}
