//! Values that are put into text, by substitutions and by `-> "…"`.

use crate::{load, parsed};
use pegsmith::json::Value;
use std::borrow::Cow;

#[test]
fn a_substitution_replaces_each_capture_by_its_first_value() {
    assert_eq!(parsed(r#"{~ ('&' -> "and" / .)* ~}"#, "a & é"), r#""a and é""#);
    assert_eq!(parsed("{~ '<' {: { %a } { %d } :} '>' ~}", "<a1>"), r#""<a>""#);
    assert_eq!(parsed(r#"{~ 'a' {~ 'b' -> "x" 'c' ~} 'd' ~}"#, "abcd"), r#""axcd""#);
}

#[test]
fn text_that_is_not_changed_is_borrowed() {
    for source in [r#"{~ ('&' -> "and" / .)* ~}"#, "{~ { . }* ~}", r#".* -> "%0""#, r#"{ .* } -> "%1""#] {
        assert!(matches!(load(source).parser().parse("ab"), Ok(Value::String(Cow::Borrowed("ab")))), "{source}");
    }
}

#[test]
fn a_template_has_the_match_and_the_values() {
    assert_eq!(parsed(r#"({ %a } '=' { %d }) -> "%2%% of %1 in %0""#, "a=1"), r#""1% of a in a=1""#);
}

#[test]
fn numbers_are_text() {
    assert_eq!(parsed("{~ 'a' {} ' ' .+ -> tonumber ~}", "a +01.50"), r#""a1 1.5""#);
    assert_eq!(parsed(r#"(.+ -> tonumber {}) -> "%1 to %2""#, "-07"), r#""-7 to 3""#);
}

#[test]
fn null_leaves_a_substitution_alone() {
    assert_eq!(parsed(r#"{~ %a -> null %d -> "" ~}"#, "a1"), r#""a""#);
}

#[test]
fn a_value_that_is_missing_is_empty_in_a_template() {
    assert_eq!(parsed(r#"({ 'a' }? { 'b' }) -> "%1|%2""#, "b"), r#""b|""#);
    assert_eq!(parsed(r#"(. -> null) -> "<%1>""#, "b"), r#""<>""#);
}

#[test]
fn other_values_are_rejected() {
    for inside in ["%a -> yes", "{| { %a } |}", "{| {:k: %a :} |}", "{@ %a @}"] {
        let substituted = parsed(&format!("{{~ '<' {inside} '>' ~}}"), "<a>");
        assert!(substituted.starts_with("Rejected at 1..2: "), "{substituted}");
        let filled = parsed(&format!("('<' {inside} '>') -> \"%1\""), "<a>");
        assert!(filled.starts_with("Rejected at 0..3: "), "{filled}");
    }
    assert!(load("{~ %a -> yes ~}").parser().is_match("a"));
    assert_eq!(parsed(r#"(%a -> yes { %d }) -> "%2""#, "a1"), r#""1""#);
}
