//! Operator tables, left recursion, `#[memo]`, and work that is not done again.

use crate::{counting, load, outcome, parsed};

#[test]
fn an_operator_table_groups_its_values() {
    let grammar = load(
        "e <- #[left] (e { '-' } e) -> list
            / #[prefix] ({ '~' } e) -> list
            / #[right] (e { '^' } e) -> list
            / #[postfix] (e { '!' }) -> list
            / %d -> tonumber / '(' e ')'",
    );
    assert_eq!(outcome(&grammar, "1-2-3"), r#"[[1,"-",2],"-",3]"#);
    assert_eq!(outcome(&grammar, "~1^2^3!"), r#"["~",[1,"^",[2,"^",[3,"!"]]]]"#);
    assert_eq!(outcome(&grammar, "1-(2-3)"), r#"[1,"-",[2,"-",3]]"#);
}

#[test]
fn a_capture_around_the_left_operand_begins_where_that_does() {
    assert_eq!(parsed("e <- #[left] {@ e '+' e @} / %d", "1+2+3"), "[[0,5],[0,3]]");
    assert_eq!(parsed("#[left_recursive] e <- { e '+' %d } / %d", "1+2+3"), r#"["1+2+3","1+2"]"#);
}

#[test]
fn left_recursion_groups_to_the_left_with_any_arrow() {
    for arrow in ["->", "->?", "=>"] {
        let grammar = load(&format!("#[left_recursive] e <- (e '-' n) {arrow} list / n  n <- %d+ {arrow} byte"));
        assert_eq!(outcome(&grammar, "1-2-3"), "[[1,2],3]", "{arrow}");
        assert_eq!(grammar.parser().prefix("1-2-").unwrap().0.to_string(), "[1,2]", "{arrow}");
        assert!(outcome(&grammar, "1-2-300").starts_with("Rejected at 4..7"), "{arrow}");
    }
}

#[test]
fn a_turn_that_fails_after_its_function_gives_the_value_so_far_back() {
    for arrow in ["->", "->?", "=>"] {
        let grammar = load(&format!("#[left_recursive] e <- (e '-' {{ %a }}) {arrow} list !'!' / {{ %a }}"));
        assert_eq!(grammar.parser().prefix("a-b-c!").unwrap().0.to_string(), r#"["a","b"]"#, "{arrow}");
    }
}

#[test]
fn a_cycle_of_several_rules_grows_from_any_of_them() {
    let grammar = load(
        "#[left_recursive] value <- call / field / { %a }
         call <- {| {:call: value :} \"()\" |}
         field <- (value '.' { %a }) ->? list",
    );
    assert_eq!(outcome(&grammar, "a.b().c"), r#"[{"call":["a","b"]},"c"]"#);
    assert_eq!(grammar.rule("call").unwrap().parse("a()()").unwrap().to_string(), r#"{"call":{"call":"a"}}"#);
}

#[test]
fn a_fallible_function_runs_once_for_each_turn() {
    let (grammar, calls) = counting("#[left_recursive] e <- (e '-' %d) ->? count / { %d }");
    assert_eq!((outcome(&grammar, &("1".to_owned() + &"-2".repeat(100))), calls()), (r#""1""#.into(), 100));
}

#[test]
fn a_memo_keeps_values_and_nodes() {
    let (grammar, calls) = counting("s <- w -> list '?' / w '!'  #[memo] w <- %a+ => count {}");
    assert_eq!((outcome(&grammar, "ab?"), calls()), (r#"["ab",2]"#.into(), 1));
    assert_eq!((outcome(&grammar, "ab!"), calls()), (r#"["ab",2]"#.into(), 1));
    assert_eq!(grammar.parser().tree("ab!").to_string(), r#"(s (w "ab") "!")"#);
}

#[test]
fn textbook_grammars_take_no_exponential_time() {
    let sources = [
        "e <- t '+' e / t '*' e / t  t <- '(' e ')' / n",
        "e: T <- (t '+' e) -> list / (t '*' e) -> list / t  t: T <- '(' e ')' / n",
        "e <- (t '+' e) -> list / (t '*' e) -> list / t  t <- '(' e ')' / n",
        "e <- sum / product / t  sum <- {| t '+' e |}  product <- {| t '*' e |}  t <- '(' e ')' / n",
        "e <- '(' e ')' '!' / '(' e ')' '?' / '(' e ')' / n",
        "e <- (t '=')? t  t <- '(' e ')' / n",
        "e <- &t t  t <- '(' e ')' / n",
        "#[left_recursive] e <- e '+' t / t  #[left_recursive] t <- t '*' f / f  f <- '(' e ')' / n",
    ];
    for source in sources {
        let (grammar, calls) = counting(&format!("{source}  n <- %d => count"));
        let [shallow, deep] = [20, 40].map(|depth| {
            let (parser, input) = (grammar.parser(), "(".repeat(depth) + "7" + &")".repeat(depth));
            assert!(parser.parse(&input).is_ok() && parser.tree(&input).errors().is_empty(), "{source}");
            assert!(parser.parse(&input[..=depth]).is_err(), "{source}");
            calls()
        });
        // The length times the depth would be four times as many.
        assert!(deep <= 5 * shallow, "{source}: {shallow} calls, and then {deep}");
    }
}

#[test]
fn a_broken_tree_takes_no_exponential_time_where_recursion_feeds_a_function() {
    let (grammar, calls) = counting("s <- 'a' => count s? s => list");
    let [short, long] = [4, 8].map(|length| {
        assert!(!grammar.parser().tree(&"a".repeat(length)).errors().is_empty());
        calls()
    });
    assert!(long <= 16 * short.max(1), "{short} calls, and then {long}");
}

#[test]
fn alternatives_that_begin_alike_do_that_work_once() {
    let (grammar, calls) = counting("e <- (t '+' e) -> list / (t '*' e) -> list / t  t: T <- '(' e ')' / %d => count");
    assert_eq!((outcome(&grammar, "((((1*2))))"), calls()), (r#"["1","2"]"#.into(), 2));
}
