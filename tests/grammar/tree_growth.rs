//! That `tree` and `complete` take time in line with broken input, which is shown by counting steps.

use pegsmith::grammar;
use std::cell::Cell;

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

fn letter(each: char) -> bool {
    STEPS.set(STEPS.get() + 1);
    each.is_ascii_lowercase()
}

grammar! {
    #[tree]
    #[skip(' ')]
    struct Calls;
    pub plain <- statement*
    pub marked <- recovering*
    #[recover([^ ';']* ';')] recovering <- statement
    statement <- name '=' e ';' / '{' statement* '}'
    e <- #[left] e '+' e / name / '(' e (',' e)* ')'
    #[token] name <- %letter+
}

/// That four times the `size` takes at most five times the steps.
#[track_caller]
fn assert_linear(size: usize, work: impl Fn(usize)) {
    let [small, large] = [size, 4 * size].map(|size| {
        STEPS.set(0);
        work(size);
        STEPS.get()
    });
    assert!(small >= size && large <= 5 * small, "{small} steps grow to {large}");
}

fn assert_errors(input: &str, count: usize) {
    assert_eq!(Calls.plain().tree(input).errors().len(), count);
}

#[test]
fn many_errors() {
    assert_linear(1000, |count| assert_errors(&"a = b + ; ".repeat(count), count));
}

#[test]
#[cfg_attr(debug_assertions, ignore = "this takes minutes in a debug build")]
fn a_hundred_thousand_errors() {
    assert_linear(25_000, |count| assert_errors(&"a = b + ; ".repeat(count), count));
}

#[test]
fn many_errors_in_one_construct() {
    assert_linear(200, |count| assert_errors(&format!("{{ a = ({}z); }}", "b, c ?, ".repeat(count)), count));
    assert_linear(200, |count| assert_errors(&format!("a = {}z;", "b + c + ? d + ".repeat(count)), count));
}

#[test]
fn many_errors_that_a_mark_recovers_from() {
    assert_linear(250, |count| assert_eq!(Calls.marked().tree(&"a = b + ; ".repeat(count)).errors().len(), count));
}

#[test]
fn a_long_run_of_nonsense() {
    assert_linear(100, |count| {
        let input = format!("a = b; {}; c = d;", ") ) ? x ".repeat(count));
        assert_eq!(Calls.plain().tree(&input).root().children().last().unwrap().text(), "c = d;");
    });
}

#[test]
fn unclosed_nesting() {
    assert_linear(12, |depth| assert_errors(&format!("a = {}", "(b, ".repeat(depth)), 1));
    assert_linear(250, |count| assert_errors(&("{ ".repeat(20) + &"a = b; ".repeat(count)), 1));
}

#[test]
fn deep_unclosed_nesting() {
    let assert_incomplete = |input: String| {
        let tree = Calls.plain().max_depth(2000).max_stack(30 << 20).tree(&input);
        assert!(matches!(tree.errors(), [only] if only.is_incomplete()), "{:?}", tree.errors());
    };
    let work = move || {
        assert_linear(400, |depth| assert_incomplete("{ a = b; ".repeat(depth)));
        assert_linear(400, |depth| assert_incomplete(format!("a = {}", "(b, ".repeat(depth))));
    };
    std::thread::Builder::new().stack_size(32 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn unclosed_nesting_with_an_error_on_each_level() {
    assert_linear(100, |depth| assert_errors(&"{ a = b + ; c = d; ".repeat(depth), depth + 1));
}

#[test]
fn completion_after_many_errors() {
    assert_linear(250, |count| {
        let suggestions = Calls.plain().complete(&("a = b + ; ".repeat(count) + "a = b; c = ("));
        assert!(suggestions.iter().any(|each| each.token() == Some("name")), "{suggestions:?}");
    });
}
