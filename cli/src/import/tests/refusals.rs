//! What is refused, and where.

use crate::import::convert;

/// The first refusal has to be at the last `place` in the source, and to have these `words`.
fn check(source: &str, place: &str, words: &str) {
    let refusals = convert(source, "test").expect_err(source);
    let start = source.rfind(place).unwrap();
    assert_eq!(refusals[0].span, start..start + place.len(), "{refusals:?}");
    assert!(refusals[0].message.contains(words), "{refusals:?}");
}

#[test]
fn pests_own_errors() {
    check("a = { b }", "b", "undefined");
    check("a = { \"a\" é }", "é", "`~`");
    check("a = { \"x\"? ~ a }", "a", "left-recursive");
    check("a = { | (\"x\"?)* }", "(\"x\"?)*", "cannot fail");
    check("a = { \"x\"{0} }", "0", "0 times");
    check("a = { \"x\"{99999999999} }", "99999999999", "overflow");
    check("", "", "no rules");
}

#[test]
fn what_pest_would_panic_on_or_misread() {
    check(r#"a = { "\u{d800}" }"#, r#""\u{d800}""#, "no character");
    check("a = { PEEK[99999999999..] }", "PEEK[99999999999..]", "top of the stack");
    check(r#"a = { ^ "x" }"#, r#"^ "x""#, "`^`");
}

#[test]
fn a_stack_that_does_not_nest() {
    check("a = { PUSH(ANY) ~ PEEK_ALL }", "PEEK_ALL", "top of the stack");
    check("a = { PUSH(ANY)? ~ POP }", "POP", "no `PUSH` is sure");
    check("a = { PUSH(ANY) ~ PUSH(ANY) ~ b }  b = { POP ~ POP }", "POP", "does not nest");
    check("a = { PUSH(ANY) ~ PUSH(ANY)+ ~ POP ~ PEEK }", "PEEK", "does not nest");
    check("a = { PUSH(ANY) ~ (ANY ~ DROP)* }", "(ANY ~ DROP)*", "does not nest");
    check("a = { ANY ~ ANY }  COMMENT = { PUSH(ANY) }", "COMMENT", "may not leave");
    assert!(convert("a = { PUSH(ANY) ~ b }  b = { ANY ~ POP ~ b? }", "test").is_err());
}

#[test]
fn soi_that_has_to_look_behind() {
    check(r#"a = { ((SOI | ",") ~ "a")* }"#, "SOI", "looks behind");
}

#[test]
fn a_mistake_in_the_output_is_put_at_its_rule() {
    check("top = { PUSH(ANY*) ~ more }  more = { PEEK* }", "more", "empty string");
}

#[test]
fn deep_and_long_rules() {
    for (opening, closing) in [("(", ")"), ("!", ""), ("", "?"), ("PUSH(", ")")] {
        for depth in [200, 100_000] {
            let source = format!("a = {{ {}\"a\"{} }}", opening.repeat(depth), closing.repeat(depth));
            assert!(convert(&source, "test").is_err());
        }
    }
    check(&format!("a = {{ ANY{} }}", " ~ ANY".repeat(5_000)), "a", "split it");
}
