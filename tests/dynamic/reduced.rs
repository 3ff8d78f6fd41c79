//! Corners that random grammars have run into on the machine, each reduced to a few rules.

use pegsmith::Grammar;

fn value(source: &str, input: &str) -> String {
    Grammar::new(source).unwrap().parser().prefix(input).unwrap().0.to_string()
}

#[test]
fn an_empty_capture_stays_before_blanks_that_are_only_partly_in_the_text() {
    let source = "pub s <- {~ marked ' '^-2 ~}  #[skip(' ')] marked <- 'a' {}";
    assert_eq!(value(source, "a  "), r#""a  3""#);
    assert_eq!(value(source, "a   "), r#""a4  ""#);
}

#[test]
fn a_count_of_zero_is_trusted_to_consume_as_in_the_macro() {
    assert_eq!(value("{| {:name: . :}^(0) |}", ""), "{}");
    let error = Grammar::new("('a'^(0) 'b')^\"missing\"").unwrap().parser().validate("c").unwrap_err();
    assert!(error.expected().eq(["'a'"]));
}
