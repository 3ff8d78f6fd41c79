//! What each capture yields, and how values are counted.

use crate::{load, outcome, parsed};
use pegsmith::json::Value;
use std::borrow::Cow;

#[test]
fn the_entry_gives_its_only_value_an_array_of_several_or_its_text() {
    assert_eq!(parsed("%a+ %d", "ab1"), r#""ab1""#);
    assert_eq!(parsed("{ %a+ } %d", "ab1"), r#""ab""#);
    assert_eq!(parsed("{ %a+ } { %d }", "ab1"), r#"["ab","1"]"#);
    assert_eq!(parsed("s: () <- { %a+ }", "ab"), "null");
}

#[test]
fn text_is_borrowed_and_comes_before_the_values_inside() {
    assert_eq!(parsed("{ 'a' { 'b' } } {}", "ab"), r#"["ab","b",2]"#);
    assert!(matches!(load("{ %a+ } '!'").parser().parse("ab!"), Ok(Value::String(Cow::Borrowed("ab")))));
}

#[test]
fn offsets_count_bytes_from_zero() {
    assert_eq!(parsed("{} . {} {@ . { . } @}", "éa😎"), r#"[0,2,[2,7],"😎"]"#);
}

#[test]
fn captures_leave_out_the_blanks_around_them() {
    let source = "#[skip(' ')] struct G; s <- 'a' {} { 'b' 'c' } {@ 'd' @}";
    assert_eq!(parsed(source, " a  b c d "), r#"[4,"b c",[8,9]]"#);
    assert_eq!(parsed("#[skip(' ')] struct G; s <- 'a' 'b'", " a b "), r#""a b""#);
}

#[test]
fn a_loop_yields_the_values_of_all_its_turns_and_an_absent_option_none() {
    assert_eq!(parsed("({ %a } { %d })* { '!' }", "a1b2!"), r#"["a","1","b","2","!"]"#);
    assert_eq!(parsed("{ '-' }? { %d }", "1"), r#""1""#);
    assert_eq!(parsed("{ %a }^2 { %d }^(1..=3)", "ab12"), r#"["a","b","1","2"]"#);
}

#[test]
fn alternatives_may_yield_different_numbers_and_kinds_of_values() {
    assert_eq!(parsed("{| ({ %a } {} / %d -> tonumber / '-')* |}", "a-7"), r#"["a",1,7]"#);
}

#[test]
fn backtracking_and_predicates_leave_no_values() {
    assert_eq!(parsed("{| { 'a' } 'x' / &{ 'a' } !({ 'a' } 'x') ({ . } ',')* . |}", "a,b"), r#"["a"]"#);
}

#[test]
fn a_typed_rule_is_one_value_and_an_untyped_one_hands_its_values_on() {
    let with = |rule| parsed(&format!("s <- {{| r r |}}  {rule}"), "a1b2");
    assert_eq!(with("r <- { %a } { %d }"), r#"["a","1","b","2"]"#);
    assert_eq!(with("r: Any<Thing> <- { %a } { %d }"), r#"[["a","1"],["b","2"]]"#);
    assert_eq!(with("r: u8 <- { %a } %d"), r#"["a","b"]"#);
    assert_eq!(with("r: u8 <- %a %d"), r#"["a1","b2"]"#);
    assert_eq!(with("r: () <- { %a } %d"), "[]");
}

#[test]
fn a_recursive_rule_needs_no_type() {
    assert_eq!(parsed("item <- { %a } / '(' {| item* |} ')'", "(a(b())c)"), r#"["a",["b",[]],"c"]"#);
    assert_eq!(parsed("s <- { %a } s? {}", "ab"), r#"["a","b",2,2]"#);
}

#[test]
fn a_group_yields_the_given_values() {
    assert_eq!(parsed("{| {: %a+ :} {: { %d } { %d } :} |}", "ab12"), r#"["ab","1","2"]"#);
    assert_eq!(parsed("{| {: %a { %d }? :}* |}", "a1b"), r#"["1","b"]"#);
}

#[test]
fn a_number_picks_a_value() {
    assert_eq!(parsed("({ . }+) -> 2", "abc"), r#""b""#);
    assert_eq!(parsed("{| %a+ -> 1 |}", "abc"), r#"["abc"]"#);
    assert_eq!(parsed("{| ({ . }+) -> 4 |}", "abc"), "[]");
    assert_eq!(parsed("{| ({ . }+) -> 0 |}", "abc"), "[]");
}

#[test]
fn a_table_without_names_is_an_array() {
    assert_eq!(parsed("{| { %a }* |}", ""), "[]");
    assert_eq!(parsed("({ %a }*) -> {}", "a"), r#"["a"]"#);
    assert_eq!(parsed("{| {| {:k: . :} |} |}", "a"), r#"[{"k":"a"}]"#);
}

#[test]
fn a_table_is_an_object_if_a_named_group_is_written_in_it() {
    let source = "{| ({:word: %a+ :} / {:number: %d+ -> tonumber :} / ' ')* |}";
    assert_eq!(parsed(source, ""), "{}");
    assert_eq!(parsed(source, "1 a"), r#"{"number":1,"word":"a"}"#);
    assert_eq!(parsed(source, "a 1 b"), r#"{"word":"b","number":1}"#);
}

#[test]
fn a_named_group_holds_what_a_typed_rule_would() {
    let source = "{| {:text: . :} {:one: . { . } :} {:many: { . } {} :} |}";
    assert_eq!(parsed(source, "abcd"), r#"{"text":"a","one":"c","many":["d",4]}"#);
}

#[test]
fn an_object_has_items_whenever_its_pattern_could_yield_some() {
    let source = "{| { %d }* {:name: %a :} |}";
    assert_eq!(parsed(source, "12a"), r#"{"name":"a","items":["1","2"]}"#);
    assert_eq!(parsed(source, "a"), r#"{"name":"a","items":[]}"#);
    assert_eq!(parsed("{| ({ %d }*) -> 0 {:name: %a :} |}", "1a"), r#"{"name":"a"}"#);
}

#[test]
fn names_reach_through_untyped_rules_but_not_through_captures() {
    assert_eq!(parsed("s <- {| r? |}  r <- {:k: %a :}", ""), "{}");
    assert_eq!(parsed("s <- {| r |}  r <- {:k: %a :}", "a"), r#"{"k":"a"}"#);
    assert_eq!(parsed("s <- {| r |}  r: T <- {:k: %a :} '!'", "a!"), r#"["a!"]"#);
    assert_eq!(parsed("{| { {:k: %a :} } |}", "a"), r#"["a"]"#);
}

#[test]
fn a_back_reference_matches_the_text_of_its_group() {
    let grammar = load("tag <- {| '<' {:name: %a+ :} '>' tag* \"</\" =name '>' |}");
    let value = grammar.parser().parse("<a><bc></bc></a>").unwrap();
    assert_eq!(value.to_string(), r#"{"name":"a","items":[{"name":"bc","items":[]}]}"#);
    assert_eq!(grammar.parser().parse("<a></b>").unwrap_err().offset(), 5);
}

#[test]
fn the_text_spelling_has_the_same_captures() {
    let source = "s <- {| {:key: %a+ :} '=' n (',' n)* |} -- a list\nn <- [0-9]+ -> tonumber";
    let grammar = pegsmith::Grammar::from_re(source).unwrap();
    assert_eq!(crate::outcome(&grammar, "a=1,2"), r#"{"key":"a","items":[1,2]}"#);
}

#[test]
fn templates_cannot_double_a_text_without_end() {
    let doubling = load("#[left_recursive] s <- (s 'a') -> \"%1%1\" / { 'b' }");
    assert_eq!(outcome(&doubling, "baa"), r#""bbbb""#);
    let refusal = outcome(&doubling, &format!("b{}", "a".repeat(80)));
    assert!(refusal.starts_with("Rejected at 0..26: the templates make too much text"), "{refusal}");
}
