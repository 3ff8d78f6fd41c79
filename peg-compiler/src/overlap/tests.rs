//! Which grammars overlap, and where.

use crate::core::PatternId;
use crate::diagnostic::Diagnostics;
use crate::testing::settled;
use std::collections::BTreeSet;

/// The attempts that are memoised, the calls that offer and the calls that reuse, each in the order written.
fn overlaps(rules: &str) -> [String; 3] {
    let settled = settled(rules);
    let overlaps = super::find(&settled, &mut Diagnostics::default());
    let listed = |marked: BTreeSet<PatternId>| {
        let patterns = settled.analysed.grammar.patterns().filter(|pattern| marked.contains(&pattern.id));
        Vec::from_iter(patterns.map(ToString::to_string)).join(", ")
    };
    [overlaps.memoised, overlaps.offering, overlaps.reusing].map(listed)
}

#[test]
fn a_grammar_that_never_reads_again_pays_nothing() {
    let none = [""; 3];
    assert_eq!(overlaps("v <- '[' (v (',' v)*)? ']'^oops / '{' (n ':' v)* '}' / n   n <- %d+"), none);
    assert_eq!(overlaps("e <- #[left] e '+' e / #[prefix] '-' e / #[right] e '^' e / '(' e ')' / 'x'"), none);
}

#[test]
fn alternatives_meet_through_rules() {
    let rules = "e: () <- t '+' e / d / t   d: () <- t '-' e   t: () <- '(' e ')' / 'x'";
    assert_eq!(overlaps(rules), ["t '+' e, d", "t, t", "t, t"]);
}

#[test]
fn a_loop_meets_what_follows_it() {
    assert_eq!(overlaps("b: () <- '{' (b ';')* last '}'   last: () <- b?"), ["b ';'", "b", "b"]);
}

#[test]
fn a_loop_of_so_many_turns_gives_none_back() {
    let with_count = |count| overlaps(&format!("v: () <- {{:n: %d -> f :}} v^({count}) / 'x'"))[0].clone();
    assert_eq!(["n", "2 * n as usize", "u64::from(n)", "n.low"].map(with_count), [""; 4]);
    assert_eq!(["n..", "..=n", "n.range()", "SOME"].map(with_count), ["v"; 4]);
}

#[test]
fn only_recursion_and_long_ladders_are_memoised() {
    assert_eq!(overlaps("a: () <- n '.' n / n   n: () <- %d+"), ["", "n", "n"]);
    let ladder = String::from_iter((0..8).map(|n| format!("r{n}: () <- r{0} 'a' / r{0} ", n + 1)));
    assert_eq!(overlaps(&(ladder + "r8: () <- 'x'"))[0], "r1 'a', r2 'a', r3 'a', r4 'a'");
}

#[test]
fn a_function_with_state_is_left_alone() {
    assert_eq!(overlaps("e: () <- t '+' e / t   t: () <- '(' e ')' / 'x' => self.f"), [""; 3]);
}
