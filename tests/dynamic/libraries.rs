//! Further rules that the host gives.

use crate::{builder, built, outcome};

const LIBRARY: &str = "pub number <- digits -> tonumber  digits <- %d+  spare <- 'x'  list<p> <- {| p (',' p)* |}";

#[test]
fn the_source_calls_their_rules_and_templates_and_none_is_unused() {
    let grammar = built(builder("list<number>").rules(LIBRARY));
    assert_eq!(outcome(&grammar, "1,23"), "[1,23]");
    assert_eq!(grammar.warnings(), []);
}

#[test]
fn a_public_rule_of_theirs_is_not_the_parser_but_each_is_an_entry() {
    let grammar = built(builder("s <- '#' number").rules(LIBRARY));
    assert_eq!(outcome(&grammar, "#1"), "1");
    assert!(grammar.rule("spare").unwrap().is_match("x"));
}

#[test]
fn the_source_hides_a_rule_from_itself_but_not_from_the_library() {
    let grammar = built(builder("s <- number digits  digits <- { %a+ }").rules(LIBRARY));
    assert_eq!(outcome(&grammar, "12ab"), r#"[12,"ab"]"#);
    assert!(grammar.rule("digits").unwrap().is_match("ab"));
}

#[test]
fn libraries_call_one_another_in_any_order() {
    let grammar =
        built(builder("pair").rules("pair <- number ':' tagged").rules(LIBRARY).rules("tagged <- '#' number"));
    assert_eq!(outcome(&grammar, "1:#2"), "[1,2]");
}

#[test]
fn they_are_in_the_spelling_of_the_source() {
    let grammar = built(builder("{| word+ |}").rules("word <- {[a-z ]+} '\\' -- ends with a backslash").re(true));
    assert_eq!(outcome(&grammar, "a b\\c\\"), r#"["a b","c"]"#);
}

#[test]
fn their_mistakes_are_placed_in_their_own_text_and_come_last() {
    let error = builder("\n\n\ns <- a none").rules("a <- 'a'").rules("b <- 'b'\nc <- missing").build().unwrap_err();
    let [own, theirs] = error.mistakes() else { panic!("{error}") };
    assert!(own.to_string().starts_with("4:8: "), "{own}");
    assert!(theirs.to_string().starts_with("library 2, 2:6: "), "{theirs}");
    assert!(error.to_string().ends_with("\nc <- missing\n     ^"), "{error}");
}

#[test]
fn a_library_has_no_struct() {
    assert!(builder("a").rules("struct G; a <- 'a'").build().is_err());
}

#[test]
fn a_library_may_leave_a_rule_to_the_source() {
    let grammar = built(builder("s <- list  item <- { %a }").rules("list <- {| item+ |}"));
    assert_eq!(outcome(&grammar, "ab"), r#"["a","b"]"#);
}

#[test]
fn a_builder_can_be_cloned_and_changed() {
    let common = builder("n");
    assert!(built(common.clone().rules("n <- %d")).parser().is_match("1"));
    assert!(built(common.rules("n <- %a")).parser().is_match("a"));
}
