//! `parse_recovering` answers as a parser that remembers nothing, whatever its caches hold.
//!
//! In each grammar a call is made twice at one place, and what recovery does has changed in between.

use pegsmith::{Cursor, Error, Parser, Yields, grammar};
use std::cell::Cell;

/// The value, and the offsets of the errors.
fn recovered<'i, R: Yields<'i, Input = str>>(parser: Parser<R>, input: &'i str) -> (Option<R::Output>, Vec<usize>) {
    let (value, errors) = parser.parse_recovering(input);
    (value, errors.iter().map(Error::offset).collect())
}

/// Defines the grammar `Cached`, and `Plain`, which shares no work, from the same rules.
macro_rules! with_and_without_caches {
    ($($rules:tt)*) => {
        grammar! { struct Cached; $($rules)* }
        grammar! { #[__unoptimised] struct Plain; $($rules)* }
    };
}

#[test]
fn a_memo_of_a_harmless_failure_does_not_outlast_the_first_error() {
    grammar! {
        struct G;
        pub cached <- memo '!' / far '!' / memo ';'
        pub plain <- wrapped '!' / far '!' / wrapped ';'
        #[memo] memo: () <- item
        wrapped: () <- item
        #[recover('?')] item <- '?' 'x'
        #[recover(.)] far <- '?' ';' 'y'
    }
    assert_eq!(recovered(G.plain(), "?;"), (Some(()), vec![2]));
    assert_eq!(recovered(G.cached(), "?;"), (Some(()), vec![2]));
}

#[test]
fn a_memo_from_the_start_of_a_recovery_pattern_does_not_serve_outside_it() {
    grammar! {
        struct G;
        pub line <- outer '!' / memo ';'
        #[recover(memo / .)] outer <- '?' ';' 'y'
        #[memo] memo: () <- item
        #[recover('?')] item <- '?' 'x'
    }
    assert_eq!(recovered(G.line(), "?;"), (Some(()), vec![2]));
}

#[test]
fn a_memo_brings_back_the_errors_that_were_met_since() {
    grammar! {
        struct G;
        pub cached <- 'a' word (memo '!' / "bc" word '!' / memo .*)
        pub plain <- 'a' word (wrapped '!' / "bc" word '!' / wrapped .*)
        #[memo] memo: () <- long
        wrapped: () <- long
        #[recover(.)] long <- "bcd" 'e'
        #[recover(.)] word <- 'w'
    }
    assert_eq!(recovered(G.plain(), "a?bcd?"), (Some(()), vec![1, 4, 5]));
    assert_eq!(recovered(G.cached(), "a?bcd?"), (Some(()), vec![1, 4, 5]));
}

#[test]
fn a_call_that_was_recovered_from_may_match_after_the_first_error() {
    with_and_without_caches! {
        pub line: &'i str <- wrapped '!' / wrapped
        wrapped: &'i str <- outer
        #[recover(. -> { "skipped" })]
        outer: &'i str <- item ';' 'z' -> { "matched" } / '?' ';' 'y' -> { "other" }
        #[recover('?')] item <- '?' 'x'
    }
    assert_eq!(recovered(Plain.line(), "?;z"), (Some("matched"), vec![2]));
    assert_eq!(recovered(Cached.line(), "?;z"), (Some("matched"), vec![2]));
}

#[test]
fn the_last_error_is_that_of_the_course_that_the_parse_took() {
    // `item` fails harmlessly, and then `far` is recovered from. Had `item` been recovered from the first time too, the
    // parse would have got to the `#`.
    with_and_without_caches! {
        pub line <- wrapped ";ab" '!' / far ';' 'a' '!' / wrapped '!'
        wrapped: () <- item
        #[recover('?')] item <- '?' 'x'
        #[recover(.)] far <- '?' ';' 'y'
    }
    assert_eq!(recovered(Plain.line(), "?;ab#"), (None, vec![2, 3]));
    assert_eq!(recovered(Cached.line(), "?;ab#"), (None, vec![2, 3]));
}

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

fn step<T>(_: &mut Cursor, _: T) -> bool {
    STEPS.set(STEPS.get() + 1);
    assert!(STEPS.get() < 5_000_000, "this takes far too many steps");
    true
}

with_and_without_caches! {
    pub line <- nest '!' / far '!' / nest ';'
    pub costly <- list '!' / far '!' / list ';'
    list: () <- nest* ':' item '=' / '(' '#'
    pub spanning <- assignment '!' / ' '? assignment ';'
    assignment: () <- target '=' / '?' '#'
    target <- item ';' [^ '=']* / '?' ';' other nest*
    nest <- '(' => step -> 0 nest ')' '+' / ' '? '(' nest ')' / item
    #[recover('?')] item <- '?' 'x'
    #[recover(.)] far <- [^ ';']* ';' 'y'
    #[recover(.)] other <- 'y'
}

fn nested(depth: usize, middle: &str) -> String {
    format!("{}{middle}{};", "(".repeat(depth), ")".repeat(depth))
}

#[test]
fn a_costly_failure_does_not_outlast_the_first_error() {
    let input = format!("{}:?=;", "(?x)".repeat(100));
    assert_eq!(recovered(Plain.costly(), &input), (Some(()), vec![input.len()]));
    assert_eq!(recovered(Cached.costly(), &input), (Some(()), vec![input.len()]));
}

#[test]
fn a_costly_attempt_that_meets_the_first_error_is_made_again() {
    let input = format!("?;-{}:=;", "(?x)".repeat(100));
    assert_eq!(recovered(Plain.spanning(), &input), (Some(()), vec![2]));
    assert_eq!(recovered(Cached.spanning(), &input), (Some(()), vec![2]));
}

#[test]
fn judging_calls_anew_takes_no_exponential_time() {
    let [shallow, deep] = [40, 80].map(|depth| {
        STEPS.set(0);
        assert_eq!(recovered(Cached.line(), &nested(depth, "?")).0, Some(()));
        STEPS.get()
    });
    assert!(deep <= 5 * shallow, "{shallow} steps grow to {deep}");
}
