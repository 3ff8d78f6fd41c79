//! The forms of a source, and which rule a parser begins at.

use crate::{load, outcome, parsed};
use pegsmith::Grammar;

fn from_rule(grammar: &Grammar, name: &str, input: &str) -> Option<String> {
    Some(grammar.rule(name)?.parse(input).unwrap().to_string())
}

#[test]
fn a_source_is_a_pattern_or_rules_with_or_without_a_struct() {
    for source in ["%d+", "s <- %d+", "/// Digits.\npub struct G;\npub s <- %d+ // all"] {
        assert_eq!(parsed(source, "12"), r#""12""#, "{source}");
    }
    assert_eq!(from_rule(&load("{ %d } %d"), "pattern", "12").unwrap(), r#""1""#);
}

#[test]
fn a_text_may_stand_after_a_struct_and_its_declarations() {
    let source = r#"struct G; pub list; pair: T; "pair <- {%a} {%d}  list <- {| pair* |}""#;
    assert_eq!(parsed(source, "a1"), r#"[["a","1"]]"#);
}

#[test]
fn the_text_spelling_is_a_pattern_or_rules() {
    for source in ["'a\\' {[ b]+}", "s <- 'a\\' <t>  t <- {[ b]+}", "( s <- 'a\\' t  t <- {[ b]+} )"] {
        assert_eq!(outcome(&Grammar::from_re(source).unwrap(), "a\\b b"), r#""b b""#, "{source}");
    }
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let source = "\u{feff}s <- a\r\n  a\r\na <- { 'x' }\r\n";
    for grammar in [Grammar::new(source), Grammar::from_re(source)] {
        assert_eq!(outcome(&grammar.unwrap(), "xx"), r#"["x","x"]"#);
    }
}

#[test]
fn the_parser_is_that_of_the_first_public_rule_or_else_the_first() {
    assert!(load("a <- 'a'  pub b <- 'b' a  pub c <- 'c'").parser().is_match("ba"));
    assert!(load("a <- 'a' b  b <- 'b'").parser().is_match("ab"));
}

#[test]
fn any_rule_but_a_template_is_an_entry() {
    let grammar = load("pub s <- list<n>  list<p> <- {| p (',' p)* |}  n <- %d+ -> tonumber  _spare: () <- { 'x' }");
    assert_eq!(from_rule(&grammar, "s", "1,2").unwrap(), "[1,2]");
    assert_eq!(from_rule(&grammar, "n", "12").unwrap(), "12");
    assert_eq!(from_rule(&grammar, "_spare", "x").unwrap(), "null");
    for name in ["list", "p", "pattern", "N", ""] {
        assert!(grammar.rule(name).is_none(), "{name}");
    }
}

#[test]
fn a_level_of_an_operator_table_is_an_entry() {
    let grammar = load("e <- #[left] e '+' e / #[left(product)] e '*' e / %d");
    let product = grammar.rule("product").unwrap();
    assert!(product.is_match("1*2") && !product.is_match("1+2"));
}

#[test]
fn an_entry_has_its_own_blanks() {
    let grammar = load("#[skip(' ')] struct G; s <- pair word  pair <- 'a' 'b'  #[token] word <- %a+");
    assert!(grammar.rule("pair").unwrap().is_match(" a b "));
    assert!(!grammar.rule("word").unwrap().is_match(" ab"));
}
