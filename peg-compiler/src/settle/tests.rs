//! What is settled for each kind of recursion.

use super::{CallKind, TypeSharing};
use crate::core::RuleId;
use crate::testing::settled;

/// The kind of each call in the first rule.
fn kinds(rules: &str) -> Vec<CallKind> {
    let settled = settled(rules);
    settled.analysed.grammar.rules[0].body.calls().into_iter().map(|(call, _)| settled.calls.kind(call)).collect()
}

#[test]
fn left_recursion_becomes_a_seed_and_a_step() {
    let settled = settled("#[left_recursive] a <- a '+' / 'x'");
    let unrolled = "a <- @grow(a, @no_seed(a) '+' / 'x', @seed(a) '+' / @never 'x')\n";
    assert_eq!(settled.analysed.grammar.to_string(), unrolled);
}

#[test]
fn a_tail_call_is_a_jump_if_no_later_alternative_could_match() {
    assert_eq!(kinds("a <- '(' a ')' b / 'x'   b <- 'b'"), [CallKind::Recursive, CallKind::Plain]);
    assert_eq!(kinds(r#"a <- "ab" a / "ac" a / !."#), [CallKind::Jump, CallKind::Jump]);
    assert_eq!(kinds(r#"a <- 'a' 'b' a / b   b <- "ac""#), [CallKind::Jump, CallKind::Plain]);
    // The call cannot begin with `b`, but it is tried there.
    assert_eq!(kinds(r#"a <- 'a' a / "ab""#), [CallKind::Recursive]);
}

#[test]
fn only_a_long_rule_that_is_called_twice_shares_its_types() {
    let long = "'x'? ".repeat(24);
    let settled = settled(&format!("a <- short short once twice twice  short <- 'x'  once <- {long}  twice <- {long}"));
    let sharing = [1, 2, 3].map(|rule| settled.calls.sharing(RuleId(rule)));
    assert_eq!(sharing, [TypeSharing::OwnTypes, TypeSharing::OwnTypes, TypeSharing::OneType]);
}
